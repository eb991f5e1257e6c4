package decsvm.core.rows;

import decsvm.core.linalg.Moments;
import java.io.Serializable;

/**
 * Some rows. A feature's column has a slot; a sparse block has no slot for a feature that is zero
 * throughout.
 */
public interface Block extends Serializable {
  int ABSENT = -1;

  /** The most vectors that share one pass: a row's values for them fill a cache line. */
  int LANES = 8;

  int rows();

  int slotCount();

  int featureAt(int slot);

  /** The slot of each of these ascending features, or {@link #ABSENT}. */
  int[] slotsOf(int[] features);

  /**
   * The chosen rows of these features, each row times its factor; feature j lands in slot j. A
   * column with no gaps has {@code centre[j]} subtracted, which keeps digits when a mean dwarfs its
   * spread, and {@code centre[j]} is then set to zero.
   */
  ColumnBlock select(int[] features, double[] centre, int[] chosenRows, double[] factors);

  /** Adds each column's moments under two sets of row weights, in one pass. */
  void addMoments(double[] firstWeights, Moments first, double[] secondWeights, Moments second);

  /**
   * For each lane: perRow += the columns in these slots, each times the lane's factor.
   *
   * @param factors by lane, with one entry before those of the slots, which is not read
   */
  void addTo(int[] slots, double[][] factors, double[][] perRow);

  /**
   * For each lane, puts its dot products with these slots after the first of its sums, which are 0.
   */
  void dots(int[] slots, double[][] perRow, double[][] sums);

  /** A copy of the values that a column stores. All others are zero. */
  double[] stored(int slot);
}
