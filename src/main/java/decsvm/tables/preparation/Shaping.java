package decsvm.tables.preparation;

import java.io.Serializable;
import java.util.List;

/**
 * What preparation may do beyond filling gaps and encoding categories.
 *
 * @param curves whether a number may bend at a few knots
 * @param leastGapsMarked a column with this many gaps gets a feature for them
 * @param forFolds whether the model will be cross-validated, and so is not tied to one objective
 * @param caps whether numbers are clipped to limits near their column's bulk
 * @param interactions pairs of columns, as A:B, whose products are features too
 */
public record Shaping(
    boolean curves, long leastGapsMarked, boolean forFolds, boolean caps, List<String> interactions)
    implements Serializable {
  public static final Shaping PLAIN = new Shaping(false, Long.MAX_VALUE, false, false, List.of());

  /** Fewer gaps could say nothing, and would only add noise. */
  public static final int TELLING_GAPS = 5;

  /** The same, but that no rare category loses its feature. */
  Shaping withAllLevels() {
    return new Shaping(curves, leastGapsMarked, false, caps, interactions);
  }

  public Shaping interacting(List<String> pairs) {
    return new Shaping(curves, leastGapsMarked, forFolds, caps, pairs);
  }
}
