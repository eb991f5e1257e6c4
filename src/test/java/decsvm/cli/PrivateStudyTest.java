package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.privacy.Budget;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A study with the default settings, and its accounts. */
class PrivateStudyTest {
  private static final Clinic ROWS = Clinic.of(1800, 3);
  @TempDir Path folder;
  private KeyedStudy study;
  private String dictionary;

  @BeforeEach
  void writeStudy() throws IOException {
    study = KeyedStudy.of(folder, ROWS);
    dictionary = "--dictionary " + Clinic.dictionary(folder);
  }

  private List<String> mail(String run) {
    Path root = folder.resolve("mail/" + run);
    return FileUtils.listFiles(root.toFile(), null, true).stream()
        .map(file -> root.relativize(file.toPath()) + " " + file.length())
        .sorted()
        .toList();
  }

  private List<String> words(String run) throws IOException {
    List<String> lines = new ArrayList<>();
    for (File page :
        new TreeSet<>(
            FileUtils.listFiles(
                folder.resolve("a.log.trips/" + run).toFile(), new String[] {"txt"}, true))) {
      Files.readAllLines(page.toPath()).stream()
          .filter(line -> line.startsWith("- "))
          .forEach(lines::add);
    }
    return lines;
  }

  @Test
  void isPrivateAndItsOtherMailIsAlikeWhateverTheRows() throws IOException {
    study.saying(
        "label = outcome",
        "loss = logistic",
        "intervals = true",
        "site-intercepts = true",
        "increasing = age",
        "keep = sex");
    List<Cli> runs = study.runAll(dictionary + " --run one");
    JsonNode first = runs.get(0).json();
    assertThat(first.at("/privacy/epsilon").asDouble()).isEqualTo(4);
    assertThat(first.at("/privacy/delta").asDouble()).isEqualTo(1e-6);
    assertThat(first.get("exchanges").asInt()).isLessThanOrEqualTo(14);
    assertThat(first.at("/intervals/age/oddsRatioLower").asDouble()).isGreaterThan(1);
    assertThat(runs.get(2).json().get("coefficients")).isEqualTo(first.get("coefficients"));
    assertThat(study.run("a", dictionary + " --run one").json())
        .as("started again")
        .isEqualTo(first);

    study.edit("a", text -> text + "1e9,heavy,X,1\n50,80,F,pending\n");
    JsonNode second = study.runAll(dictionary + " --run two").get(0).json();
    assertThat(mail("two")).isNotEmpty().isEqualTo(mail("one"));
    assertThat(words("two"))
        .isEqualTo(words("one"))
        .hasSizeGreaterThan(10)
        .allMatch(line -> line.contains("with noise") || line.equals("- nothing of its rows"));
    assertThat(second.at("/privacy/totalEpsilon").asDouble()).isBetween(5.0, 7.0);
  }

  @Test
  void aSilentSiteIsNamedAndOnlyWhatLeftIsCharged() throws IOException {
    Cli alone = study.run("a", dictionary + " --timeout 0.5");
    alone.isRefusedWith("To go on without");
    assertThat(study.run("a", dictionary + " --preview").json().toString())
        .contains("has spent epsilon 0.00");
    // The others greet, and never come back.
    Stream.of("b", "c", "a")
        .forEach(site -> assertThat(study.run(site, dictionary + " --step").status()).isEqualTo(3));
    assertThat(study.run("a", dictionary + " --preview").json().toString())
        .containsPattern("has spent epsilon 0\\.[1-9]");
  }

  @Test
  void aPreviewTellsTheCostOfTheNoiseAndWhatTheDictionaryLacks() throws IOException {
    study.edit("a", text -> text + "200,70,W,1\n50,70,F,yes\n");
    JsonNode preview = study.run("a", dictionary + " --preview --loss logistic").json();
    assertThat(preview.get("warnings").toString())
        .contains("label of 1 of these 602 rows", "'age' (1), 'sex' (1)");
    assertThat(preview.get("wouldSend").asText()).containsPattern("about 1\\.\\d\\d times as wide");
    assertThat(folder.resolve("mail")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--curves",
        "--multiclass",
        "--validation sites",
        "--weight age",
        "--penalty scad"
      })
  void whatNeedsExactSumsSaysSo(String flag) {
    study
        .run("a", dictionary + " --preview " + flag)
        .isRefusedWith(flag.split(" ", -1)[0], "--exact");
  }

  @Test
  void freshNoiseIsChargedThoughOnlyANeighbourStartedAgain() throws IOException {
    JsonNode first =
        study.saying("label = outcome", "epsilon = 6").runAll(dictionary).get(0).json();
    try (Stream<Path> state = Files.walk(folder.resolve("a.key.state"))) {
      // As if it had been killed before it heard that the others were done.
      for (Path attempt : state.filter(file -> file.endsWith("attempt.json")).toList()) {
        Files.writeString(attempt, Files.readString(attempt).replace("FINISHED", "SUMMING"));
      }
    }
    FileUtils.deleteDirectory(folder.resolve("b.key.state").toFile());
    FileUtils.deleteDirectory(folder.resolve("c.key.state").toFile());
    for (File file : FileUtils.listFiles(folder.resolve("mail").toFile(), null, true)) {
      if (!(file.getParentFile().getName().startsWith("a~")
          && file.getName().equals("00000000.msg"))) {
        Files.delete(file.toPath());
      }
    }
    JsonNode second = study.runAll(dictionary).get(0).json();
    assertThat(second.get("intercept")).isNotEqualTo(first.get("intercept"));
    assertThat(first.at("/privacy/totalEpsilon").asDouble()).isCloseTo(6, within(1e-6));
    assertThat(second.at("/privacy/totalEpsilon").asDouble()).isBetween(8.0, 10.0);
  }

  @Test
  void theBudgetOutlastsANewNameAndALargerDelta() throws IOException {
    study.saying("label = outcome", "epsilon = 9").runAll(dictionary).forEach(Cli::succeeds);
    study.saying("label = outcome", "delta = 0.01");
    Files.writeString(
        folder.resolve("study"),
        Files.readString(folder.resolve("study")).replace("site.a", "site.z"));
    study.runAll(dictionary).get(0).isRefusedWith("above its limit of 10", "--max-epsilon");
  }

  @Test
  void aBudgetThatAnEarlierReleaseKeptByNameStillCounts() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("a.key.state/former")).resolve("budget.json"),
        "{\"byAttempt\":{\"key\":" + new Budget(9, Budget.DEFAULT_DELTA).mu() + "}}");
    assertThat(study.run("a", dictionary + " --preview").json().toString())
        .contains("has spent epsilon 9.00", "above its limit of 10");
  }

  @Test
  void aDraftHoldsNoPersonsValueAndServesAFit() throws IOException {
    Path data =
        ROWS.with(1, (row, weight) -> row == 5 ? "231.5" : weight)
            .with(2, (row, sex) -> row < 3 ? "RARE" : sex)
            .text(
                folder.resolve("all.csv"),
                "patid,seen,age,weight,sex,outcome\n",
                (row, cells) ->
                    7 * row + ",2020-01-" + (10 + row % 19) + "," + String.join(",", cells),
                "");
    Path draft = folder.resolve("draft.csv");
    assertThat(
            Cli.run("dictionary --data % --label outcome --output %", data, draft).succeeds().err())
        .contains("'patid' is left out", "'seen' is left out");
    assertThat(draft)
        .content()
        .containsPattern("(?m)^weight,\\d*0,1\\d0,")
        .containsPattern("sex,,,(F\\|M|M\\|F)")
        .doesNotContain("RARE", "patid", "seen");
    assertThat(
            Cli.run(
                    "train --data % --test % --label outcome --epsilon 4 --dictionary % --json",
                    data, data, draft)
                .json()
                .at("/test/auc")
                .asDouble())
        .isGreaterThan(0.8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --loss logistic", " --loss logistic --reg-param 0 --intervals"})
  void aCategoryThatNobodyHasGetsNoLargeCoefficient(String flags) throws IOException {
    Path file = Clinic.dictionary(folder);
    Files.writeString(file, Files.readString(file).replace("F|M", "F|M|X|Y"));
    JsonNode coefficients =
        study
            .saying("label = outcome")
            .runAll(dictionary + flags)
            .get(0)
            .json()
            .get("coefficients");
    assertThat(coefficients.path("age").asDouble()).isPositive();
    assertThat(coefficients.path("sex=X").asDouble()).isBetween(-4.0, 4.0);
    assertThat(coefficients.path("sex=Y").asDouble()).isBetween(-4.0, 4.0);
  }
}
