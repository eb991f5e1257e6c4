package decsvm.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;

/** Local files that only their owner can read, whatever the umask. */
public final class PrivateFiles {
  private PrivateFiles() {}

  public static void createFolder(Path folder) throws IOException {
    Files.createDirectories(folder, Modes.atCreation("rwx------"));
  }

  /** The file is on the disk, and whole, before it takes its name. */
  public static void write(Path file, byte[] content) throws IOException {
    Path fresh =
        Files.createTempFile(
            file.toAbsolutePath().getParent(), ".new-", "", Modes.atCreation("rw-------"));
    try {
      Files.write(fresh, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }

  /** A file that others could read is closed to them first. */
  public static void append(Path file, byte[] content) throws IOException {
    if (!Files.exists(file)) {
      Files.createFile(file, Modes.atCreation("rw-------"));
    } else if (Files.isRegularFile(file)
        && Modes.atCreation("rw-------").length > 0
        && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file)).endsWith("------")) {
      Modes.trySet(file, 0b110_000_000);
    }
    Files.write(file, content, StandardOpenOption.APPEND);
  }
}
