package decsvm.core.rows;

/**
 * A sparse block against eight vectors at once. They are interleaved by row, so each stored value
 * is read once and meets all eight in one cache line.
 */
record SparseLanes(SparseBlock block) {
  /** Fewer vectors are quicker one by one. */
  static final int WORTHWHILE = 3;

  private static final int LANES = Block.LANES;

  void addTo(int[] slots, double[][] factors, double[][] perRow) {
    double[] woven = new double[block.rows() * LANES];
    double[] ofColumn = new double[LANES];
    for (int j = 0; j < slots.length; j++) {
      boolean used = false;
      for (int lane = 0; lane < factors.length; lane++) {
        ofColumn[lane] = factors[lane][j + 1];
        used |= ofColumn[lane] != 0;
      }
      if (used && slots[j] != Block.ABSENT) {
        addColumn(slots[j], ofColumn, woven);
      }
    }
    for (int lane = 0; lane < perRow.length; lane++) {
      unweave(woven, lane, perRow[lane]);
    }
  }

  private static void unweave(double[] woven, int lane, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += woven[i * LANES + lane];
    }
  }

  private static void weave(double[] perRow, int lane, double[] woven) {
    for (int i = 0; i < perRow.length; i++) {
      woven[i * LANES + lane] = perRow[i];
    }
  }

  private void addColumn(int slot, double[] factors, double[] woven) {
    double f0 = factors[0], f1 = factors[1], f2 = factors[2], f3 = factors[3];
    double f4 = factors[4], f5 = factors[5], f6 = factors[6], f7 = factors[7];
    char[] rowOf = block.rowOf();
    double[] values = block.values();
    for (int at = block.starts()[slot], end = block.starts()[slot + 1]; at < end; at++) {
      int to = rowOf[at] * LANES;
      double x = values[at];
      woven[to + 7] += f7 * x;
      woven[to] += f0 * x;
      woven[to + 1] += f1 * x;
      woven[to + 2] += f2 * x;
      woven[to + 3] += f3 * x;
      woven[to + 4] += f4 * x;
      woven[to + 5] += f5 * x;
      woven[to + 6] += f6 * x;
    }
  }

  void dots(int[] slots, double[][] perRow, double[][] sums) {
    double[] woven = new double[block.rows() * LANES];
    for (int lane = 0; lane < perRow.length; lane++) {
      weave(perRow[lane], lane, woven);
    }
    double[] ofColumn = new double[LANES];
    for (int j = 0; j < slots.length; j++) {
      if (slots[j] != Block.ABSENT) {
        dotColumn(slots[j], woven, ofColumn);
        for (int lane = 0; lane < sums.length; lane++) {
          sums[lane][j + 1] = ofColumn[lane];
        }
      }
    }
  }

  private void dotColumn(int slot, double[] woven, double[] sums) {
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
    char[] rowOf = block.rowOf();
    double[] values = block.values();
    for (int at = block.starts()[slot], end = block.starts()[slot + 1]; at < end; at++) {
      int from = rowOf[at] * LANES;
      double x = values[at];
      s7 += woven[from + 7] * x;
      s0 += woven[from] * x;
      s1 += woven[from + 1] * x;
      s2 += woven[from + 2] * x;
      s3 += woven[from + 3] * x;
      s4 += woven[from + 4] * x;
      s5 += woven[from + 5] * x;
      s6 += woven[from + 6] * x;
    }
    sums[0] = s0;
    sums[1] = s1;
    sums[2] = s2;
    sums[3] = s3;
    sums[4] = s4;
    sums[5] = s5;
    sums[6] = s6;
    sums[7] = s7;
  }
}
