package decsvm.core.steering;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.Probe;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The pooled loss at a point. The plane offset + gradient'b lies under the loss everywhere.
 *
 * @param gradient over the intercept and the features that were asked for
 */
public record LossEvaluation(
    Coefficients point, double loss, double offset, Coefficients gradient, Hessian hessian)
    implements Serializable {
  public static LossEvaluation of(Probe probe, double[][] total, Problem problem) {
    Columns hessianFeatures = probe.hessianFeatures();
    return new LossEvaluation(
        new Coefficients(probe.loss().columns().features(), probe.point()),
        total[Probe.VALUES][0],
        total[Probe.VALUES][1],
        problem
            .scaling()
            .gradient(
                problem.members(probe.features()),
                total[Probe.GRADIENT],
                problem.loss().scores() == 1
                    ? total[Probe.GRADIENT]
                    : Arrays.copyOfRange(total[Probe.VALUES], 2, total[Probe.VALUES].length)),
        hessianFeatures == null
            ? Hessian.UNKNOWN
            : new Hessian(
                hessianFeatures.features(),
                SymmetricMatrix.unpacked(hessianFeatures.size(), total[Probe.HESSIAN])));
  }

  /** Of one of the points. Its gradient may be rounded, so it has no plane. */
  static LossEvaluation of(Gradients query, double[][] total, int at) {
    int size = query.columns().size();

    return new LossEvaluation(
        query.points().get(at).beta(),
        total[Gradients.LOSSES][at],
        Double.NEGATIVE_INFINITY,
        new Coefficients(
            query.columns().features(),
            Arrays.copyOfRange(total[Gradients.GRADIENTS], at * size, (at + 1) * size)),
        Hessian.UNKNOWN);
  }

  LossEvaluation with(Hessian other) {
    return new LossEvaluation(point, loss, offset, gradient, other);
  }

  double[] gradientOn(int[] features) {
    return gradient.on(features);
  }
}
