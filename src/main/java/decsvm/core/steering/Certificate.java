package decsvm.core.steering;

import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is proved about one convex problem: the best sparse point seen, and a bound under the
 * minimum. The fit has converged when the two meet, so a slow round cannot pass for a settled one.
 */
final class Certificate implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Relative accuracy means nothing once the objective is as good as zero. */
  private static final double SMALLEST_OBJECTIVE = 1e-6;

  /** A penalty this small bounds its coefficient too loosely to be of use in the dual. */
  private static final double NEGLIGIBLE_WEIGHT = 1e-7;

  /**
   * How far an unpenalized feature's optimum may be, in standardized units where the margin is 1.
   */
  private static final double FREE_RANGE = 10;

  private final Objective objective;
  private final double tol;
  private final double omitted;
  private double lowerBound;
  private @Nullable Coefficients best;
  private double bestLoss = Double.POSITIVE_INFINITY;
  private double bestValue = Double.POSITIVE_INFINITY;

  Certificate(Objective objective, double tol) {
    this.objective = objective;
    this.tol = tol;
    this.omitted = objective.omittedConstant();
  }

  /**
   * Raises the bound by weak duality, from a tangent of the loss over all rows. The loss is above
   * that plane and above zero, so it is above s times the plane for any s in [0, 1], and a plane
   * plus an elastic net has a closed-form minimum.
   *
   * <p>That needs a plane that is level along the intercept. The loss is also above one class's
   * mean of 1 - margin, a plane that tilts the other way, and a mean of the two is exactly level.
   *
   * <p>A feature with no penalty has no such partner. The plane is used only if it tilts by less
   * than {@code tol} of its height over {@link #FREE_RANGE} along those, and that tilt is
   * subtracted.
   */
  void tighten(Reading tangent) {
    lowerBound = Math.max(lowerBound, boundFrom(tangent));
  }

  /** True of the problem over the features that the tangent covers. */
  double boundFrom(Reading tangent) {
    double[] gradient = tangent.gradient().values();
    boolean positive = gradient[0] > 0;
    double[] classSum = objective.problem().classSum(positive, tangent.gradient().features());
    double mixed =
        objective.problem().settings().loss().fitIntercept()
            ? Math.abs(gradient[0]) / (Math.abs(gradient[0]) + classSum[0])
            : 0;
    double plane = (1 - mixed) * tangent.offset() + mixed * classSum[0];
    double tilt = 0;
    double lassoLimit = 1;
    double netLimit = 1;
    double conjugate = 0;
    for (int k = 1; k < gradient.length; k++) {
      int j = tangent.gradient().features()[k - 1];
      double signed = (1 - mixed) * gradient[k] + (positive ? -mixed : mixed) * classSum[k];
      double slope = Math.abs(signed);
      double l1 = slope == 0 ? 0 : objective.l1(j);
      if (slope <= l1) {
        continue;
      }
      double l2 = objective.l2(j);
      if (l1 < NEGLIGIBLE_WEIGHT && l2 < NEGLIGIBLE_WEIGHT) {
        int at = Arrays.binarySearch(tangent.point().features(), j);
        plane += at < 0 ? 0 : signed * tangent.point().values()[at + 1];
        tilt += FREE_RANGE * slope;
      } else if (l2 < NEGLIGIBLE_WEIGHT) {
        lassoLimit = Math.min(lassoLimit, l1 / slope);
      } else {
        netLimit = Math.min(netLimit, l1 / slope);
        conjugate += (slope - l1) * (slope - l1) / (2 * l2);
      }
    }
    if (tilt > tol * plane) {
      return 0;
    }
    plane -= tilt;
    return Math.max(lassoLimit * plane - conjugate, Math.min(lassoLimit, netLimit) * plane);
  }

  /** Offers a point whose zeros are exact as the model. */
  void offer(Coefficients point, double loss) {
    double value = loss + objective.penalty(point);
    if (value <= bestValue) {
      best = point;
      bestLoss = loss;
      bestValue = value;
    }
  }

  /**
   * A guess at {@link #distance}: what a step promises to gain, or what is known to be gainable.
   */
  double estimate(double value, double promised) {
    return Math.min(distance(value), inTolerances(Math.max(promised, value - bestValue), value));
  }

  private double inTolerances(double excess, double value) {
    return tol == 0 || Double.isInfinite(value)
        ? Double.POSITIVE_INFINITY
        : excess / (tol * Math.max(value - excess + omitted, SMALLEST_OBJECTIVE));
  }

  /** At most 1 where a point with this objective is proved to be within the tolerance. */
  double distance(double value) {
    return distance(value, lowerBound);
  }

  double distance(double value, double bound) {
    return inTolerances(value - bound, value);
  }

  double bestDistance() {
    return distance(bestValue);
  }

  Coefficients best() {
    return Objects.requireNonNull(best, "no point was offered");
  }

  double bestLoss() {
    return bestLoss;
  }
}
