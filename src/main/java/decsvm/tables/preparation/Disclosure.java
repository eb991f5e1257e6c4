package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.tables.readers.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * All that a site tells the others in its own name: which columns it has, of what kind, and the
 * words that enough of its rows share. It holds no count and no sum.
 *
 * @param rowsAtLeast its rows, rounded down to 2 or 3 times a power of two
 * @param leastCount the fewest rows that it lets a sum be of
 */
public record Disclosure(
    String site, long rowsAtLeast, int leastCount, int vectorWidth, List<Column> columns) {
  /** What a column holds. */
  public enum Kind {
    EMPTY,
    NUMBERS,
    WORDS,
    DATES
  }

  /**
   * One column.
   *
   * @param role label, weight, group or feature
   */
  public record Column(String name, String role, Kind kind, List<String> words) {}

  public static Disclosure of(String site, Survey survey, int leastCount) {
    Profile profile = survey.profile();
    List<Column> columns = new ArrayList<>();
    for (int at = 0; at < profile.uses.length; at++) {
      Profile.Use use = profile.uses[at];
      ColumnTally tally = profile.total(at);
      if (use != Profile.Use.IGNORED) {
        columns.add(
            new Column(
                profile.columns.get(at),
                use.feeds() ? "feature" : Words.of(use),
                tally.present() == 0
                    ? Kind.EMPTY
                    : Planner.isDates(tally)
                        ? Kind.DATES
                        : tally.others > 0 ? Kind.WORDS : Kind.NUMBERS,
                tally.words.sorted(use == Profile.Use.LABEL ? Labels::key : Cells::codeKey).stream()
                    .filter(value -> value.count() >= leastCount)
                    .map(Values.Value::word)
                    .toList()));
      }
    }
    long step = Math.max(1, Long.highestOneBit(profile.rows) / 2);
    return new Disclosure(
        site, profile.rows / step * step, leastCount, profile.vectorWidth, columns);
  }

  Map<String, Column> byKey() {
    return columns.stream()
        .collect(
            Collectors.toMap(
                column -> Cells.key(column.name()), column -> column, (one, other) -> one));
  }

  void requireLike(Disclosure other) {
    Map<String, Column> own = byKey();
    for (Column column : other.columns) {
      Column same = own.get(Cells.key(column.name()));
      if (same == null || !same.role().equals(column.role())) {
        throw new BadInputException(
            site
                + " lacks the "
                + column.role()
                + " column "
                + Cells.quote(column.name())
                + ", which "
                + other.site
                + " has; add it there, or name it in --ignore");
      }
    }
  }
}
