package decsvm.tables.preparation;

import decsvm.core.rows.Example;
import java.util.Arrays;

/** One row after another: its features that are not zero, as they are added in order. */
final class RowBuilder {
  private final int width;
  private int[] indices = new int[16];
  private double[] values = new double[16];
  private int count;

  RowBuilder(int width) {
    this.width = width;
  }

  double get(int index) {
    int at = Arrays.binarySearch(indices, 0, count, index);
    return at < 0 ? 0 : values[at];
  }

  void add(int index, double value) {
    if (count == indices.length) {
      indices = Arrays.copyOf(indices, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    indices[count] = index;
    values[count] = value;
    count += value == 0 ? 0 : 1;
  }

  /** Dense or sparse, whichever is smaller. The next row then begins. */
  Example build(double label, double weight) {
    int stored = count;
    count = 0;
    Example row =
        new Example(
            label,
            weight,
            width,
            stored == width ? null : Arrays.copyOf(indices, stored),
            Arrays.copyOf(values, stored));
    return (long) stored * (Integer.BYTES + Double.BYTES) < (long) width * Double.BYTES
        ? row
        : new Example(label, weight, width, null, row.cells());
  }
}
