package decsvm.core.selection;

import decsvm.core.steering.Fit;
import decsvm.core.steering.Problem;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Why an objective has no minimum: its loss falls for ever as some unpenalized coefficients grow.
 *
 * @param complete whether a plane parts all rows by class
 * @param flags unpenalized features of 0 and 1, with a value that only one class has
 * @param corrected whether the model is Firth's estimate for that reason
 */
public record Separation(boolean complete, int[] flags, boolean corrected) {
  static final Separation CORRECTED = new Separation(false, new int[0], true);

  private Separation(boolean complete, int[] flags) {
    this(complete, flags, false);
  }

  static Separation of(Problem problem, Fit.Result fit, Scores scores) {
    if (problem.loss().scores() > 1) {
      return new Separation(fit.regParam() == 0 && scores.accuracy() == 1, new int[0]);
    }
    if (problem.loss().reachesZero()) {
      return new Separation(false, new int[0]);
    }
    IntPredicate isFree =
        j -> j < problem.features() && (fit.regParam() == 0 || problem.penaltyFactor(j) == 0);
    int[] free = Arrays.stream(fit.solution().features()).filter(isFree).toArray();
    // With a mean loss this small, a row on the wrong side would weigh next to nothing.
    boolean allRight = scores.accuracy() == 1 || fit.objective() < 1e-9;
    return new Separation(
        allRight && problem.siteRidge() == 0 && free.length == fit.solution().features().length,
        Arrays.stream(problem.scaling().varying())
            .filter(isFree)
            .filter(
                j ->
                    problem
                        .population()
                        .isOneSidedFlag(j, problem.settings().loss().fitIntercept()))
            .toArray());
  }

  public boolean exists() {
    return complete || flags.length > 0;
  }
}
