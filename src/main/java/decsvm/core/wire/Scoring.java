package decsvm.core.wire;

import decsvm.core.problem.Columns;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How well some models classify, as weighted sums and a histogram of margins for each class.
 *
 * @param models each scores its own fold, and their results are pooled
 * @param bins of each histogram: {@link #FINE}, or fewer for a coarse one
 */
public record Scoring(List<Model> models, int bins) implements Query {
  public Scoring(List<Model> models) {
    this(models, FINE);
  }

  /** The first vector. Each of its sums is a pair: for the negative class, then the positive. */
  public static final int SUMS = 0;

  public static final int WEIGHT = 0;
  public static final int HINGE = 2;
  public static final int SQUARED_HINGE = 4;
  public static final int CORRECT = 6;

  /** Not a pair: the number of features that the point uses, summed over the nodes. */
  public static final int SUPPORT = 8;

  /** The second and third vectors: row weights by margin, for each class. */
  public static final int HISTOGRAMS = 1;

  public static final int FINE = 1024;

  /** A coarse histogram has even steps, and counts margins beyond this as this. */
  private static final double COARSE_REACH = 3;

  /** Fine bins are 1/128 wide at margin 0, and about four times that at this margin. */
  private static final double REACH = 4;

  /**
   * One linear model.
   *
   * @param point over the columns, or null for each node's own estimate in this track
   * @param onlyFold the fold to score, or {@link LossTerm#NO_FOLD} for all rows
   * @param threshold the margin above which it predicts the positive class
   */
  public record Model(
      int track, Columns columns, double @Nullable [] point, int onlyFold, double threshold)
      implements Serializable {}

  /** As many as these rows can fill. */
  public static int coarseBins(long rows) {
    return rows < 500 ? 13 : rows < 4000 ? 25 : 49;
  }

  /** A coarse histogram shares a row between the two nearest steps, which keeps the mean. */
  public void count(double margin, double weight, double[] histogram) {
    if (bins == FINE) {
      double squeezed = margin / (REACH + Math.abs(margin));
      histogram[Math.min(FINE - 1, (int) ((squeezed + 1) * FINE / 2))] += weight;
      return;
    }
    double place = Math.max(0, Math.min(1, (margin / COARSE_REACH + 1) / 2)) * (bins - 1);
    int below = Math.min(bins - 2, (int) place);
    histogram[below] += weight * (below + 1 - place);
    histogram[below + 1] += weight * (place - below);
  }

  /** The margin in the middle of a bin. */
  public static double margin(int bin, int bins) {
    double squeezed = (2 * bin + 1.0) / FINE - 1;
    return bins == FINE
        ? REACH * squeezed / (1 - Math.abs(squeezed))
        : COARSE_REACH * (2.0 * bin / (bins - 1) - 1);
  }

  @Override
  public int[] shape() {
    return new int[] {SUPPORT + 1, bins, bins};
  }

  @Override
  public boolean isRough(int part) {
    return part != SUMS;
  }
}
