package decsvm.core.rows;

import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import java.util.Arrays;

/**
 * Compressed columns of the features that occur. Row numbers take 16 bits, which pays for the
 * column index even where every entry has a column of its own.
 */
public record SparseBlock(int rows, int[] features, int[] starts, char[] rowOf, double[] values)
    implements ColumnBlock {
  static final int MOST_ROWS = Character.MAX_VALUE;

  @Override
  public int slotCount() {
    return features.length;
  }

  @Override
  public int featureAt(int slot) {
    return features[slot];
  }

  @Override
  public int[] slotsOf(int[] wanted) {
    int[] slots = new int[wanted.length];
    int from = 0;
    for (int j = 0; j < wanted.length; j++) {
      // Doubling strides find a near one in a few steps.
      int stride = 1;
      while (from + stride < features.length && features[from + stride - 1] < wanted[j]) {
        from += stride;
        stride *= 2;
      }
      int found =
          Arrays.binarySearch(features, from, Math.min(features.length, from + stride), wanted[j]);
      slots[j] = found < 0 ? ABSENT : found;
      from = found < 0 ? -found - 1 : found + 1;
    }
    return slots;
  }

  @Override
  public double dot(int slot, double[] perRow) {
    // Two sums, so that each addition need not wait for the one before.
    double even = 0;
    double odd = 0;
    int at = starts[slot];
    int end = starts[slot + 1];
    for (; at + 1 < end; at += 2) {
      even += values[at] * perRow[rowOf[at]];
      odd += values[at + 1] * perRow[rowOf[at + 1]];
    }
    return even + odd + (at < end ? values[at] * perRow[rowOf[at]] : 0);
  }

  /** Adds a column's dot products with several vectors, which are given row by row. */
  public void addDots(int slot, double[][] byRow, double[] sums) {
    int at = starts[slot];
    int end = starts[slot + 1];
    for (; at + 3 < end; at += 4) {
      double[] a = byRow[rowOf[at]], b = byRow[rowOf[at + 1]];
      double[] c = byRow[rowOf[at + 2]], d = byRow[rowOf[at + 3]];
      double x = values[at], y = values[at + 1], z = values[at + 2], w = values[at + 3];
      for (int k = 0; k < sums.length; k++) {
        sums[k] += (x * a[k] + y * b[k]) + (z * c[k] + w * d[k]);
      }
    }
    for (; at < end; at++) {
      double[] row = byRow[rowOf[at]];
      double x = values[at];
      for (int k = 0; k < sums.length; k++) {
        sums[k] += x * row[k];
      }
    }
  }

  @Override
  public void addTo(int slot, double factor, double[] perRow) {
    for (int at = starts[slot], end = starts[slot + 1]; at < end; at++) {
      perRow[rowOf[at]] += factor * values[at];
    }
  }

  @Override
  public double[] stored(int slot) {
    return Arrays.copyOfRange(values, starts[slot], starts[slot + 1]);
  }

  @Override
  public void addTo(int[] slots, double[][] factors, double[][] perRow) {
    if (factors.length >= SparseLanes.WORTHWHILE) {
      new SparseLanes(this).addTo(slots, factors, perRow);
      return;
    }
    for (int lane = 0; lane < factors.length; lane++) {
      for (int j = 0; j < slots.length; j++) {
        if (slots[j] != ABSENT && factors[lane][j + 1] != 0) {
          addTo(slots[j], factors[lane][j + 1], perRow[lane]);
        }
      }
    }
  }

  @Override
  public void dots(int[] slots, double[][] perRow, double[][] sums) {
    if (sums.length >= SparseLanes.WORTHWHILE) {
      new SparseLanes(this).dots(slots, perRow, sums);
      return;
    }
    for (int lane = 0; lane < sums.length; lane++) {
      for (int j = 0; j < slots.length; j++) {
        if (slots[j] != ABSENT) {
          sums[lane][j + 1] = dot(slots[j], perRow[lane]);
        }
      }
    }
  }

  @Override
  public double squaredNorm(int slot) {
    return Dense.dot(starts[slot + 1] - starts[slot], values, starts[slot], values, starts[slot]);
  }

  @Override
  public ColumnBlock select(int[] wanted, double[] centre, int[] chosenRows, double[] factors) {
    int[] rank = new int[rows];
    Arrays.fill(rank, -1);
    for (int i = 0; i < chosenRows.length; i++) {
      rank[chosenRows[i]] = i;
    }
    int[] slots = slotsOf(wanted);
    int[] newStarts = new int[slots.length + 1];
    int[] entries = new int[1];
    int size = 0;
    for (int j = 0; j < slots.length; j++) {
      if (slots[j] != ABSENT) {
        int end = starts[slots[j] + 1];
        int room = size + end - starts[slots[j]];
        entries = room > entries.length ? Arrays.copyOf(entries, 2 * room) : entries;
        for (int at = starts[slots[j]]; at < end; at++) {
          // No branch: whether a row is chosen cannot be predicted.
          entries[size] = at;
          size += ~rank[rowOf[at]] >>> 31;
        }
      }
      newStarts[j + 1] = size;
    }
    char[] newRows = new char[size];
    double[] newValues = new double[size];
    for (int j = 0; j < slots.length; j++) {
      double shift = newStarts[j + 1] - newStarts[j] == chosenRows.length ? centre[j] : 0;
      centre[j] -= shift;
      for (int at = newStarts[j]; at < newStarts[j + 1]; at++) {
        int row = rank[rowOf[entries[at]]];
        newRows[at] = (char) row;
        newValues[at] = (values[entries[at]] - shift) * factors[row];
      }
    }
    return new SparseBlock(chosenRows.length, wanted, newStarts, newRows, newValues);
  }

  @Override
  public double[][] gram() {
    double[][] gram = new double[features.length][features.length];
    int[] rowStarts = new int[rows + 1];
    for (char row : rowOf) {
      rowStarts[row + 1]++;
    }
    for (int row = 0; row < rows; row++) {
      rowStarts[row + 1] += rowStarts[row];
    }
    int[] rowEnds = rowStarts.clone();
    int[] slotOf = new int[values.length];
    double[] byRow = new double[values.length];
    for (int slot = 0; slot < features.length; slot++) {
      for (int at = starts[slot]; at < starts[slot + 1]; at++) {
        int last = rowEnds[rowOf[at]]++;
        slotOf[last] = slot;
        byRow[last] = values[at];
      }
    }
    for (int row = 0; row < rows; row++) {
      addRow(gram, slotOf, byRow, rowStarts[row], rowEnds[row]);
    }
    return gram;
  }

  /** Two lines of the matrix at a time, which halves the loads and the short loops. */
  private static void addRow(double[][] gram, int[] slotOf, double[] byRow, int from, int end) {
    int at = from;
    for (; at + 1 < end; at += 2) {
      double[] first = gram[slotOf[at]];
      double[] second = gram[slotOf[at + 1]];
      double x = byRow[at];
      double y = byRow[at + 1];
      for (int other = at; other < end; other++) {
        int slot = slotOf[other];
        double z = byRow[other];
        first[slot] += x * z;
        second[slot] += y * z;
      }
    }
    if (at < end) {
      gram[slotOf[at]][slotOf[at]] += byRow[at] * byRow[at];
    }
  }

  @Override
  public void addMoments(
      double[] firstWeights, Moments first, double[] secondWeights, Moments second) {
    for (int slot = 0; slot < features.length; slot++) {
      addMoments(slot, firstWeights, first);
      addMoments(slot, secondWeights, second);
    }
  }

  private void addMoments(int slot, double[] weights, Moments moments) {
    double shift = values[starts[slot]];
    double total = 0;
    double sum = 0;
    double squares = 0;
    for (int at = starts[slot]; at < starts[slot + 1]; at++) {
      double weight = weights[rowOf[at]];
      double shifted = values[at] - shift;
      total += weight;
      sum += weight * shifted;
      squares += weight * shifted * shifted;
    }
    moments.addShifted(features[slot], total, shift, sum, squares);
  }
}
