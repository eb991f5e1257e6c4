package decsvm.tables.preparation;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.output.report.Json;
import decsvm.tables.readers.ReadOptions;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Import;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that would train a wrong model. */
class ChecksTest {
  private static final Clinic CLINIC = Clinic.of(150, 3);
  @TempDir Path folder;

  private Import sites(UnaryOperator<Clinic> atWest) throws IOException {
    CLINIC.part(0, 50).csv(folder.resolve("north.csv"));
    CLINIC.part(50, 100).csv(folder.resolve("south.csv"));
    atWest.apply(CLINIC.part(100, 150)).csv(folder.resolve("west.csv"));
    return Import.of("outcome", folder);
  }

  private Import withColumn(String name, BiFunction<Integer, List<String>, String> cell)
      throws IOException {
    return Import.of("outcome", CLINIC.csv(folder.resolve("t.csv"), name, cell));
  }

  @Tag("slow")
  @Test
  void sitesThatDifferAsPopulationsDoDrawNoWarning() throws IOException {
    assertThat(sites(west -> west.with(0, (row, age) -> "" + (Integer.parseInt(age) + 15))).notes())
        .isEmpty();
    assertThat(
            Import.of(
                    ReadOptions.DETECT,
                    new Roles("label", List.of(), "site", null, List.of(), List.of()),
                    Path.of("datasets/sample.csv"))
                .notes())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {2.2, 1000, 0.01})
  void otherUnits(double factor) throws IOException {
    assertThat(
            sites(west -> west.with(1, (row, weight) -> "" + factor * Double.parseDouble(weight)))
                .told())
        .contains("'weight' at west is on another scale");
  }

  @ParameterizedTest
  @ValueSource(strings = {"north.", "ｎｏｒｔｈ"})
  void categoriesThatLookAlike(String other) throws IOException {
    assertThat(withColumn("ward", (row, cells) -> row % 3 == 0 ? other : "north").told())
        .contains("'ward' has values that look alike", "'north'", "'" + other + "'");
    assertThat(withColumn("blood", (row, cells) -> row % 3 == 0 ? "A+" : "A-").notes()).isEmpty();
  }

  @Test
  void otherCodesOrNoValues() throws IOException {
    assertThat(
            sites(west -> west.with(2, (row, sex) -> sex.equals("F") ? "female" : "male")).told())
        .contains("'sex' at west shares no value");
    assertThat(sites(west -> west.with(1, (row, weight) -> "")).told())
        .contains("'weight' is missing, or nearly so, at west");
    assertThat(sites(west -> west.with(1, (row, weight) -> "0")).told())
        .contains("'weight' is 0 in every row at west");
  }

  @Test
  void labelsCodedDifferently() throws IOException {
    Import.assertRefused(
        () -> sites(west -> west.with(3, (row, label) -> "" + (Integer.parseInt(label) + 1))),
        "west codes 'outcome' differently");
    assertThat(
            sites(west -> west.with(3, (row, label) -> "" + (1 - Integer.parseInt(label)))).told())
        .contains("at west the features lean the opposite way");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uuuu-MM-dd",
        "d/M/uu",
        "MM/dd/uuuu h:mm a",
        "dd.MM.uuuu",
        "ddMMMuuuu",
        "'\"'MMM d, uuuu'\"'",
        "uuuuMMdd",
        "uuuu-MM-dd'T'HH:mm:ss'Z'"
      })
  void datesAreLeftOut(String pattern) throws IOException {
    Import read =
        withColumn(
            "admitted",
            (row, cells) ->
                LocalDateTime.of(2021, 1, 1, 9, 5)
                    .plusDays(3L * row)
                    .format(DateTimeFormatter.ofPattern(pattern, Locale.US)));
    assertThat(read.names()).hasSize(3);
    assertThat(read.told()).contains("'admitted' holds dates");
  }

  @Test
  void aColumnThatGivesTheLabelAway() throws IOException {
    assertThat(
            withColumn(
                    "discharge",
                    (row, cells) -> cells.get(3).equals("1") ? "ward " + row % 3 : "home")
                .told())
        .contains("'discharge' alone gives the label");
    assertThat(
            withColumn(
                    "days",
                    (row, cells) -> "" + (cells.get(3).equals("1") ? 30.5 + row % 50 : row % 30))
                .told())
        .contains("'days' alone gives the label");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-999", "9999"})
  void standInsForGaps(String value) throws IOException {
    assertThat(
            withColumn("pressure", (row, cells) -> row % 12 == 0 ? value : "" + (90 + row % 60))
                .told())
        .contains("'pressure' holds " + value, "--missing " + value)
        .doesNotContain("holds 99 ");
  }

  @Test
  void aRunOfNumbersIsAnIdAndIncomesAreNot() throws IOException {
    assertThat(withColumn("case", (row, cells) -> "" + (5000 + row)).told())
        .contains("'case' looks like an id");
    assertThat(withColumn("income", (row, cells) -> "" + (20_000 + row * 7919 % 60_000)).notes())
        .isEmpty();
  }

  @Test
  void codesKeepTheirSpelling() throws IOException {
    List<String> codes = List.of("310.1", "310.10", "042", "42", "42.0");
    assertThat(
            Import.of(
                    ReadOptions.DETECT,
                    new Roles("outcome", List.of(), null, null, List.of(), List.of("code")),
                    CLINIC.csv(folder.resolve("t.csv"), "code", (row, cells) -> codes.get(row % 5)))
                .names())
        .endsWith("code=042", "code=42", "code=310.1", "code=310.10")
        .hasSize(7);
  }

  @Test
  void aFormat1PreparationKeepsItsRules() throws IOException {
    String saved =
"""
{"columns": ["code", "day", "y"], "weight": null, "vectorWidth": 0, "firstIndex": 1, "zeroBased": false,
 "labels": {"column": "y", "positives": ["1"], "negatives": ["0"], "restIsNegative": false},
 "features": [
  {"column": "code", "categories": ["7", "42", "nan"], "means": [0.2, 0.3, 0.5], "idLike": false},
  {"column": "day", "categories": ["2021-01-01", "2021-01-02"], "means": [0.5], "idLike": false}]}
""";
    Preparation old = Json.read(saved.getBytes(StandardCharsets.UTF_8), Preparation.class);
    assertThat(
            new Import(old, List.of(), List.of(), 1)
                .applyTo(
                    Files.writeString(
                        folder.resolve("t.csv"), "code,day\n042,2021-01-02\nnan,2021-01-01\n"),
                    false)
                .numbers())
        .isDeepEqualTo(new double[][] {{0, 0, 1, 0, 1}, {0, 0, 0, 1, 0}});
  }

  @Test
  void scoringNeedsOnlyTheColumnsInUseAndForgivesAFullStop() throws IOException {
    Cli.run(
            "train --data % --label outcome --reg-param 0.2 --model %",
            CLINIC.csv(folder.resolve("t.csv"), "form", (row, cells) -> "f" + row % 3),
            folder + "/m")
        .succeeds();
    Path other = CLINIC.with(3, (row, label) -> label).csv(folder.resolve("new.csv"));
    Cli.run("predict --model % --data % --output %", folder + "/m", other, folder + "/out.csv")
        .succeeds();
    assertThat(Files.readAllLines(folder.resolve("out.csv")))
        .hasSize(151)
        .first()
        .isEqualTo("outcome,prediction,margin,probability");
    Import words =
        Import.of(
            "outcome",
            CLINIC.with(3, (row, label) -> label.equals("1") ? ">50K" : "<=50K").csv(other));
    Import stopped =
        words.applyTo(
            CLINIC.with(3, (row, label) -> label.equals("1") ? ">50K." : "<=50K.").csv(other),
            true);
    assertThat(stopped.numbers()).isDeepEqualTo(words.numbers());
    assertThat(stopped.told()).contains("full stop");
  }

  @Test
  void twoLayoutsOfAFileWithNoHeaderAreNeverGuessedBetween() throws IOException {
    Clinic numbers = CLINIC.with(2, (row, sex) -> sex.equals("M") ? "1" : "0");
    Import trained =
        Import.of(
            ReadOptions.DETECT,
            new Roles("5", List.of(), null, null, List.of("1"), List.of()),
            numbers.text(
                folder.resolve("a"), "", (row, cells) -> row + "," + String.join(",", cells), ""));
    Path noId = numbers.text(folder.resolve("b"), "", (row, cells) -> String.join(",", cells), "");
    Import.assertRefused(() -> trained.applyTo(noId, false), "give it a header");
    assertThat(trained.applyTo(noId, true).numbers()).isDeepEqualTo(trained.numbers());
  }

  /**
   * Its 300 rows are dealt to 150 sites, which is more than a table of 1,000 columns tells apart.
   */
  @Tag("slow")
  @Test
  void aWideTableOfManySitesIsCheckedOverAllItsRows() throws IOException {
    String filler =
        IntStream.range(0, 1000).mapToObj(at -> ",c" + at).collect(Collectors.joining());
    Path file =
        Files.writeString(
            folder.resolve("t.csv"),
            IntStream.range(0, 300)
                .mapToObj(
                    row -> {
                      int label = row < 298 ? row / 280 : 2;
                      return "s"
                          + row / 2
                          + ","
                          + label
                          + ","
                          + (100 * Math.signum(label) + row % 7)
                          + ",0".repeat(1000);
                    })
                .collect(Collectors.joining("\n", "site,outcome,days" + filler + "\n", "\n")));
    Roles roles = new Roles("outcome", List.of("1,2"), "site", null, List.of(), List.of());

    assertThat(Import.of(ReadOptions.DETECT, roles, file).told())
        .contains("'days' alone gives the label", "too many sites and columns");
  }
}
