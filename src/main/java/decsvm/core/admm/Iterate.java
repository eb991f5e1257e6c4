package decsvm.core.admm;

import decsvm.core.problem.Coefficients;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A node's state for one fit.
 *
 * @param beta the node's estimate, the only part that is sent
 * @param dual the paper's p
 * @param centre the mean, over the node's edges, of the point that each edge has agreed on
 * @param curvatureBound the paper's rho, or 0 until it is needed
 * @param objective the node's share of the objective at beta
 * @param hessian of its loss in a recent round of this step, or empty
 */
public record Iterate(
    int[] features,
    double[] beta,
    double[] dual,
    double[] centre,
    double curvatureBound,
    double objective,
    double[] hessian,
    Log log)
    implements Serializable {
  /**
   * The fit's latest rounds.
   *
   * @param rounds how many it has run
   * @param entries for each of the latest in turn: the objective, and the squared distance from the
   *     neighbours' mean
   */
  record Log(int rounds, double[] entries) implements Serializable {
    static final Log EMPTY = new Log(0, new double[0]);

    double[] entry(int round) {
      int at = entries.length - 2 * (rounds - round);
      return Arrays.copyOfRange(entries, at, at + 2);
    }

    Log from(int round) {
      return new Log(
          rounds,
          Arrays.copyOfRange(entries, entries.length - 2 * (rounds - round), entries.length));
    }

    Log plus(double objective, double squaredDistance) {
      double[] longer = Arrays.copyOf(entries, entries.length + 2);
      longer[entries.length] = objective;
      longer[entries.length + 1] = squaredDistance;
      return new Log(rounds + 1, longer);
    }
  }

  static Iterate startingAt(int[] features, double[] beta, Log log) {
    return new Iterate(features, beta, new double[beta.length], beta, 0, 0, new double[0], log);
  }

  public Coefficients estimate() {
    return new Coefficients(features, beta);
  }

  /** Features that join start at zero on every node, so the duals still sum to zero. */
  Iterate on(int[] others, Log newLog) {
    return new Iterate(
        others,
        estimate().on(others),
        new Coefficients(features, dual).on(others),
        new Coefficients(features, centre).on(others),
        Arrays.equals(features, others) ? curvatureBound : 0,
        objective,
        new double[0],
        newLog);
  }

  Iterate withDual(double[] newDual) {
    return new Iterate(features, beta, newDual, centre, curvatureBound, objective, hessian, log);
  }

  Iterate withCurvatureBound(double bound) {
    return new Iterate(features, beta, dual, centre, bound, objective, hessian, log);
  }

  Iterate moved(double[] newBeta, double newObjective, double[] newHessian) {
    return new Iterate(
        features, newBeta, dual, centre, curvatureBound, newObjective, newHessian, log);
  }

  /** Ends a round. */
  Iterate exchanged(double[] newDual, double[] newCentre, double squaredDistance) {
    return new Iterate(
        features,
        beta,
        newDual,
        newCentre,
        curvatureBound,
        objective,
        hessian,
        log.plus(objective, squaredDistance));
  }
}
