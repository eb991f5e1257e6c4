package decsvm.cli;

import decsvm.BadInputException;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.sites.Key;
import decsvm.store.PrivateFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes a site's key for studies. */
final class Keygen implements Command {
  private static final Option<String> OUTPUT =
      Option.flag(
          "output",
          Type.TEXT,
          "FILE",
          null,
          "where to write the private key, which only you can read");

  @Override
  public String usage() {
    return "keygen --output FILE";
  }

  @Override
  public String purpose() {
    return "Make a site's key, and print its public half for the study file.";
  }

  @Override
  public List<Option<?>> flags() {
    return List.of(OUTPUT, Options.OVERWRITE);
  }

  @Override
  public void run(Arguments arguments, Session session) {
    Path file = Path.of(arguments.get(OUTPUT)).toAbsolutePath();
    if (Files.exists(file) && !arguments.get(Options.OVERWRITE)) {
      throw new BadInputException(
          arguments.get(OUTPUT)
              + " already exists, and a study may name its key; pass --overwrite to replace it");
    }
    Key key = Key.fresh();
    try {
      Files.createDirectories(file.getParent());
      PrivateFiles.write(file, (key.privateText() + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException failure) {
      throw new BadInputException(
          "cannot write " + arguments.get(OUTPUT) + ": " + failure, failure);
    }
    session.print(key.publicText() + "\n");
  }
}
