package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.core.rows.Example;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.output.report.Csv;
import decsvm.study.Sites;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.testing.Cli;
import decsvm.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables of the shapes that used to go wrong with the defaults. */
class DefaultsTest {
  @TempDir Path folder;

  private static int label(double logOdds, Random random) {
    return random.nextDouble() < new Sigmoid(1, 0).probability(logOdds) ? 1 : 0;
  }

  private Path table(
      String name, String header, int rows, BiFunction<Integer, Random, List<Object>> row)
      throws IOException {
    Random random = new Random(name.hashCode());
    return Files.write(
        folder.resolve(name),
        Stream.concat(
                Stream.of(header),
                IntStream.range(0, rows)
                    .mapToObj(
                        at ->
                            row.apply(at, random).stream()
                                .map(String::valueOf)
                                .collect(Collectors.joining(","))))
            .toList());
  }

  private JsonNode fit(String header, BiFunction<Integer, Random, List<Object>> row, String flags)
      throws IOException {
    return Cli.run(
            "train --data % --test % --json " + flags,
            table("training", header, 800, row),
            table("test", header, 2000, row))
        .json();
  }

  private static double auc(JsonNode fit) {
    return fit.at("/test/auc").asDouble();
  }

  @Test
  void aPlateauAfterOneStrongFlagDoesNotEndThePath() throws IOException {
    JsonNode fit =
        fit(
            "label,flag,a,b",
            (at, random) -> {
              double[] x = {random.nextInt(2), random.nextGaussian(), random.nextGaussian()};
              return List.of(label(4 * x[0] - 2 + x[1] - x[2], random), x[0], x[1], x[2]);
            },
            "--bandwidth 0.2");

    assertThat(fit.get("coefficients")).hasSize(3);
  }

  @Test
  void gapsTellAndRareLevelsDoNoHarm() throws IOException {
    BiFunction<Integer, Random, List<Object>> row =
        (at, random) -> {
          boolean gap = random.nextBoolean();
          return List.of(
              label(gap ? -1.5 : 1.5, random),
              gap ? "" : random.nextGaussian(),
              random.nextGaussian(),
              "t" + random.nextInt(300));
        };
    JsonNode marked = fit("label,lab,other,town", row, "--gaps auto");

    assertThat(marked.get("coefficients").has("lab is missing")).isTrue();
    assertThat(auc(marked))
        .isGreaterThan(0.78)
        .isCloseTo(auc(fit("label,lab,other,town", row, "--ignore town")), within(0.005));
    assertThat(
            fit("label,lab,other,town", row, "--reg-param 0.1 --ignore town")
                .get("features")
                .asInt())
        .isEqualTo(2);
  }

  @Test
  void idsThatDifferOnlyPastADoublesDigitsDoNotRepeat() throws IOException {
    Path data =
        table(
            "long-ids",
            "label,patient,x",
            400,
            (at, random) -> List.of(at % 2, 100_000_000_000_000_000L + at, random.nextGaussian()));

    assertThat(Cli.run("train --data % --json", data).json().get("warnings").toString())
        .doesNotContain("id that repeats");
  }

  @Test
  void aPersonsRowsStayInOneFold() throws IOException {
    String header =
        "label,patient"
            + IntStream.range(0, 30).mapToObj(j -> ",x" + j).collect(Collectors.joining());
    Path data =
        table(
            "visits",
            header,
            400,
            (at, random) -> {
              Random person = new Random(Example.mix(at / 8));
              return Stream.<Object>concat(
                      Stream.of(person.nextInt(2), "p" + at / 8),
                      Stream.generate(() -> person.nextGaussian() + random.nextGaussian() / 10)
                          .limit(30))
                  .toList();
            });
    JsonNode flattered = Cli.run("train --data % --ignore patient --json", data).json();

    assertThat(flattered.at("/crossValidated/auc").asDouble()).isGreaterThan(0.9);
    assertThat(
            Cli.run("train --data % --num-nodes 3 --json", data)
                .json()
                .at("/crossValidated/auc")
                .asDouble())
        .isLessThan(0.75);
  }

  @Test
  void rowsOfWeightZeroChangeNothingAndCountsAreNamed() throws IOException {
    BiFunction<Integer, Random, List<Object>> row =
        (at, random) ->
            at >= 60
                ? List.of(7, 1e6, "odd", 0)
                : List.of(
                    at % 2, at % 7 == 0 ? "" : at % 2 + random.nextGaussian(), "k" + at % 3, 20);
    JsonNode clean =
        Cli.run("train --data % --weight w --json", table("t", "label,x,kind,w", 60, row)).json();

    assertThat(
            Cli.run("train --data % --weight w --json", table("t", "label,x,kind,w", 80, row))
                .json()
                .get("coefficients"))
        .isEqualTo(clean.get("coefficients"));
    assertThat(clean.get("warnings").toString()).contains("look like counts");
  }

  @Test
  void onePositiveRowGivesNoCrossValidatedFigure() throws IOException {
    JsonNode fit =
        Cli.run(
                "train --data % --json",
                table(
                    "t",
                    "label,x",
                    60,
                    (at, random) -> List.of(at == 0 ? 1 : 0, random.nextGaussian())))
            .json();

    assertThat(fit.has("crossValidated")).isFalse();
    assertThat(fit.get("warnings").toString()).contains("only 1 row, too few to cross-validate");
  }

  @Test
  void curvesLetRiskRiseAtBothEndsAndRiskSetsTheCut() throws IOException {
    JsonNode fit =
        fit(
            "label,sodium",
            (at, random) -> {
              double x = random.nextGaussian();
              return List.of(label(1.5 * x * x - 2, random), 140 + 4 * x);
            },
            "--curves --model " + folder + "/m");
    Cli.run(
            "predict --model % --data % --output % --risk 20%",
            folder + "/m", folder + "/test", folder + "/out.csv")
        .succeeds();

    assertThat(auc(fit)).isGreaterThan(0.78);
    assertThat(Csv.parse(Files.readAllBytes(folder.resolve("out.csv"))).stream().skip(1))
        .allMatch(line -> line[1].equals("1") == (Double.parseDouble(line[3]) >= 0.2))
        .anyMatch(line -> line[1].equals("0"));
    Cli.run("evaluate --model % --data % --risk 10", folder + "/m", folder + "/test")
        .isRefusedWith("--risk");
  }

  @Test
  void aRidgeTermIsChosenWhereManyWeakFeaturesHaveFewRows() {
    List<Example> rows = new GaussianDesign(300, 300, 0.12, 0, 0).site(1, 0, 120).toList();

    assertThat(
            Samples.fit(Sites.single(rows), new DeCSVM())
                .problem()
                .settings()
                .shrinkage()
                .elasticNetParam())
        .isLessThan(1);
    assertThat(
            Samples.fit(Sites.single(rows), new DeCSVM().setElasticNetParam(1))
                .problem()
                .settings()
                .shrinkage()
                .elasticNetParam())
        .isOne();
  }

  @Test
  void theReadmesFirstCommandIsFittedByAdmm() throws IOException {
    String train =
        "train --data datasets/sample.csv --node site --edges datasets/sample.edges --json";

    assertThat(Cli.run(train).json().get("admmRounds").asInt()).isBetween(10, 60);
    assertThat(Cli.run(train + " --solver totals").json().get("admmRounds").asInt()).isZero();
  }
}
