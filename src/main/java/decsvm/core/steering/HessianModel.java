package decsvm.core.steering;

import decsvm.core.problem.Curvature;
import decsvm.core.problem.SymmetricMatrix;
import java.io.Serializable;
import java.util.List;

/** Where a Newton step gets its curvature from. */
interface HessianModel extends Serializable {
  /** Whether each evaluation must bring its own Hessian. */
  boolean isMeasured();

  Bfgs bfgs();

  /** Takes in how the gradient changed over a step on these features. */
  void learn(LossEvaluation from, LossEvaluation to, int[] features);

  /** Over these features, with the ridge added to its diagonal. */
  Curvature at(Problem problem, LossEvaluation base, int[] features, double[] ridge);

  /**
   * Each evaluation's own Hessian. Where only its diagonal could be summed, BFGS supplies the rest.
   */
  record Measured(Bfgs bfgs) implements HessianModel {
    /**
     * In units of the diagonal's mean. A rare feature with no row near the margin measures none,
     * though a short step may bring one there.
     */
    private static final double UNSEEN_CURVATURE = 0.1;

    Measured() {
      this(new Bfgs(Bfgs.LONG_MEMORY));
    }

    @Override
    public boolean isMeasured() {
      return true;
    }

    @Override
    public void learn(LossEvaluation from, LossEvaluation to, int[] features) {
      if (!to.hessian().matrix().isDense()) {
        bfgs.add(from, to, features);
      }
    }

    @Override
    public Curvature at(Problem problem, LossEvaluation base, int[] features, double[] ridge) {
      // A step's features are those that were measured, and at most as many again.
      boolean dense =
          base.hessian().matrix().isDense() && problem.affordsHessian(features.length / 2);
      SymmetricMatrix measured = base.hessian().on(features, dense);
      if (dense) {
        return Bfgs.updated(measured, 1, ridge, List.of());
      }
      double unseen = UNSEEN_CURVATURE * measured.meanDiagonal();
      SymmetricMatrix first = measured.plusDiagonal(j -> j == 0 ? 0 : unseen);
      List<double[][]> pairs = bfgs.on(features);
      return Bfgs.updated(first, Bfgs.scale(pairs, first), ridge, pairs);
    }
  }

  /**
   * One Gram matrix for all steps, scaled and updated by BFGS, so that only gradients are summed.
   */
  record QuasiNewton(Hessian gram, Bfgs bfgs) implements HessianModel {
    @Override
    public boolean isMeasured() {
      return false;
    }

    @Override
    public void learn(LossEvaluation from, LossEvaluation to, int[] features) {
      bfgs.add(from, to, features);
    }

    @Override
    public Curvature at(Problem problem, LossEvaluation base, int[] features, double[] ridge) {
      SymmetricMatrix first =
          gram.on(features, gram.isMatrix() && problem.affordsDenseMetric(features.length));
      List<double[][]> pairs = bfgs.on(features);
      return Bfgs.updated(first, Bfgs.scale(pairs, first), ridge, pairs);
    }
  }
}
