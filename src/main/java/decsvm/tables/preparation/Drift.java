package decsvm.tables.preparation;

import decsvm.Words;
import decsvm.tables.readers.Cells;
import java.io.Serializable;
import java.util.HashMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Finds the columns whose numbers, in rows to score, lie far from those of training. */
final class Drift implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Training had at most a twentieth of its numbers outside the limits of their bulk. */
  private static final double MOST_OUTSIDE = 0.25;

  /** In widths of the bulk. Few tails reach so far, and few samples span so little. */
  private static final double WILD = 10;

  private static final double NARROW = 0.02;
  private static final int ENOUGH_TO_SPAN = 30;

  private static final class Seen implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Zero is the same in any unit, so it is not counted unless it is outside. */
    long telling;

    long outside;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;

    Seen add(long moreTelling, long moreOutside, double low, double high) {
      telling += moreTelling;
      outside += moreOutside;
      least = Math.min(least, low);
      most = Math.max(most, high);
      return this;
    }
  }

  /** By the column's place among the preparation's. */
  private final HashMap<Integer, Seen> columns = new HashMap<>();

  private static double[] expected(Preparation.Feature feature) {
    return feature.bulk().length == 0 ? feature.range() : feature.bulk();
  }

  void add(int place, Preparation.Feature feature, double number) {
    double[] limits = expected(feature);
    if (limits.length > 0 && !feature.idLike()) {
      boolean outside = number < limits[0] || number > limits[1];
      columns
          .computeIfAbsent(place, unused -> new Seen())
          .add(outside || number != 0 ? 1 : 0, outside ? 1 : 0, number, number);
    }
  }

  void merge(Drift other) {
    other.columns.forEach(
        (place, seen) ->
            columns
                .computeIfAbsent(place, unused -> new Seen())
                .add(seen.telling, seen.outside, seen.least, seen.most));
  }

  void tell(Preparation preparation, Consumer<String> notes) {
    new TreeMap<>(columns)
        .forEach(
            (place, seen) -> {
              Preparation.Feature feature = preparation.features().get(place);
              double[] limits = expected(feature);
              double width = limits[1] - limits[0];
              boolean wild = Math.max(limits[0] - seen.least, seen.most - limits[1]) > WILD * width;
              boolean narrow =
                  seen.telling >= ENOUGH_TO_SPAN
                      && seen.most > seen.least
                      && seen.most - seen.least < NARROW * width;
              if (wild || narrow || seen.outside > MOST_OUTSIDE * seen.telling) {
                notes.accept(
                    "the column "
                        + Cells.quote(feature.column())
                        + " lies far from what training saw: it runs from "
                        + Words.number(seen.least)
                        + " to "
                        + Words.number(seen.most)
                        + ", with "
                        + Words.count(seen.outside, "cell")
                        + " outside training's usual "
                        + Words.number(limits[0])
                        + " to "
                        + Words.number(limits[1])
                        + (feature.range().length > 0 && seen.outside > 0
                            ? ", which are held to the model's limits"
                            : "")
                        + "; check its units and codes, which --mapping can convert");
              }
            });
  }
}
