package decsvm.core.wire;

import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import decsvm.core.linalg.SmallestDistinct;
import decsvm.core.problem.Columns;
import decsvm.core.problem.SymmetricMatrix;

/** One vector of a query, and how it is added and encoded. */
public record SumVector(int length, Form form) {
  /** What its numbers are. A rough form crosses an edge in single precision. */
  public enum Form {
    SUM,
    ROUGH_SUM,
    /** Means of standardized values, which are near 1 and so fit a short word of fixed point. */
    MEAN,
    ROUGH_MEAN,
    /** The cells of {@link Moments}. */
    MOMENTS,
    /** The cells of {@link SmallestDistinct}. They cannot be masked, so sites leave them empty. */
    SMALLEST_DISTINCT
  }

  static SumVector matrix(Columns columns, Form form) {
    return new SumVector(SymmetricMatrix.packedLength(columns.size()), form);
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
