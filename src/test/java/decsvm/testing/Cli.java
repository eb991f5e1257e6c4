package decsvm.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import decsvm.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** One run of the command, in this JVM. */
public record Cli(int status, String out, String err) {
  /** The line is split at spaces, and each % is then replaced by the next value, whole. */
  public static List<String> arguments(String line, Object... values) {
    Iterator<Object> next = List.of(values).iterator();
    return Arrays.stream(line.split(" ", -1))
        .map(word -> word.equals("%") ? next.next().toString() : word)
        .toList();
  }

  public static Cli run(String line, Object... values) {
    return run(arguments(line, values));
  }

  static Cli run(List<String> args) {
    TestSpark.session();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            args,
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8));
    return new Cli(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  public Cli succeeds() {
    assertThat(status).as(err).isZero();
    return this;
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(succeeds().out());
  }

  public void isRefusedWith(String... causes) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).doesNotContain("\tat ").containsOnlyOnce("error: ").contains(causes);
  }
}
