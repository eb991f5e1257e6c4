package decsvm.core.steering;

import decsvm.core.problem.Subset;
import decsvm.core.wire.Probe;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * On wide data most of a proof's cost is gradients over features that stay at zero. So its steps
 * probe only the likely ones. Such a reading proves nothing, but it shows at which point a whole
 * one would.
 */
final class Shortlist implements Serializable {
  private static final long serialVersionUID = 1L;

  /** With fewer candidates a whole gradient costs less than the one more sum that this needs. */
  private static final int LEAST_CANDIDATES = 30_000;

  private final Objective objective;
  private final Certificate certificate;
  private int[] features = new int[0];

  /** The step with the highest bound since the last whole reading. */
  private @Nullable Probe promising;

  private double promisedBound;

  Shortlist(Objective objective, Certificate certificate) {
    this.objective = objective;
    this.certificate = certificate;
  }

  private int candidates() {
    return objective.problem().candidates().length;
  }

  boolean isWhole(Reading reading) {
    return reading.gradient().features().length == candidates();
  }

  /** It only grows, so that it covers a step from any earlier reading. */
  void widen(Reading whole) {
    promising = null;
    if (candidates() >= LEAST_CANDIDATES) {
      features =
          WorkingSet.union(features, WorkingSet.renew(objective, whole.point(), whole.gradient()));
    }
  }

  void note(Probe step, Reading partial) {
    double bound = certificate.boundFrom(partial);
    if (promising == null || bound > promisedBound) {
      promising = step;
      promisedBound = bound;
    }
  }

  /** How far this value would be proved to be, in tolerances, if the promising step holds. */
  double promisedDistance(double value) {
    return promising == null
        ? Double.POSITIVE_INFINITY
        : certificate.distance(value, promisedBound);
  }

  /** The whole probe that is most likely to raise the bound. */
  Probe confirmation(Probe step) {
    return promising == null ? step : promising;
  }

  Probe narrowed(Probe step) {
    return candidates() < LEAST_CANDIDATES || 2 * features.length > candidates()
        ? step
        : step.over(Subset.of(features));
  }
}
