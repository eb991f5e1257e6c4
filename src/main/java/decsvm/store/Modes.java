package decsvm.store;

import decsvm.Words;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.permission.FsPermission;

/** The Unix modes of local files. */
public final class Modes {
  private Modes() {}

  /** This process's umask in octal, where the system tells it. */
  public static Optional<String> umask() {
    try {
      Path probe = Path.of(System.getProperty("java.io.tmpdir"), "decsvm-" + UUID.randomUUID());
      int mode = (int) Files.getAttribute(Files.createDirectory(probe), "unix:mode");
      Files.delete(probe);
      return Optional.of(Words.format("%03o", ~mode & 0b111_111_111));
    } catch (IOException | UnsupportedOperationException unknown) {
      return Optional.empty();
    }
  }

  /** Whether someone has given Hadoop a umask, as a cluster's core-site.xml may. */
  public static boolean hasUmask(Configuration conf) {
    String[] sources = conf.getPropertySources(FsPermission.UMASK_LABEL);
    return sources != null && !Arrays.equals(sources, new String[] {"core-default.xml"});
  }

  static FileAttribute<?>[] atCreation(String mode) {
    return FileSystems.getDefault().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  /**
   * The file and its folders never have a right that the mask or the process's umask takes away.
   */
  static void createIfAbsent(File file, FsPermission mask) throws IOException {
    try {
      if (!file.getParentFile().isDirectory()) {
        Files.createDirectories(
            file.getParentFile().toPath(),
            atCreation(FsPermission.getDirDefault().applyUMask(mask).toString()));
      }
      if (!file.exists()) {
        Files.createFile(
            file.toPath(), atCreation(FsPermission.getFileDefault().applyUMask(mask).toString()));
      }
    } catch (AccessDeniedException denied) {
      throw new IOException(denied.getFile() + " (Permission denied)", denied);
    } catch (FileAlreadyExistsException other) {
      throw new IOException("something else has the name " + other.getFile(), other);
    }
  }

  /** A share such as SMB may refuse, and then its own rules say who may read. */
  public static void trySet(Path file, int mode) throws IOException {
    try {
      Files.setAttribute(file, "unix:mode", mode);
    } catch (FileSystemException | UnsupportedOperationException refused) {
      if (!Files.exists(file)) {
        throw refused;
      }
    }
  }
}
