package decsvm.privacy;

import decsvm.core.linalg.Dense;
import decsvm.core.penalty.ElasticNet;
import decsvm.core.problem.NewtonStep;
import decsvm.core.problem.SymmetricMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * What the releases say of the summed loss around a point, in standardized coordinates.
 *
 * @param weight the sum of the rows' weights
 * @param variance of the gradient, by the rows' luck and by the noise
 * @param ridge what a model needs against the noise, whatever its penalty
 */
record Quadratic(
    double[] point,
    double[] gradient,
    RealMatrix hessian,
    double weight,
    RealMatrix variance,
    RealMatrix ridge) {
  private static final int PATH = 24;
  private static final double PATH_STEP = 0.75;

  /** The model, under a penalty that is given for the mean loss. */
  double[] minimum(ElasticNet penalty) {
    return solve(
        hessian.add(ridge),
        Dense.combine(1, gradient, 1, ridge.operate(point)),
        penalty.times(weight));
  }

  /** The minimum of the loss alone. */
  double[] unpenalized() {
    return solve(
        hessian, gradient, new ElasticNet(new double[point.length], new double[point.length]));
  }

  private double[] solve(RealMatrix curvature, double[] slope, ElasticNet penalty) {
    return new NewtonStep(new SymmetricMatrix(curvature.getData()), slope, penalty, point, 1e-10)
        .point();
  }

  /**
   * The regParam of the least estimated loss on new rows. That is the loss here, plus what fitting
   * the kept features to luck and noise has taken off it (Takeuchi's criterion).
   *
   * @param unit the penalty at a regParam of 1
   */
  double bestRegParam(ElasticNet unit) {
    double[] atZero =
        Dense.combine(
            1,
            gradient,
            -1,
            hessian.operate(
                IntStream.range(0, point.length)
                    .mapToDouble(j -> j == 0 ? 0 : point[j])
                    .toArray()));
    double regParam =
        IntStream.range(0, point.length)
            .filter(j -> unit.l1()[j] + unit.l2()[j] > 0)
            .mapToDouble(
                j -> Math.abs(atZero[j]) / weight / Math.max(unit.l1()[j], unit.l2()[j] / 100))
            .max()
            .orElse(0);
    double best = regParam;
    double leastRisk = Double.POSITIVE_INFINITY;
    for (int value = 0; value < PATH; value++, regParam *= PATH_STEP) {
      double risk = risk(unit.times(regParam));
      best = risk < leastRisk ? regParam : best;
      leastRisk = Math.min(risk, leastRisk);
    }
    return best;
  }

  private double risk(ElasticNet penalty) {
    double[] model = minimum(penalty);
    double[] move = Dense.combine(1, model, -1, point);
    int[] kept = IntStream.range(0, model.length).filter(j -> j == 0 || model[j] != 0).toArray();
    RealMatrix curvature =
        hessian
            .add(ridge)
            .getSubMatrix(kept, kept)
            .add(
                MatrixUtils.createRealDiagonalMatrix(
                    Arrays.stream(kept).mapToDouble(j -> weight * penalty.l2()[j]).toArray()));
    return Dense.dot(gradient, move)
        + Dense.dot(move, hessian.operate(move)) / 2
        + new LUDecomposition(curvature, 0)
            .getSolver()
            .solve(variance.getSubMatrix(kept, kept))
            .getTrace();
  }
}
