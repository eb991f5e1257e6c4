package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.ml.DeCSVMModel;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What --intervals prints with the default settings, on the tables that trials really have. */
class OddsRatioTest {
  private static final Clinic ROWS = Clinic.of(600, 2);
  private static final String STAGES = "I,II,II,III,II,I";
  @TempDir Path folder;

  private JsonNode fit(Path data, String flags) throws IOException {
    return Cli.run(("train --data % --label outcome --loss logistic --json " + flags).strip(), data)
        .json();
  }

  private static void assertSameTable(JsonNode one, JsonNode other) {
    assertThat(one.get("intervals").fieldNames())
        .toIterable()
        .isNotEmpty()
        .containsExactlyElementsOf(other.get("intervals")::fieldNames);
    one.get("intervals")
        .fieldNames()
        .forEachRemaining(
            name ->
                Stream.of("lower", "upper")
                    .forEach(
                        end ->
                            assertThat(one.get("intervals").get(name).get(end).asDouble())
                                .as(name)
                                .isCloseTo(
                                    other.get("intervals").get(name).get(end).asDouble(),
                                    within(1e-4))));
  }

  /** Stage III has the most events, and II the most rows. */
  private Path staged() throws IOException {
    return ROWS.csv(
        folder.resolve("staged.csv"),
        "stage",
        (row, cells) ->
            cells.get(3).equals("1") && row % 5 == 0 ? "III" : STAGES.split(",", -1)[row % 6]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "--reg-param 0.3",
        "--decreasing age",
        "--penalty scad --reg-param 0.05",
        "--weight w --num-nodes 3"
      })
  void theTableDoesNotDependOnThePenaltyTheSignsOrTheScaleOfTheWeights(String flags)
      throws IOException {
    Path data =
        ROWS.with(1, (row, weight) -> row == 0 ? "190" : weight)
            .csv(folder.resolve("t.csv"), "w", (row, cells) -> "1000");
    JsonNode fit = fit(data, "--intervals --columns age,weight,sex " + flags);
    assertThat(fit.get("intervalMethod").asText()).isEqualTo("regression");
    assertSameTable(fit, fit(data, "--intervals --ignore w --reg-param 0"));
  }

  @Test
  void rowsWithAMissingValueAreLeftOutAndCounted() throws IOException {
    JsonNode fit =
        fit(
            ROWS.with(0, (row, age) -> row >= 450 ? "" : age)
                .with(2, (row, sex) -> row >= 590 ? "NA" : sex)
                .csv(folder.resolve("t.csv")),
            "--intervals");
    assertSameTable(fit, fit(ROWS.part(0, 450).csv(folder.resolve("complete.csv")), "--intervals"));
    assertThat(fit.get("warnings").toString())
        .contains("left out 150 of 600 rows", "age: 150, sex: 10");
  }

  @Test
  void losingOverHalfTheRowsOrAWholeSiteStopsTheFit() throws IOException {
    Cli.run(
            "train --data % --label outcome --intervals",
            ROWS.with(1, (row, weight) -> row > 250 ? "" : weight).csv(folder.resolve("t.csv")))
        .isRefusedWith("over half", "weight: 349");
    Cli.run(
            "train --data % --label outcome --gaps drop --node site",
            ROWS.with(1, (row, weight) -> row < 50 ? "" : weight)
                .csv(folder.resolve("t.csv"), "site", (row, cells) -> row < 50 ? "north" : "south"))
        .isRefusedWith("every row of north", "weight: 50");
  }

  @ParameterizedTest
  @CsvSource({"yes,no", "no,yes"})
  void anEmptyCellGetsFirthsEstimateWhicheverLevelIsTheReference(String empty, String other)
      throws IOException {
    // The log odds ratio of a two-by-two table, with a half added to each cell.
    Path data =
        Files.writeString(
            folder.resolve("t.csv"),
            "flag,outcome\n"
                + (empty + ",0\n").repeat(empty.equals("yes") ? 20 : 200)
                + (other + ",0\n").repeat(70)
                + (other + ",1\n").repeat(30));
    double expected =
        Math.log(30.5 / 70.5 / (0.5 / (empty.equals("yes") ? 20.5 : 200.5)))
            * (empty.equals("yes") ? -1 : 1);
    JsonNode fit = fit(data, "--intervals --reg-param 0");
    assertThat(fit.get("intervalMethod").asText()).isEqualTo("firth");
    assertThat(fit.at("/intervals/flag=yes/estimate").asDouble()).isCloseTo(expected, within(1e-4));
    assertThat(fit.at("/coefficients/flag=yes").asDouble()).isCloseTo(expected, within(1e-3));
    assertThat(fit.get("warnings").toString()).contains("Firth");
  }

  @Test
  void separationByANumberWithTiesIsFoundToo() throws IOException {
    Path data =
        ROWS.csv(
            folder.resolve("t.csv"),
            "dose",
            (row, cells) -> cells.get(3).equals("1") ? "" + row % 3 : "" + -(row % 3));
    JsonNode fit = fit(data, "--intervals");
    assertThat(fit.get("intervalMethod").asText()).isEqualTo("firth");
    assertThat(fit.at("/intervals/dose/upper").asDouble()).isBetween(2.0, 20.0);
  }

  @Test
  void anIdThatRepeatsIsTheGroupUnlessItIsIgnored() throws IOException {
    Path data =
        new Clinic(
                ROWS.part(0, 150).rows().stream()
                    .flatMap(row -> Collections.nCopies(4, row).stream())
                    .toList())
            .csv(folder.resolve("t.csv"), "patient_id", (row, cells) -> "P" + row / 4);
    JsonNode fit = fit(data, "--intervals --columns age,weight --model " + folder.resolve("m"));
    assertSameTable(fit, fit(data, "--intervals --columns age,weight --group patient_id"));
    assertThat(fit.get("warnings").toString()).contains("'patient_id' is an id that repeats");
    assertThat(
            fit(data, "--intervals --columns age,weight --ignore patient_id")
                .at("/intervals/age/lower")
                .asDouble())
        .isGreaterThan(fit.at("/intervals/age/lower").asDouble() + 0.01);
    String evaluate = "evaluate --json --model % --data %";
    assertThat(Cli.run(evaluate, folder.resolve("m"), data).json().get("aucLower").asDouble())
        .isEqualTo(
            Cli.run(evaluate + " --group patient_id", folder.resolve("m"), data)
                .json()
                .get("aucLower")
                .asDouble())
        .isLessThan(
            Cli.run(evaluate + " --ignore patient_id", folder.resolve("m"), data)
                .json()
                .get("aucLower")
                .asDouble());
    Cli.run(
            "train --data % --label outcome --epsilon 4 --dictionary %",
            data, Clinic.dictionary(folder))
        .isRefusedWith("--group patient_id");
  }

  @Test
  void coefficientsOddsRatiosAndProductsShareOneReferenceLevel() throws IOException {
    JsonNode fit = fit(staged(), "--intervals --reg-param 0 --interact age:stage");
    assertThat(fit.at("/references/stage").asText()).isEqualTo("II");
    assertThat(fit.get("intervals").fieldNames())
        .toIterable()
        .contains("stage=I", "stage=III", "age:stage=I", "age:stage=III")
        .hasSize(7)
        .allSatisfy(
            name ->
                assertThat(fit.get("coefficients").get(name).asDouble())
                    .isCloseTo(
                        fit.get("intervals").get(name).get("estimate").asDouble(), within(1e-3)));
    assertThat(
            Cli.run("train --data % --label outcome --loss logistic --intervals", staged())
                .succeeds()
                .out())
        .containsPattern("stage=II +1 \\(reference\\)")
        .contains("an ordinary regression");
  }

  @Test
  void aSignHoldsAgainstTheReferenceLevelOrIsRefused() throws IOException {
    assertThat(
            fit(staged(), "--reg-param 0.001 --keep stage")
                .at("/coefficients/stage=III")
                .asDouble())
        .isPositive();
    JsonNode bound = fit(staged(), "--reg-param 0.001 --decreasing stage=III").get("coefficients");
    assertThat(bound.has("stage=III") || bound.has("stage=II")).isFalse();
    assertThat(
            fit(staged(), "--reg-param 0.001 --increasing stage=II")
                .get("coefficients")
                .has("stage=III"))
        .isFalse();
    Cli.run("train --data % --label outcome --increasing age --interact age:sex", staged())
        .isRefusedWith("'age'", "--interact");
  }

  @Test
  void aSignOnTwoCategoriesMeansTheSameWhicheverIsCommoner() throws IOException {
    Path data = ROWS.with(2, (row, sex) -> row % 2 == 0 ? "M" : sex).csv(folder.resolve("t.csv"));
    assertThat(fit(data, "--reg-param 0.001 --increasing sex").at("/coefficients/sex=F").asDouble())
        .isNegative();
  }

  @Test
  void keepKeepsRareCategoriesAndFactorsFollowTheColumns() throws IOException {
    Path data = ROWS.csv(folder.resolve("t.csv"), "town", (row, cells) -> "t" + row % 60);
    assertThat(fit(data, "--keep town").get("features").asInt()).isEqualTo(63);
    assertThat(
            fit(data, "--columns weight,age --penalty-factors 0,1 --reg-param 5")
                .get("coefficients")
                .fieldNames())
        .toIterable()
        .containsExactly("weight");
  }

  @Test
  void theEquationNamesTheCodesForMissingValues() throws IOException {
    assertThat(fit(staged(), "--reg-param 0 --missing 99").get("equation").asText())
        .contains("missing values too: 99", "II is the reference", "unknown categories become");
  }

  @Test
  void recalibrateStartsFromAKnownSitesIntercept() throws IOException {
    Clinic uneven = ROWS.with(3, (row, label) -> row < 300 && row % 2 == 0 ? "1" : label);
    Path both = uneven.csv(folder.resolve("t.csv"), "site", (row, cells) -> row < 300 ? "a" : "b");
    JsonNode fit =
        fit(both, "--reg-param 0.01 --node site --site-intercepts --model " + folder.resolve("m"));
    JsonNode same =
        Cli.run(
                "recalibrate --json --model % --data % --output %",
                folder.resolve("m"),
                uneven.part(0, 300).csv(folder.resolve("a.csv"), "site", (row, cells) -> "a"),
                folder.resolve("new"))
            .json();
    assertThat(fit.at("/siteIntercepts/a").asDouble()).isGreaterThan(0.3);
    assertThat(same.get("intercept").asDouble()).isCloseTo(0, within(0.05));
    assertThat(DeCSVMModel.load(folder.resolve("new").toString()).intercept())
        .isCloseTo(
            fit.get("intercept").asDouble()
                + fit.at("/siteIntercepts/a").asDouble()
                + same.get("marginShift").asDouble(),
            within(1e-9));
    Cli.run(
            "recalibrate --model % --data % --output %",
            folder.resolve("m"), both, folder.resolve("merged"))
        .isRefusedWith("several sites", "a, b");
  }
}
