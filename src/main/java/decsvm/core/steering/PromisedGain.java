package decsvm.core.steering;

import decsvm.core.problem.Coefficients;

/**
 * Stops when the next step promises little. That is good enough to rank models, and proves nothing.
 */
final class PromisedGain implements StoppingRule {
  private static final long serialVersionUID = 1L;

  /** Models whose objectives are both under this rank alike. */
  private static final double SMALLEST_OBJECTIVE = 1e-3;

  private final double tol;
  private Objective objective;
  private double distance = Double.POSITIVE_INFINITY;
  private Coefficients solution = Coefficients.constant(0);
  private double value;

  PromisedGain(Objective objective, double tol) {
    this.objective = objective;
    // A step promises less than is left, so its promise must be well within the tolerance.
    this.tol = tol / 4;
  }

  @Override
  public boolean isProof() {
    return false;
  }

  @Override
  public void begin(Objective next) {
    objective = next;
    distance = Double.POSITIVE_INFINITY;
  }

  /** The last step is taken unread if it is small. */
  @Override
  public void proposed(LossEvaluation base, Coefficients trial, double gain) {
    value = base.loss() + objective.truePenalty(base.point());
    distance = gain / (tol * Math.max(SMALLEST_OBJECTIVE, value));
    boolean unread = distance <= 1;
    solution = unread ? trial : base.point();
    value -= unread ? gain : 0;
  }

  @Override
  public double distance() {
    return distance;
  }

  @Override
  public Coefficients solution() {
    return solution;
  }

  @Override
  public double value() {
    return value;
  }
}
