package decsvm.core.rows;

import decsvm.core.linalg.Blas;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Wide dense rows, as they came. A pass over most features goes row by row, and skips rows that do
 * not pull. Only the columns of a small working set, which is read again and again, are copied out.
 */
final class DenseRows implements Block {
  private static final long serialVersionUID = 1L;

  /** A narrower row is too short to be worth a loop of its own. */
  static final int LEAST_WIDTH = 64;

  /** Rows that stay in the cache while every lane reads them. */
  private static final int TILE = 128;

  private final double[][] rows;
  private final int width;

  /** By slot, or null. Spark does not count them, so the JVM may take them back. */
  private transient @Nullable SoftReference<double[][]> copied;

  DenseRows(double[][] rows) {
    this.rows = rows;
    this.width = rows[0].length;
  }

  @Override
  public int rows() {
    return rows.length;
  }

  @Override
  public int slotCount() {
    return width;
  }

  @Override
  public int featureAt(int slot) {
    return slot;
  }

  @Override
  public int[] slotsOf(int[] features) {
    return features;
  }

  private boolean areFew(long columns) {
    return 2 * columns <= width;
  }

  /** By slot, at least these few columns. Earlier ones stay while all together are few. */
  private synchronized double[][] columns(int[] slots) {
    double[][] known = copied == null ? null : copied.get();
    double[][] columns = known == null ? new double[width][] : known;
    int[] missing = Arrays.stream(slots).filter(slot -> columns[slot] == null).toArray();
    if (missing.length == 0) {
      return columns;
    }
    boolean keepsAll =
        areFew(missing.length + Arrays.stream(columns).filter(Objects::nonNull).count());
    double[][] next = keepsAll ? columns.clone() : new double[width][];
    for (int slot : slots) {
      next[slot] = columns[slot] != null ? columns[slot] : new double[rows.length];
    }
    for (int i = 0; i < rows.length; i++) {
      for (int slot : missing) {
        next[slot][i] = rows[i][slot];
      }
    }
    copied = new SoftReference<>(next);
    return next;
  }

  @Override
  public void addTo(int[] slots, double[][] factors, double[][] perRow) {
    int[] used =
        IntStream.range(0, slots.length)
            .filter(j -> Arrays.stream(factors).anyMatch(lane -> lane[j + 1] != 0))
            .toArray();
    if (areFew(used.length)) {
      double[][] columns = columns(Arrays.stream(used).map(j -> slots[j]).toArray());
      for (int j : used) {
        for (int lane = 0; lane < factors.length; lane++) {
          if (factors[lane][j + 1] != 0) {
            Dense.axpy(factors[lane][j + 1], columns[slots[j]], perRow[lane]);
          }
        }
      }
      return;
    }
    double[][] bySlot = new double[factors.length][width];
    for (int lane = 0; lane < factors.length; lane++) {
      for (int j : used) {
        bySlot[lane][slots[j]] = factors[lane][j + 1];
      }
    }
    for (int i = 0; i < rows.length; i++) {
      for (int lane = 0; lane < bySlot.length; lane++) {
        perRow[lane][i] += Blas.dot(rows[i], bySlot[lane]);
      }
    }
  }

  @Override
  public void dots(int[] slots, double[][] perRow, double[][] sums) {
    if (areFew(slots.length)) {
      double[][] columns = columns(slots);
      for (int j = 0; j < slots.length; j++) {
        for (int lane = 0; lane < sums.length; lane++) {
          sums[lane][j + 1] = Blas.dot(columns[slots[j]], perRow[lane]);
        }
      }
      return;
    }
    double[][] bySlot = new double[sums.length][width];
    for (int first = 0; first < rows.length; first += TILE) {
      for (int lane = 0; lane < bySlot.length; lane++) {
        addTile(first, perRow[lane], bySlot[lane]);
      }
    }
    for (int lane = 0; lane < sums.length; lane++) {
      for (int j = 0; j < slots.length; j++) {
        sums[lane][j + 1] = bySlot[lane][slots[j]];
      }
    }
  }

  /** Four rows at a time, so that memory fetches four at once. */
  private void addTile(int first, double[] perRow, double[] sum) {
    int[] pulling = new int[TILE];
    int count = 0;
    for (int i = first; i < Math.min(rows.length, first + TILE); i++) {
      pulling[count] = i;
      count += perRow[i] != 0 ? 1 : 0;
    }
    int at = 0;
    for (; at + 3 < count; at += 4) {
      addFour(pulling, at, perRow, sum);
    }
    for (; at < count; at++) {
      Dense.axpy(perRow[pulling[at]], rows[pulling[at]], sum);
    }
  }

  private void addFour(int[] chosen, int from, double[] perRow, double[] sum) {
    double a = perRow[chosen[from]], b = perRow[chosen[from + 1]];
    double c = perRow[chosen[from + 2]], d = perRow[chosen[from + 3]];
    double[] w = rows[chosen[from]], x = rows[chosen[from + 1]];
    double[] y = rows[chosen[from + 2]], z = rows[chosen[from + 3]];
    for (int j = 0; j < sum.length; j++) {
      sum[j] += (a * w[j] + b * x[j]) + (c * y[j] + d * z[j]);
    }
  }

  @Override
  public ColumnBlock select(int[] features, double[] centre, int[] chosenRows, double[] factors) {
    int count = chosenRows.length;
    double[] chosen = new double[count * features.length];
    double[][] columns = areFew(features.length) ? columns(features) : null;
    for (int j = 0; j < features.length; j++) {
      int slot = features[j];
      for (int i = 0; i < count; i++) {
        double value = columns != null ? columns[slot][chosenRows[i]] : rows[chosenRows[i]][slot];
        chosen[j * count + i] = (value - centre[j]) * factors[i];
      }
      centre[j] = 0;
    }
    return new DenseBlock(count, features.length, chosen);
  }

  @Override
  public void addMoments(
      double[] firstWeights, Moments first, double[] secondWeights, Moments second) {
    double[] shift = rows[0];
    double[][] ofFirst = new double[2][width];
    double[][] ofSecond = new double[2][width];
    for (int i = 0; i < rows.length; i++) {
      addShifted(firstWeights[i], rows[i], shift, ofFirst[0], ofFirst[1]);
      addShifted(secondWeights[i], rows[i], shift, ofSecond[0], ofSecond[1]);
    }
    double firstTotal = Dense.sum(firstWeights);
    double secondTotal = Dense.sum(secondWeights);
    for (int j = 0; j < width; j++) {
      first.addShifted(j, firstTotal, shift[j], ofFirst[0][j], ofFirst[1][j]);
      second.addShifted(j, secondTotal, shift[j], ofSecond[0][j], ofSecond[1][j]);
    }
  }

  private static void addShifted(
      double weight, double[] row, double[] shift, double[] sums, double[] squares) {
    if (weight != 0) {
      for (int j = 0; j < row.length; j++) {
        double shifted = row[j] - shift[j];
        sums[j] += weight * shifted;
        squares[j] += weight * shifted * shifted;
      }
    }
  }

  @Override
  public double[] stored(int slot) {
    return Arrays.stream(rows).mapToDouble(row -> row[slot]).toArray();
  }
}
