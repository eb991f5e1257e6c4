package decsvm.tables.preparation;

import decsvm.core.linalg.Dense;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Places a number's knots near its quartiles. They come from a histogram whose edges are round
 * numbers within the limits of the bulk, so that sites can sum it, and no wild cell moves them.
 *
 * @param edges ascending; bin i holds the numbers above edge i - 1, up to edge i
 */
record Knots(double[] edges) implements Serializable {
  private static final int LEAST_BINS = 24;
  private static final int DECADES = 3;
  private static final List<Integer> ROUND = List.of(5, 2, 1);

  /** Evenly spaced, and finer towards zero, where a skewed column has most of its numbers. */
  static Knots within(double[] limits) {
    if (limits.length == 0) {
      return new Knots(new double[0]);
    }
    double widest = (limits[1] - limits[0]) / LEAST_BINS;
    int power = (int) Math.floor(StrictMath.log10(widest)) + 1;
    List<BigDecimal> steps =
        IntStream.rangeClosed(0, DECADES + 1)
            .boxed()
            .flatMap(
                down ->
                    ROUND.stream()
                        .map(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(power - down)))
            .filter(size -> size.doubleValue() <= widest)
            .toList();
    BigDecimal step = steps.get(0);
    BigDecimal start =
        BigDecimal.valueOf(limits[0]).divide(step, 0, RoundingMode.CEILING).multiply(step);
    return new Knots(
        Stream.concat(
                Stream.iterate(start, edge -> edge.add(step)).limit(3 * LEAST_BINS), steps.stream())
            .mapToDouble(BigDecimal::doubleValue)
            .filter(edge -> edge >= limits[0] && edge <= limits[1])
            .sorted()
            .distinct()
            .toArray());
  }

  int bin(double number) {
    int at = Arrays.binarySearch(edges, number + 0.0);
    return at >= 0 ? at : -at - 1;
  }

  /** The quartiles of a column that is mostly one value are taken from the rest. */
  double[] choose(double[] counts) {
    double[] rest = counts.clone();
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
        .filter(bin -> bin > used[0] && bin < used[used.length - 1])
        .distinct()
        .mapToDouble(bin -> edges[bin])
        .toArray();
  }
}
