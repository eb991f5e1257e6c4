package decsvm.privacy;

import decsvm.core.problem.Columns;
import decsvm.core.rows.Example;
import decsvm.tables.preparation.Ranges;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The first release, and the coordinates that follow from it. Its centres and spreads are on the
 * data's scale.
 */
record Standardizer(
    Ranges ranges,
    double[] centre,
    double[] spread,
    double units,
    double countNoise,
    double positiveShare)
    implements Serializable {
  /** For each feature: whether its column is present, itself, and its square. */
  private static final int PARTS = 3;

  /** The count and the label are each worth a tenth of the features. */
  private static double countWeight(Ranges ranges) {
    return Math.max(1, Math.sqrt(ranges.size() / 10.0));
  }

  static Release release(Ranges ranges, double mu) {
    double weight = countWeight(ranges);
    long numbers = ranges.columns().stream().filter(Ranges.Span::isNumber).count();
    double length =
        Math.sqrt(2 * weight * weight + 1.25 * ranges.columns().size() + 0.25 * numbers);
    int size = 2 + PARTS * ranges.size();
    return new Release(
        Release.Kind.MOMENTS,
        mu,
        length,
        size,
        Release.meanOf(
            row -> {
              double[] vector = new double[size];
              vector[0] = weight;
              vector[1] = row.label() > 0 ? weight : -weight;
              for (Ranges.Span column : ranges.columns()) {
                boolean gap = Double.isNaN(row.values()[column.first()]);
                vector[2 + PARTS * column.first()] = gap ? -0.5 : 0.5;
                for (int j = column.first(); j < column.end(); j++) {
                  double value =
                      gap
                          ? 0
                          : column.isNumber() ? ranges.scaled(j, row.values()[j]) : row.values()[j];
                  vector[3 + PARTS * j] = value;
                  vector[4 + PARTS * j] = column.isNumber() ? value * value - 0.5 : 0;
                }
              }
              return vector;
            }));
  }

  static Standardizer of(Ranges ranges, Noisy moments) {
    double[] total = moments.total();
    double noise = moments.noise();
    double weight = countWeight(ranges);
    double units = Math.max(total[0] / weight, Math.max(2, noise / weight));
    double[] centre = new double[ranges.size()];
    double[] spread = new double[ranges.size()];
    for (Ranges.Span column : ranges.columns()) {
      // Most columns have no missing values, so a shortfall within the noise is taken for none.
      double gaps = units / 2 - total[2 + PARTS * column.first()];
      double present = gaps > 2 * noise ? Math.max(noise, units - gaps) : units;
      for (int j = column.first(); j < column.end(); j++) {
        double mean =
            Math.max(column.isNumber() ? -1 : 0, Math.min(1, total[3 + PARTS * j] / present));
        double variance =
            (column.isNumber() ? (total[4 + PARTS * j] + units / 2) / present : mean) - mean * mean;
        double deviation =
            Math.sqrt(Math.min(1, Math.max(variance * present / units, 2 * noise / units)));
        centre[j] = column.isNumber() ? ranges.middle(j) + ranges.half(j) * mean : mean;
        spread[j] = column.isNumber() ? ranges.half(j) * deviation : deviation;
      }
    }
    double least = Math.min(0.5, noise / weight / units);
    return new Standardizer(
        ranges,
        centre,
        spread,
        units,
        noise / weight,
        Math.max(least, Math.min(1 - least, (total[1] / weight / units + 1) / 2)));
  }

  /** 1, and then the features. A missing value is at the centre, also within a product. */
  double[] standardized(Example row) {
    double[] values = new double[centre.length];
    Arrays.setAll(
        values,
        j ->
            Double.isNaN(row.values()[j])
                ? centre[j]
                : Math.max(ranges.least()[j], Math.min(ranges.most()[j], row.values()[j])));
    int next = ranges.withoutSites() - ranges.products().size();
    for (int[] both : ranges.products()) {
      values[next++] = values[both[0]] * values[both[1]];
    }
    double[] z = new double[values.length + 1];
    Arrays.setAll(z, j -> j == 0 ? 1 : (values[j - 1] - centre[j - 1]) / spread[j - 1]);
    return z;
  }

  /** The same model on the data's scale, with the intercept first. */
  double[] original(double[] beta) {
    return new Columns(
            new int[centre.length], centre, Arrays.stream(spread).map(each -> 1 / each).toArray())
        .raw(beta);
  }
}
