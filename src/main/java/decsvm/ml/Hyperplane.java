package decsvm.ml;

import decsvm.BadInputException;
import decsvm.core.linalg.Dense;
import decsvm.metrics.Sigmoid;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * What a model has learned.
 *
 * @param negativeLabel 0 or -1, as in the training data
 * @param regParam the value that it was fitted at, given or selected
 * @param sigmoid null in a model of format 1
 * @param siteIntercepts by site, what is added to the margins of its rows
 * @param classIntercepts one for each of three or more classes, or none. The coefficients are then
 *     those of all classes for the first feature, then for the next, and the sigmoid's slope
 *     multiplies the scores.
 */
public record Hyperplane(
    Vector coefficients,
    double intercept,
    double negativeLabel,
    double regParam,
    @Nullable Sigmoid sigmoid,
    Map<String, Double> siteIntercepts,
    double[] classIntercepts,
    Tuning tuning)
    implements Serializable {
  /** What else cross-validation chose, which a fit that starts from this model needs. */
  public record Tuning(double elasticNetParam, double interceptShift) implements Serializable {
    public static final Tuning UNKNOWN = new Tuning(1, 0);
  }

  /** The score of a class that has no rows, which must lose to every other class. */
  public static final double NEVER = -1e30;

  public Hyperplane(
      Vector coefficients,
      double intercept,
      double negativeLabel,
      double regParam,
      @Nullable Sigmoid sigmoid) {
    this(
        coefficients,
        intercept,
        negativeLabel,
        regParam,
        sigmoid,
        Map.of(),
        new double[0],
        Tuning.UNKNOWN);
  }

  private List<@Nullable Object> byValue() {
    return Arrays.asList(
        coefficients,
        intercept,
        negativeLabel,
        regParam,
        sigmoid,
        siteIntercepts,
        Vectors.dense(classIntercepts));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Hyperplane plane && byValue().equals(plane.byValue());
  }

  @Override
  public int hashCode() {
    return byValue().hashCode();
  }

  public Sigmoid requireSigmoid() {
    if (sigmoid == null) {
      throw new BadInputException(
          "this model was saved in format 1, which has no probabilities; fit it again to get them");
    }
    return sigmoid;
  }

  public int features() {
    return coefficients.size() / Math.max(1, classIntercepts.length);
  }

  /** The features that have a coefficient. */
  public BitSet inUse() {
    BitSet inUse = new BitSet();
    Arrays.stream(coefficients.toSparse().indices())
        .forEach(index -> inUse.set(index / Math.max(1, classIntercepts.length)));
    return inUse;
  }

  private void requireFitting(Vector row) {
    if (row == null) {
      throw new BadInputException("a feature vector is null");
    }
    if (row.size() != features()) {
      throw new BadInputException(
          "the model has " + features() + " features, but a row has " + row.size());
    }
  }

  /** The margin of two classes, or one score for each of more. */
  public double[] scores(Vector features) {
    requireFitting(features);
    double[] scores =
        classIntercepts.length == 0
            ? new double[] {features.dot(coefficients) + intercept}
            : classScores(features);
    if (scores.length == 1 ? Double.isNaN(scores[0]) : !Double.isFinite(Dense.sum(scores))) {
      throw new BadInputException(
          "a row has a NaN or infinite feature, so it has no "
              + (scores.length == 1 ? "margin" : "scores"));
    }
    return scores;
  }

  private double[] classScores(Vector features) {
    double[] scores = classIntercepts.clone();
    SparseVector row = features.toSparse();
    int[] indices = coefficients instanceof SparseVector sparse ? sparse.indices() : null;
    double[] values =
        coefficients instanceof SparseVector sparse ? sparse.values() : coefficients.toArray();
    for (int at = 0; at < row.indices().length; at++) {
      int first = row.indices()[at] * scores.length;
      int found = indices == null ? first : Arrays.binarySearch(indices, first);
      for (int next = found < 0 ? -found - 1 : found;
          next < values.length && (indices == null ? next : indices[next]) < first + scores.length;
          next++) {
        scores[(indices == null ? next : indices[next]) - first] += values[next] * row.values()[at];
      }
    }

    return scores;
  }

  /** The place of the predicted class, given those scores. */
  public static int predicted(double[] scores, double threshold) {
    return scores.length > 1 ? Vectors.dense(scores).argmax() : scores[0] > threshold ? 1 : 0;
  }

  /** Of each class, given those scores. The negative one of two is first. */
  public double[] probabilities(double[] scores) {
    if (scores.length == 1) {
      double positive = requireSigmoid().probability(scores[0]);
      return new double[] {1 - positive, positive};
    }
    double top = Arrays.stream(scores).max().orElseThrow();
    double[] terms =
        Arrays.stream(scores)
            .map(score -> StrictMath.exp(requireSigmoid().slope() * (score - top)))
            .toArray();
    return Dense.scaled(1 / Dense.sum(terms), terms);
  }

  /** One class's score, times a factor, as the margin of a model of its own. */
  public Hyperplane ofClass(int place, double factor) {
    SparseVector all = coefficients.toSparse();
    int[] own =
        IntStream.range(0, all.indices().length)
            .filter(at -> all.indices()[at] % classIntercepts.length == place)
            .toArray();
    return new Hyperplane(
        Vectors.sparse(
            features(),
            Arrays.stream(own).map(at -> all.indices()[at] / classIntercepts.length).toArray(),
            Arrays.stream(own).mapToDouble(at -> factor * all.values()[at]).toArray()),
        factor * classIntercepts[place],
        0,
        regParam,
        null);
  }
}
