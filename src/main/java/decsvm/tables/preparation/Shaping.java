package decsvm.tables.preparation;

import decsvm.tables.readers.Cells;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What preparation may do beyond filling gaps and encoding categories.
 *
 * @param curves whether a number may bend at a few knots
 * @param leastGapsMarked a column with this many gaps gets a feature for them
 * @param dropsGaps whether a row with a missing value is left out
 * @param dropsRareLevels whether rare categories may go without a feature
 * @param references whether each text column's commonest category is its reference level
 * @param named the columns or features that the user kept in, or gave a sign
 * @param caps whether numbers are clipped to limits near their column's bulk
 * @param interactions pairs of columns, as A:B, whose products are features too
 */
public record Shaping(
    boolean curves,
    long leastGapsMarked,
    boolean dropsGaps,
    boolean dropsRareLevels,
    boolean references,
    List<String> named,
    boolean caps,
    List<String> interactions)
    implements Serializable {
  public static final Shaping PLAIN =
      new Shaping(false, Long.MAX_VALUE, false, false, false, List.of(), false, List.of());

  /** Fewer gaps could say nothing, and would only add noise. */
  public static final int TELLING_GAPS = 5;

  /** The same, but that no rare category loses its feature. */
  Shaping withAllLevels() {
    return new Shaping(
        curves, leastGapsMarked, dropsGaps, false, references, named, caps, interactions);
  }

  public Shaping interacting(List<String> pairs) {
    return new Shaping(
        curves, leastGapsMarked, dropsGaps, dropsRareLevels, references, named, caps, pairs);
  }

  boolean dropsRareLevelsOf(String column) {
    return dropsRareLevels
        && Stream.concat(named.stream(), interactions.stream())
            .flatMap(name -> Stream.concat(Stream.of(name), Stream.of(name.split("[:=]", -1))))
            .map(Cells::key)
            .noneMatch(Cells.key(column)::equals);
  }
}
