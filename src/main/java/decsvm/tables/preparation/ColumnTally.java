package decsvm.tables.preparation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sums and counts of one column over some rows. Two tallies merge. */
final class ColumnTally implements Serializable {
  private static final long serialVersionUID = 1L;

  static final int DIGITS = 10;
  private static final int ID_SAMPLE = 500;

  final Values words = new Values();
  long gaps;
  long numbers;
  long others;
  long dates;

  /** The sums are taken about the first number, which keeps a small spread around a large mean. */
  private double origin;

  private double sum;
  private double squares;

  /** How often each of the codes 0 to 9 occurs. */
  final long[] counts = new long[DIGITS];

  double least = Double.POSITIVE_INFINITY;
  double most = Double.NEGATIVE_INFINITY;
  @Nullable String firstOther;

  /** How many of the numbers were written as a limit, and how many of the gaps as an error. */
  long limits;

  long errors;

  /** Whether a number is not whole, or came twice in one piece of a file. */
  boolean repeats;

  private final transient Set<Double> distinct = new HashSet<>();

  void addNumber(double value) {

    addNumbers(1, value, 0);
    least = Math.min(least, value);
    most = Math.max(most, value);
    if (Dates.isDate(value)) {
      dates++;
    } else if (value >= 0 && value < DIGITS && value == (int) value) {
      counts[(int) value]++;
    }
    if (!repeats) {
      repeats = value != Math.rint(value) || distinct.contains(value);
      if (distinct.size() < ID_SAMPLE) {
        distinct.add(value);
      }
    }
  }

  void addNumbers(long count, double mean, double variance) {
    origin = numbers == 0 ? mean : origin;
    numbers += count;
    sum += count * (mean - origin);
    squares += count * (variance + (mean - origin) * (mean - origin));
  }

  ColumnTally merge(ColumnTally other) {
    words.merge(other.words);
    gaps += other.gaps;
    limits += other.limits;
    errors += other.errors;

    if (other.numbers > 0) {
      addNumbers(other.numbers, other.mean(), other.variance());
    }
    others += other.others;
    dates += other.dates;

    Arrays.setAll(counts, at -> counts[at] + other.counts[at]);
    least = Math.min(least, other.least);
    most = Math.max(most, other.most);
    firstOther = firstOther != null ? firstOther : other.firstOther;
    // Each site may well number its rows from 1, so only repeats within a piece count.
    repeats |= other.repeats;
    return this;
  }

  static ColumnTally of(Collection<ColumnTally> parts) {
    ColumnTally whole = new ColumnTally();
    parts.forEach(whole::merge);
    return whole;
  }

  long present() {
    return numbers + others;
  }

  double mean() {
    return origin + sum / numbers;
  }

  double variance() {
    return Math.max(0, (squares - sum * sum / numbers) / numbers);
  }

  /** The sum of the numbers' squares. */
  double squares() {
    return numbers == 0 ? 0 : numbers * (variance() + mean() * mean());
  }

  /** Exactly 0 for a constant, whatever rounding left in the sums. */
  double deviation() {
    return variance() > 1e-26 * mean() * mean() ? Math.sqrt(variance()) : 0;
  }

  /** The codes in use if all numbers are among 0 to 9, and otherwise none. */
  Set<Integer> digits() {
    return Arrays.stream(counts).sum() < numbers
        ? Set.of()
        : IntStream.range(0, DIGITS)
            .filter(digit -> counts[digit] > 0)
            .boxed()
            .collect(Collectors.toCollection(TreeSet::new));
  }
}
