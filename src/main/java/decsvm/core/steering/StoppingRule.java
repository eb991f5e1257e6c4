package decsvm.core.steering;

import decsvm.core.problem.Coefficients;
import java.io.Serializable;
import java.util.Optional;

/** Says when a {@link NewtonFit} has solved its convex problem, and what the solution is. */
interface StoppingRule extends Serializable {
  /** A proof needs exact sums, and in the end a gradient over all features. */
  boolean isProof();

  /** Forgets any earlier problem. */
  void begin(Objective objective);

  default void read(LossEvaluation evaluation) {}

  /** Told what the step from the base to the trial promises. */
  default void proposed(LossEvaluation base, Coefficients trial, double gain) {}

  /**
   * The share by which steps should shrink the l1 weights, at this ratio of objective to l1 term.
   */
  default double shrinkage(double objectiveOverL1) {
    return 0;
  }

  /** A point at which a gradient over all features would settle the matter. */
  default Optional<Coefficients> worthConfirming() {
    return Optional.empty();
  }

  /** How far above the minimum the solution can be, as a share of its own objective. */
  default double provedGap() {
    return 1;
  }

  /** At most 1 once the problem is solved. */
  double distance();

  Coefficients solution();

  /** At the solution, with the penalty that the user chose. */
  double value();
}
