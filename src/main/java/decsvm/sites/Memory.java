package decsvm.sites;

import decsvm.BadInputException;
import decsvm.store.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;

/** What a site keeps between starts, in a local folder that only its user can read. */
public record Memory(Path folder) {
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
      throw new BadInputException(folder.resolve(name) + " is damaged", damaged);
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

  void clear() {
    try {
      org.apache.commons.io.FileUtils.deleteDirectory(folder.toFile());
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
