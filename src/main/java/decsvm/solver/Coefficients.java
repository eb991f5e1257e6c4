package decsvm.solver;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** An intercept, in {@code values[0]}, and then the values of these ascending features. */
public record Coefficients(int[] features, double[] values) implements Serializable {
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
    for (int from = 0, to = 0; from < features.length && to < others.length; ) {
      if (features[from] == others[to]) {
        moved[++to] = values[++from];
      } else if (features[from] < others[to]) {
        from++;
      } else {
        to++;
      }
    }
    return moved;
  }

  public Coefficients withoutZeros() {
    int[] kept =
        IntStream.range(0, features.length)
            .filter(j -> values[j + 1] != 0)
            .map(j -> features[j])
            .toArray();
    return new Coefficients(kept, on(kept));
  }

  public int nonZeros() {
    return (int) Arrays.stream(values, 1, values.length).filter(value -> value != 0).count();
  }
}
