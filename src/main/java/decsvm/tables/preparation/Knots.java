package decsvm.tables.preparation;

import decsvm.core.linalg.Dense;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Places a number's knots near its quartiles. They come from a histogram whose edges follow from
 * the mean and the spread, so that sites can sum it.
 *
 * @param edges ascending; bin i holds the numbers above edge i - 1, up to edge i
 */
record Knots(double[] edges) implements Serializable {
  private static final int STEPS = 27;
  private static final int HALVINGS = 8;

  /** Finest near the mean, and for a skewed column that cannot be negative, near zero. */
  static Knots around(ColumnTally tally) {
    double mean = tally.mean();
    double spread = tally.deviation();
    if (spread == 0) {
      return new Knots(new double[0]);
    }
    int decimals = 2 - (int) Math.floor(StrictMath.log10(spread));
    DoubleStream near =
        IntStream.rangeClosed(-STEPS, STEPS)
            .mapToDouble(step -> mean + spread * StrictMath.sinh(step / 4.0) / 100);
    DoubleStream low =
        IntStream.rangeClosed(1, mean > 0 && mean < spread ? HALVINGS : 0)
            .mapToDouble(step -> Math.scalb(mean, -step));
    return new Knots(
        DoubleStream.concat(near, low)
            .map(
                edge ->
                    new BigDecimal(edge).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue())
            .sorted()
            .distinct()
            .toArray());
  }

  int bin(double number) {
    int at = Arrays.binarySearch(edges, number + 0.0);
    return at >= 0 ? at : -at - 1;
  }

  /**
   * The quartiles of a column that is mostly one value are taken from the rest.
   *
   * @param least a bin with fewer rows counts as empty
   * @param allowed by edge
   */
  double[] choose(double[] counts, double least, IntPredicate allowed) {
    double[] rest = Arrays.stream(counts).map(count -> count < least ? 0 : count).toArray();
    int[] used = IntStream.range(0, rest.length).filter(bin -> rest[bin] > 0).toArray();
    if (used.length < 3) {
      return new double[0];
    }
    double all = Dense.sum(rest);
    Arrays.setAll(rest, bin -> rest[bin] > all / 2 ? 0 : rest[bin]);
    double total = Dense.sum(rest);
    Arrays.setAll(rest, bin -> bin == 0 ? rest[0] : rest[bin - 1] + rest[bin]);
    return IntStream.rangeClosed(1, 3)
        .map(
            quarter ->
                Arrays.stream(used)
                    .filter(bin -> rest[bin] >= total * quarter / 4)
                    .findFirst()
                    .orElse(used[used.length - 1]))
        // At the least value a knot would make a feature of next to no width, and a wild slope.
        .filter(bin -> bin > used[0] && bin < used[used.length - 1] && allowed.test(bin))
        .distinct()
        .mapToDouble(bin -> edges[bin])
        .toArray();
  }
}
