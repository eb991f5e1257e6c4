package decsvm.core.selection;

import decsvm.core.problem.ClassWeights;
import decsvm.core.wire.MarginBins;
import decsvm.core.wire.Scoring;
import decsvm.metrics.Ranking;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The total of a {@link Scoring}. */
public record Scores(double[][] total) implements Serializable {

  private double sum(int pair, ClassWeights weights) {
    return weights.total(total[Scoring.SUMS][pair], total[Scoring.SUMS][pair + 1]);
  }

  double meanDeviance(ClassWeights weights) {
    return sum(Scoring.DEVIANCE, weights) / sum(Scoring.WEIGHT, weights);
  }

  /** The standard deviation of a row's weighted deviance. */
  double devianceSpread(ClassWeights weights) {
    ClassWeights squared =
        new ClassWeights(
            weights.negative() * weights.negative(), weights.positive() * weights.positive());
    double mean = meanDeviance(weights);
    return Math.sqrt(
        Math.max(
            0,
            sum(Scoring.SQUARED_DEVIANCE, squared) / sum(Scoring.WEIGHT, weights) - mean * mean));
  }

  double weight() {
    return sum(Scoring.WEIGHT, new ClassWeights(1, 1));
  }

  double accuracy() {
    return sum(Scoring.CORRECT, new ClassWeights(1, 1)) / weight();
  }

  double support() {
    return total[Scoring.SUMS][Scoring.SUPPORT];
  }

  /** Of three or more classes. */
  double[][] confusion(int classes) {
    return IntStream.range(0, classes)
        .mapToObj(
            own -> Arrays.copyOfRange(total[Scoring.CONFUSION], own * classes, (own + 1) * classes))
        .toArray(double[][]::new);
  }

  /**
   * The factor of their scores that has the least log loss, by a parabola through the best three
   * that were tried.
   */
  double bestFactor() {
    double[] losses = total[Scoring.LOG_LOSSES];
    int best =
        IntStream.range(1, Scoring.TEMPERATURES - 1)
            .boxed()
            .min(Comparator.comparingDouble(at -> losses[at]))
            .orElseThrow();
    double bend = losses[best - 1] - 2 * losses[best] + losses[best + 1];
    double shift =
        bend > 0
            ? (losses[best - 1] - losses[best + 1]) / (2 * bend)
            : Math.signum(losses[best - 1] - losses[best + 1]);
    return Scoring.LEAST_FACTOR * StrictMath.pow(2, (best + Math.max(-1, Math.min(1, shift))) / 2);
  }

  double logLoss(double factor) {
    return interpolated(0, factor);
  }

  double logLossSpread(double factor) {
    return Math.sqrt(
        Math.max(
            0, interpolated(Scoring.TEMPERATURES, factor) - logLoss(factor) * logLoss(factor)));
  }

  private double interpolated(int first, double factor) {
    double place = 2 * StrictMath.log(factor / Scoring.LEAST_FACTOR) / StrictMath.log(2);
    int near = (int) Math.max(1, Math.min(Scoring.TEMPERATURES - 2, Math.round(place)));
    double[] three =
        Arrays.copyOfRange(total[Scoring.LOG_LOSSES], first + near - 1, first + near + 2);
    double step = place - near;
    return Math.max(
            0,
            three[1]
                + step * (three[2] - three[0]) / 2
                + step * step * (three[0] - 2 * three[1] + three[2]) / 2)
        / weight();
  }

  double[][] confusion() {
    double[] sums = total[Scoring.SUMS];
    return new double[][] {
      {sums[Scoring.CORRECT], sums[Scoring.WEIGHT] - sums[Scoring.CORRECT]},
      {sums[Scoring.WEIGHT + 1] - sums[Scoring.CORRECT + 1], sums[Scoring.CORRECT + 1]}
    };
  }

  public Ranking ranking() {
    double[] negatives = total[Scoring.HISTOGRAMS];
    double[] positives = total[Scoring.HISTOGRAMS + 1];
    int[] used =
        IntStream.range(0, negatives.length)
            .filter(bin -> negatives[bin] + positives[bin] > 0)
            .toArray();
    UnaryOperator<double[]> pick =
        all -> Arrays.stream(used).mapToDouble(bin -> all[bin]).toArray();
    return new Ranking(
        Arrays.stream(used).mapToDouble(MarginBins::margin).toArray(),
        pick.apply(negatives),
        pick.apply(positives));
  }
}
