package decsvm.tables.preparation;

import decsvm.Words;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * All that a site tells the others in its own name: which columns it has, of what kind, the words
 * that enough of its people share, and about where its numbers lie.
 *
 * @param peopleAtLeast its people, rounded down to 2 or 3 times a power of two.
 * @param leastCount the fewest people of a category that it names
 */
public record Disclosure(
    String site, long peopleAtLeast, int leastCount, int vectorWidth, List<Column> columns) {
  /** Of more columns than this, only those that name words are listed. */
  private static final int COLUMNS_LISTED = 200;

  /** What a column holds. Where sites differ, the latest of these stands. */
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
   * @param range round limits around its usual numbers; or for a label, the code of each word; or
   *     none
   */
  public record Column(String name, String role, Kind kind, List<String> words, double[] range) {}

  /** Of a private study, in which nothing is told of the rows. */
  public static Disclosure blank(String site) {
    return new Disclosure(site, 0, 0, 0, List.of());
  }

  public static Disclosure of(String site, Survey survey, int leastCount) {
    Profile profile = survey.profile();
    List<Column> columns = new ArrayList<>();
    for (int at = 0; at < profile.uses.length; at++) {
      Profile.Use use = profile.uses[at];
      ColumnTally tally = profile.total(at);
      // Whether an id repeats is each site's own matter.
      if (use != Profile.Use.IGNORED && (use != Profile.Use.GROUP || survey.statesGroup)) {
        columns.add(
            new Column(
                profile.columns.get(at),
                use.feeds() ? "feature" : Words.of(use),
                tally.present() == 0
                    ? Kind.EMPTY
                    : Planner.isDates(tally)
                        ? Kind.DATES
                        : tally.others > 0 ? Kind.WORDS : Kind.NUMBERS,
                named(survey, at, leastCount),
                use.feeds()
                    ? profile.bulk(at).roundLimits(survey.rowsOf(leastCount))
                    : use == Profile.Use.LABEL
                        ? named(survey, at, leastCount).stream()
                            .map(word -> profile.labelCodes.get(Labels.key(word)))
                            .takeWhile(Objects::nonNull)
                            .mapToDouble(code -> code)
                            .toArray()
                        : new double[0]));
      }
    }
    long step = Math.max(1, Long.highestOneBit(survey.people()) / 2);
    return new Disclosure(
        site, survey.people() / step * step, leastCount, profile.vectorWidth, columns);
  }

  /**
   * A site with one event must take part, so two labels, and those of --positive, are always named.
   */
  static List<String> named(Survey survey, int column, int leastCount) {
    boolean isLabel = survey.profile().uses[column] == Profile.Use.LABEL;
    List<Values.Value> values =
        survey.holders().words[column].sorted(isLabel ? Labels::key : Cells::codeKey);
    Set<String> positives = Labels.keysOf(survey.roles().positives());
    return values.stream()
        .filter(
            value ->
                value.count() >= leastCount
                    || (isLabel && (values.size() <= 2 || positives.contains(value.key()))))
        .map(Values.Value::word)
        .toList();
  }

  /** A line for each thing that it tells. */
  public String inWords() {
    return columns.isEmpty()
        ? "- nothing of its rows\n"
        : "- that it has at least "
            + peopleAtLeast
            + (columns.stream().anyMatch(column -> column.role().equals("group"))
                ? " people\n"
                : " rows\n")
            + columns.stream()
                .filter(column -> columns.size() <= COLUMNS_LISTED || !column.words().isEmpty())
                .map(
                    column ->
                        "- the "
                            + column.role()
                            + " column "
                            + Cells.quote(column.name())
                            + ": "
                            + Words.of(column.kind())
                            + (!column.role().equals("feature") || column.range().length == 0
                                ? ""
                                : ", mostly from "
                                    + Words.number(column.range()[0])
                                    + " to "
                                    + Words.number(column.range()[1]))
                            + (column.words().isEmpty()
                                ? ""
                                : column.words().stream()
                                    .map(Cells::quote)
                                    .collect(Collectors.joining(", ", ", among them ", "")))
                            + "\n")
                .collect(Collectors.joining())
            + (columns.size() <= COLUMNS_LISTED
                ? ""
                : "- the name and kind of each of its " + columns.size() + " columns\n");
  }

  static Names names(List<Disclosure> sites) {
    return new Names(
        sites.stream().map(site -> site.columns().stream().map(Column::name).toList()).toList());
  }

  Map<String, Column> byKey(Names names) {
    return columns.stream()
        .collect(
            Collectors.toMap(
                column -> names.key(column.name()), column -> column, (one, other) -> one));
  }
}
