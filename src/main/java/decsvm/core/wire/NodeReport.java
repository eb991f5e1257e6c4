package decsvm.core.wire;

import decsvm.core.problem.Coefficients;
import java.io.Serializable;

/**
 * One node at the end of a fit.
 *
 * @param estimate its own
 * @param scores the {@link Scoring} sums of that estimate over its rows
 * @param level its site's intercept, or if the model has none, about what that would be
 * @param marker the feature that marks its site, or -1
 */
public record NodeReport(
    int node,
    Coefficients estimate,
    double[] scores,
    Traffic traffic,
    double level,
    int marker,
    RoundLog log)
    implements Serializable {}
