package decsvm.tables.preparation;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Cells that all sites count a column's numbers in, so that their histograms add. They are even
 * over the range that the sites have told, and widen outside it.
 */
record SharedGrid(double low, double step, int inner) implements Serializable {
  /** On each side. Each is twice as wide as the one before. */
  private static final int OUTER = 48;

  /** A cell's mean is rounded to these, which gives back a number that all its rows share. */
  private static final MathContext DIGITS = new MathContext(11);

  static SharedGrid over(List<double[]> ranges, int inner) {
    DoubleSummaryStatistics ends =
        ranges.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
    double low = ends.getCount() == 0 ? -1 : ends.getMin();
    double high = ends.getCount() == 0 ? 1 : ends.getMax();
    // The last inner cell begins at the high end.
    return new SharedGrid(low, (high - low) / (inner - 1), inner);
  }

  double centre() {
    return low + step * inner / 2;
  }

  int cells() {
    return inner + 2 * OUTER;
  }

  /** Counts the number, and in an inner cell adds where it lies there, from 0 to 1. */
  void add(double number, double[] counts, double[] offsets) {
    double place = (number - low) / step;
    if (place >= 0 && place < inner) {
      counts[OUTER + (int) place]++;
      offsets[(int) place] += place - (int) place;
    } else {
      int out = Math.min(OUTER - 1, Math.getExponent(1 + (place < 0 ? -place : place - inner)));
      counts[place < 0 ? OUTER - 1 - out : OUTER + inner + out]++;
    }
  }

  /** Each cell's numbers count as their mean, or outside the range as the cell's middle. */
  void addTo(Histogram histogram, double[] counts, double[] offsets) {
    for (int cell = 0; cell < cells(); cell++) {
      if (counts[cell] > 0) {
        int within = cell - OUTER;
        double place =
            within < 0
                ? 1 - Math.scalb(1.5, -within - 1)
                : within >= inner
                    ? inner - 1 + Math.scalb(1.5, within - inner)
                    : within + offsets[within] / counts[cell];
        double number = rounded(low + step * place);
        histogram.add(number, number, number * counts[cell], (long) counts[cell]);
      }
    }
  }

  private double rounded(double number) {
    BigDecimal size = new BigDecimal(Math.abs(number) + step * inner).round(DIGITS);
    return new BigDecimal(number)
        .setScale(DIGITS.getPrecision() - size.precision() + size.scale(), RoundingMode.HALF_EVEN)
        .doubleValue();
  }
}
