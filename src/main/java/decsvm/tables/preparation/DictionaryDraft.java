package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.tables.readers.Cells;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/**
 * A dictionary from a table's own rows, for a person to review. It holds no single person's value.
 */
public record DictionaryDraft(Survey survey, Consumer<String> notes) {
  /** A category is listed, and a limit is set, only on this many people. */
  private static final int LEAST_PEOPLE = 10;

  /** The header, and a line for the label and each column. */
  public List<List<String>> lines() {
    Profile profile = survey.profile();

    List<List<String>> lines = new ArrayList<>(List.of(List.of("column", "min", "max", "values")));
    for (int at = 0; at < profile.uses.length; at++) {
      ColumnTally tally = profile.total(at);
      String name = profile.columns.get(at);
      if (profile.uses[at] == Profile.Use.LABEL) {
        lines.add(List.of(name, "", "", joined(name, Disclosure.named(survey, at, LEAST_PEOPLE))));
      } else if (profile.uses[at].feeds()) {
        double[] range = range(at, tally);
        List<String> words = common(at);
        String why =
            Planner.isDates(tally)
                ? "it holds dates or times"
                : Planner.isId(name, tally)
                    ? "it looks like an id"
                    : (tally.others > 0 ? words.size() : range.length) < 2
                        ? "too few people have more than one value"
                        : "";
        if (!why.isEmpty()) {
          notes.accept("the column " + Cells.quote(name) + " is left out: " + why);
        } else {
          lines.add(
              tally.others > 0
                  ? List.of(name, "", "", joined(name, words))
                  : List.of(name, Words.number(range[0]), Words.number(range[1]), ""));
        }
      }
    }
    return lines;
  }

  /** Small codes keep their own least and greatest, among those that many people have. */
  private double[] range(int column, ColumnTally tally) {
    long witnesses = survey.rowsOf(LEAST_PEOPLE);
    int[] codes =
        tally.digits().stream()
            .filter(code -> tally.counts[code] >= witnesses)
            .mapToInt(Integer::intValue)
            .toArray();
    return tally.digits().isEmpty()
        ? survey.profile().bulk(column).roundLimits(witnesses)
        : codes.length < 2 ? new double[0] : new double[] {codes[0], codes[codes.length - 1]};
  }

  /** The commonest first, since that is the reference level. */
  private List<String> common(int column) {
    return survey.holders().words[column].sorted(Cells::codeKey).stream()
        .filter(value -> value.count() >= LEAST_PEOPLE)
        .sorted(Comparator.comparingLong(value -> -value.count()))
        .map(Values.Value::word)
        .toList();
  }

  private static String joined(String column, List<String> words) {
    if (words.stream().anyMatch(word -> word.contains("|"))) {
      throw new BadInputException(
          "a value of "
              + Cells.quote(column)
              + " holds a |, which a dictionary cannot list; recode it, or name the column in"
              + " --ignore");
    }
    return String.join("|", words);
  }
}
