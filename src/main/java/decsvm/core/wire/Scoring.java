package decsvm.core.wire;

import decsvm.core.loss.Loss;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How well some models classify, as weighted sums and a histogram of margins for each class.
 *
 * @param models each scores its own fold, and their results are pooled
 */
public record Scoring(List<Model> models, Loss loss) implements Query {
  /** The first vector. Each of its sums is a pair: for the negative class, then the positive. */
  public static final int SUMS = 0;

  public static final int WEIGHT = 0;
  public static final int DEVIANCE = 2;
  public static final int SQUARED_DEVIANCE = 4;
  public static final int CORRECT = 6;

  /** Not a pair: the number of features that the point uses, summed over the nodes. */
  public static final int SUPPORT = 8;

  /** The second and third vectors: row weights by margin, for each class. */
  public static final int HISTOGRAMS = 1;

  /** With more classes, in their place: at each temperature the log loss, and then its square. */
  public static final int LOG_LOSSES = 1;

  /** And the weights by true class, and then by predicted class. */
  public static final int CONFUSION = 2;

  /** Scores are multiplied by the least of these factors, and then by √2 more for each next. */
  public static final int TEMPERATURES = 13;

  public static final double LEAST_FACTOR = 0.25;

  /**
   * One linear model.
   *
   * @param point over the columns, or null for each node's own estimate in this fit
   * @param onlyFold the fold to score, or {@link LossTerm#NO_FOLD} for all rows
   * @param threshold the margin above which it predicts the positive class
   * @param fitted the loss by which a node finds its own intercept
   */
  public record Model(
      int fitId,
      Columns columns,
      double @Nullable [] point,
      int onlyFold,
      double threshold,
      LossTerm fitted)
      implements Serializable {}

  @Override
  public List<SumVector> parts() {
    int classes = loss.scores();
    SumVector sums = new SumVector(SUPPORT + 1, SumVector.Form.SUM);
    SumVector histogram = new SumVector(MarginBins.COUNT, SumVector.Form.ROUGH_SUM);
    return classes == 1
        ? List.of(sums, histogram, histogram)
        : List.of(
            sums,
            new SumVector(2 * TEMPERATURES, SumVector.Form.SUM),
            new SumVector(classes * classes, SumVector.Form.SUM));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "the errors of a model"
        + (loss.scores() > 1
            ? ", log losses and confusions of classes"
            : ", and histograms of margins");
  }
}
