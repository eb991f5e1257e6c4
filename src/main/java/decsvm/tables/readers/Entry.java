package decsvm.tables.readers;

import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/**
 * One row of a file, before any cell has a type.
 *
 * @param source the file's place in its table
 * @param line where the row starts, or its number in a file that has no lines
 * @param cells in the table's column order; none for a row of totals, which is left out
 * @param vector the features of a LIBSVM row or of a vector column, as long as they reach
 * @param numbers by column, those that stand in for their cells, and otherwise NaN; or none
 */
public record Entry(
    int source, long line, String[] cells, @Nullable Vector vector, double[] numbers)
    implements Serializable {
  private static final double[] NONE = {};

  public Entry(int source, long line, String[] cells, @Nullable Vector vector) {
    this(source, line, cells, vector, NONE);
  }

  /** NaN where the cell is no number, or was not parsed. */
  public double number(int column) {
    return column < numbers.length ? numbers[column] : Double.NaN;
  }

  static Entry totals(int source, long line) {
    return new Entry(source, line, new String[0], null);
  }

  public boolean isTotals() {
    return cells.length == 0;
  }
}
