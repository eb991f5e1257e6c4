package decsvm.core.steering;

import decsvm.core.problem.Columns;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Slopes;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The answer to a probe. The plane offset + gradient'b lies under the loss everywhere.
 *
 * @param gradient over the intercept and the features that were probed
 */
public record Reading(
    Coefficients point, double loss, double offset, Coefficients gradient, Hessian hessian)
    implements Serializable {
  public static Reading of(Probe probe, double[][] total, Problem problem) {
    Columns curved = probe.curved();
    return new Reading(
        new Coefficients(probe.loss().columns().features(), probe.point()),
        total[Probe.VALUES][0],
        total[Probe.VALUES][1],
        problem.scaling().gradient(problem.members(probe.features()), total[Probe.GRADIENT]),
        curved == null
            ? Hessian.UNKNOWN
            : new Hessian(
                curved.features(), SymmetricMatrix.unpacked(curved.size(), total[Probe.HESSIAN])));
  }

  /** Of one of the points. It may be noisy, so it has no plane that could prove anything. */
  static Reading of(Slopes slopes, double[][] total, int point) {
    int size = slopes.columns().size();
    return new Reading(
        slopes.points().get(point).beta(),
        total[Slopes.LOSSES][point],
        Double.NEGATIVE_INFINITY,
        new Coefficients(
            slopes.columns().features(),
            Arrays.copyOfRange(total[Slopes.GRADIENTS], point * size, (point + 1) * size)),
        Hessian.UNKNOWN);
  }

  double[] gradientOn(int[] features) {
    return gradient.on(features);
  }
}
