package decsvm.metrics;

import decsvm.core.problem.Coefficients;
import java.io.Serializable;

/**
 * The fit to all rows at one regParam.
 *
 * @param coefficients the non-zero ones, on the data's own scale, before any shift of the intercept
 * @param score what selection minimizes: held-out log loss, 1 - AUC or hinge loss, or BIC or AIC;
 *     NaN if regParam was given
 * @param standardError of a cross-validated score, and otherwise 0
 * @param heldOutAccuracy from cross-validation, and otherwise NaN
 */
public record PathPoint(
    double regParam,
    Coefficients coefficients,
    double objective,
    boolean converged,
    double score,
    double standardError,
    double heldOutAccuracy)
    implements Serializable {
  public int featuresKept() {
    return coefficients.features().length;
  }
}
