package decsvm.core.selection;

import decsvm.core.problem.Coefficients;
import decsvm.core.steering.Fit;
import decsvm.core.steering.Problem;
import decsvm.metrics.PathPoint;
import java.io.Serializable;

/**
 * The fit at one value of regParam, and how it is judged.
 *
 * @param scores on held-out rows if there are folds, and otherwise on all
 */
public record Candidate(Fit.Result fit, Scores scores, Calibration calibration, PathPoint judged)
    implements Serializable {
  public static Candidate of(
      Problem problem, PathSettings settings, Fit.Result fit, Scores scores) {
    Coefficients point = problem.original(fit.solution());
    Calibration calibration =
        problem.loss().scores() > 1
            ? Calibration.ofClasses(problem, fit.solution(), scores)
            : Calibration.of(problem, point, scores, settings.crossValidates());
    return new Candidate(
        fit,
        scores,
        calibration,
        new Criterion(problem, settings).judge(fit, point, scores, calibration));
  }
}
