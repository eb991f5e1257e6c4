package decsvm.core.wire;

import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import decsvm.core.linalg.SmallestDistinct;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Columns;
import decsvm.core.problem.SymmetricMatrix;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One vector of a query: how it is added and encoded, and how it may leave a site. */
public record SumVector(int length, Form form, Exposure exposure, Influence influence) {
  /** What its numbers are. A rough form crosses an edge in single precision. */
  public enum Form {
    SUM,
    ROUGH_SUM,
    /** Means of standardized values, which are near 1 and so fit a short word of fixed point. */
    MEAN,
    ROUGH_MEAN,
    /** The cells of {@link Moments}. */
    MOMENTS,
    /** The cells of {@link SmallestDistinct}. */
    SMALLEST_DISTINCT
  }

  /** What other sites may see of the total. */
  public enum Exposure {
    EXACT,
    NOISY,
    NOISY_COUNTS,
    /** It is zero there. */
    WITHHELD
  }

  /** By entry, about how far one row can move it. The noise is in proportion. */
  public interface Influence {
    IntToDoubleFunction of(RowSize row);
  }

  /** How large a site's rows are. */
  public interface RowSize {
    double weight();

    /** By coordinate, how many times a usual standardized value its farthest one is; at least 1. */
    double[] reach(Columns columns);

    default double weight(ClassWeights factors) {
      return Math.max(factors.negative(), factors.positive()) * weight();
    }
  }

  static SumVector exact(int length, Form form) {
    return new SumVector(length, form, Exposure.EXACT, row -> at -> 0);
  }

  static SumVector withheld(int length, Form form) {
    return new SumVector(length, form, Exposure.WITHHELD, row -> at -> 0);
  }

  static SumVector noisy(int length, Form form, Influence influence) {
    return new SumVector(length, form, Exposure.NOISY, influence);
  }

  /** The upper triangle, by rows, of a sum of the rows' outer products, each times about this. */
  static SumVector noisyMatrix(Columns columns, Form form, ToDoubleFunction<RowSize> factor) {
    return noisy(
        SymmetricMatrix.packedLength(columns.size()),
        form,
        row -> {
          double[] reach = row.reach(columns);
          double unit = factor.applyAsDouble(row);
          double[] sizes =
              IntStream.range(0, reach.length)
                  .boxed()
                  .flatMapToDouble(
                      a -> Arrays.stream(reach, a, reach.length).map(b -> unit * reach[a] * b))
                  .toArray();
          return at -> sizes[at];
        });
  }

  boolean isRough() {
    return form == Form.ROUGH_SUM || form == Form.ROUGH_MEAN;
  }

  void merge(double[] sum, double[] other) {
    switch (form) {
      case MOMENTS -> new Moments(sum).merge(new Moments(other), 1);
      case SMALLEST_DISTINCT -> new SmallestDistinct(sum).add(new SmallestDistinct(other).values());
      case SUM, ROUGH_SUM, MEAN, ROUGH_MEAN -> Dense.axpy(1, other, sum);
    }
  }
}
