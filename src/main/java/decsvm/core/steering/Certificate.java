package decsvm.core.steering;

import decsvm.core.linalg.Dense;
import decsvm.core.loss.Loss;
import decsvm.core.problem.Coefficients;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is proved about one convex problem: the best sparse point seen, and a bound under the
 * minimum. The fit has converged when the two meet, so a slow round cannot pass for a settled one.
 */
final class Certificate implements StoppingRule {
  private static final long serialVersionUID = 1L;

  /** Relative accuracy means nothing once the objective is as good as zero. */
  private static final double SMALLEST_OBJECTIVE = 1e-6;

  /** A penalty this small bounds its coefficient too loosely to be of use in the dual. */
  private static final double NEGLIGIBLE_WEIGHT = 1e-7;

  /**
   * How far an unpenalized feature's optimum may be, in standardized units where the margin is 1.
   */
  private static final double FREE_RANGE = 10;

  private static final double MOST_SHRINKAGE = 5e-3;

  private final double tol;
  private final double goal;
  private Objective objective;
  private double omitted;
  private double lowerBound;
  private @Nullable Coefficients best;
  private double bestLoss;
  private double bestValue;

  /** Of the nodes' mean, which ADMM must prove too. */
  private double meanValue;

  /** Since the last whole gradient, the point whose screened one gave the highest bound. */
  private @Nullable Coefficients promising;

  private double promisedBound;

  /**
   * @param goal the share of the tolerance that the best point's gap must come down to
   */
  Certificate(Objective objective, double tol, double goal) {
    this.objective = objective;
    this.tol = tol;
    this.goal = goal;
    begin(objective);
  }

  @Override
  public boolean isProof() {
    return true;
  }

  @Override
  public void begin(Objective next) {
    objective = next;
    omitted = next.omittedConstant();
    lowerBound = 0;
    bestValue = Double.POSITIVE_INFINITY;
    meanValue = Double.POSITIVE_INFINITY;
    promising = null;
  }

  /** A screened gradient proves nothing, but it shows where a whole one would. */
  @Override
  public void read(LossEvaluation evaluation) {
    offer(evaluation.point(), evaluation.loss());
    double bound = boundFrom(evaluation);
    if (objective.problem().isWhole(evaluation)) {
      lowerBound = Math.max(lowerBound, bound);
      promising = null;
    } else if (promising == null || bound > promisedBound) {
      promising = evaluation.point();
      promisedBound = bound;
    }
  }

  /** The mean has no exact zeros, so it raises the bound but is never the model. */
  void readAtMean(LossEvaluation evaluation) {
    meanValue = objective.value(evaluation);
    lowerBound = Math.max(lowerBound, boundFrom(evaluation));
  }

  @Override
  public Optional<Coefficients> worthConfirming() {
    return Optional.ofNullable(promising)
        .filter(
            point -> gap(meanValue, promisedBound) <= 1 || gap(bestValue, promisedBound) <= goal);
  }

  /**
   * Shrinks λ by up to 0.5% to keep the gradient dual-feasible. A slope just above its l1 weight
   * costs the bound that share of the whole objective, and one just below only that share of the l1
   * term. Most of the tolerance is spent on this.
   */
  @Override
  public double shrinkage(double objectiveOverL1) {
    return Math.min(MOST_SHRINKAGE, 0.7 * goal * tol * objectiveOverL1);
  }

  /**
   * A bound by weak duality, over the features that a tangent of the loss covers. The loss is above
   * that plane and above zero, so it is above s times the plane for any s in [0, 1], and a plane
   * plus an elastic net has a closed-form minimum.
   *
   * <p>That needs a plane that is level along the intercept. The loss is also above one class's
   * part of its asymptote, a plane that tilts the other way, and a mean of the two is exactly
   * level.
   *
   * <p>A feature with no penalty has no such partner. The plane is used only if it tilts by less
   * than {@code tol} of its height over {@link #FREE_RANGE} along those, and that tilt is
   * subtracted.
   */
  double boundFrom(LossEvaluation tangent) {
    ClassTotals classes = objective.problem().classTotals();
    Plane level = classes == null ? levelled(tangent) : classes.levelled(tangent);
    double[] gradient = level.slopes();
    double plane = level.height();
    double tilt = 0;
    double lassoLimit = 1;
    double netLimit = 1;
    double conjugate = 0;
    for (int k = 1; k < gradient.length; k++) {
      int j = tangent.gradient().features()[k - 1];
      double signed = gradient[k];
      double slope = objective.pull(j, signed);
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
    double bound = Math.max(lassoLimit * plane - conjugate, Math.min(lassoLimit, netLimit) * plane);
    // A step that overflowed proves nothing, and must not spoil what others proved.
    return Double.isFinite(bound) ? bound : 0;
  }

  /**
   * One that lies under the loss: its height at zero, and its slopes over an evaluation's features.
   */
  record Plane(double height, double[] slopes) {}

  private Plane levelled(LossEvaluation tangent) {
    double[] gradient = tangent.gradient().values();
    boolean positive = gradient[0] > 0;
    double[] classSum = objective.problem().classSum(positive, tangent.gradient().features());
    Loss.Asymptote line = objective.problem().loss().asymptote();
    double mixed =
        objective.problem().settings().loss().fitIntercept()
            ? Math.abs(gradient[0]) / (Math.abs(gradient[0]) + line.pull() * classSum[0])
            : 0;
    return new Plane(
        (1 - mixed) * tangent.offset()
            + mixed * line.height() * classSum[0]
            - costOfSiteLevels(mixed * line.pull() * classSum[0], tangent.loss()),
        Dense.combine(1 - mixed, gradient, (positive ? -mixed : mixed) * line.pull(), classSum));
  }

  /**
   * The asymptote also pulls on the sites' intercepts, whose ridge resists. By Cauchy and Schwarz
   * that lowers the plane by at most this, since the ridge term is part of the loss.
   */
  private double costOfSiteLevels(double pull, double loss) {
    double ridge = objective.problem().siteRidge();
    double size = ridge == 0 ? 0 : pull / Math.sqrt(2 * ridge);
    return size * (size + 2 * Math.sqrt(loss));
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

  /** In tolerances, how far above the bound this value is. */
  private double gap(double value, double bound) {
    return tol == 0 || Double.isInfinite(value)
        ? Double.POSITIVE_INFINITY
        : (value - bound) / (tol * Math.max(bound + omitted, SMALLEST_OBJECTIVE));
  }

  /** A guess at the mean's gap: what a step from it promises, or what is known to be gainable. */
  double estimateAtMean(double promised) {
    return gap(meanValue, Math.max(lowerBound, Math.min(meanValue - promised, bestValue)));
  }

  boolean provesBest() {
    return gap(bestValue, lowerBound) <= 1;
  }

  boolean provesMean() {
    return gap(meanValue, lowerBound) <= 1;
  }

  @Override
  public double provedGap() {
    return Math.max(0, bestValue - lowerBound) / Math.max(bestValue + omitted, SMALLEST_OBJECTIVE);
  }

  @Override
  public double distance() {
    return gap(bestValue, lowerBound) / goal;
  }

  @Override
  public Coefficients solution() {
    return Objects.requireNonNull(best, "no point was offered");
  }

  @Override
  public double value() {
    return bestLoss + objective.truePenalty(solution());
  }
}
