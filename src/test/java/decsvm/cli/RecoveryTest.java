package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.cli.CuriousSite.Seen;
import decsvm.core.admm.Node;
import decsvm.core.admm.Terms;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Settings;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.steering.Problem;
import decsvm.core.wire.Guards;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Slopes;
import decsvm.core.wire.Spread;
import decsvm.ml.DeCSVM;
import decsvm.ml.FitParams;
import decsvm.solver.Coefficients;
import decsvm.study.Sites;
import decsvm.testing.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A curious site tries the known ways to rebuild the others' rows, from all that a real run shows
 * it.
 */
class RecoveryTest {
  private static final double CLOSE = 0.2;

  @TempDir Path folder;
  private List<Seen> seen;
  private List<Example> hidden;
  private Columns columns;

  private void run(
      long seed, int sites, int rowsEach, int features, boolean withRareFlag, String flags)
      throws IOException {
    Random random = new Random(seed);
    List<Example> rows =
        IntStream.range(0, sites * rowsEach)
            .mapToObj(
                row -> {
                  double[] x =
                      IntStream.range(0, features)
                          .mapToDouble(
                              j ->
                                  withRareFlag && j == features - 1
                                      ? (row == rowsEach ? 1 : 0)
                                      : Math.rint(1e3 * random.nextGaussian()) / 1e3)
                          .toArray();
                  return Example.dense(
                      x[0] - x[1] + 0.8 * x[2] + 1.5 * random.nextGaussian() > 0 ? 1 : 0, x);
                })
            .toList();
    hidden = rows.subList(rowsEach, rows.size());
    Settings settings =
        new FitParams(
                new DeCSVM().setClassWeight(flags.contains("reg-param") ? "none" : "balanced"))
            .settings();
    columns =
        new Problem(
                settings,
                Samples.population(ShardBuilder.of(0, new Folds(5, 0), rows), 5),
                Sites.single(rows).network(),
                0,
                Guards.NONE)
            .scaling()
            .columns(IntStream.range(0, features).toArray());
    seen = CuriousSite.watch(folder, ListUtils.partition(rows, rowsEach), flags);
  }

  /** What the sum would show with no defence. */
  private double[][] bare(Query query, List<Example> rows) {
    double[][] term = query.empty();
    new Terms(new Node(ShardBuilder.of(0, new Folds(5, 0), rows), new int[0], null), Map.of())
        .add(query, term);
    return term;
  }

  private double[] standardized(Example row) {
    return IntStream.range(0, columns.size())
        .mapToDouble(
            j ->
                j == 0
                    ? 1
                    : (row.values()[j - 1] - columns.centre()[j - 1])
                        * columns.inverseScale()[j - 1])
        .toArray();
  }

  /** A guess is a multiple of a row, perhaps without its last feature. */
  private long recovered(List<double[]> guesses) {
    return hidden.stream()
        .map(this::standardized)
        .filter(
            row ->
                guesses.stream()
                    .filter(guess -> guess.length >= row.length - 1)
                    .anyMatch(
                        guess ->
                            Math.sqrt(
                                    IntStream.range(1, guess.length)
                                        .mapToDouble(j -> Math.pow(guess[j] / guess[0] - row[j], 2))
                                        .average()
                                        .orElseThrow())
                                < CLOSE))
        .count();
  }

  private static double[][] matrix(double[] packed) {
    return SymmetricMatrix.unpacked((int) Math.sqrt(2.0 * packed.length), packed).lines();
  }

  private List<double[][]> matrices() {
    return seen.stream()
        .flatMap(
            each ->
                each.query() instanceof Probe probe && probe.dense()
                    ? Stream.of(each.others()[Probe.HESSIAN])
                    : each.query() instanceof Spread
                        ? Stream.of(each.others()[Spread.HESSIAN], each.others()[Spread.COVARIANCE])
                        : Stream.<double[]>empty())
        .map(RecoveryTest::matrix)
        .toList();
  }

  private double[][] bareHessian(double bandwidth, double slope, List<Example> rows) {
    double[] point = new double[columns.size()];
    point[1] = slope;
    point[2] = -slope;
    return matrix(
        bare(
            new Probe(
                new LossTerm(
                    new SmoothedHinge(Kernel.EPANECHNIKOV, bandwidth),
                    columns,
                    LossTerm.NO_FOLD,
                    new ClassWeights(1, 1)),
                point,
                Subset.of(),
                columns,
                true),
            rows)[Probe.HESSIAN]);
  }

  /**
   * Two sums of the same few rows, with other weights, have those rows as generalized eigenvectors.
   */
  private static List<double[]> eigenRows(double[][] one, double[][] other) {
    org.apache.commons.math3.linear.RealMatrix first =
        org.apache.commons.math3.linear.MatrixUtils.createRealMatrix(one);
    var both =
        new org.apache.commons.math3.linear.SingularValueDecomposition(
            first.add(org.apache.commons.math3.linear.MatrixUtils.createRealMatrix(other)));
    double[] roots =
        Arrays.stream(both.getSingularValues())
            .filter(value -> value > 1e-9 * both.getNorm())
            .map(Math::sqrt)
            .toArray();
    var basis = both.getU().getSubMatrix(0, one.length - 1, 0, roots.length - 1);
    var whiten =
        basis.multiply(
            org.apache.commons.math3.linear.MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(roots).map(root -> 1 / root).toArray()));
    var directions =
        new org.apache.commons.math3.linear.SingularValueDecomposition(
                whiten.transpose().multiply(first).multiply(whiten))
            .getU();
    return Arrays.asList(
        basis
            .multiply(org.apache.commons.math3.linear.MatrixUtils.createRealDiagonalMatrix(roots))
            .multiply(directions)
            .transpose()
            .getData());
  }

  @ParameterizedTest
  @CsvSource({
    "2,--intervals",
    "3,--intervals",
    "3,--reg-param 0.02 --intervals --validation sites"
  })
  void matricesAndHistogramsGiveNoRow(int sites, String flags) throws IOException {
    run(sites, sites, 64, 20, true, flags);
    List<double[][]> matrices = matrices();
    List<double[]> guesses = new ArrayList<>();
    matrices.forEach(one -> guesses.addAll(Arrays.asList(one)));
    matrices.forEach(
        one ->
            matrices.stream()
                .filter(other -> other.length == one.length && !Arrays.deepEquals(one, other))
                .forEach(other -> guesses.addAll(eigenRows(one, other))));
    List<Seen> scorings = seen.stream().filter(each -> each.query() instanceof Scoring).toList();
    ToLongFunction<double[][]> alone =
        scores ->
            Arrays.stream(scores)
                .skip(1)
                .flatMapToDouble(Arrays::stream)
                .filter(count -> Math.abs(count - 1) < 1e-6)
                .count();

    assertThat(matrices)
        .hasSizeGreaterThan(2)
        .allMatch(matrix -> matrix.length <= 20, "the rare flag is in none");
    assertThat(recovered(guesses)).isZero();
    assertThat(scorings).isNotEmpty().allMatch(each -> alone.applyAsLong(each.others()) == 0);

    List<Example> leaf = hidden.subList(0, 64);
    assertThat(recovered(eigenRows(bareHessian(0.3, 0.7, leaf), bareHessian(0.3, 0.72, leaf))))
        .as("Hessians with no defence")
        .isGreaterThan(5);
    assertThat(
            recovered(
                Arrays.stream(bareHessian(1e3, 0, leaf))
                    .map(
                        line ->
                            Dense.combine(
                                1,
                                line,
                                columns.centre()[19] * columns.inverseScale()[19],
                                bareHessian(1e3, 0, leaf)[0]))
                    .toList()))
        .as("the rare flag's line")
        .isOne();
    Scoring last = (Scoring) scorings.get(scorings.size() - 1).query();
    assertThat(alone.applyAsLong(bare(new Scoring(last.models()), leaf)))
        .as("fine histograms")
        .isGreaterThan(32);
  }

  @Test
  void noMatrixIsSummedOverTooFewRows() throws IOException {
    run(2, 2, 60, 25, false, "--reg-param 0.02");

    assertThat(seen).isNotEmpty();
    assertThat(matrices()).allMatch(matrix -> 3 * matrix.length <= 60);
  }

  @ParameterizedTest
  @CsvSource({"2,2,20", "3,3,20", "2,4,20", "3,5,5"})
  @EnabledIfEnvironmentVariable(named = "DECSVM_LONG_TESTS", matches = ".+")
  void gradientsGiveNoRow(int sites, long seed, long recoveredWithoutNoise) throws IOException {
    run(seed, sites, 30 / (sites - 1), 8, false, "");
    LabeledBlock block = ShardBuilder.of(0, new Folds(5, 0), hidden).blocks().get(0);
    double[] signs =
        IntStream.range(0, block.rows()).mapToDouble(row -> block.signs()[row]).toArray();
    double[][] truth =
        IntStream.range(0, signs.length)
            .mapToObj(row -> Dense.scaled(signs[row], standardized(hidden.get(row))))
            .toArray(double[][]::new);
    int size = columns.size();
    List<GradientAttack.Total> totals = new ArrayList<>();
    BiConsumer<Slopes.Point, double[]> add =
        (point, gradient) -> {
          double unit = (point.factors().negative() + point.factors().positive()) / 2;
          totals.add(
              new GradientAttack.Total(
                  point.beta().on(columns.features()),
                  IntStream.range(0, signs.length)
                      .mapToDouble(
                          row ->
                              block.folds()[row] == point.heldOut()
                                  ? 0
                                  : (signs[row] > 0
                                          ? point.factors().positive()
                                          : point.factors().negative())
                                      / unit)
                      .toArray(),
                  Dense.scaled(-1 / unit, gradient)));
        };
    for (Seen each : seen) {
      if (each.query() instanceof Slopes slopes) {
        IntStream.range(0, slopes.points().size())
            .forEach(
                at ->
                    add.accept(
                        slopes.points().get(at),
                        Arrays.copyOfRange(
                            each.others()[Slopes.GRADIENTS], at * size, (at + 1) * size)));
      } else if (each.query() instanceof Probe probe && probe.curved() == null) {
        double[] raw = each.others()[Probe.GRADIENT];
        add.accept(
            new Slopes.Point(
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
                .toArray());
      }
    }
    List<GradientAttack.Total> bare =
        totals.stream()
            .map(
                total ->
                    new GradientAttack.Total(
                        total.point(),
                        total.counted(),
                        GradientAttack.pulls(truth, total.point(), total.counted())))
            .toList();

    assertThat(recovered(new GradientAttack(totals, signs, size).rebuild(100, new Random(1))))
        .isZero();
    assertThat(recovered(new GradientAttack(bare, signs, size).rebuild(100, new Random(1))))
        .as("with no noise")
        .isGreaterThan(recoveredWithoutNoise);
  }
}
