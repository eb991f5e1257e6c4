package decsvm.core.wire;

import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The first sum of a fit: row counts, labels, and by class the folds' weights and the moments.
 *
 * @param signed whether the columns' signatures are wanted
 */
public record Census(int features, int folds, boolean signed) implements Query {
  /** Enough distinct labels to tell the user what is wrong with them. */
  public static final int LABELS_KEPT = 6;

  /** All rows, those with a weight above zero, and of those the positive ones. */
  public static final int ROWS = 0;

  /** How many distinct labels, and then those, ascending. */
  public static final int LABELS = 1;

  private static final int FOLD_WEIGHTS = 2;

  /** The first of the vectors of moments, which do not add as the others do. */
  public static final int MOMENTS = 4;

  /** The sum of (1, x) under random row weights, in which only equal columns agree. */
  public static final int SIGNATURES = 10;

  @Override
  public int[] shape() {
    return new int[] {
      3,
      1 + LABELS_KEPT,
      folds,
      folds,
      features,
      features,
      features,
      features,
      features,
      features,
      signed ? features + 1 : 0
    };
  }

  @Override
  public void merge(double[][] sum, double[][] other) {
    Dense.axpy(1, other[ROWS], sum[ROWS]);
    Dense.axpy(1, other[SIGNATURES], sum[SIGNATURES]);
    addLabels(sum, labels(other));
    for (boolean positive : new boolean[] {false, true}) {
      Dense.axpy(1, foldWeights(other, positive), foldWeights(sum, positive));
      moments(sum, positive).merge(moments(other, positive), 1);
    }
  }

  public static double[] labels(double[][] sum) {
    return Arrays.copyOfRange(sum[LABELS], 1, 1 + (int) sum[LABELS][0]);
  }

  public static void addLabels(double[][] sum, double[] more) {
    double[] all =
        DoubleStream.concat(Arrays.stream(labels(sum)), Arrays.stream(more))
            .distinct()
            .sorted()
            .limit(LABELS_KEPT)
            .toArray();
    sum[LABELS][0] = all.length;
    System.arraycopy(all, 0, sum[LABELS], 1, all.length);
  }

  public static double[] foldWeights(double[][] sum, boolean positive) {
    return sum[FOLD_WEIGHTS + (positive ? 1 : 0)];
  }

  public static Moments moments(double[][] sum, boolean positive) {
    int first = MOMENTS + (positive ? 3 : 0);
    return new Moments(sum[first], sum[first + 1], sum[first + 2]);
  }
}
