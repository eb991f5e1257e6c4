package decsvm.core.selection;

import decsvm.core.problem.ClassWeights;
import decsvm.core.wire.Scoring;
import decsvm.metrics.Ranking;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The total of a {@link Scoring}. */
record Scores(double[][] total) implements Serializable {
  private double sum(int pair, ClassWeights weights) {
    return weights.total(total[Scoring.SUMS][pair], total[Scoring.SUMS][pair + 1]);
  }

  double meanHinge(ClassWeights weights) {
    return sum(Scoring.HINGE, weights) / sum(Scoring.WEIGHT, weights);
  }

  /** The standard deviation of a row's weighted hinge loss. */
  double hingeSpread(ClassWeights weights) {
    ClassWeights squared =
        new ClassWeights(
            weights.negative() * weights.negative(), weights.positive() * weights.positive());
    double mean = meanHinge(weights);
    return Math.sqrt(
        Math.max(
            0, sum(Scoring.SQUARED_HINGE, squared) / sum(Scoring.WEIGHT, weights) - mean * mean));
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

  double[][] confusion() {
    double[] sums = total[Scoring.SUMS];
    return new double[][] {
      {sums[Scoring.CORRECT], sums[Scoring.WEIGHT] - sums[Scoring.CORRECT]},
      {sums[Scoring.WEIGHT + 1] - sums[Scoring.CORRECT + 1], sums[Scoring.CORRECT + 1]}
    };
  }

  Ranking ranking() {
    double[] negatives = total[Scoring.HISTOGRAMS];
    double[] positives = total[Scoring.HISTOGRAMS + 1];
    int[] used =
        IntStream.range(0, negatives.length)
            .filter(bin -> negatives[bin] + positives[bin] > 0)
            .toArray();
    UnaryOperator<double[]> pick =
        all -> Arrays.stream(used).mapToDouble(bin -> all[bin]).toArray();
    return new Ranking(
        Arrays.stream(used).mapToDouble(bin -> Scoring.margin(bin, negatives.length)).toArray(),
        pick.apply(negatives),
        pick.apply(positives));
  }
}
