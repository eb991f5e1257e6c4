package decsvm.core.selection;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Settings;
import decsvm.core.steering.AdmmBatch;
import decsvm.core.steering.AdmmFit;
import decsvm.core.steering.Batch;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.Problem;
import decsvm.core.steering.ProximalNewton;
import decsvm.core.steering.Start;
import decsvm.core.steering.Sums;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The fit of the model itself, at a regParam that was given or chosen. */
final class FinalFit {
  private FinalFit() {}

  /**
   * @param estimate where it starts, or null for the model with no features
   */
  static Batch of(
      Problem problem,
      double regParam,
      @Nullable Coefficients estimate,
      Hessian known,
      boolean admmFromEstimate,
      Sums sums) {

    if (problem.settings().method().solver() == Settings.Solver.TOTALS) {

      return ProximalNewton.totals(
          problem,
          regParam,
          estimate == null && problem.siteRidge() == 0 ? problem.nullEvaluation() : null,
          estimate == null ? problem.nullEvaluation().point() : estimate,
          features -> known.covering(features, problem, sums));
    }
    Start start =
        estimate != null && admmFromEstimate
            ? Start.near(problem, estimate, sums)
            : Objects.requireNonNull(
                Start.atNullModel(problem, new double[] {regParam}, List.of(LossTerm.NO_FOLD), sums)
                    .get(LossTerm.NO_FOLD));
    return new AdmmBatch(
        List.of(
            new AdmmFit(
                sums.ledger().newFitId(),
                problem,
                regParam,
                LossTerm.NO_FOLD,
                start,
                problem.settings().stop().maxIter())),
        Set.of());
  }
}
