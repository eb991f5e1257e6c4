package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import decsvm.cli.CuriousSite.Seen;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.rows.Folds;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.Probe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A curious site fits rows to all the gradients that a real run shows it. The plan asks for so few
 * that in some draws, such as 2, it finds no row even with no noise; those test nothing.
 */
@Tag("slow")
class GradientRecoveryTest {
  private static final String WHOLE_PATH = "--lambda-min-ratio 0.001 --num-folds 5";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2,4", "3,3"})
  void noiseKeepsTheSearchFromGivingRows(int sites, long seed) throws IOException {
    MadeUpStudy study =
        MadeUpStudy.run(folder, seed, sites, 30 / (sites - 1), 8, false, WHOLE_PATH);

    assertThat(recovered(study, true)).isZero();
    assertThat(recovered(study, false)).as("with no noise").isPositive();
  }

  @ParameterizedTest
  @CsvSource({"3,3", "2,4", "3,5", "2,6"})
  void leastSquaresGiveNoRow(int sites, long seed) throws IOException {
    int rowsEach = 30 / (sites - 1);
    MadeUpStudy guarded =
        MadeUpStudy.run(folder.resolve("guarded"), seed, sites, rowsEach, 8, false, "");
    MadeUpStudy open =
        MadeUpStudy.run(folder.resolve("open"), seed, sites, rowsEach, 8, false, WHOLE_PATH);

    assertThat(recoveredByLeastSquares(guarded, true)).isZero();
    assertThat(recoveredByLeastSquares(open, true)).isZero();
    assertThat(recoveredByLeastSquares(open, false)).as("with no noise").isPositive();
  }

  /**
   * Twelve people are too few even for three exact gradients, which is why such a study is warned.
   */
  @Test
  void theLimitAllButEndsRecoveryAmongTwelveHiddenPeople() throws IOException {
    long guarded = 0;
    long open = 0;
    // Draws 2, 3 and 11 give no study, as where no site has enough rows of one class to name it.
    long[] draws =
        LongStream.rangeClosed(1, 21)
            .filter(seed -> seed != 2 && seed != 3 && seed != 11)
            .toArray();
    for (long seed : draws) {
      guarded +=
          recovered(
              MadeUpStudy.run(folder.resolve("guarded" + seed), seed, 2, 12, 8, false, ""), true);
      open +=
          recovered(
              MadeUpStudy.run(
                  folder.resolve("open" + seed),
                  seed,
                  2,
                  12,
                  8,
                  false,
                  "--max-iter 80 " + WHOLE_PATH),
              true);
    }

    assertThat(8 * guarded).as("at most one row in eight draws").isLessThanOrEqualTo(draws.length);
    assertThat(8 * open).as("with no limit").isGreaterThan(10L * draws.length);
  }

  @Test
  void theLimitEndsAFitBeforeItsExactGradientsGiveRows() throws IOException {
    String small = "--reg-param 0.003 --bandwidth 1";
    MadeUpStudy guarded = MadeUpStudy.run(folder.resolve("guarded"), 4, 2, 30, 20, false, small);
    MadeUpStudy open =
        MadeUpStudy.run(folder.resolve("open"), 4, 2, 30, 20, false, small + " --max-iter 80");
    MadeUpStudy byDefault = MadeUpStudy.run(folder.resolve("default"), 4, 2, 30, 20, false, "");

    assertThat(guarded.seen()).filteredOn(GradientRecoveryTest::isExactGradient).hasSize(3);
    assertThat(recovered(guarded, true)).isZero();
    assertThat(recovered(byDefault, true)).isZero();
    assertThat(recovered(open, true)).as("with no limit").isPositive();
  }

  private static boolean isExactGradient(Seen seen) {
    return seen.query() instanceof Probe probe && probe.hessianFeatures() == null;
  }

  private record Gradient(Gradients.Point point, double[] values, boolean isExact) {}

  private static Stream<Gradient> gradients(Seen seen, Columns columns) {
    int size = columns.size();
    if (seen.query() instanceof Gradients slopes) {
      double[] all = seen.others()[Gradients.GRADIENTS];
      return IntStream.range(0, slopes.points().size())
          .mapToObj(
              at ->
                  new Gradient(
                      slopes.points().get(at),
                      Arrays.copyOfRange(all, at * size, (at + 1) * size),
                      false));
    }
    if (!isExactGradient(seen)) {
      return Stream.empty();
    }
    Probe probe = (Probe) seen.query();
    double[] raw = seen.others()[Probe.GRADIENT];
    return Stream.of(
        new Gradient(
            new Gradients.Point(
                new Coefficients(probe.loss().columns().features(), probe.point()),
                LossTerm.NO_FOLD,
                probe.loss().factors()),
            IntStream.range(0, size)
                .mapToDouble(
                    j ->
                        j == 0
                            ? raw[0]
                            : (raw[j] - columns.centre()[j - 1] * raw[0])
                                * columns.inverseScale()[j - 1])
                .toArray(),
            true));
  }

  private static long recovered(MadeUpStudy study, boolean withNoise) {
    return study.recovered(
        new GradientAttack(totals(study, withNoise, Math::max), truth(study)).rebuild());
  }

  private static long recoveredByLeastSquares(MadeUpStudy study, boolean withNoise) {
    return study.recovered(
        new LeastSquaresAttack(
                totals(study, withNoise, (negative, positive) -> (negative + positive) / 2),
                Arrays.stream(truth(study)).mapToDouble(row -> row[0]).toArray(),
                study.columns().size())
            .rebuild(100, new Random(1)));
  }

  private static double[][] truth(MadeUpStudy study) {
    return study.hidden().stream()
        .map(row -> Dense.scaled(2 * row.label() - 1, study.standardized(row)))
        .toArray(double[][]::new);
  }

  /**
   * @param unitOf what counts as one row, given the two classes' factors
   */
  private static List<GradientAttack.Total> totals(
      MadeUpStudy study, boolean withNoise, DoubleBinaryOperator unitOf) {
    LabeledBlock block = ShardBuilder.of(0, new Folds(5, 0), study.hidden()).blocks().get(0);
    double[][] truth = truth(study);
    List<GradientAttack.Total> totals = new ArrayList<>();
    for (Gradient gradient :
        study.seen().stream().flatMap(seen -> gradients(seen, study.columns())).toList()) {
      ClassWeights factors = gradient.point().factors();
      double unit = unitOf.applyAsDouble(factors.negative(), factors.positive());
      double[] point = gradient.point().beta().on(study.columns().features());
      double[] counted =
          IntStream.range(0, truth.length)
              .mapToDouble(
                  row ->
                      block.folds()[row] == gradient.point().heldOut()
                          ? 0
                          : (truth[row][0] > 0 ? factors.positive() : factors.negative()) / unit)
              .toArray();
      double[] bare = GradientAttack.pulls(truth, point, counted);
      double[] sent = Dense.scaled(-1 / unit, gradient.values());
      if (gradient.isExact()) {
        assertThat(sent).as("the attack knows the loss").containsExactly(bare, within(1e-8));
      }
      // About what the sites add. With none, allowing for a little keeps the attack from sticking.
      double noise = gradient.isExact() ? 0 : withNoise ? Math.sqrt(256.0 / truth.length) : 0.03;
      totals.add(new GradientAttack.Total(point, counted, withNoise ? sent : bare, noise));
    }
    return totals;
  }
}
