package decsvm.metrics;

import decsvm.core.linalg.Dense;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Turns a margin into the probability of the positive class: 1 / (1 + exp(-slope margin - offset)).
 */
public record Sigmoid(double slope, double offset) implements Serializable {
  /** A larger margin must never mean a smaller probability, however useless the model is. */
  private static final double LEAST_SLOPE = 0.01;

  private static final int MOST_STEPS = 100;

  /** For a model that gives every row this margin. */
  public static Sigmoid constant(double margin, double positiveShare) {
    return new Sigmoid(1, StrictMath.log(positiveShare / (1 - positiveShare)) - margin);
  }

  /**
   * Platt's fit. Its targets stop short of 0 and 1 by one row, so that it is finite on margins that
   * separate the classes.
   *
   * @param rows how many rows the weights stand for
   * @param withOffset false to keep the offset at 0
   */
  public static Sigmoid fit(Ranking ranking, double rows, boolean withOffset) {
    double share = ranking.positiveShare();
    double high = 1 - 1 / (rows * share + 2);
    double low = 1 / (rows * (1 - share) + 2);
    Ranking targets =
        new Ranking(
            ranking.margins(),
            Dense.combine(1 - low, ranking.negatives(), 1 - high, ranking.positives()),
            Dense.combine(low, ranking.negatives(), high, ranking.positives()));
    Sigmoid free = descend(targets, new Sigmoid(LEAST_SLOPE, 0), true, withOffset);
    return free.slope >= LEAST_SLOPE
        ? free
        : descend(targets, new Sigmoid(LEAST_SLOPE, 0), false, withOffset);
  }

  /** Newton's method with step halving, in the parameters that are free. */
  static Sigmoid descend(Ranking targets, Sigmoid start, boolean slopeFree, boolean offsetFree) {
    Sigmoid best = start;
    double bestLoss = targets.logLoss(best);
    for (int steps = 0; steps < MOST_STEPS; steps++) {
      double[] step = best.newtonStep(targets, slopeFree ? 1 : 0, offsetFree ? 1 : 0);
      double before = bestLoss;
      for (double length = 1; length > 1e-6 && bestLoss == before; length /= 2) {
        Sigmoid next = new Sigmoid(best.slope + length * step[0], best.offset + length * step[1]);
        double loss = targets.logLoss(next);
        if (loss < bestLoss) {
          best = next;
          bestLoss = loss;
        }
      }
      if (before - bestLoss < 1e-13) {
        break;
      }
    }
    return best;
  }

  /** Fisher's, for this many rows: of the slope, of both, and of the offset. */
  double[] information(Ranking ranking, double rows) {
    return Dense.scaled(rows, Arrays.copyOfRange(newtonSums(ranking, 1, 1), 2, 5));
  }

  private double[] newtonStep(Ranking targets, double slopeFree, double offsetFree) {
    return newtonStep(newtonSums(targets, slopeFree, offsetFree));
  }

  /** Adds rows at one margin to the two slopes and three curvatures of the log likelihood. */
  public void addToNewtonSums(double margin, double weight, double positive, double[] sums) {
    addToNewtonSums(margin, margin, 1, weight, positive, sums);
  }

  private void addToNewtonSums(
      double margin, double x, double one, double weight, double positive, double[] sums) {
    double p = probability(margin);
    double miss = positive - weight * p;
    double bend = weight * p * (1 - p);
    sums[0] += miss * x;
    sums[1] += miss * one;
    sums[2] += bend * x * x;
    sums[3] += bend * x * one;
    sums[4] += bend * one;
  }

  /** One step on from here, given the sums over all rows. */
  public Sigmoid stepped(double[] sums) {
    double[] step = newtonStep(sums);
    return slope + step[0] >= LEAST_SLOPE && Math.abs(step[0]) < slope
        ? new Sigmoid(slope + step[0], offset + step[1])
        : this;
  }

  private double[] newtonSums(Ranking targets, double slopeFree, double offsetFree) {
    double total = targets.weight();
    double[] sums = {0, 0, 1e-9, 0, 1e-9};
    for (int at = 0; at < targets.margins().length; at++) {
      double margin = targets.margins()[at];
      addToNewtonSums(
          margin,
          slopeFree * margin,
          offsetFree,
          (targets.negatives()[at] + targets.positives()[at]) / total,
          targets.positives()[at] / total,
          sums);
    }
    return sums;
  }

  private static double[] newtonStep(double[] sums) {
    double determinant = sums[2] * sums[4] - sums[3] * sums[3];
    return new double[] {
      (sums[4] * sums[0] - sums[3] * sums[1]) / determinant,
      (sums[2] * sums[1] - sums[3] * sums[0]) / determinant
    };
  }

  public double logOdds(double margin) {
    return slope * margin + offset;
  }

  /** Margins above this have at least this probability. */
  public double thresholdFor(double risk) {
    return Math.nextDown((StrictMath.log(risk / (1 - risk)) - offset) / slope);
  }

  public double probability(double margin) {
    return 1 / (1 + StrictMath.exp(-logOdds(margin)));
  }

  /** ln(1 + e^z): the log loss of a negative row with log odds z. */
  static double softPlus(double z) {
    return Math.max(z, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(z)));
  }
}
