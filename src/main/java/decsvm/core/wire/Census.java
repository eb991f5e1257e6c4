package decsvm.core.wire;

import decsvm.Limits;
import decsvm.core.linalg.Moments;
import decsvm.core.problem.People;
import java.util.List;

/**
 * The first sum of a fit: row counts, labels, and by class the folds' weights and the moments.
 *
 * @param signed whether the columns' signatures are wanted
 */
public record Census(int features, int folds, boolean signed) implements Query {
  /**
   * All rows, those with a weight above zero, of those the positive ones, and the sum of the
   * weights' squares.
   */
  public static final int ROWS = 0;

  public static final int LABELS = 1;

  /** The sum of (1, x) under random row weights, in which only equal columns agree. */
  public static final int SIGNATURES = 2;

  /** The sum of each node's own {@link People}. */
  public static final int PEOPLE = 3;

  /** By class, the rows with no group. With the hashes, this counts a group once over all nodes. */
  public static final int ALONE = 4;

  // Each is a pair of vectors: for the negative class, then the positive.
  public static final int GROUP_HASHES = 5;
  public static final int FOLD_WEIGHTS = 7;
  public static final int MOMENTS = 9;

  public static double[] foldWeights(double[][] sum, boolean positive) {
    return sum[FOLD_WEIGHTS + (positive ? 1 : 0)];
  }

  public static Moments moments(double[][] sum, boolean positive) {
    return new Moments(sum[MOMENTS + (positive ? 1 : 0)]);
  }

  @Override
  public List<SumVector> parts() {
    SumVector hashes = new SumVector(1 + People.HASHES, SumVector.Form.SMALLEST_DISTINCT);
    SumVector weights = new SumVector(folds, SumVector.Form.SUM);
    SumVector moments = new SumVector(Moments.CELLS * features, SumVector.Form.MOMENTS);
    return List.of(
        new SumVector(4, SumVector.Form.SUM),
        new SumVector(1 + Limits.LABELS_NAMED, SumVector.Form.SMALLEST_DISTINCT),
        new SumVector(signed ? features + 1 : 0, SumVector.Form.SUM),
        new SumVector(3, SumVector.Form.SUM),
        new SumVector(2, SumVector.Form.SUM),
        hashes,
        hashes,
        weights,
        weights,
        moments,
        moments);
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "for each class, its rows and people, and each feature's mean and variance";
  }
}
