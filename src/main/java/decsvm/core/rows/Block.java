package decsvm.core.rows;

import decsvm.core.linalg.Moments;
import java.io.Serializable;

/**
 * Some rows, stored by column so that a pass over a few features reads only those. A feature's
 * column sits in a slot; a sparse block has no slot for a feature that is zero throughout.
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

  double dot(int slot, double[] perRow);

  /** perRow += factor times the column. */
  void addTo(int slot, double factor, double[] perRow);

  double squaredNorm(int slot);

  /**
   * The chosen rows of these features, each row times its factor; feature j lands in slot j. A
   * column with no gaps has {@code centre[j]} subtracted, which keeps digits when a mean dwarfs its
   * spread, and {@code centre[j]} is then set to zero.
   */
  Block select(int[] features, double[] centre, int[] chosenRows, double[] factors);

  /** Adds X'X over the slots to a square row-major matrix; only its upper triangle is whole. */
  void addGram(double[] gram);

  /** Adds each column's moments under two sets of row weights, in one pass. */
  void addMoments(double[] firstWeights, Moments first, double[] secondWeights, Moments second);

  /**
   * For each lane: perRow += the columns in these slots, each times the lane's factor.
   *
   * @param factors by lane, with one entry before those of the slots, which is not read
   */
  default void addTo(int[] slots, double[][] factors, double[][] perRow) {
    for (int j = 0; j < slots.length; j++) {
      for (int lane = 0; lane < factors.length && slots[j] != ABSENT; lane++) {
        if (factors[lane][j + 1] != 0) {
          addTo(slots[j], factors[lane][j + 1], perRow[lane]);
        }
      }
    }
  }

  /** For each lane, sets all but the first of its sums to the dot products with these slots. */
  default void dots(int[] slots, double[][] perRow, double[][] sums) {
    for (int j = 0; j < slots.length; j++) {
      for (int lane = 0; lane < sums.length && slots[j] != ABSENT; lane++) {
        sums[lane][j + 1] = dot(slots[j], perRow[lane]);
      }
    }
  }

  /** A copy of the values that a column stores. All others are zero. */
  double[] stored(int slot);
}
