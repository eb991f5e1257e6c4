package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.cli.CuriousSite.Seen;
import decsvm.core.admm.Node;
import decsvm.core.admm.NodeTerms;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.wire.Gram;
import decsvm.core.wire.MarginBins;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.SandwichSums;
import decsvm.core.wire.Scoring;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A curious site tries the known ways to rebuild the others' rows, from the matrices and histograms
 * of a real run.
 */
class RecoveryTest {
  @TempDir Path folder;
  private MadeUpStudy study;

  /** What the sum would show with no defence. */
  private double[][] bare(Query query, List<Example> rows) {
    double[][] term =
        new NodeTerms(
                new Node(ShardBuilder.of(0, new Folds(5, 0), rows), new int[0], null, 1), Map.of())
            .of(query);
    return term;
  }

  private static double[][] matrix(double[] packed) {
    return SymmetricMatrix.unpacked((int) Math.sqrt(2.0 * packed.length), packed).lines();
  }

  private List<double[][]> matrices() {
    return study.seen().stream()
        .flatMap(
            each ->
                each.query() instanceof Probe probe && probe.dense()
                    ? Stream.of(each.others()[Probe.HESSIAN])
                    : each.query() instanceof Gram
                        ? Stream.of(each.others()[0])
                        : each.query() instanceof SandwichSums
                            ? Stream.of(
                                each.others()[SandwichSums.HESSIAN],
                                each.others()[SandwichSums.COVARIANCE])
                            : Stream.<double[]>empty())
        .map(RecoveryTest::matrix)
        .toList();
  }

  private double[][] bareHessian(double bandwidth, double slope, List<Example> rows) {
    double[] point = new double[study.columns().size()];
    point[1] = slope;
    point[2] = -slope;
    return matrix(
        bare(
            new Probe(
                new LossTerm(
                    new SmoothedHinge(Kernel.EPANECHNIKOV, bandwidth),
                    study.columns(),
                    LossTerm.NO_FOLD,
                    new ClassWeights(1, 1),
                    0),
                point,
                Subset.of(),
                study.columns(),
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
    study = MadeUpStudy.run(folder, sites, sites, 64, 20, true, flags);
    List<double[][]> matrices = matrices();
    List<double[]> guesses = new ArrayList<>();
    matrices.forEach(one -> guesses.addAll(Arrays.asList(one)));
    matrices.forEach(
        one ->
            matrices.stream()
                .filter(other -> other.length == one.length && !Arrays.deepEquals(one, other))
                .forEach(other -> guesses.addAll(eigenRows(one, other))));
    List<Seen> scorings =
        study.seen().stream().filter(each -> each.query() instanceof Scoring).toList();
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
    assertThat(study.recovered(guesses)).isZero();
    assertThat(scorings).isNotEmpty().allMatch(each -> alone.applyAsLong(each.others()) == 0);

    List<Example> leaf = study.hidden().subList(0, 64);
    assertThat(
            study.recovered(eigenRows(bareHessian(0.3, 0.7, leaf), bareHessian(0.3, 0.72, leaf))))
        .as("Hessians with no defence")
        .isGreaterThan(5);
    assertThat(
            study.recovered(
                Arrays.stream(bareHessian(1e3, 0, leaf))
                    .map(
                        line ->
                            Dense.combine(
                                1,
                                line,
                                study.columns().centre()[19] * study.columns().inverseScale()[19],
                                bareHessian(1e3, 0, leaf)[0]))
                    .toList()))
        .as("the rare flag's line")
        .isOne();
    Scoring last = (Scoring) scorings.get(scorings.size() - 1).query();
    assertThat(
            alone.applyAsLong(
                bare(new Scoring(last.models(), last.loss(), MarginBins.FINE, false), leaf)))
        .as("fine histograms")
        .isGreaterThan(32);
  }

  @Test
  void noMatrixIsSummedOverTooFewRows() throws IOException {
    study = MadeUpStudy.run(folder, 2, 2, 60, 25, false, "--reg-param 0.02");

    assertThat(study.seen()).isNotEmpty();
    assertThat(matrices()).allMatch(matrix -> 3 * matrix.length <= 60);
  }
}
