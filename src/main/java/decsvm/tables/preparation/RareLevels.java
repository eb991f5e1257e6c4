package decsvm.tables.preparation;

import decsvm.tables.readers.Cells;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Finds the rare categories of a column that say no more of the label than chance would. Each would
 * be a feature that fits a few rows' noise, and hundreds of those force a penalty that is too
 * strong for the other columns.
 */
final class RareLevels {
  private static final int LEAST_RARE = 20;
  private static final double RARE_SHARE = 0.02;

  /** Together they stay if this share of their spread is real, by this many standard errors. */
  private static final double REAL_SHARE = 0.2;

  private static final double SURELY = 3;

  /** One alone stays past this deviance, which chance reaches about once in 20,000. */
  private static final double STANDS_OUT = 16;

  private RareLevels() {}

  static List<Values.Value> kept(
      List<Values.Value> values, Profile profile, int column, Labels labels) {
    double rows = values.stream().mapToDouble(Values.Value::count).sum();
    List<Values.Value> rare =
        values.stream().filter(value -> value.count() < RARE_SHARE * rows).toList();
    if (rare.size() < LEAST_RARE) {
      return values;
    }
    Map<String, Long> positives =
        ColumnTally.of(profile.ofClass(labels, true, column).values())
            .words
            .sorted(Cells::codeKey)
            .stream()
            .collect(Collectors.toMap(Values.Value::key, Values.Value::count));
    ToDoubleFunction<Values.Value> hits = value -> positives.getOrDefault(value.key(), 0L);
    double share =
        rare.stream().mapToDouble(hits).sum()
            / rare.stream().mapToDouble(Values.Value::count).sum();
    double pearson =
        rare.stream()
            .mapToDouble(
                value ->
                    Math.pow(hits.applyAsDouble(value) - share * value.count(), 2)
                        / (value.count() * share * (1 - share)))
            .sum();
    double variance =
        rare.stream()
            .mapToDouble(value -> 2 + (1 / (share * (1 - share)) - 6) / value.count())
            .sum();
    if (pearson - rare.size() > Math.max(REAL_SHARE * pearson, SURELY * Math.sqrt(variance))) {
      return values;
    }
    return values.stream()
        .filter(
            value ->
                value.count() >= RARE_SHARE * rows
                    || deviance(hits.applyAsDouble(value), share * value.count())
                            + deviance(
                                value.count() - hits.applyAsDouble(value),
                                (1 - share) * value.count())
                        > STANDS_OUT)
        .toList();
  }

  private static double deviance(double seen, double expected) {
    return seen == 0 ? 0 : 2 * seen * Math.log(seen / expected);
  }
}
