package decsvm.metrics;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.People;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model's results on some rows.
 *
 * @param confusion row weights, by true class and then predicted class; the negative class is
 *     first. With more classes, only this, the accuracies and the log loss are given.
 * @param sigmoid null for a model that has no probabilities
 * @param people null where each row is a person of its own
 */
public record Quality(
    long rows,
    double[][] confusion,
    Ranking ranking,
    @Nullable Sigmoid sigmoid,
    @Nullable People people,
    double classLogLoss)
    implements Serializable {
  public Quality(
      long rows,
      double[][] confusion,
      Ranking ranking,
      @Nullable Sigmoid sigmoid,
      @Nullable People people) {
    this(rows, confusion, ranking, sigmoid, people, Double.NaN);
  }

  public static Quality ofClasses(long rows, double[][] confusion, double logLoss) {
    return new Quality(
        rows,
        confusion,
        new Ranking(new double[0], new double[0], new double[0]),
        null,
        null,
        logLoss);
  }

  public Quality(long rows, double[][] confusion, Ranking ranking, @Nullable Sigmoid sigmoid) {
    this(rows, confusion, ranking, sigmoid, null);
  }

  private double weight() {
    return Dense.sum(Arrays.stream(confusion).mapToDouble(Dense::sum).toArray());
  }

  public double accuracy() {
    return Dense.sum(
            IntStream.range(0, confusion.length).mapToDouble(at -> confusion[at][at]).toArray())
        / weight();
  }

  /** The accuracy of always guessing the larger class. */
  public double majorityAccuracy() {
    return Arrays.stream(confusion).mapToDouble(Dense::sum).max().orElseThrow() / weight();
  }

  public double precision() {
    return confusion[1][1] / (confusion[0][1] + confusion[1][1]);
  }

  public double recall() {
    return confusion[1][1] / Dense.sum(confusion[1]);
  }

  public double logLoss() {
    return sigmoid == null ? classLogLoss : ranking.logLoss(sigmoid);
  }

  public boolean neverPredicts(boolean positive) {
    return confusion[0][positive ? 1 : 0] + confusion[1][positive ? 1 : 0] == 0;
  }
}
