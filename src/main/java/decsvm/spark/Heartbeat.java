package decsvm.spark;

import decsvm.store.Storage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file that a running fit keeps changing, so that no other fit takes its checkpoint for an
 * orphan. No two clocks are compared.
 */
final class Heartbeat implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Heartbeat.class);
  private static final String FILE = "alive";
  private static final long BEAT_MILLIS = 2000;
  private static final long SILENCE_MILLIS = 5000;

  private final Storage storage;
  private final Path file;
  private @Nullable Thread thread;
  private boolean closed;

  Heartbeat(Storage storage, Path folder) {
    this.storage = storage;
    this.file = new Path(folder, FILE);
  }

  void start() {
    if (thread == null) {
      thread = new Thread(this::beat, "decsvm-heartbeat");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private synchronized void beat() {
    try {
      while (!closed) {
        storage.write(file, UUID.randomUUID().toString());
        wait(BEAT_MILLIS);
      }
    } catch (IOException | InterruptedException failure) {
      LOG.warn("cannot keep {} fresh", file, failure);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }

  /** Another fit's heartbeat, as it was when first seen. */
  record Watch(Storage storage, Path folder, String seen, long seenAtNanos) {
    Watch(Storage storage, Path folder) {
      this(storage, folder, read(storage, folder), System.nanoTime());
    }

    private static String read(Storage storage, Path folder) {
      try {
        return new String(storage.read(new Path(folder, FILE)), StandardCharsets.UTF_8);
      } catch (IOException absent) {
        return "";
      }
    }

    boolean hasStopped() throws InterruptedException {
      while (true) {
        boolean lastLook = (System.nanoTime() - seenAtNanos) / 1_000_000 >= SILENCE_MILLIS;
        if (!read(storage, folder).equals(seen)) {
          return false;
        }
        if (lastLook) {
          return true;
        }
        Thread.sleep(BEAT_MILLIS / 8);
      }
    }
  }
}
