package decsvm.tables.preparation;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Parts a column's numbers into their bulk and the far values, and sets limits near the bulk. */
final class Bulk {
  /** Limits are these quantiles, widened on both sides by a quarter of their distance. */
  private static final double TAIL = 0.025;

  private static final double WIDENING = 0.25;

  /** A gap of this many times the width of the rest is about 20 standard deviations. */
  private static final double FAR = 3;

  /** From this share of the rows, values reach past a quartile. */
  private static final double COMMON = 0.25;

  /** Far values are few, or else are at most this many codes. */
  private static final int MOST_CODES = 3;

  /** It takes this many numbers to show where the rest lie. */
  static final int WITNESSES = 5;

  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  final List<Histogram.Bin> bins;

  /** For each bin, the numbers before it. */
  private final long[] before;

  /** The bin with more than half of the numbers, or -1. */
  private final int usual;

  /** The bins of the bulk, both included. */
  int first;

  int last;

  Bulk(Histogram histogram) {
    this.bins = histogram.bins();
    this.before = new long[bins.size() + 1];
    Arrays.setAll(before, at -> at == 0 ? 0 : before[at - 1] + bins.get(at - 1).count);
    int median =
        (int) IntStream.range(0, bins.size()).filter(at -> 2 * before[at + 1] < count()).count();
    this.usual = !bins.isEmpty() && 2 * bins.get(median).count > count() ? median : -1;
    this.first = median;
    this.last = bins.isEmpty() ? -1 : median;
    // It grows from the median by the nearer side, so that codes at both ends are found.
    while (true) {
      double below =
          first == 0
              ? Double.NaN
              : unlessFar(bins.get(first).least - bins.get(first - 1).most, 0, first);
      double above =
          last == bins.size() - 1
              ? Double.NaN
              : unlessFar(bins.get(last + 1).least - bins.get(last).most, last + 1, bins.size());
      if (Double.isNaN(below) && Double.isNaN(above)) {
        return;
      }
      if (Double.isNaN(above) || below < above) {
        first--;
      } else {
        last++;
      }
    }
  }

  long count() {
    return before[bins.size()];
  }

  /** Of the bulk, less the value that most rows have. */
  private long inliersExcludingMode() {
    return before[last + 1] - before[first] - (usual < 0 ? 0 : bins.get(usual).count);
  }

  /** The gap, or NaN if it parts the bins from one to before another from the bulk. */
  private double unlessFar(double gap, int from, int to) {
    double width = bins.get(last).most - bins.get(first).least;
    long beyond = before[to] - before[from];
    boolean few =
        beyond <= TAIL * inliersExcludingMode()
            || (to - from <= MOST_CODES && 2 * beyond < count());
    // A value that a good part of the rows have is more likely a level, and must lie further out.
    double least = FAR * width * Math.max(1, beyond / (COMMON * count()));
    return few
            && width > 0
            && gap >= least
            && inliersExcludingMode() >= (long) WITNESSES * (to - from)
        ? Double.NaN
        : gap;
  }

  /**
   * The least and the greatest that a number is held to, or nothing for a constant or too few
   * numbers. A column that is mostly one value takes them from the rest.
   *
   * @param witnesses at least this many rows lie at or beyond each quantile that is used
   */
  double[] limits(long witnesses) {
    if (bins.isEmpty() || inliersExcludingMode() < 2 * witnesses) {
      return new double[0];
    }
    long rank = Math.max(witnesses, (long) Math.ceil(TAIL * inliersExcludingMode()));
    double low = bins.get(ranked(first, 1, rank)).least;
    double high = bins.get(ranked(last, -1, rank)).most;
    low = usual < 0 ? low : Math.min(low, bins.get(usual).least);
    high = usual < 0 ? high : Math.max(high, bins.get(usual).most);
    // Quantiles further in are widened more, to where they would reach in a normal column.
    double tail = Math.max(TAIL, (rank - 0.5) / inliersExcludingMode());
    double reach =
        (0.5 + WIDENING)
            * (high - low)
            * NORMAL.inverseCumulativeProbability(TAIL)
            / NORMAL.inverseCumulativeProbability(tail);
    return rounded((low + high) / 2 - reach, (low + high) / 2 + reach, 3);
  }

  /**
   * Those limits, so coarse that they are nobody's own number. They stop at 0 if no number is
   * negative.
   */
  double[] roundLimits(long witnesses) {
    double[] limits = limits(witnesses);
    return limits.length == 0
        ? limits
        : rounded(bins.get(first).least >= 0 ? Math.max(0, limits[0]) : limits[0], limits[1], 1);
  }

  private int ranked(int from, int step, long rank) {
    int at = from - step;
    for (long passed = 0; passed < rank; passed += at == usual ? 0 : bins.get(at).count) {
      at += step;
    }
    return at;
  }

  /** Outwards, to this many digits of their distance. */
  private static double[] rounded(double low, double high, int digits) {
    if (!(high > low && Double.isFinite(high - low))) {
      return new double[0];
    }
    int decimals = digits - 1 - (int) Math.floor(StrictMath.log10(high - low));
    return new double[] {
      BigDecimal.valueOf(low).setScale(decimals, RoundingMode.FLOOR).doubleValue(),
      BigDecimal.valueOf(high).setScale(decimals, RoundingMode.CEILING).doubleValue()
    };
  }

  /** Of the numbers once they are held to these limits. */
  double mean(double[] limits) {
    return bins.stream()
            .mapToDouble(
                bin -> Math.max(limits[0] * bin.count, Math.min(limits[1] * bin.count, bin.sum)))
            .sum()
        / count();
  }
}
