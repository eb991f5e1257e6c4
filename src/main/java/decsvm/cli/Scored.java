package decsvm.cli;

import decsvm.BadInputException;
import decsvm.core.graph.Network;
import decsvm.core.rows.Example;
import decsvm.metrics.Figures;
import decsvm.metrics.Margins;
import decsvm.metrics.Quality;
import decsvm.metrics.Sigmoid;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Gaps;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * A model's results on labelled rows.
 *
 * @param subgroups by the value of a column, in order
 */
record Scored(Quality all, Map<String, Figures> subgroups) {
  private static final int MOST_SUBGROUPS = 1000;

  /** Two of these merge. */
  private record Part(Margins all, Map<String, Margins> byKey, Map<String, String> spellings)
      implements Serializable {
    Part merge(Part other) {
      all.merge(other.all);
      other.byKey.forEach((key, margins) -> byKey.merge(key, margins, Margins::merge));
      other.spellings.forEach(spellings::putIfAbsent);
      return requireFew();
    }

    Margins subgroup(String value, double threshold) {
      String key = Cells.codeKey(value);
      spellings.putIfAbsent(key, value);
      return requireFew().byKey.computeIfAbsent(key, unused -> new Margins(threshold));
    }

    Part requireFew() {
      if (byKey.size() > MOST_SUBGROUPS) {
        throw new BadInputException(
            "--by names a column with more than " + MOST_SUBGROUPS + " values; group them first");
      }
      return this;
    }
  }

  static long person(Encoder.Encoded row, int group, Gaps gaps) {
    return group < 0 || gaps.has(row.entry().cells()[group])
        ? Example.ALONE
        : row.example().in(Cells.codeKey(row.entry().cells()[group])).group();
  }

  /**
   * @param by the column of the subgroups, or -1
   * @param group the column that names each row's person, or -1
   */
  static Scored of(
      SavedModel saved,
      SavedModel.Input input,
      double threshold,
      int by,
      int group,
      Session session) {
    RowMargins model = input.margins();
    model.warnOfUnknownSites(input.table(), session);
    Gaps gaps = saved.preparation().gaps();
    Part whole =
        new LabelledRows(input, saved.preparation(), session)
            .sum(
                () -> new Part(new Margins(threshold), new HashMap<>(), new HashMap<>()),
                (part, row) -> {
                  double margin = model.margin(row);
                  boolean positive = row.example().label() > 0;
                  long person = person(row, group, gaps);
                  part.all().add(margin, positive, row.example().weight(), person);
                  if (by >= 0) {
                    String cell = row.entry().cells()[by];
                    part.subgroup(gaps.has(cell) ? "(missing)" : Cells.tidy(cell), threshold)
                        .add(margin, positive, row.example().weight(), person);
                  }
                },
                Part::merge);
    Sigmoid sigmoid = saved.model().hyperplane().sigmoid();
    Map<String, Figures> subgroups = new TreeMap<>(Network.nameOrder());
    whole
        .byKey()
        .forEach(
            (key, margins) ->
                subgroups.put(
                    whole.spellings().getOrDefault(key, key),
                    Figures.of(margins.quality(sigmoid))));
    return new Scored(whole.all().quality(sigmoid), subgroups);
  }
}
