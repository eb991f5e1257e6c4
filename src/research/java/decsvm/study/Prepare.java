package decsvm.study;

import decsvm.BadInputException;
import decsvm.cli.Arguments;
import decsvm.cli.Command;
import decsvm.cli.Session;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.output.report.Csv;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/** Makes the crime table from UCI's raw file. */
public final class Prepare implements Command {
  private static final Option<String> DATA =
      Option.flag(
          "data",
          Type.TEXT,
          "PATH",
          null,
          "communities.data, as a path or an http(s) address (default: download it from UCI)");
  private static final Option<String> OUTPUT =
      Option.flag("output", Type.TEXT, "FILE", null, "the CSV to write (default: crime.csv)");
  private static final int TIMEOUT_MILLISECONDS = 30_000;

  @Override
  public String usage() {
    return "prepare crime [PATH]";
  }

  @Override
  public String purpose() {
    return "Clean UCI's Communities and Crime data as the paper does.";
  }

  @Override
  public List<Option<?>> flags() {
    return List.of(DATA, OUTPUT, Options.OVERWRITE);
  }

  @Override
  public int mostWords() {
    return 2;
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    if (arguments.words().isEmpty() || !arguments.words().get(0).equals("crime")) {
      throw new BadInputException("name the data set to prepare: crime");
    }
    String source =
        arguments
            .find(DATA)
            .or(() -> arguments.words().stream().skip(1).findFirst())
            .orElse(CrimeTable.URL);
    String typed = arguments.find(OUTPUT).orElse("crime.csv");
    if (!isAddress(source)
        && session
            .storage()
            .resolved(Storage.path(source))
            .equals(session.storage().resolved(Storage.path(typed)))) {
      throw new BadInputException(typed + " is also the input; write somewhere else");
    }
    Path output = session.outputs(arguments).file(typed, OUTPUT);
    List<List<String>> table = CrimeTable.of(read(source, session), names(source, session), source);
    session.write(output, table.stream().map(Csv::line).collect(Collectors.joining()));
    session.print(
        "wrote "
            + (table.size() - 1)
            + " rows with "
            + (table.get(0).size() - 2)
            + " features to "
            + typed
            + "\n");
  }

  private static List<String> names(String source, Session session) {
    String description = source.replaceAll("\\.data$", "") + ".names";
    try {
      return CrimeTable.names(read(description, session));
    } catch (BadInputException missing) {
      session.warn(
          "the features are numbered, as their names are in "
              + description
              + ", which could not be read");
      return List.of();
    }
  }

  private static boolean isAddress(String source) {
    return source.matches("https?://.*");
  }

  private static String read(String source, Session session) {
    if (!isAddress(source)) {
      return session.storage().readText(source);
    }
    session.say("downloading " + source);
    try {
      URLConnection connection = URI.create(source).toURL().openConnection();
      connection.setConnectTimeout(TIMEOUT_MILLISECONDS);
      connection.setReadTimeout(TIMEOUT_MILLISECONDS);
      try (InputStream in = connection.getInputStream()) {
        return new String(in.readAllBytes(), StandardCharsets.UTF_8);
      }
    } catch (IOException | IllegalArgumentException failure) {
      throw new BadInputException(
          "could not download " + source + " (" + failure + "); fetch it yourself and pass --data",
          failure);
    }
  }
}
