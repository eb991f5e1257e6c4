package decsvm.sites;

import decsvm.BadInputException;
import decsvm.store.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.FileUtils;

/** What a site keeps between starts, in a local folder that only its user can read. */
public record Memory(Path folder) {
  private static final String LOCK = "lock";

  /** A process loses its lock on closing any channel to the file, so its threads ask here first. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  public Memory within(String name) {
    return new Memory(folder.resolve(name));
  }

  Optional<byte[]> read(String name) {
    try {
      return Optional.of(Files.readAllBytes(folder.resolve(name)));
    } catch (NoSuchFileException none) {
      return Optional.empty();
    } catch (IOException failure) {
      throw unusable(failure);
    }
  }

  <T> Optional<T> read(String name, Class<T> type) {
    try {
      return read(name).map(json -> Letters.parse(json, type));
    } catch (Halt damaged) {
      throw new BadInputException(
          "this site's state file " + folder.resolve(name) + " is damaged or cut short; restore it",
          damaged);
    }
  }

  void write(String name, byte[] content) {
    try {
      PrivateFiles.createFolder(folder);
      PrivateFiles.write(folder.resolve(name), content);
    } catch (IOException failure) {
      throw unusable(failure);
    }
  }

  List<Memory> folders() {
    File[] inside = folder.toFile().listFiles(File::isDirectory);
    return inside == null
        ? List.of()
        : Arrays.stream(inside).sorted().map(each -> new Memory(each.toPath())).toList();
  }

  /**
   * Does the work while no other process holds this folder. The system frees it if this one is
   * killed.
   *
   * @param waits false to throw in place of waiting
   */
  public void whileLocked(boolean waits, Runnable work) {
    try {
      PrivateFiles.createFolder(folder);
      if (!HELD.add(folder.toRealPath())) {
        throw inUse();
      }
      try {
        PrivateFiles.append(folder.resolve(LOCK), new byte[0]);
        try (FileChannel channel =
            FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE)) {
          if (!lock(channel, waits)) {
            throw inUse();
          }
          work.run();
        }
      } finally {
        HELD.remove(folder.toRealPath());
      }
    } catch (IOException failure) {
      throw unusable(failure);
    }
  }

  private static boolean lock(FileChannel channel, boolean waits) {
    try {
      return (waits ? channel.lock() : channel.tryLock()) != null;
    } catch (IOException hasNoLocks) {
      // Some network disks have none, and a site must still run there.
      return true;
    }
  }

  private BadInputException inUse() {
    return new BadInputException(
        "another copy of this site is running with the state in "
            + folder
            + "; wait for it, or stop it");
  }

  void clear() {
    try {
      FileUtils.deleteDirectory(folder.toFile());
    } catch (IOException failure) {
      throw unusable(failure);
    }
  }

  private BadInputException unusable(IOException failure) {
    return new BadInputException(
        "cannot keep this site's state in "
            + folder
            + " ("
            + failure
            + "); name another folder with --state",
        failure);
  }
}
