package decsvm.core.admm;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.Columns;
import decsvm.core.rows.Block;
import decsvm.core.rows.ColumnBlock;
import java.util.Arrays;

/**
 * A matrix B with B'B the Hessian of one block's loss: the rows that have curvature, each times its
 * square root. Column 0, the intercept's, is those roots; centring subtracts multiples of it, and
 * is kept apart so that sparse columns stay sparse.
 */
final class Band {
  private final ColumnBlock stored;
  private final double[] roots;
  private final double[] centre;
  private final double[] inverseScale;
  private final double[] storedDotRoots;
  private final double rootsDotRoots;

  Band(Block block, Columns columns, int[] rows, double[] roots) {
    this.roots = roots;
    this.centre = columns.centre().clone();
    this.inverseScale = columns.inverseScale();
    this.stored = block.select(columns.features(), centre, rows, roots);
    this.rootsDotRoots = Dense.dot(roots, roots);
    this.storedDotRoots = new double[centre.length];
    Arrays.setAll(storedDotRoots, slot -> stored.dot(slot, roots));
  }

  double diagonal(int j) {
    return j == 0
        ? rootsDotRoots
        : Math.max(0, standardized(j - 1, j - 1, stored.squaredNorm(j - 1)));
  }

  private double standardized(int a, int b, double storedProduct) {
    double centred =
        storedProduct
            - centre[a] * storedDotRoots[b]
            - centre[b] * (storedDotRoots[a] - centre[a] * rootsDotRoots);
    return centred * inverseScale[a] * inverseScale[b];
  }

  /** Adds B'B to an upper triangle that is packed by rows. */
  void addHessian(double[] upper) {
    if (roots.length == 0) {
      return;
    }
    int slots = centre.length;
    double[][] gram = stored.gram();
    upper[0] += rootsDotRoots;
    for (int a = 0, at = slots + 1; a < slots; a++) {
      upper[a + 1] += (storedDotRoots[a] - centre[a] * rootsDotRoots) * inverseScale[a];

      for (int b = a; b < slots; b++) {
        upper[at++] += standardized(a, b, gram[a][b]);
      }
    }
  }

  /** B v for a vector v that is built up one coordinate at a time, as sparse + shift * roots. */
  final class Image {
    private final double[] sparse = new double[roots.length];
    private double shift;
    private double dotRoots;

    void add(int j, double step) {
      double along = step;
      if (j > 0) {
        double raw = step * inverseScale[j - 1];
        stored.addTo(j - 1, raw, sparse);
        dotRoots += raw * storedDotRoots[j - 1];
        along = -raw * centre[j - 1];
      }
      shift += along;
      dotRoots += along * rootsDotRoots;
    }

    /** (B'B v)_j. */
    double product(int j) {
      if (j == 0) {
        return dotRoots;
      }
      double raw = stored.dot(j - 1, sparse) + shift * storedDotRoots[j - 1];
      return (raw - centre[j - 1] * dotRoots) * inverseScale[j - 1];
    }
  }
}
