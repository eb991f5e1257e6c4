package decsvm.core.steering;

import decsvm.core.problem.Coefficients;
import java.io.Serializable;

/** The fit of one problem: a regParam, and perhaps a held-out fold. */
public interface Fit extends Serializable {
  /**
   * A finished fit.
   *
   * @param id under which the nodes hold their own estimates, or {@link Update#NO_PARENT}
   * @param solution in working coordinates, with exact zeros
   * @param provedGap the share of its objective by which it may be above the minimum
   */
  record Result(
      int id,
      double regParam,
      Coefficients solution,
      double objective,
      boolean converged,
      History history,
      double tau,
      double provedGap)
      implements Serializable {
    public Result unconverged() {
      return new Result(id, regParam, solution, objective, false, history, tau, provedGap);
    }
  }

  int heldOut();

  /** Those that it works on. */
  int[] features();

  History history();

  /** How far it seemed from the minimum when last seen, in tolerances. */
  double distance();

  Result result();

  /** Where a fit to the same rows may go on from, once this one is done. */
  Start handOver();
}
