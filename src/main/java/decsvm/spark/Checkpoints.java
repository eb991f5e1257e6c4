package decsvm.spark;

import decsvm.Words;
import decsvm.core.admm.NodeState;
import decsvm.core.selection.Training;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.util.SerializableConfiguration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A fit's latest state under the context's checkpoint directory: a file for each node, written by
 * its task, one for the driver, and then a mark that the set is whole. Nothing is renamed.
 */
final class Checkpoints {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);
  private static final String DRIVER = "driver";
  private static final String WHOLE = "whole";

  private final SerializableConfiguration conf;
  private final Storage storage;
  private final String prefix;
  private final Path folder;
  private final Heartbeat heartbeat;
  private final List<Heartbeat.Watch> others = new ArrayList<>();

  /**
   * @param directory the context's own, which Spark makes afresh for each application
   * @param fingerprint the same for every fit of the same params and data
   */
  Checkpoints(Configuration conf, String directory, String fingerprint) {
    this.conf = new SerializableConfiguration(conf);
    this.storage = new Storage(conf);
    this.prefix = "decsvm-" + fingerprint + ".";
    this.folder = new Path(directory, prefix + UUID.randomUUID());
    this.heartbeat = new Heartbeat(storage, folder);
  }

  /** The furthest that this fit or an identical one has come, with the engine set to match. */
  Optional<Training> restore(GraphXEngine engine) throws IOException {
    List<Path> rounds = new ArrayList<>();
    for (Path fit : identicalFits()) {
      for (Path round : storage.children(fit)) {
        if (round.getName().startsWith("round-") && storage.exists(new Path(round, WHOLE))) {
          rounds.add(round);
        }
      }
      if (!fit.getName().equals(folder.getName())) {
        others.add(new Heartbeat.Watch(storage, fit));
      }
    }
    rounds.sort(Comparator.comparing(Path::getName).reversed());
    for (Path round : rounds) {
      SerializableConfiguration shipped = conf;
      String name = round.toString();
      try {
        Training training = (Training) read(storage, new Path(round, DRIVER));
        engine.restore(
            node -> (NodeState) read(new Storage(shipped.value()), new Path(name, "node-" + node)));
        return Optional.of(training);
      } catch (Exception unreadable) {
        // A fit that is still running may have replaced it just now.
        LOG.warn("passing over the checkpoint {}, which cannot be read", round, unreadable);
      }
    }
    return Optional.empty();
  }

  private List<Path> identicalFits() throws IOException {
    List<Path> fits = new ArrayList<>();
    for (Path application : storage.children(folder.getParent().getParent())) {
      try {
        storage.children(application).stream()
            .filter(fit -> fit.getName().startsWith(prefix))
            .forEach(fits::add);
      } catch (IOException closedToUs) {
        LOG.debug("cannot list {}", application, closedToUs);
      }
    }
    return fits;
  }

  void save(Training training, GraphXEngine engine) throws IOException {
    heartbeat.start();
    Path round = new Path(folder, Words.format("round-%010d", training.rounds()));
    SerializableConfiguration shipped = conf;
    String name = round.toString();
    engine.ofEachNode(
        false,
        (node, state) -> {
          write(new Storage(shipped.value()), new Path(name, "node-" + node.id()), state);
          return true;
        });
    write(storage, new Path(round, DRIVER), training);
    storage.write(new Path(round, WHOLE), "");
    for (Path other : storage.children(folder)) {
      if (other.getName().startsWith("round-") && !other.getName().equals(round.getName())) {
        storage.delete(other);
      }
    }
  }

  /** Once the fit has succeeded, what dead ones left of it is of no more use. */
  void deleteOrphans() throws InterruptedException {
    for (Heartbeat.Watch other : others) {
      if (other.hasStopped()) {
        discard(other.folder());
      }
    }
  }

  void close(boolean keep) {
    heartbeat.close();
    if (!keep) {
      discard(folder);
    }
  }

  private void discard(Path fit) {
    try {
      storage.delete(fit);
    } catch (IOException failure) {
      LOG.warn("could not delete the checkpoint {}", fit, failure);
    }
  }

  private static void write(Storage storage, Path path, Serializable content) {
    try (ObjectOutputStream out = new ObjectOutputStream(storage.create(path))) {
      out.writeObject(content);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Object read(Storage storage, Path path) {
    try (ObjectInputStream in = new ObjectInputStream(storage.open(path))) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException unreadable) {
      throw new IllegalStateException("cannot read " + path, unreadable);
    }
  }
}
