package decsvm.core.penalty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import decsvm.core.graph.Topology;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.PathSettings;
import decsvm.metrics.PathPoint;
import decsvm.study.Methods;
import decsvm.study.Paths;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each penalty's own first-order conditions, in standardized coefficients. */
class StationarityTest {
  private static final int FEATURES = 12;
  private static final double LAMBDA = 0.04;
  private static final double SLACK = 0.01 * LAMBDA;
  private static final List<Example> ROWS = Samples.rows(500, FEATURES, 21);
  private static final Pooled POOLED = new Pooled(ROWS, Samples.defaults(), LAMBDA);

  private static Outcome fit(Penalty penalty, double[] factors, PathSettings path) {
    Settings settings =
        new Settings(
            Methods.DEFAULTS.loss(),
            new Settings.Shrinkage(penalty, 1, factors, true, false),
            Methods.DEFAULTS.method(),
            Methods.DEFAULTS.stop());
    return Samples.on(Topology.RING, Samples.split(ROWS, 4)).fit(settings, path);
  }

  private static double[] fit(Penalty penalty, double[] factors) {
    PathPoint model = fit(penalty, factors, Paths.fixed(LAMBDA)).model();
    assertThat(model.converged()).isTrue();
    assertThat(model.featuresKept()).isBetween(2, FEATURES - 1);
    return Samples.dense(model.coefficients(), FEATURES);
  }

  private static double size(double[] beta, int j) {
    return Math.abs(beta[j + 1]) * POOLED.scale(j);
  }

  private static void assertStationary(double[] beta, IntToDoubleFunction slope) {
    double[] gradient = POOLED.gradient(beta);
    assertThat(gradient[0]).isCloseTo(0, within(SLACK));
    for (int j = 0; j < FEATURES; j++) {
      double pull = -gradient[j + 1] / POOLED.scale(j);
      if (beta[j + 1] == 0) {
        assertThat(Math.abs(pull)).isLessThanOrEqualTo(slope.applyAsDouble(j) + SLACK);
      } else {
        assertThat(pull)
            .isCloseTo(Math.signum(beta[j + 1]) * slope.applyAsDouble(j), within(SLACK));
      }
    }
  }

  @Test
  void scad() {
    double[] beta = fit(Penalty.SCAD, null);
    assertStationary(
        beta,
        j -> size(beta, j) <= LAMBDA ? LAMBDA : Math.max(0, 3.7 * LAMBDA - size(beta, j)) / 2.7);
  }

  @Test
  void mcp() {
    double[] beta = fit(Penalty.MCP, null);
    assertStationary(beta, j -> Math.max(0, LAMBDA - size(beta, j) / 3));
  }

  @Test
  void adaptive() {
    double[] pilot = fit(Penalty.L1, null);
    assertStationary(fit(Penalty.ADAPTIVE, null), j -> LAMBDA * LAMBDA / size(pilot, j));
  }

  @Test
  void l0IsAFixedPointOfHardThresholding() {
    double[] beta = fit(Penalty.L0, null);
    assertStationary(beta, j -> beta[j + 1] == 0 ? LAMBDA : 0);
    assertThat(IntStream.range(0, FEATURES).mapToDouble(j -> size(beta, j)))
        .allMatch(size -> size == 0 || size >= LAMBDA / POOLED.loss().maxCurvature());
  }

  @Test
  void factorsScaleEachPenaltyAndZeroKeepsAFeatureIn() {
    double[] factors = {30, 1, 0.5, 1, 1, 1, 1, 1, 1, 1, 2, 0};
    double[] beta = fit(Penalty.L1, factors);
    assertStationary(beta, j -> LAMBDA * factors[j]);
    assertThat(beta[1]).isZero();
    List<PathPoint> path =
        fit(
                Penalty.L1,
                factors,
                Paths.of(
                    PathSettings.Selection.BIC,
                    6,
                    0.1,
                    null,
                    PathSettings.Score.LOGLOSS,
                    Integer.MAX_VALUE))
            .path();
    assertThat(path.get(0).coefficients().features()).containsExactly(11);
    assertThat(path).allSatisfy(point -> assertThat(point.coefficients().features()).contains(11));
  }
}
