package decsvm.core.admm;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.wire.RoundLog;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.UnaryOperator;

/**
 * A node's state for one fit.
 *
 * <p>Relaxed ADMM keeps two vectors on each edge (Bastianello, Carli, Schenato and Todescato,
 * 2021). Both ends hold their mean, the edge's centre. Their difference enters a node's problem
 * only through its sum over the node's edges, which is the dual.
 *
 * @param beta the node's estimate, the only part that is sent
 * @param dual the paper's p
 * @param centres by the place of the neighbour, the point that the edge has agreed on
 * @param rho the paper's, or 0 until it is needed
 * @param objective the node's share of the objective at beta
 * @param hessian of its loss in a recent round of this step, or empty
 */
public record Iterate(
    Columns columns,
    double[] beta,
    double[] dual,
    double[][] centres,
    double rho,
    double objective,
    double[] hessian,
    RoundLog log)
    implements Serializable {
  static Iterate startingAt(Columns columns, double[] beta, int degree, RoundLog log) {
    return new Iterate(
        columns,
        beta,
        new double[beta.length],
        Collections.nCopies(degree, beta).toArray(double[][]::new),
        0,
        0,
        new double[0],
        log);
  }

  public Coefficients estimate() {
    return new Coefficients(columns.features(), beta);
  }

  /** Features that join start at zero on every node, so the duals still sum to zero. */
  Iterate on(Columns others, RoundLog newLog) {
    UnaryOperator<double[]> moved =
        vector -> new Coefficients(columns.features(), vector).on(others.features());
    return new Iterate(
        others,
        moved.apply(beta),
        moved.apply(dual),
        Arrays.stream(centres).map(moved).toArray(double[][]::new),
        Arrays.equals(columns.features(), others.features()) ? rho : 0,
        objective,
        new double[0],
        newLog);
  }

  Iterate withDual(double[] newDual) {
    return new Iterate(columns, beta, newDual, centres, rho, objective, hessian, log);
  }

  Iterate withRho(double bound) {
    return new Iterate(columns, beta, dual, centres, bound, objective, hessian, log);
  }

  Iterate moved(double[] newBeta, double newObjective, double[] newHessian) {
    return new Iterate(columns, newBeta, dual, centres, rho, newObjective, newHessian, log);
  }

  Iterate withEdges(double[] newDual, double[][] newCentres) {
    return new Iterate(columns, beta, newDual, newCentres, rho, objective, hessian, log);
  }

  Iterate logged(double... entry) {
    return new Iterate(columns, beta, dual, centres, rho, objective, hessian, log.plus(entry));
  }

  /** The mean of these edges' centres. */
  double[] centre(int[] edges) {
    double[] mean = edges.length == 0 ? beta : new double[beta.length];
    Arrays.stream(edges).forEach(edge -> Dense.axpy(1.0 / edges.length, centres[edge], mean));
    return mean;
  }
}
