package decsvm.tables.preparation;

import decsvm.Words;
import decsvm.tables.readers.Cells;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A column in use, as a paper's first table describes it.
 *
 * @param values the mean and the standard deviation, or the commonest categories with their shares
 */
public record ColumnSummary(
    String name, long present, long gaps, String values, double mean, double deviation) {
  private static final int CATEGORIES_SHOWN = 6;

  public static List<ColumnSummary> of(Preparation preparation, Profile profile) {
    Set<String> used =
        preparation.features().stream()
            .map(Preparation.Feature::column)
            .collect(Collectors.toSet());
    return IntStream.range(0, profile.uses.length)
        .filter(at -> used.contains(profile.columns.get(at)))
        .mapToObj(
            at -> {
              ColumnTally tally = profile.total(at);
              boolean numeric = tally.others == 0;
              return new ColumnSummary(
                  profile.columns.get(at),
                  tally.present(),
                  tally.gaps,
                  numeric
                      ? Words.format("%.4g (SD %.3g)", tally.mean(), tally.deviation())
                      : shares(tally),
                  numeric ? tally.mean() : 0,
                  numeric ? tally.deviation() : 0);
            })
        .toList();
  }

  private static String shares(ColumnTally tally) {
    List<Values.Value> values = tally.words.sorted(Cells::codeKey);
    return values.stream()
            .sorted(Comparator.comparingLong(value -> -value.count()))
            .limit(CATEGORIES_SHOWN)
            .map(
                value ->
                    Words.format("%s %.0f%%", value.word(), 100.0 * value.count() / tally.others))
            .collect(Collectors.joining(", "))
        + (values.size() > CATEGORIES_SHOWN
            ? " and " + (values.size() - CATEGORIES_SHOWN) + " more"
            : "");
  }
}
