package decsvm.privacy;

import decsvm.core.linalg.Dense;
import decsvm.metrics.Interval;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Intervals that count the noise, from a sandwich in whitened coordinates.
 *
 * @param measured the Hessian as it was released
 * @param hessian the one that the steps took
 * @param scatterPerCurvature what the Hessian is multiplied by to give the gradients' covariance
 * @param scatter that covariance as it was released, where the Hessian alone does not give it
 * @param gradientNoise in each entry of the mean gradient
 */
record NoisyIntervals(
    Whitening white,
    Noisy measured,
    RealMatrix hessian,
    double scatterPerCurvature,
    @Nullable Noisy scatter,
    double gradientNoise) {
  /**
   * Where the noise in a coefficient's curvature is over this share of it, the steps may have
   * fallen short.
   */
  private static final double MOST_DOUBT = 0.25;

  /**
   * Those of these coordinates that the noise leaves determined, each under the number of its
   * feature.
   */
  List<Interval> of(double[] beta, int features) {
    int size = white.size();
    RealMatrix influences = new LUDecomposition(hessian, 0).getSolver().solve(white.forward());
    RealMatrix released = measured.matrix(size);
    RealMatrix scattered = scatter == null ? hessian : scatter.matrix(size);
    List<Interval> intervals = new ArrayList<>();
    for (int j = 0; j < features; j++) {
      double[] influence = influences.getColumn(j + 1);
      double square = Dense.dot(influence, influence);
      double doubt = measured.noise() * square / Dense.dot(influence, released.operate(influence));
      double luck = scatterPerCurvature * Dense.dot(influence, hessian.operate(influence));
      if (scatter != null) {
        double seen = Dense.dot(influence, scattered.operate(influence));
        double slack = 2 * scatter.noise() * square;
        luck = Math.max(Math.max(0, seen - slack), Math.min(seen + slack, luck));
      }
      if (doubt > 0 && doubt <= MOST_DOUBT) {
        // A curvature that is itself in doubt fattens the tails, as a variance does in Student's t.
        double error =
            Math.sqrt(luck + gradientNoise * gradientNoise * square) * (1 + 2 * doubt * doubt);
        double spread = white.scale().spread()[j];
        intervals.add(Interval.of(j, beta[j + 1] / spread, error / spread));
      }
    }
    return intervals;
  }
}
