package decsvm.store;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The Unix modes of local files. */
public final class Modes {
  private Modes() {}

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
