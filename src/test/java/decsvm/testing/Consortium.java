package decsvm.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Three sites on a line, each a thread that runs the site command on its own file. A study with no
 * dictionary is an exact one.
 */
public record Consortium(Path folder, String mailbox) {
  public static final List<String> NAMES = List.of("north", "south", "west");
  public static final Clinic ROWS = Clinic.of(150, 4);

  public static final String SECRET = "0123456789abcdef0123";

  public static Consortium of(Path folder, String mailbox) throws IOException {
    for (int site = 0; site < 3; site++) {
      ROWS.part(50 * site, 50 * site + 50).csv(folder.resolve("sites/" + NAMES.get(site) + ".csv"));
    }
    Files.writeString(folder.resolve("line.edges"), "north south\nsouth west\n");
    Files.writeString(folder.resolve("secret"), SECRET + "\n");
    TestSpark.session();
    return new Consortium(folder, mailbox);
  }

  public Path file(String site) {
    return folder.resolve("sites/" + site + ".csv");
  }

  private List<String> arguments(String site, String flags) {
    return Cli.arguments(
        ("site --name % --data % --label outcome --edges % --mailbox % --log % --secret % --json "
                + (flags.contains("--dictionary") ? "" : "--exact ")
                + (flags.contains("--timeout") ? "" : "--timeout 120 ")
                + flags)
            .strip(),
        site,
        file(site),
        folder.resolve("line.edges"),
        mailbox,
        folder.resolve(site + ".log"),
        folder.resolve("secret"));
  }

  public Cli run(String site, String flags) {
    return Cli.run(arguments(site, flags));
  }

  private CompletableFuture<Cli> startThread(String site, String flags) {
    return CompletableFuture.supplyAsync(() -> run(site, flags), task -> new Thread(task).start());
  }

  public List<Cli> run(Function<String, String> flags) {
    return NAMES.stream().map(site -> startThread(site, flags.apply(site))).toList().stream()
        .map(CompletableFuture::join)
        .toList();
  }

  /** Asserts that all sites got one model, and that train gets it too. */
  public JsonNode assertAgreeWithTrain(List<Cli> sites, String flags) throws IOException {
    JsonNode first = sites.get(0).json();
    for (Cli site : sites) {
      assertThat(site.json().get("coefficients")).isNotEmpty().isEqualTo(first.get("coefficients"));
      assertThat(site.json().get("intercept")).isEqualTo(first.get("intercept"));
    }

    JsonNode pooled =
        Cli.run(("train --data % --label outcome --json " + flags).strip(), folder.resolve("sites"))
            .json();
    assertThat(first.get("objective").asDouble())
        .isCloseTo(pooled.get("objective").asDouble(), withinPercentage(0.01));
    assertThat(first.get("rows")).isEqualTo(pooled.get("rows"));
    return first;
  }
}
