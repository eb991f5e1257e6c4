package decsvm.inference;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.Problem;
import decsvm.core.steering.ProximalNewton;
import decsvm.core.steering.Sums;
import decsvm.core.wire.SandwichSums;
import java.util.function.Function;

/**
 * The loss's minimum over some features with no penalty, and its spread there.
 *
 * @param hessian gives one to step by, over the features that are wanted
 */
public record Refit(Problem problem, Sums sums, Function<int[], Hessian> hessian, int mostSteps) {
  private static final int MOST_STEPS = 25;

  /** Where sums are cheap. */
  public Refit(Problem problem, Sums sums) {
    this(problem, sums, features -> Hessian.ofGram(problem, features, sums), MOST_STEPS);
  }

  /** Over the features that the start uses. */
  Coefficients from(Coefficients start) {
    ProximalNewton refit = ProximalNewton.refit(problem, start, hessian, mostSteps);
    while (!refit.isDone()) {
      refit.advance(sums);
    }
    return refit.fits().get(0).result().solution();
  }

  double[][] spread(Coefficients point, int[] features) {
    return sums.of(
        new SandwichSums(
            problem.pooledLoss(point.features(), LossTerm.NO_FOLD),
            point.values(),
            problem.scaling().columns(features)));
  }
}
