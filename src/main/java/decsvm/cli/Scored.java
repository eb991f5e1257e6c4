package decsvm.cli;

import decsvm.BadInputException;
import decsvm.core.graph.Network;
import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import decsvm.metrics.Figures;
import decsvm.metrics.Margins;
import decsvm.metrics.Quality;
import decsvm.metrics.Sigmoid;
import decsvm.ml.Hyperplane;
import decsvm.store.Fold;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A model's results on labelled rows.
 *
 * @param subgroups by the value of a column, in order
 */
record Scored(Quality all, Map<String, Figures> subgroups) {
  private static final int MOST_SUBGROUPS = 1000;

  /** The figures of some rows. Two of these merge. */
  private static final class Tally implements Serializable {
    private static final long serialVersionUID = 1L;
    final Margins all;
    final HashMap<String, Margins> byKey = new HashMap<>();
    final HashMap<String, String> spellings = new HashMap<>();
    final Encoder.Counts counts = new Encoder.Counts();
    // With three or more classes.
    final double[][] confusion;
    double loss;
    long rows;

    Tally(int classes, double threshold) {
      all = new Margins(threshold);
      confusion = new double[classes][classes];
    }

    void addClass(Hyperplane model, double[] scores, Example row) {
      int own = (int) row.label();
      confusion[own][Hyperplane.predicted(scores, 0)] += row.weight();
      loss -=
          row.weight() * Math.log(Math.max(Double.MIN_NORMAL, model.probabilities(scores)[own]));
    }

    Tally merge(Tally other) {
      all.merge(other.all);
      counts.merge(other.counts);
      other.byKey.forEach((key, margins) -> byKey.merge(key, margins, Margins::merge));
      other.spellings.forEach(spellings::putIfAbsent);
      IntStream.range(0, confusion.length)
          .forEach(at -> Dense.axpy(1, other.confusion[at], confusion[at]));
      loss += other.loss;
      rows += other.rows;
      return requireFew();
    }

    Margins subgroup(String value, double threshold) {
      String key = Cells.codeKey(value);
      spellings.putIfAbsent(key, value);
      return requireFew().byKey.computeIfAbsent(key, unused -> new Margins(threshold));
    }

    Tally requireFew() {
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
    RowScorer model = input.scorer();
    model.warnOfUnknownSites(input.table(), session);
    Gaps gaps = saved.preparation().gaps();
    Encoder encoder = input.encoder();
    int classes = saved.model().numClasses();
    Tally whole =
        new Fold<Iterator<Entry>, Tally>(
                () -> new Tally(classes, threshold),
                (tally, entries) ->
                    encoder
                        .encode(entries, tally.counts)
                        .forEachRemaining(
                            row -> {
                              Example example = row.example();
                              if (example.weight() == 0) {
                                return;
                              }
                              tally.rows++;
                              double[] scores = model.scores(row);
                              if (scores.length > 1) {
                                tally.addClass(model.model(), scores, example);
                                return;
                              }
                              long person = person(row, group, gaps);
                              tally.all.add(
                                  scores[0], example.label() > 0, example.weight(), person);
                              if (by >= 0) {
                                String cell = row.entry().cells()[by];
                                tally
                                    .subgroup(
                                        gaps.has(cell) ? "(missing)" : Cells.tidy(cell), threshold)
                                    .add(scores[0], example.label() > 0, example.weight(), person);
                              }
                            }),
                Tally::merge)
            .byTree(input.table().rows().mapPartitions(entries -> List.of(entries).iterator()));
    whole.counts.tell(saved.preparation(), session::warn);
    if (whole.rows == 0) {
      throw new BadInputException("the data to evaluate has no rows with a label");
    }
    Sigmoid sigmoid = saved.model().hyperplane().sigmoid();
    Map<String, Figures> subgroups = new TreeMap<>(Network.nameOrder());
    whole.byKey.forEach(
        (key, margins) ->
            subgroups.put(
                whole.spellings.getOrDefault(key, key), Figures.of(margins.quality(sigmoid))));
    return new Scored(
        classes > 2
            ? Quality.ofClasses(
                whole.rows,
                whole.confusion,
                whole.loss / Arrays.stream(whole.confusion).mapToDouble(Dense::sum).sum())
            : whole.all.quality(sigmoid),
        subgroups);
  }
}
