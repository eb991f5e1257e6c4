package decsvm.metrics;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.People;
import java.io.Serializable;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What a paper reports of a model on some rows. A figure that the rows cannot give is NaN.
 *
 * @param positives the weight of the positive rows, scaled so that all weights add up to the rows
 * @param aucError DeLong's standard error
 * @param calibrationSlope of a logistic regression of the label on the predicted log odds; 1 is
 *     ideal
 * @param calibrationIntercept of the same with the slope held at 1; 0 is ideal
 */
public record Figures(
    long rows,
    double positives,
    double auc,
    double aucError,
    double brier,
    double calibrationSlope,
    double slopeError,
    double calibrationIntercept,
    double interceptError)
    implements Serializable {
  /** The normal quantile of a 95% interval. */
  public static final double Z = 1.959963984540054;

  public static final int COUNT = 9;

  public static Figures of(Quality quality) {
    Ranking ranking = quality.ranking();
    double share =
        Dense.sum(quality.confusion()[1])
            / (Dense.sum(quality.confusion()[0]) + Dense.sum(quality.confusion()[1]));
    double[] figures = new double[COUNT];
    Arrays.fill(figures, Double.NaN);
    figures[0] = (double) quality.rows();
    figures[1] = Math.rint(1e6 * share * quality.rows()) / 1e6;
    figures[2] = ranking.auc();
    // A person's rows may be all but copies, so errors count each person once.
    People people = quality.people();
    double units = (double) (people == null ? quality.rows() : people.all());
    figures[3] =
        people == null
            ? deLong(ranking, figures[1], units - figures[1])
            : deLong(ranking, (double) people.positive(), (double) people.negative());
    Sigmoid sigmoid = quality.sigmoid();
    if (sigmoid != null) {
      figures[4] = ranking.brier(sigmoid);
      Ranking odds =
          new Ranking(
              Arrays.stream(ranking.margins()).map(sigmoid::logOdds).toArray(),
              ranking.negatives(),
              ranking.positives());
      if (overlap(ranking)) {
        Sigmoid free = Sigmoid.descend(odds, new Sigmoid(0, 0), true, true);
        double[] bend = free.information(odds, units);
        figures[5] = free.slope();
        figures[6] = Math.sqrt(bend[2] / (bend[0] * bend[2] - bend[1] * bend[1]));
      }
      if (!Double.isNaN(figures[2])) {
        Sigmoid level = Sigmoid.descend(odds, new Sigmoid(1, 0), false, true);
        figures[7] = level.offset();
        figures[8] = 1 / Math.sqrt(level.information(odds, units)[2]);
      }
    }
    return of(figures);
  }

  public static Figures of(double[] all) {
    return new Figures(
        Math.round(all[0]), all[1], all[2], all[3], all[4], all[5], all[6], all[7], all[8]);
  }

  public double[] toArray() {
    return new double[] {
      (double) rows,
      positives,
      auc,
      aucError,
      brier,
      calibrationSlope,
      slopeError,
      calibrationIntercept,
      interceptError
    };
  }

  /** Where a margin parts the classes, the slope has no finite estimate. */
  private static boolean overlap(Ranking ranking) {
    Function<double[], IntSummaryStatistics> span =
        weights ->
            IntStream.range(0, weights.length).filter(at -> weights[at] > 0).summaryStatistics();
    return span.apply(ranking.positives()).getMin() < span.apply(ranking.negatives()).getMax()
        && span.apply(ranking.negatives()).getMin() < span.apply(ranking.positives()).getMax();
  }

  /** From the spread, within each class, of the share of the other class that a row outranks. */
  private static double deLong(Ranking ranking, double positives, double negatives) {
    double auc = ranking.auc();
    double allNegatives = Dense.sum(ranking.negatives());
    double allPositives = Dense.sum(ranking.positives());
    double negativesBelow = 0;
    double positivesAbove = 1;
    double variance = 0;
    for (int at = 0; at < ranking.margins().length; at++) {
      double negative = ranking.negatives()[at] / allNegatives;
      double positive = ranking.positives()[at] / allPositives;
      double ofPositive = negativesBelow + negative / 2 - auc;
      double ofNegative = positivesAbove - positive / 2 - auc;
      variance +=
          positive * ofPositive * ofPositive / (positives - 1)
              + negative * ofNegative * ofNegative / (negatives - 1);
      negativesBelow += negative;
      positivesAbove -= positive;
    }
    return Math.min(positives, negatives) > 1 ? Math.sqrt(variance) : Double.NaN;
  }

  public double aucLower() {
    return Math.max(0, auc - Z * aucError);
  }

  public double aucUpper() {
    return Math.min(1, auc + Z * aucError);
  }
}
