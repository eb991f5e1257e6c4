package decsvm.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.BadInputException;
import decsvm.ml.DeCSVM;
import decsvm.output.report.TextTable;
import decsvm.testing.Cli;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All that is written by hand beside the table must agree with it. */
class OptionsTest {
  private static final String TRAIN = "train --data datasets/sample.csv --ignore site --json ";

  @Test
  void theStageHasEachParamWithItsGetterAndSetter() throws ReflectiveOperationException {
    DeCSVM stage = new DeCSVM();
    for (Option<?> option : Options.in(Place.STAGE)) {
      String capitalized =
          Character.toUpperCase(option.key().charAt(0)) + option.key().substring(1);
      Param<?> param = (Param<?>) DeCSVM.class.getMethod(option.key()).invoke(stage);
      Class<?> type = DeCSVM.class.getMethod("get" + capitalized).getReturnType();

      assertThat(param.name()).isEqualTo(option.key());
      assertThat(DeCSVM.class.getMethod("set" + capitalized, type).getReturnType())
          .isEqualTo(DeCSVM.class);
      assertThat(stage.hasDefault(param)).isEqualTo(option.defaultText().isPresent());
    }
    assertThat(stage.params())
        .as("with Spark's own four columns")
        .hasSize(Options.in(Place.STAGE).size() + 4);
  }

  @Test
  void theManualHasTheTableOfParams() throws IOException {
    TextTable table = new TextTable("Param", "Default", "Meaning");
    Options.in(Place.STAGE)
        .forEach(
            option ->
                table.add(
                    "`" + option.key() + "`",
                    option.defaultText().orElse("unset"),
                    option.fullHelp()));
    Files.writeString(
        Files.createDirectories(Path.of("target")).resolve("params.md"), table.markdown());
    assertThat(Files.readString(Path.of("docs/api.md")))
        .as("copy the table from target/params.md")
        .contains(table.markdown());
  }

  @Test
  void theManualSaysWhereEachOptionWorks() throws IOException {
    String table =
        Files.readString(Path.of("docs/api.md"))
            .split("## What works together", -1)[1]
            .split("\\| Also refused", -1)[0];
    List<String[]> rows =
        table
            .lines()
            .filter(line -> line.startsWith("| `"))
            .map(line -> line.split("\\|"))
            .toList();
    String[] rest =
        rows.stream().filter(row -> row[1].contains("any param")).findFirst().orElseThrow();
    for (Option<?> option : Options.in(Place.TRAIN)) {
      Optional<String[]> own =
          rows.stream()
              .filter(
                  row ->
                      row[1].contains("`" + option.key() + "`")
                          || row[1].contains("`--" + option.name() + "`"))
              .findFirst();
      if (own.isPresent() || option.appliesIn(Place.STAGE)) {
        String[] row = own.orElse(rest);
        assertThat(List.of(row[4], row[5], row[6]).stream().map(cell -> cell.strip().equals("yes")))
            .as(option.key())
            .containsExactly(
                option.appliesIn(Place.SITE),
                option.appliesIn(Place.PRIVATE_TRAIN),
                !new Rules(new Given(Map.of(option, List.of("any")))).needsTwoClasses(option));
      }
    }
  }

  @Test
  void eachFlagIsInTheHelpOrIsRefusedByName() {
    Map.of("train", Place.TRAIN, "site", Place.SITE)
        .forEach(
            (command, place) -> {
              String help = Cli.run(command + " --help").succeeds().out();
              for (Option<?> flag :
                  Stream.concat(Options.in(Place.TRAIN).stream(), Options.in(Place.SITE).stream())
                      .toList()) {
                assertThat(help.contains("  --" + flag.name() + " "))
                    .as(flag.name())
                    .isEqualTo(flag.appliesIn(place));
                if (!flag.appliesIn(place)) {
                  Cli.run(command + " --" + flag.name() + "=1")
                      .isRefusedWith("--" + flag.name() + " does not apply");
                }
              }
            });
  }

  @Test
  void aPrivateFitRefusesAllThatItWouldIgnore() {
    List<Option<?>> refused =
        Options.in(Place.TRAIN).stream()
            .filter(flag -> !flag.appliesIn(Place.PRIVATE_TRAIN))
            .toList();

    assertThat(refused)
        .contains(
            Options.SEED, Options.TOPOLOGY, Options.EDGES_FILE, Options.NUM_NODES, Options.WEIGHT);
    refused.forEach(
        flag ->
            Cli.run(TRAIN + "--epsilon 1 --" + flag.name() + "=1")
                .isRefusedWith("--" + flag.name() + " does not apply to train with --epsilon"));
  }

  @Test
  void aStudyFileNamesNoPath() {
    assertThat(Options.in(Place.STUDY_FILE))
        .isNotEmpty()
        .noneMatch(option -> option.placeholder().matches(".*(FILE|DIR|PATH|URI).*"));
  }

  @ParameterizedTest
  @CsvSource({
    "--loss logistic --kernel gaussian,--kernel applies only to the hinge",
    "--loss logistic --bandwidth 1,--bandwidth applies only to the hinge",
    "--loss logistic --scoring hinge,--scoring hinge needs the hinge loss",
    "--epsilon 1 --gaps mark,--gaps mark does not apply",
    "--delta 1e-5,--delta does not apply to train without --epsilon"
  })
  void whatCannotGoTogetherIsRefused(String flags, String cause) {
    Cli.run(TRAIN + flags).isRefusedWith(cause);
  }

  @Test
  void theStageRefusesItToo() {
    assertThatThrownBy(
            () -> new DeCSVM().setLoss("logistic").setBandwidth(1).fit(TestSpark.small()))
        .isInstanceOf(BadInputException.class)
        .hasMessage("bandwidth applies only to the hinge loss");
  }

  @Tag("slow")
  @Test
  void whatAReleaseIgnoredStillRunsButIsNamed() throws IOException {
    assertThat(
            Cli.run(TRAIN + "--reg-param 0.05 --num-folds 3 --solver totals --tau 2")
                .json()
                .get("warnings"))
        .map(JsonNode::asText)
        .containsExactly(
            "numFolds is set, but has no effect unless cv chooses regParam",
            "tau is set, but has no effect under solver=totals, which has no rounds of ADMM");
  }
}
