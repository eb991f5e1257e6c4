package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.Words;
import decsvm.options.Options;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Import;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables, settings and machines that are not as a manual would have them. */
class AwkwardInputTest {
  private static final Clinic CLINIC = Clinic.of(150, 2);
  private static final String TRAIN = "train --json --label outcome --reg-param 0.02 --data %";

  @TempDir Path folder;

  @Test
  void namesThatDifferByCaseAreTwoColumnsInAnyOrder() throws IOException {
    Path file =
        CLINIC.text(
            folder.resolve("a"), "t,T,sex,outcome\n", (row, cells) -> String.join(",", cells), "");
    Path swapped =
        CLINIC.text(
            folder.resolve("b"),
            "T,t,SEX,outcome\n",
            (row, cells) ->
                cells.get(1) + "," + cells.get(0) + "," + cells.get(2) + "," + cells.get(3),
            "");
    Import read = Import.of("outcome", file);
    assertThat(read.numbers())
        .isDeepEqualTo(Import.of("outcome", CLINIC.csv(folder.resolve("c"))).numbers())
        .isDeepEqualTo(read.applyTo(swapped, true).numbers());
    Import.assertRefused(
        () -> read.applyTo(Files.writeString(swapped, "t,sex\n1,F\n"), false), "lacks", "T");
  }

  @Test
  void aSurveysTwoLinesAreOneHeader() throws IOException {
    Import read =
        Import.of(
            "outcome",
            CLINIC.text(
                folder.resolve("a"),
                "outcome,Which lines?,,,,,Sex\nResponse,A,B,C,D,E,Response\n",
                (row, cells) ->
                    (cells.get(3).equals("1") ? "Yes" : "No")
                        + (row % 2 == 0 ? ",A,B,C,D,E," : ",,,,,,")
                        + cells.get(2),
                ""));
    assertThat(read.rows()).hasSize(150);
    assertThat(read.preparation().columns())
        .startsWith("outcome", "Which lines?: A", "Which lines?: B")
        .endsWith("Sex");
  }

  @Test
  void withPositiveALabelThatOnlyTheTestRowsHaveIsNegative() throws IOException {
    JsonNode fit =
        Cli.run(
                TRAIN + " --positive 1 --test %",
                CLINIC.csv(folder.resolve("a")),
                CLINIC.with(3, (row, label) -> row == 0 ? "2" : label).csv(folder.resolve("b")))
            .json();
    assertThat(fit.at("/test/rows").asInt()).isEqualTo(150);
    assertThat(fit.get("negative").asText()).isEqualTo("0");
    assertThat(fit.get("warnings").toString()).contains("never saw the label of 1 row");
  }

  @Test
  void aTinySpreadAroundALargeMeanGivesNoLabelAway() throws IOException {
    Random random = new Random(1);
    assertThat(
            Import.of(
                    "outcome",
                    CLINIC
                        .with(1, (row, weight) -> "" + (51.5074 + 1e-4 * random.nextGaussian()))
                        .csv(folder.resolve("a")))
                .notes())
        .isEmpty();
  }

  @Test
  void anIdThatGetsNoFeatureIsNotSaidToBeUsed() throws IOException {
    assertThat(
            Cli.run(
                    "train --label outcome --data %",
                    CLINIC.csv(folder.resolve("a"), "name", (row, cells) -> "p" + row))
                .succeeds()
                .err())
        .contains("'name' is left out")
        .doesNotContain("is used as a feature");
  }

  @Test
  void theCutIsToldAndIsWherePredictionsTurn() throws IOException {
    Path file = CLINIC.with(3, (row, label) -> row % 3 == 0 ? label : "0").csv(folder.resolve("a"));
    double cut =
        Cli.run(TRAIN + " --class-weight balanced --model %", file, folder + "/m")
            .json()
            .get("cutProbability")
            .asDouble();
    assertThat(cut).isLessThan(0.35);
    assertThat(
            Cli.run("predict --model % --data % --output %", folder + "/m", file, folder + "/out")
                .out())
        .contains(Words.format("probability of %.3g", cut));
    assertThat(
            Files.readAllLines(folder.resolve("out")).stream()
                .skip(1)
                .map(line -> line.split(",", -1)))
        .allMatch(cells -> cells[1].equals("1") == Double.parseDouble(cells[3]) > cut);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '^',
      value = {
        "label = \"my label\"  # the outcome~my label",
        "LABEL: 'y' #why~y",
        "--label #N/A~#N/A",
        "Label = Visit #2~Visit #2",
        "label = [\"a\", 'b # c']~a,b # c",
        "label = o'clock # it's late~o'clock",
        "label=\"~\""
      })
  void aSettingIsReadAsMeant(String line, String value) {
    Arguments arguments = new Arguments(new Train().flags(), List.of());
    arguments.addConfig("c", line + "\nREG_PARAM = \"0.5\"", flag -> {});
    assertThat(arguments.get(Options.LABEL)).isEqualTo(value);
    assertThat(arguments.get(Options.REG_PARAM)).isEqualTo(0.5);
  }

  @Test
  void outputThatCannotBeWrittenIsAFailureInOneLine() throws IOException {
    PrintStream closed =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    closed.close();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    assertThat(
            Main.run(List.of("--help"), closed, new PrintStream(err, true, StandardCharsets.UTF_8)))
        .isEqualTo(1);
    assertThat(err.toString(StandardCharsets.UTF_8))
        .startsWith("error: cannot write to standard output")
        .hasLineCount(1);
    Path file = CLINIC.csv(folder.resolve("a"));
    Cli run = Cli.run(TRAIN + " --report %", file, file + "/report.html");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("error: ", "report.html").doesNotContain("\tat ");
  }

  @Test
  void sitesCapTheirFarValues() throws IOException {
    List<String> lines =
        Clinic.of(600, 3).with(0, (row, age) -> row == 4 ? "54000" : age).rows().stream()
            .map(cells -> String.join(",", cells))
            .toList();
    KeyedStudy study =
        new KeyedStudy(folder, "age,weight,sex,outcome", lines)
            .saying("Label = \"outcome\" # as in the protocol");
    List<Cli> runs = study.runAll("--exact");
    JsonNode fit = runs.get(0).json();
    assertThat(fit.at("/limits/age/1").asDouble()).isBetween(76.0, 100.0);
    assertThat(fit.at("/coefficients/age").asDouble()).isGreaterThan(0.03);
    assertThat(runs.get(2).json().get("limits")).isEqualTo(fit.get("limits"));
    assertThat(runs.get(1).err()).contains("54000");
    assertThat(fit.get("limits")).isEqualTo(study.pooled("").get("limits"));
    assertThat(runs.get(0).err() + study.log("b")).doesNotContain("54000");
  }
}
