package decsvm.core.rows;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One row on its way into a block.
 *
 * @param indices ascending positions of the values, or null for a dense row
 * @param group the same for rows that must share a fold, or {@link #ALONE}
 */
public record Example(
    double label, double weight, int width, int @Nullable [] indices, double[] values, long group)
    implements Serializable {
  public static final long ALONE = 0;

  public Example(
      double label, double weight, int width, int @Nullable [] indices, double[] values) {
    this(label, weight, width, indices, values, ALONE);
  }

  /** In the group of this name. */
  public Example in(String name) {
    long hash = name.chars().asLongStream().reduce(1, (sum, letter) -> mix(sum + letter));
    return new Example(label, weight, width, indices, values, hash | 1);
  }

  public Example weighing(double other) {
    return new Example(label, other, width, indices, values, group);
  }

  public static Example dense(double label, double[] values) {
    return new Example(label, 1, values.length, null, values);
  }

  /** A value for each feature, zeros too. */
  public double[] cells() {
    if (indices == null) {
      return values;
    }
    double[] cells = new double[width];
    for (int at = 0; at < indices.length; at++) {
      cells[indices[at]] = values[at];
    }
    return cells;
  }

  /** About what the row takes in a block, with the room to work on it. */
  public long bytes() {
    return 48 + (indices == null ? 8L : 12L) * values.length;
  }

  /**
   * A hash of the row's content, which is the same for its dense and its sparse form. It ignores
   * the last digits of a value, which may depend on the order of some sum that made it.
   */
  public long digest() {
    return digest(pattern());
  }

  long digest(long pattern) {
    return mix(pattern + group + mix(rounded(label) + mix(rounded(weight))));
  }

  /** The same kind of hash, of the features alone. */
  long pattern() {
    long sum = 0;
    for (int at = 0; at < values.length; at++) {
      long word =
          rounded(values[at]) * (2L * (indices == null ? at : indices[at]) + 0x9E3779B97F4A7C15L);
      sum += word ^ (word >>> 29);
    }
    return mix(sum);
  }

  private static long rounded(double value) {
    long bits = (Double.doubleToRawLongBits(value + 0.0) + 0x8000) >>> 16;
    return (bits ^ (bits >>> 24)) * 0xD6E8FEB86659FD93L;
  }

  /** The finalizer of SplitMix64. */
  public static long mix(long word) {
    long first = (word ^ (word >>> 30)) * 0xBF58476D1CE4E5B9L;
    long second = (first ^ (first >>> 27)) * 0x94D049BB133111EBL;
    return second ^ (second >>> 31);
  }
}
