package decsvm.core.rows;

import decsvm.core.linalg.Bundles;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Objects;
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

  private DenseBlock byColumn(int[] slots) {
    return new DenseBlock(rows.length, columns(slots));
  }

  @Override
  public void addTo(int[] slots, double[][] factors, double[][] perRow) {
    double[][] bySlot = new double[factors.length][width];
    int[] used = new int[slots.length];
    int count = 0;
    for (int j = 0; j < slots.length; j++) {
      boolean isUsed = false;
      for (int lane = 0; lane < factors.length; lane++) {
        bySlot[lane][slots[j]] = factors[lane][j + 1];
        isUsed |= factors[lane][j + 1] != 0;
      }
      used[count] = slots[j];
      count += isUsed ? 1 : 0;
    }
    if (areFew(count)) {
      byColumn(Arrays.copyOf(used, count)).addTo(slots, factors, perRow);
    } else {
      Bundles.addDots(rows, bySlot, perRow, 0);
    }
  }

  @Override
  public void dots(int[] slots, double[][] perRow, double[][] sums) {
    if (areFew(slots.length)) {
      byColumn(slots).dots(slots, perRow, sums);
      return;
    }
    double[][] bySlot = new double[sums.length][width];
    for (int first = 0; first < rows.length; first += TILE) {
      double[][] tile = Arrays.copyOfRange(rows, first, Math.min(rows.length, first + TILE));
      for (int lane = 0; lane < bySlot.length; lane++) {
        Bundles.addCombination(tile, perRow[lane], first, bySlot[lane]);
      }
    }
    for (int lane = 0; lane < sums.length; lane++) {
      for (int j = 0; j < slots.length; j++) {
        sums[lane][j + 1] = bySlot[lane][slots[j]];
      }
    }
  }

  @Override
  public ColumnBlock select(int[] features, double[] centre, int[] chosenRows, double[] factors) {
    if (areFew(features.length)) {
      return byColumn(features).select(features, centre, chosenRows, factors);
    }
    double[][] chosen = new double[features.length][chosenRows.length];
    for (int i = 0; i < chosenRows.length; i++) {
      double[] row = rows[chosenRows[i]];
      for (int j = 0; j < features.length; j++) {
        chosen[j][i] = (row[features[j]] - centre[j]) * factors[i];
      }
    }
    Arrays.fill(centre, 0);
    return new DenseBlock(chosenRows.length, chosen);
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
