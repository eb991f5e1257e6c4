package decsvm.metrics;

import decsvm.core.linalg.Dense;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;

/** Row weights by margin, ascending, for each class. */
public record Ranking(double[] margins, double[] negatives, double[] positives)
    implements Serializable {
  public double weight() {
    return Dense.sum(negatives) + Dense.sum(positives);
  }

  public double positiveShare() {
    return Dense.sum(positives) / weight();
  }

  public Ranking shifted(double shift) {
    return new Ranking(
        Arrays.stream(margins).map(margin -> margin + shift).toArray(), negatives, positives);
  }

  /** By true class and then predicted class; the negative class is first. */
  public double[][] confusion(double threshold) {
    double[][] confusion = new double[2][2];
    for (int at = 0; at < margins.length; at++) {
      confusion[0][margins[at] > threshold ? 1 : 0] += negatives[at];
      confusion[1][margins[at] > threshold ? 1 : 0] += positives[at];
    }
    return confusion;
  }

  /** (false positive rate, recall, precision) as the threshold falls past each margin. */
  public List<double[]> curve() {
    double allNegatives = Dense.sum(negatives);
    double allPositives = Dense.sum(positives);
    List<double[]> points = new ArrayList<>();
    double wrong = 0;
    double right = 0;
    for (int at = margins.length - 1; at >= 0 && allNegatives > 0 && allPositives > 0; at--) {
      wrong += negatives[at];
      right += positives[at];
      if (negatives[at] + positives[at] > 0) {
        points.add(
            new double[] {wrong / allNegatives, right / allPositives, right / (right + wrong)});
      }
    }
    return points;
  }

  /** NaN if only one class is present. */
  public double auc() {
    return area((last, next) -> (next[0] - last[0]) * (next[1] + last[1]) / 2);
  }

  /** The mean, over positive rows, of the precision at their margin. */
  public double averagePrecision() {
    return area((last, next) -> (next[1] - last[1]) * next[2]);
  }

  private double area(ToDoubleBiFunction<double[], double[]> strip) {
    List<double[]> curve = curve();
    double area = curve.isEmpty() ? Double.NaN : 0;
    for (int at = 0; at < curve.size(); at++) {
      area += strip.applyAsDouble(at == 0 ? new double[3] : curve.get(at - 1), curve.get(at));
    }
    return area;
  }

  public double logLoss(Sigmoid sigmoid) {
    return meanLoss(sigmoid, loss -> loss);
  }

  /** The mean squared difference between a row's probability and its label. */
  public double brier(Sigmoid sigmoid) {
    double sum = 0;
    for (int at = 0; at < margins.length; at++) {
      double risk = sigmoid.probability(margins[at]);
      sum += negatives[at] * risk * risk + positives[at] * (1 - risk) * (1 - risk);
    }
    return sum / weight();
  }

  /** Vickers's net benefit of acting from this risk up, for each row. */
  public double netBenefit(Sigmoid sigmoid, double risk) {
    double[][] confusion = confusion(sigmoid.thresholdFor(risk));
    return (confusion[1][1] - confusion[0][1] * risk / (1 - risk)) / weight();
  }

  /** The standard deviation of a row's log loss. */
  public double logLossSpread(Sigmoid sigmoid) {
    double mean = logLoss(sigmoid);
    return Math.sqrt(meanLoss(sigmoid, loss -> (loss - mean) * (loss - mean)));
  }

  private double meanLoss(Sigmoid sigmoid, DoubleUnaryOperator of) {
    double sum = 0;
    for (int at = 0; at < margins.length; at++) {
      double odds = sigmoid.logOdds(margins[at]);
      sum +=
          negatives[at] * of.applyAsDouble(Sigmoid.softPlus(odds))
              + positives[at] * of.applyAsDouble(Sigmoid.softPlus(-odds));
    }
    return sum / weight();
  }

  /** (mean probability, share of positives) in about this many groups of equal weight. */
  public List<double[]> calibration(Sigmoid sigmoid, int groups) {
    double[][] sums = new double[groups][3];
    double total = weight();
    double below = 0;
    for (int at = 0; at < margins.length; at++) {
      double weight = negatives[at] + positives[at];
      double[] group = sums[Math.min(groups - 1, (int) (groups * (below + weight / 2) / total))];
      Dense.axpy(
          1,
          new double[] {weight, weight * sigmoid.probability(margins[at]), positives[at]},
          group);
      below += weight;
    }
    return Arrays.stream(sums)
        .filter(sum -> sum[0] > 0)
        .map(sum -> new double[] {sum[1] / sum[0], sum[2] / sum[0]})
        .toList();
  }
}
