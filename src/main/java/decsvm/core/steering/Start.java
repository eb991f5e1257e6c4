package decsvm.core.steering;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.Update;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where new fits begin: at the model with no features, or where an earlier fit ended.
 *
 * @param fitId whose state the nodes go on from, or {@link Update#NO_PARENT}
 * @param gradient at a point near the solution, from which the working set is chosen; unused by
 *     plain ADMM
 * @param isNear whether the fits' optima are near enough for duals that are seeded here to help
 * @param learnt from the Newton steps that led here, if those were on the same rows
 */
public record Start(
    int fitId,
    Coefficients solution,
    @Nullable LossEvaluation gradient,
    Hessian hessian,
    boolean isNear,
    @Nullable Bfgs learnt)
    implements Serializable {
  public Start(
      int fitId,
      Coefficients solution,
      @Nullable LossEvaluation gradient,
      Hessian hessian,
      boolean isNear) {
    this(fitId, solution, gradient, hessian, isNear, null);
  }

  LossEvaluation evaluation() {
    return Objects.requireNonNull(gradient, "nothing was read at the start");
  }

  /**
   * The start of a path for each held-out fold.
   *
   * @param regParams descending, those that will start here
   */
  public static Map<Integer, Start> atNullModel(
      Problem problem, double[] regParams, List<Integer> heldOut, Sums sums) {
    LossEvaluation ofAllRows = problem.nullEvaluation();
    Coefficients point = ofAllRows.point();
    boolean isNear = regParams[0] > problem.zeroingRegParam(ofAllRows.gradient()) / 2;
    Map<Integer, Start> starts = new HashMap<>();
    if (!problem.settings().method().isPreconditioned()) {
      heldOut.forEach(
          fold ->
              starts.put(fold, new Start(Update.NO_PARENT, point, null, Hessian.UNKNOWN, false)));
      return starts;
    }
    Hessian gram =
        Hessian.ofGram(
            problem,
            WorkingSet.renew(
                new Objective(problem, regParams[regParams.length - 1]),
                point,
                ofAllRows.gradient()),
            sums);
    Predicate<Integer> isSummed = fold -> fold != LossTerm.NO_FOLD || problem.siteRidge() > 0;
    Query.All ofFolds =
        new Query.All(
            heldOut.stream()
                .filter(isSummed)
                .<Query>map(fold -> problem.probe(point, fold, null, false))
                .toList());
    Iterator<double[][]> totals =
        ofFolds.split(ofFolds.queries().isEmpty() ? new double[0][] : sums.of(ofFolds)).iterator();
    for (int fold : heldOut) {
      LossEvaluation evaluation =
          !isSummed.test(fold)
              ? ofAllRows
              : LossEvaluation.of(problem.probe(point, fold, null, false), totals.next(), problem);
      starts.put(fold, new Start(Update.NO_PARENT, point, evaluation, gram, isNear));
    }
    return starts;
  }

  /**
   * For steps on totals, from an estimate or else the model with no features, of which the census
   * says all.
   */
  public static Start ofTotals(Problem problem, @Nullable Coefficients estimate, Sums sums) {
    LossEvaluation evaluation = problem.nullEvaluation();
    if (estimate != null) {
      Probe probe = problem.probe(estimate, LossTerm.NO_FOLD, null, false);
      evaluation = LossEvaluation.of(probe, sums.of(probe), problem);
    }
    return new Start(Update.NO_PARENT, evaluation.point(), evaluation, Hessian.UNKNOWN, false);
  }

  /** For ADMM, from a search's estimate. */
  public static Start near(Problem problem, Coefficients estimate, Sums sums) {
    int[] features = estimate.features();
    Probe probe =
        problem.probe(
            estimate, LossTerm.NO_FOLD, features, problem.affordsDenseMetric(features.length));
    LossEvaluation evaluation = LossEvaluation.of(probe, sums.of(probe), problem);
    return new Start(Update.NO_PARENT, estimate, evaluation, evaluation.hessian(), true);
  }
}
