package decsvm.solver;

import java.io.Serializable;
import java.util.Arrays;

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
        from = skipTo(others[to], features, from);
      } else {
        to = skipTo(features[from], others, to);
      }
    }
    return moved;
  }

  /**
   * The first place past this one that holds at least the wanted number. In a list with few holes,
   * such as that of all features, the difference of the numbers leads straight to it.
   */
  private static int skipTo(int wanted, int[] list, int place) {
    int furthest = (int) Math.min(list.length - 1L, (long) place + wanted - list[place]);
    if (list[furthest] <= wanted) {
      return list[furthest] == wanted ? furthest : list.length;
    }
    do {
      place++;
    } while (list[place] < wanted);
    return place;
  }

  public Coefficients withoutZeros() {
    int[] kept = new int[features.length];
    double[] moved = values.clone();
    int count = 0;
    for (int j = 0; j < features.length; j++) {
      if (values[j + 1] != 0) {
        kept[count++] = features[j];
        moved[count] = values[j + 1];
      }
    }
    return new Coefficients(Arrays.copyOf(kept, count), Arrays.copyOf(moved, count + 1));
  }

  public int nonZeros() {
    return (int) Arrays.stream(values, 1, values.length).filter(value -> value != 0).count();
  }
}
