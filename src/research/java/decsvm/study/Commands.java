package decsvm.study;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.cli.Main;
import decsvm.output.report.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** The command line, run in this process. */
public final class Commands {
  private Commands() {}

  public static JsonNode json(List<String> line) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    if (Main.run(
            Stream.concat(line.stream(), Stream.of("--json")).toList(),
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8))
        != 0) {
      throw new IllegalStateException(err.toString(StandardCharsets.UTF_8));
    }
    try {
      return Json.read(out.toByteArray(), JsonNode.class);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
