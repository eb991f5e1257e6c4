package decsvm.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs a peer that is a program in another language, from a script among this package's resources.
 */
record Script(String program, String name) {
  /** The numbers that it prints, or nothing if the program or its package is not installed. */
  Optional<double[]> run(Object... arguments) throws IOException {
    Path file = Files.createTempFile("decsvm-", name);
    try (InputStream source =
        Objects.requireNonNull(Script.class.getResourceAsStream(name), name)) {
      Files.write(file, source.readAllBytes());
      Process process;
      try {
        process =
            new ProcessBuilder(
                    Stream.concat(Stream.of(program, file), Arrays.stream(arguments))
                        .map(Object::toString)
                        .toList())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
      } catch (IOException notInstalled) {
        return Optional.empty();
      }
      String out =
          new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
      return process.onExit().join().exitValue() != 0
          ? Optional.empty()
          : Optional.of(
              Pattern.compile("\\s+")
                  .splitAsStream(out)
                  .mapToDouble(Double::parseDouble)
                  .toArray());
    } finally {
      Files.delete(file);
    }
  }
}
