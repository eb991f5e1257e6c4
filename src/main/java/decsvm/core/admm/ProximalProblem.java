package decsvm.core.admm;

import decsvm.core.linalg.Dense;
import decsvm.core.penalty.ElasticNet;
import decsvm.core.problem.Curvature;
import decsvm.core.problem.NewtonStep;
import decsvm.core.problem.SymmetricMatrix;
import java.util.Arrays;

/**
 * A node's problem in one round, solved by proximal Newton steps:
 *
 * <pre>loss(b) + penalty(b) + dual'b + stiffness / 2 (b - centre)' metric (b - centre)</pre>
 */
record ProximalProblem(
    NodeLoss loss,
    ElasticNet penalty,
    double[] dual,
    double stiffness,
    SymmetricMatrix metric,
    double[] centre) {
  private static final int MOST_NEWTON_STEPS = 30;
  private static final int MOST_HALVINGS = 40;
  private static final double STEP_ACCURACY = 1e-3;

  /** A step that gains what its quadratic model promised, within this share, has arrived. */
  private static final double MODEL_ERROR = 0.2;

  /**
   * A solution and the loss there.
   *
   * @param hessian of the loss at a point nearby, packed; empty if none was formed
   */
  record Solution(double[] beta, double loss, double[] hessian) {
    Solution(double[] beta, double loss) {
      this(beta, loss, new double[0]);
    }
  }

  /**
   * The work follows the distance moved: once the rounds settle, one step solves it.
   *
   * @param earlier an earlier solution's Hessian, which serves until a step shows it to be wrong
   */
  Solution solve(double[] start, double[] earlier) {
    double[] packed = earlier;
    double[] beta = start;
    double[][] scores = loss.scores(beta);
    NodeLoss.Tangent here = loss.at(scores);
    double firstGain = 0;
    for (int steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
      double[] gradient = loss.gradient(here);
      Dense.axpy(1, dual, gradient);
      Dense.axpy(stiffness, metric.times(Dense.combine(1, beta, -1, centre)), gradient);
      if (metric.isDense() && (steps > 0 || packed.length == 0)) {
        packed = packedHessian(scores);
      }
      NewtonStep step =
          new NewtonStep(
              metric.isDense()
                  ? withMetric(packed)
                  : loss.curvature(scores, loss.columns(), metric, stiffness),
              gradient,
              penalty,
              beta,
              STEP_ACCURACY);
      double before = here.value() + rest(beta);
      double noise = 1e-13 * (1 + Math.abs(before));
      double[][] stepScores = loss.scores(step.point());
      double[] next = step.point();
      double[][] nextScores = stepScores;
      double length = 1;
      NodeLoss.Tangent there = loss.at(nextScores);
      double gained = before - there.value() - rest(next);
      for (int halvings = 0; gained + noise < 0.01 * length * step.linearGain(); halvings++) {
        if (halvings == MOST_HALVINGS) {
          return new Solution(beta, here.value());
        }
        length /= 2;
        next = Dense.combine(1 - length, beta, length, step.point());
        nextScores = between(scores, stepScores, length);
        there = loss.at(nextScores);
        gained = before - there.value() - rest(next);
      }
      beta = next;
      scores = nextScores;
      here = there;
      firstGain = Math.max(firstGain, gained);
      if (length == 1 && Math.abs(gained - step.gain()) <= MODEL_ERROR * firstGain + noise) {
        break;
      }
    }
    return new Solution(beta, here.value(), packed);
  }

  private double[] packedHessian(double[][] scores) {
    double[] packed = new double[SymmetricMatrix.packedLength(metric.size())];
    loss.addHessian(scores, loss.columns(), packed);
    return packed;
  }

  private Curvature withMetric(double[] packed) {
    SymmetricMatrix hessian = SymmetricMatrix.unpacked(metric.size(), packed);
    for (int j = 0; j < metric.size(); j++) {
      Dense.axpy(stiffness, metric.lines()[j], hessian.lines()[j]);
    }
    return hessian;
  }

  /** Everything but the loss. */
  private double rest(double[] beta) {
    double[] offset = Dense.combine(1, beta, -1, centre);
    return penalty.value(beta)
        + Dense.dot(dual, offset)
        + stiffness / 2 * Dense.dot(offset, metric.times(offset));
  }

  private static double[][] between(double[][] from, double[][] to, double length) {
    double[][] mixed = new double[from.length][];
    Arrays.setAll(mixed, b -> Dense.combine(1 - length, from[b], length, to[b]));
    return mixed;
  }
}
