package decsvm.sites;

import decsvm.core.linalg.Moments;
import decsvm.core.wire.Query;
import decsvm.core.wire.SumVector;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** How the vectors of a query lie in a {@link FixedPointBuffer}. */
final class Layout {
  private static final MathContext DIGITS = new MathContext(80);

  /** Below this a sum of squares is the grid's rounding, or a double's in each site's mean. */
  private static final double ROUNDING = 1e-36;

  private static final double RELATIVE_ROUNDING = 1e-30;

  private Layout() {}

  private static FixedPointBuffer.Grid grid(SumVector.Form form) {
    return switch (form) {
      case SUM, MOMENTS -> FixedPointBuffer.Grid.WIDE;
      case ROUGH_SUM -> FixedPointBuffer.Grid.BROAD;
      case MEAN -> FixedPointBuffer.Grid.MEDIUM;
      case ROUGH_MEAN -> FixedPointBuffer.Grid.NARROW;
      case SMALLEST_DISTINCT -> throw new IllegalStateException("a set cannot be masked");
    };
  }

  /** How many numbers of a query leave. */
  static long numbers(Query query) {
    return query.parts().stream()
        .filter(part -> part.form() != SumVector.Form.SMALLEST_DISTINCT)
        .mapToLong(SumVector::length)
        .sum();
  }

  static void write(Query query, double[][] term, FixedPointBuffer.Writer buffer) {
    eachSent(
        query,
        term,
        buffer::put,
        (moments, j) -> {
          // Means and variances do not add, but the sums behind them do, if no digit is lost.
          BigDecimal mean = new BigDecimal(moments.storedMean(j));
          BigDecimal weight = new BigDecimal(moments.storedWeight(j));
          buffer.putExact(weight);
          buffer.putExact(weight.multiply(mean));
          buffer.putExact(
              weight.multiply(mean).multiply(mean).add(new BigDecimal(moments.storedSquares(j))));
        });
  }

  static double[][] read(Query query, FixedPointBuffer.Reader buffer) {
    double[][] total = query.empty();
    eachSent(
        query,
        total,
        buffer::get,
        (moments, j) -> {
          BigDecimal weight = buffer.getExact();
          BigDecimal sum = buffer.getExact();
          BigDecimal squares = buffer.getExact();
          if (weight.signum() > 0) {
            BigDecimal mean = sum.divide(weight, DIGITS);
            double spread = squares.subtract(sum.multiply(mean)).doubleValue();
            moments.add(
                j,
                weight.doubleValue(),
                mean.doubleValue(),
                spread > ROUNDING + RELATIVE_ROUNDING * squares.doubleValue() ? spread : 0);
          }
        });
    return total;
  }

  private static void eachSent(
      Query query,
      double[][] vectors,
      BiConsumer<FixedPointBuffer.Grid, double[]> plain,
      ObjIntConsumer<Moments> ofFeature) {
    List<SumVector> parts = query.parts();
    for (int at = 0; at < vectors.length; at++) {
      double[] vector = vectors[at];
      if (parts.get(at).form() == SumVector.Form.SMALLEST_DISTINCT) {
        Arrays.fill(vector, 0);
      } else if (parts.get(at).form() == SumVector.Form.MOMENTS) {
        IntStream.range(0, vector.length / Moments.CELLS)
            .forEach(j -> ofFeature.accept(new Moments(vector), j));
      } else {
        plain.accept(grid(parts.get(at).form()), vector);
      }
    }
  }
}
