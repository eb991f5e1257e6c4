package decsvm.core.wire;

import decsvm.solver.Coefficients;
import java.io.Serializable;

/**
 * One node at the end of a fit.
 *
 * @param estimate its own
 * @param scores the model's {@link Scoring} sums over its rows
 */
public record NodeReport(int node, Coefficients estimate, double[] scores, Traffic traffic)
    implements Serializable {}
