package decsvm.core.problem;

import java.io.Serializable;
import java.util.Arrays;

/** An intercept, in {@code values[0]}, and then the values of these ascending features. */
public record Coefficients(int[] features, double[] values) implements Serializable {

  /** A list that is this many times as long as another is searched, and not walked. */
  private static final int LOPSIDED = 8;

  public static Coefficients constant(double intercept) {
    return new Coefficients(new int[0], new double[] {intercept});
  }

  public double intercept() {
    return values[0];
  }

  /** The same vector over other features: zero for new ones, and without those left out. */
  public double[] on(int[] others) {
    if (Arrays.equals(features, others)) {
      return values.clone();
    }
    double[] moved = new double[others.length + 1];
    moved[0] = values[0];
    if (features.length / LOPSIDED > others.length) {
      for (int to = 0; to < others.length; to++) {
        int from = placeOf(others[to], features);
        moved[to + 1] = from < 0 ? 0 : values[from + 1];
      }
      return moved;
    }
    // No branch, since which list is ahead cannot be predicted.
    for (int from = 0, to = 0; from < features.length && to < others.length; ) {
      int ahead = features[from] - others[to];
      long equal = ~(ahead | -ahead) >> 31;
      moved[to + 1] = Double.longBitsToDouble(Double.doubleToRawLongBits(values[from + 1]) & equal);
      from += (ahead - 1) >>> 31;
      to += ~ahead >>> 31;
    }
    return moved;
  }

  /**
   * In a list with few holes, such as that of all features, a number is at or just before itself.
   */
  private static int placeOf(int wanted, int[] list) {
    int holes = list[list.length - 1] + 1 - list.length;
    int end = Math.min(list.length, wanted + 1);
    return Arrays.binarySearch(list, Math.min(end, Math.max(0, wanted - holes)), end, wanted);
  }

  public Coefficients withoutZeros() {
    int[] kept = new int[features.length];
    double[] moved = values.clone();
    int count = 0;
    for (int j = 0; j < features.length; j++) {
      kept[count] = features[j];
      moved[count + 1] = values[j + 1];
      count += values[j + 1] != 0 ? 1 : 0;
    }
    return new Coefficients(Arrays.copyOf(kept, count), Arrays.copyOf(moved, count + 1));
  }

  public int nonZeros() {
    return (int) Arrays.stream(values, 1, values.length).filter(value -> value != 0).count();
  }
}
