package decsvm.tables.preparation;

import decsvm.core.rows.Example;
import java.util.Arrays;

/** A row's features that are not zero, as they are added in order. */
final class RowBuilder {
  private int[] indices;
  private double[] values;
  private int count;

  RowBuilder(int room) {
    indices = new int[room + 1];
    values = new double[room + 1];
  }

  double get(int index) {
    int at = Arrays.binarySearch(indices, 0, count, index);
    return at < 0 ? 0 : values[at];
  }

  void add(int index, double value) {
    if (value == 0) {
      return;
    }
    if (count == indices.length) {
      indices = Arrays.copyOf(indices, 2 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    indices[count] = index;
    values[count++] = value;
  }

  /** Dense or sparse, whichever is smaller. */
  Example build(double label, double weight, int width) {
    if ((long) count * (Integer.BYTES + Double.BYTES) < (long) width * Double.BYTES) {
      return new Example(
          label, weight, width, Arrays.copyOf(indices, count), Arrays.copyOf(values, count));
    }
    double[] cells = new double[width];
    for (int at = 0; at < count; at++) {
      cells[indices[at]] = values[at];
    }
    return new Example(label, weight, width, null, cells);
  }
}
