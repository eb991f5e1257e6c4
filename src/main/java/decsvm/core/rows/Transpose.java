package decsvm.core.rows;

import java.util.List;

/** Turns rows into blocks, which hold columns unless the rows are dense and wide. */
final class Transpose {

  private Transpose() {}

  static Block dense(List<Example> rows, int width) {
    if (width >= DenseRows.LEAST_WIDTH) {
      return new DenseRows(rows.stream().map(Example::cells).toArray(double[][]::new));
    }
    double[][] columns = new double[width][rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      double[] cells = rows.get(i).cells();
      for (int j = 0; j < width; j++) {
        columns[j][i] = cells[j];
      }
    }
    return new DenseBlock(rows.size(), columns);
  }

  static Block sparse(List<Example> rows, int width) {
    int[] next = new int[width];
    int slots = 0;
    for (Example row : rows) {
      int[] indices = row.indices();
      double[] values = row.values();
      for (int at = 0; at < values.length; at++) {
        if (values[at] != 0) {
          slots += next[indices == null ? at : indices[at]]++ == 0 ? 1 : 0;
        }
      }
    }
    int[] features = new int[slots];
    int[] starts = new int[slots + 1];
    for (int j = 0, slot = 0; j < width; j++) {
      if (next[j] > 0) {
        features[slot] = j;
        starts[slot + 1] = starts[slot] + next[j];
        next[j] = starts[slot++];
      }
    }
    char[] rowOf = new char[starts[slots]];
    double[] columns = new double[starts[slots]];
    for (int i = 0; i < rows.size(); i++) {
      int[] indices = rows.get(i).indices();
      double[] values = rows.get(i).values();
      for (int at = 0; at < values.length; at++) {
        if (values[at] != 0) {
          int to = next[indices == null ? at : indices[at]]++;
          rowOf[to] = (char) i;
          columns[to] = values[at];
        }
      }
    }
    return new SparseBlock(rows.size(), features, starts, rowOf, columns);
  }
}
