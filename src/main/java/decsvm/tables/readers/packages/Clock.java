package decsvm.tables.readers.packages;

import decsvm.Words;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/** How a package counts dates. */
public enum Clock {
  DAYS_FROM_1960,
  SECONDS_FROM_1960,
  MILLISECONDS_FROM_1960,
  WEEKS_FROM_1960,
  MONTHS_FROM_1960,
  QUARTERS_FROM_1960,
  HALF_YEARS_FROM_1960,
  SECONDS_FROM_1582;

  private static final LocalDateTime START_1960 = LocalDateTime.of(1960, 1, 1, 0, 0);
  private static final LocalDateTime GREGORIAN_START = LocalDateTime.of(1582, 10, 14, 0, 0);

  /** In ISO 8601, or as the bare count if no calendar reaches that far. */
  public String text(double count) {
    long whole = (long) Math.floor(count);
    try {
      LocalDateTime moment =
          switch (this) {
            case DAYS_FROM_1960 -> START_1960.plusDays(whole);
            case SECONDS_FROM_1960 -> START_1960.plusSeconds(whole);
            case MILLISECONDS_FROM_1960 -> START_1960.plus(Duration.ofMillis(whole));
            // Stata's year has 52 weeks, and the last is long.
            case WEEKS_FROM_1960 ->
                START_1960.plusYears(Math.floorDiv(whole, 52)).plusWeeks(Math.floorMod(whole, 52));
            case MONTHS_FROM_1960 -> START_1960.plusMonths(whole);
            case QUARTERS_FROM_1960 -> START_1960.plusMonths(Math.multiplyExact(3, whole));
            case HALF_YEARS_FROM_1960 -> START_1960.plusMonths(Math.multiplyExact(6, whole));
            case SECONDS_FROM_1582 -> GREGORIAN_START.plusSeconds(whole);
          };
      return moment.toString().replaceFirst("T00:00$", "");
    } catch (DateTimeException | ArithmeticException outOfRange) {
      return Words.number(count);
    }
  }

  static @Nullable Clock ofSas(String format) {
    return com.epam.parso.date.SasTemporalFormatter.isDateTimeFormat(format)
        ? SECONDS_FROM_1960
        : com.epam.parso.date.SasTemporalFormatter.isDateFormat(format) ? DAYS_FROM_1960 : null;
  }
}
