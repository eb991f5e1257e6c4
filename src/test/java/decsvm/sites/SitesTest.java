package decsvm.sites;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Consortium;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SitesTest {
  private static final String FIXED = "--reg-param 0.02";
  @TempDir Path folder;
  private Consortium sites;

  @org.junit.jupiter.api.BeforeEach
  void writeExports() throws IOException {
    sites = Consortium.of(folder, folder + "/mail");
  }

  private List<File> messages() {
    return FileUtils.listFiles(folder.resolve("mail").toFile(), null, true).stream()
        .sorted()
        .toList();
  }

  private static String textOf(Stream<File> files) throws IOException {
    StringBuilder all = new StringBuilder();
    for (File file : files.toList()) {
      all.append(Files.readString(file.toPath(), StandardCharsets.ISO_8859_1));
    }
    return all.toString();
  }

  /** As the sites logged it, before it was encrypted. */
  private String allSent() throws IOException {
    return textOf(
        FileUtils.listFiles(folder.toFile(), new String[] {"log", "numbers"}, true).stream());
  }

  @Test
  void theDefaultFitAgreesWithTrainAndIsSealedByASecret() throws IOException {

    Consortium.ROWS
        .part(100, 150)
        .with(2, (row, sex) -> row % 9 == 0 ? "" : sex)
        .csv(sites.file("west"));
    sites.assertAgreeWithTrain(
        sites.run(
            site ->
                "--model " + folder.resolve(site) + " --report " + folder.resolve(site + ".html")),
        "");
    assertThat(textOf(messages().stream())).doesNotContain("outcome");
    assertThat(Files.readString(folder.resolve("west.log")))
        .contains("to south", "'outcome'", "A masked part of sum", "before any mask")
        .doesNotContain("coefficients");
    assertThat(
            Cli.run(
                    "evaluate --model % --data % --json",
                    folder.resolve("west"), sites.file("north"))
                .json()
                .get("auc")
                .asDouble())
        .isGreaterThan(0.75);
  }

  @Test
  void noRareWordAndNoIgnoredColumnLeavesASite() throws IOException {
    Consortium.ROWS
        .part(0, 50)
        .with(2, (row, sex) -> row < 4 ? "RARECODE" : sex)
        .csv(sites.file("north"), "SECRETCOLUMN", (row, cells) -> "SECRETCELL");
    sites
        .run(site -> FIXED + (site.equals("north") ? " --ignore SECRETCOLUMN" : ""))
        .forEach(Cli::succeeds);
    assertThat(allSent()).contains("weight").doesNotContainIgnoringCase("RARECODE", "SECRET");
  }

  @Test
  void mailIsNeverInTheClear() {
    Cli.run(
            "site --exact --name north --data % --label outcome --edges % --mailbox % --log %",
            sites.file("north"),
            folder.resolve("line.edges"),
            folder.resolve("mail"),
            folder.resolve("north.log"))
        .isRefusedWith("--study", "--secret");
    assertThat(folder.resolve("mail")).doesNotExist();
  }

  @Tag("slow")
  @Test
  void aSiteGoesOnFromTheMailboxUnlessItsDataHasChanged() throws IOException {
    JsonNode first = sites.assertAgreeWithTrain(sites.run(site -> FIXED), FIXED);
    assertThat(first.get("bytesSent").asLong())
        .isEqualTo(FileUtils.sizeOfDirectory(folder.resolve("mail").toFile()));
    Path halfWritten = folder.resolve("mail/run/south~west/00000009.msg");
    Files.write(halfWritten, Arrays.copyOf(Files.readAllBytes(halfWritten), 50));
    messages().stream()
        .filter(file -> file.getName().compareTo("00000009.msg") > 0)
        .forEach(File::delete);
    assertThat(sites.assertAgreeWithTrain(sites.run(site -> FIXED), FIXED).get("coefficients"))
        .isEqualTo(first.get("coefficients"));
    Clinic.of(50, 9).csv(sites.file("north"));
    sites.run("north", FIXED).isRefusedWith("have changed since it began");
  }

  @Test
  void aGreetingOfAnotherProtocolIsCalledThat() throws IOException {
    byte[] greeting =
        Letters.json(
            Map.of(
                "all",
                List.of(
                    Map.of(
                        "table",
                        Map.of("site", "south"),
                        "settings",
                        Map.of(Greeting.VERSION, "0.1.0, protocol 3")))));
    FileUtils.writeByteArrayToFile(
        folder.resolve("mail/run/south~north/00000000.msg").toFile(),
        new Envelope("south", "north", Consortium.SECRET.getBytes(StandardCharsets.UTF_8))
            .seal(new Envelope.Place(0, 0, 0), greeting));

    sites.run("north", FIXED).isRefusedWith("mail of south is of another protocol", "protocol 3");
  }

  @Test
  void aDisagreementStopsAllAndNamesSiteAndSetting() throws IOException {
    sites
        .run(site -> site.equals("west") ? "--reg-param 0.03" : FIXED)
        .forEach(site -> site.isRefusedWith("west has 0.03", "regParam"));
    Consortium.ROWS.part(100, 150).csv(sites.file("west"), "extra", (row, cells) -> "" + row % 3);
    sites
        .run(site -> FIXED)
        .forEach(site -> site.isRefusedWith("only west has the feature column 'extra'"));
  }

  @Test
  void aFailureIsToldWithoutItsCellAndAllMayStartAgain() throws IOException {
    Consortium.ROWS
        .part(0, 50)
        .with(1, (row, weight) -> row == 9 ? "PRIVATE" : weight)
        .csv(sites.file("north"));
    List<Cli> runs = sites.run(site -> FIXED);
    runs.get(0).isRefusedWith("PRIVATE");
    runs.get(2).isRefusedWith("north stopped");
    assertThat(allSent()).doesNotContain("PRIVATE");
    Consortium.ROWS.part(0, 50).csv(sites.file("north"));
    sites.assertAgreeWithTrain(sites.run(site -> FIXED), FIXED);
  }

  @Test
  void checkOnlyAgreesAndWarnsOfUnits() throws IOException {
    Consortium.ROWS
        .part(100, 150)
        .with(1, (row, weight) -> "" + 2.2 * Double.parseDouble(weight))
        .csv(sites.file("west"));
    JsonNode west = sites.run(site -> "--check").get(2).json();
    assertThat(west.get("warnings").toString()).contains("'weight' at west is on another scale");
    assertThat(west.get("wouldSend").asText()).contains("south", "gradient", "without --check");
    assertThat(Files.readString(folder.resolve("north.log"))).doesNotContain("gradient");

    Consortium.ROWS.part(100, 150).csv(sites.file("west"));
    assertThat(sites.run(site -> "--check").get(2).json().get("warnings")).isEmpty();
  }

  @Test
  void twoRunsGiveOneModelFromMailWithNothingInCommon() throws IOException {
    JsonNode first = sites.run(site -> FIXED).get(0).json();
    assertThat(sites.run(site -> FIXED + " --run again").get(0).json().get("coefficients"))
        .isEqualTo(first.get("coefficients"));

    for (String message : List.of("00000002.msg", "00000005.msg")) {
      byte[] one = Files.readAllBytes(folder.resolve("mail/run/north~south/" + message));
      byte[] other = Files.readAllBytes(folder.resolve("mail/again/north~south/" + message));
      assertThat(
              IntStream.range(Envelope.HEADER_BYTES, one.length)
                  .filter(at -> one[at] == other[at])
                  .count())
          .isLessThan(5 + one.length / 50);
    }
  }

  @Test
  void admmStillRunsAndSaysWhatItReveals() throws IOException {
    List<Cli> runs = sites.run(site -> FIXED + " --solver exact");

    sites.assertAgreeWithTrain(runs, FIXED);
    assertThat(runs.get(0).err()).contains("its own coefficients");
    assertThat(Files.readString(folder.resolve("west.log")))
        .contains("own coefficients, with no mask")
        .doesNotContain("and its Hessian:");
  }

  @Tag("slow")
  @Test
  void aMissingSiteIsNamedFromAfarAndAnOldNoticeStopsNobody() throws IOException {
    CompletableFuture<Cli> south =
        CompletableFuture.supplyAsync(() -> sites.run("south", FIXED + " --timeout 4"));
    sites.run("north", FIXED + " --timeout 3").isRefusedWith("west");
    south.join().isRefusedWith("west");

    sites.run("north", FIXED + " --timeout 1.5").isRefusedWith("no whole message came from south");
    sites.assertAgreeWithTrain(sites.run(site -> FIXED), FIXED);
  }

  @Test
  void aNeighbourDoesNotSucceedWhileAnotherRefusesTheLastSum() throws IOException {
    sites.run(site -> FIXED).forEach(Cli::succeeds);
    List<File> toWest =
        messages().stream().filter(file -> file.getParent().endsWith("south~west")).toList();
    FileUtils.copyFile(toWest.get(toWest.size() - 3), toWest.get(toWest.size() - 2));
    // Each edge's last message says that its sender has a result.
    for (File edge : folder.resolve("mail/run").toFile().listFiles()) {
      Files.delete(Collections.max(List.of(edge.listFiles())).toPath());
    }

    List<Cli> again = sites.run(site -> FIXED);
    again.get(2).isRefusedWith("replayed");
    again.get(0).isRefusedWith("stopped", "replayed");
  }

  @Test
  void aSmallSiteRefusesAndALoneOneSaysWhomItWaitedFor() throws IOException {
    sites.run("west", "--timeout 0.2").isRefusedWith("from south");
    Consortium.ROWS.part(0, 9).csv(sites.file("north"));
    sites.run("north", "").isRefusedWith("fewer than 10 rows");
  }
}
