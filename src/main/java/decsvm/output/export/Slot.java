package decsvm.output.export;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a feature vector, as a function of one raw column: {@code offset + slope * base(x)},
 * where x is the cell's number, or its place among the levels.
 *
 * @param name for a reader
 * @param base null where it is x itself
 */
public record Slot(
    String name, Source source, @Nullable DoubleUnaryOperator base, double slope, double offset) {
  /**
   * How a column's cells give x, which is NaN where the pipeline gives no score.
   *
   * @param levels empty for a column of numbers
   * @param marker a number that stands for a gap, or NaN
   * @param splits a Bucketizer's, whose buckets are then the levels; or none
   */
  public record Source(
      String column,
      List<String> levels,
      double gap,
      double unlisted,
      double marker,
      List<Double> splits) {
    Source(String column, List<String> levels, double gap, double unlisted, double marker) {
      this(column, levels, gap, unlisted, marker, List.of());
    }

    static Source ofNumbers(String column, double gap, double marker) {
      return new Source(column, List.of(), gap, Double.NaN, marker);
    }
  }

  static Slot of(Source source) {
    return new Slot(source.column(), source, null, 1, 0);
  }

  /** Less the offset. */
  double at(double x) {
    return Double.isNaN(x) ? x : slope * (base == null ? x : base.applyAsDouble(x));
  }

  Slot scaled(double factor, double shift) {
    return new Slot(name, source, base, factor * slope, factor * offset + shift);
  }
}
