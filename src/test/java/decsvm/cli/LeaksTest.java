package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.cli.CuriousSite.Seen;
import decsvm.core.admm.Node;
import decsvm.core.admm.NodeTerms;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.ClassWeights;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.wire.Census;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.privacy.Budget;
import decsvm.testing.Cli;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Ways to work a row out by arithmetic. Each gets its row with the defence off, and none with it
 * on.
 */
class LeaksTest {
  private static final int FEATURES = 6;
  private static final int MARKED = 100;
  private static final String HEADER = "label,x1,x2,x3,x4,x5,x6";

  @TempDir Path folder;

  private static List<Example> rows(int count) {
    Random random = new Random(count);
    return Stream.generate(
            () -> {
              double[] x =
                  DoubleStream.generate(() -> Math.rint(1e4 * random.nextGaussian()) / 1e4)
                      .limit(FEATURES)
                      .toArray();
              return Example.dense(x[0] - x[1] + random.nextGaussian() > 0 ? 1 : 0, x);
            })
        .limit(count)
        .toList();
  }

  /** With one more column, whose cell follows from the row's place. */
  private KeyedStudy study(List<Example> rows, String column, IntFunction<Object> cell)
      throws IOException {
    return new KeyedStudy(
        folder,
        HEADER + "," + column,
        IntStream.range(0, rows.size())
            .mapToObj(
                at ->
                    (int) rows.get(at).label()
                        + Arrays.stream(rows.get(at).values())
                            .mapToObj(x -> "," + x)
                            .collect(Collectors.joining())
                        + ","
                        + cell.apply(at))
            .toList());
  }

  /** Each guess is a multiple of (1, x). */
  private static long recovered(List<Example> rows, List<double[]> guesses) {
    return rows.stream()
        .filter(
            row ->
                guesses.stream()
                    .anyMatch(
                        guess ->
                            IntStream.range(0, FEATURES)
                                .allMatch(
                                    j ->
                                        Math.abs(guess[j + 1] / guess[0] - row.values()[j])
                                            < 0.02)))
        .count();
  }

  private static List<double[]> differences(List<double[]> sums) {
    return sums.stream()
        .flatMap(one -> sums.stream().map(other -> Dense.combine(1, one, -1, other)))
        .toList();
  }

  /** Of (1, x), in each class. */
  private static Stream<double[]> classSums(double[][] census) {
    return Stream.of(false, true)
        .map(
            positive ->
                DoubleStream.concat(
                        DoubleStream.of(Dense.sum(Census.foldWeights(census, positive))),
                        IntStream.range(0, FEATURES)
                            .mapToDouble(Census.moments(census, positive)::sum))
                    .toArray());
  }

  private static List<double[]> columnSums(KeyedStudy study) {
    return study.seen.stream()
        .filter(each -> each.query() instanceof Census)
        .flatMap(each -> classSums(each.total()))
        .toList();
  }

  private static List<double[]> exactGradients(KeyedStudy study) {
    return study.seen.stream()
        .filter(each -> each.query() instanceof Probe)
        .map(each -> each.others()[Probe.GRADIENT])
        .toList();
  }

  private static double[][] bare(Query query, List<Example> rows, int folds) {
    return new NodeTerms(
            new Node(ShardBuilder.of(0, new Folds(folds, 0), rows), new int[0], null, 1), Map.of())
        .of(query);
  }

  @Test
  void oneRowOfDoubleWeightIsNoDifferenceOfColumnSums() throws IOException {
    List<Example> rows = rows(600);
    KeyedStudy study =
        study(rows, "births", at -> at == MARKED ? 2 : 1)
            .saying("weight = births", "far-values = keep");
    study.runAll("").forEach(Cli::succeeds);
    List<double[]> sums = new ArrayList<>(columnSums(study));

    assertThat(sums).hasSize(2);
    assertThat(recovered(rows, differences(sums))).isZero();
    classSums(bare(new Census(FEATURES, 1, false), rows, 1)).forEach(sums::add);
    assertThat(recovered(rows, differences(sums))).as("with unweighted sums too").isOne();
  }

  @Test
  void aRowThatOutweighsTheOthersIsNotSummed() throws IOException {
    List<Example> rows = rows(600);
    KeyedStudy study =
        study(rows, "w", at -> at == MARKED ? 1e6 : 1).saying("weight = w", "reg-param = 0.1");

    study.runAll("").get(MARKED % 3).isRefusedWith("weigh so much", "own command line");
    assertThat(columnSums(study)).isEmpty();
    assertThat(study.runAll("--weight w --check").get(MARKED % 3).json().get("warnings").toString())
        .contains("weigh so much");
    assertThat(recovered(rows, columnSums(study))).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"positive = 1", "positive = 0,2", "positive = 1\nignore = x6"})
  void aSecondReadingOfTheLabelIsRefused(String second) throws IOException {
    List<Example> rows = rows(600);
    // The curious site has enough of grade 2 to name it, and another has one.
    KeyedStudy study =
        study(
            rows,
            "grade",
            at -> at == MARKED || (at % 3 == 0 && at < 90) ? 2 : (int) rows.get(at).label());
    study
        .saying("label = grade", "ignore = label", "positive = 1,2")
        .runAll("--check")
        .forEach(Cli::succeeds);
    double[][] first = study.seen.get(0).others();

    study
        .saying("label = grade", "ignore = label", second)
        .run("b", "--check")
        .isRefusedWith("only a few rows", "--reveal-changed-rows");
    study
        .saying("label = grade", "ignore = label", "positive = 1")
        .runAll("--check --reveal-changed-rows")
        .forEach(Cli::succeeds);
    assertThat(
            recovered(
                rows.subList(MARKED, MARKED + 1),
                differences(
                    Stream.concat(classSums(first), classSums(study.seen.get(0).others()))
                        .toList())))
        .isOne();
  }

  @Test
  void aMarkerOfGapsThatDropsOneRowIsRefusedThoughItChangesManyCells() throws IOException {
    List<Example> rows = rows(600);
    KeyedStudy study =
        study(
            rows,
            "grade,visits",
            at ->
                (at == MARKED || (at % 3 == 0 && at < 90) ? 2 : (int) rows.get(at).label())
                    + ","
                    + (2 + at % 5));
    study
        .saying("label = grade", "ignore = label", "positive = 1")
        .runAll("--check")
        .forEach(Cli::succeeds);

    study
        .saying("label = grade", "ignore = label", "positive = 1", "missing = 2")
        .run("b", "--check")
        .isRefusedWith("only a few rows");
  }

  @Tag("slow")
  @Test
  void aNarrowBandwidthIsOnlyTheSitesOwnToChoose() throws IOException {
    List<Example> rows = rows(600);
    KeyedStudy study = study(rows, "unused", at -> 0);

    study
        .saying("ignore = unused", "reg-param = 0.01", "bandwidth = 0.0001")
        .run("b", "")
        .isRefusedWith("--bandwidth 0.0001", "at least 0.05", "own command line");
    study
        .saying("ignore = unused", "reg-param = 0.01", "bandwidth = 0.05", "tol = 0")
        .runAll("")
        .forEach(Cli::succeeds);
    assertThat(exactGradients(study)).hasSize(30);
    assertThat(recovered(rows, differences(exactGradients(study)))).isZero();
    assertThat(
            study
                .saying("ignore = unused", "reg-param = 0.01", "tol = 0")
                .runAll("--bandwidth 0.00001 --max-iter 80")
                .get(1)
                .json()
                .get("warnings")
                .toString())
        .contains("--bandwidth 0.00001 passes the site's limit", "--max-iter 80 passes");
    assertThat(recovered(rows, differences(exactGradients(study)))).isPositive();
  }

  @Tag("slow")
  @Test
  void foldsOfOnePersonAreNeitherCountedNorSummedExactly() throws IOException {
    List<Example> rows = rows(300);
    KeyedStudy study = study(rows, "unused", at -> 0);
    String[] settings = {
      "ignore = unused", "num-folds = 100", "num-lambdas = 300", "lambda-min-ratio = 0.9999"
    };

    study.saying(settings).run("b", "").isRefusedWith("--num-folds 100", "at most 10");
    study.runAll("--num-folds 100 --seed 0").forEach(Cli::succeeds);
    List<Seen> ofFolds =
        study.seen.stream().filter(each -> each.query() instanceof Gradients).limit(100).toList();
    List<double[]> whole = columnSums(study);

    assertThat(recovered(rows, heldOut(ofFolds, Seen::total, whole))).isZero();
    assertThat(recovered(rows, heldOut(ofFolds, each -> bare(each.query(), rows, 100), whole)))
        .as("with no noise")
        .isGreaterThan(20);
  }

  /** Each class's sum less its sum without a fold, which the gradient at zero gives. */
  private static List<double[]> heldOut(
      List<Seen> ofFolds, Function<Seen, double[][]> total, List<double[]> whole) {
    List<double[]> guesses = new ArrayList<>();
    for (Seen each : ofFolds) {
      Gradients query = (Gradients) each.query();
      for (int side = 0; side < 2; side++) {
        ClassWeights factors = query.points().get(side).factors();
        double[] rest =
            Dense.scaled(
                1 / query.function().pull(0) / (factors.negative() - factors.positive()),
                Arrays.copyOfRange(
                    total.apply(each)[Gradients.GRADIENTS],
                    side * (FEATURES + 1),
                    (side + 1) * (FEATURES + 1)));
        for (int j = 0; j < FEATURES; j++) {
          rest[j + 1] =
              rest[j + 1] / query.columns().inverseScale()[j]
                  + rest[0] * query.columns().centre()[j];
        }
        guesses.add(Dense.combine(1, whole.get(side), -1, rest));
      }
    }
    return guesses;
  }

  @Test
  void onePatientsSixVisitsAreOnePerson() throws IOException {
    IntPredicate isHers = at -> at % 3 == 1 && at < 18;
    KeyedStudy study =
        study(
            rows(600),
            "patient,diagnosis,dose",
            at ->
                isHers.test(at)
                    ? "her,RARE," + (at + 1)
                    : "p" + at + "," + (at % 2 == 0 ? "flu" : "cold") + ",0");

    JsonNode grouped = study.saying("group = patient").runAll("").get(0).json();
    assertThat(study.log("b") + grouped).doesNotContain("RARE");
    assertThat(grouped.get("warnings").toString()).contains("left out the column 'dose'");
    study.saying("ignore = patient").runAll("--check").forEach(Cli::succeeds);
    assertThat(study.log("b")).as("counting rows").contains("RARE");
  }

  private String privately() throws IOException {
    return "--dictionary "
        + Files.writeString(
            folder.resolve("dictionary.csv"),
            "column,min,max,values\nx1,-4,4,\nx2,-4,4,\nlabel,,,0|1\n");
  }

  @Test
  void freshNoiseIsChargedThoughOnlyANeighbourStartedAgain() throws IOException {
    KeyedStudy study = study(rows(600), "unused", at -> 0).saying("epsilon = 6");
    JsonNode first = study.runAll(privately()).get(0).json();
    try (Stream<Path> state = Files.walk(folder.resolve("a.key.state"))) {
      // As if it had been killed before it heard that the others were done, so that it keeps its
      // key.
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
    JsonNode second = study.runAll(privately()).get(0).json();

    assertThat(second.get("intercept")).isNotEqualTo(first.get("intercept"));
    assertThat(first.at("/privacy/totalEpsilon").asDouble()).isCloseTo(6, within(1e-6));
    assertThat(second.at("/privacy/totalEpsilon").asDouble()).isBetween(8.0, 10.0);
  }

  @Test
  void theBudgetOutlastsANewNameAndALargerDelta() throws IOException {
    KeyedStudy study = study(rows(600), "unused", at -> 0).saying("epsilon = 8");
    study.runAll(privately()).forEach(Cli::succeeds);
    study.saying("epsilon = 4", "delta = 0.01");
    Files.writeString(
        folder.resolve("study"),
        Files.readString(folder.resolve("study")).replace("site.a", "site.z"));

    study.runAll(privately()).get(0).isRefusedWith("above its limit of 10");
    FileUtils.deleteDirectory(folder.resolve("a.key.state").toFile());
    assertThat(study.run("a", privately() + " --preview").json().get("warnings"))
        .as("with no record")
        .isEmpty();
  }

  @Test
  void aBudgetThatAnEarlierReleaseKeptByNameStillCounts() throws IOException {
    KeyedStudy study = study(rows(60), "unused", at -> 0).saying("epsilon = 8");
    Files.writeString(
        Files.createDirectories(folder.resolve("a.key.state/former")).resolve("budget.json"),
        "{\"byAttempt\":{\"key\":" + new Budget(8, Budget.DEFAULT_DELTA).mu() + "}}");

    assertThat(study.run("a", privately() + " --preview").json().toString())
        .contains("has spent epsilon 8.00", "above its limit of 10");
  }
}
