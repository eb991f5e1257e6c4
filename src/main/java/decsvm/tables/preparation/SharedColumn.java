package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.tables.readers.Cells;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One column at all sites, and its tally as a vector that adds. */
record SharedColumn(
    String name, int place, Disclosure.Kind kind, List<Values.Value> levels, SharedGrid grid) {
  // The entries of the vector. The counts of the codes 0 to 9 follow, and then those of the levels.
  private static final int GAPS = 0;
  private static final int NUMBERS = 1;
  private static final int SUM = 2;
  private static final int SQUARES = 3;
  private static final int OTHERS = 4;
  private static final int DATES = 5;
  private static final int REPEATS = 6;
  private static final int DIGITS = 7;
  private static final int LEVELS = DIGITS + ColumnTally.DIGITS;

  /** Past these, a square is too large or too small for the grid of the masked sums. */
  private static final double MOST_SQUARES = 1e32;

  private static final double LEAST_SQUARES = 1e-26;

  /**
   * @param place in this site's own table
   * @param told the column as each site has it
   */
  static SharedColumn of(int place, List<Disclosure.Column> told, int cells) {
    Values named = new Values();
    told.forEach(column -> column.words().forEach(named::add));
    return new SharedColumn(
        told.get(0).name(),
        place,
        Collections.max(told.stream().map(Disclosure.Column::kind).toList()),
        named.sorted(Cells::codeKey),
        SharedGrid.over(told.stream().map(Disclosure.Column::range).toList(), cells));
  }

  static void requireSummable(String name, ColumnTally own) {
    if (!(own.squares() < MOST_SQUARES) || (own.squares() > 0 && own.squares() < LEAST_SQUARES)) {
      throw new BadInputException(
          Words.format(
              "the column %s holds numbers so %s; give it other units at every site",
              Cells.quote(name),
              own.squares() < 1
                  ? "small that the sites' sums would lose them"
                  : "large that the sites' sums would overflow"));
    }
  }

  double[] vector(ColumnTally tally) {
    double[] vector = new double[LEVELS + levels.size()];
    // About the grid's centre, which keeps a small spread around a large mean.
    double mean = tally.numbers == 0 ? 0 : tally.mean() - grid.centre();
    vector[GAPS] = (double) tally.gaps;
    vector[NUMBERS] = (double) tally.numbers;
    vector[SUM] = tally.numbers * mean;
    vector[SQUARES] = tally.numbers == 0 ? 0 : tally.numbers * (tally.variance() + mean * mean);
    vector[OTHERS] = (double) tally.others;
    vector[DATES] = (double) tally.dates;
    vector[REPEATS] = tally.repeats ? 1 : 0;
    IntStream.range(0, ColumnTally.DIGITS)
        .forEach(digit -> vector[DIGITS + digit] = (double) tally.counts[digit]);
    Map<String, Long> counts =
        tally.words.sorted(Cells::codeKey).stream()
            .collect(Collectors.toMap(Values.Value::key, Values.Value::count));
    IntStream.range(0, levels.size())
        .forEach(
            at -> vector[LEVELS + at] = (double) counts.getOrDefault(levels.get(at).key(), 0L));
    return vector;
  }

  ColumnTally tally(double[] vector) {
    ColumnTally tally = new ColumnTally();
    if (vector[NUMBERS] > 0) {
      double mean = vector[SUM] / vector[NUMBERS];
      double variance = vector[SQUARES] / vector[NUMBERS] - mean * mean;
      // A constant's variance is what rounding left of its square.
      tally.addNumbers(
          (long) vector[NUMBERS],
          grid.centre() + mean,
          variance > 1e-14 * mean * mean ? variance : 0);
    }
    tally.gaps = (long) vector[GAPS];
    tally.others = (long) vector[OTHERS];
    tally.dates = (long) vector[DATES];
    tally.repeats = vector[REPEATS] > 0;
    Arrays.setAll(tally.counts, digit -> (long) vector[DIGITS + digit]);
    IntStream.range(0, levels.size())
        .filter(at -> vector[LEVELS + at] > 0)
        .forEach(at -> tally.words.add(levels.get(at).word(), (long) vector[LEVELS + at]));
    return tally;
  }
}
