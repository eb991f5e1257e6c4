package decsvm.core.rows;

/** Rows that are stored by column, so that a pass over a few features reads only those. */
public interface ColumnBlock extends Block {
  double dot(int slot, double[] perRow);

  /** perRow += factor times the column. */
  void addTo(int slot, double factor, double[] perRow);

  double squaredNorm(int slot);

  /** Adds X'X over the slots to a square row-major matrix; only its upper triangle is whole. */
  void addGram(double[] gram);

  @Override
  default void addTo(int[] slots, double[][] factors, double[][] perRow) {
    for (int j = 0; j < slots.length; j++) {
      for (int lane = 0; lane < factors.length && slots[j] != ABSENT; lane++) {
        if (factors[lane][j + 1] != 0) {
          addTo(slots[j], factors[lane][j + 1], perRow[lane]);
        }
      }
    }
  }

  @Override
  default void dots(int[] slots, double[][] perRow, double[][] sums) {
    for (int j = 0; j < slots.length; j++) {
      for (int lane = 0; lane < sums.length && slots[j] != ABSENT; lane++) {
        sums[lane][j + 1] = dot(slots[j], perRow[lane]);
      }
    }
  }
}
