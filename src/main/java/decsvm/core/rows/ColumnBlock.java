package decsvm.core.rows;

/** Rows that are stored by column, so that a pass over a few features reads only those. */
public interface ColumnBlock extends Block {
  double dot(int slot, double[] perRow);

  /** perRow += factor times the column. */
  void addTo(int slot, double factor, double[] perRow);

  double squaredNorm(int slot);

  /** X'X over the slots. Only its upper triangle is whole. */
  double[][] gram();
}
