package decsvm.internals;

import decsvm.core.rows.Arrival;
import decsvm.core.rows.Example;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * Reads Spark's internal rows, because making a Row and a Vector of each would take longer than a
 * fit.
 */
public final class StoredRows {
  // The fields of a stored ML vector.
  private static final int VECTOR_FIELDS = 4;
  private static final int IS_DENSE = 0;
  private static final int SIZE = 1;
  private static final int INDICES = 2;
  private static final int VALUES = 3;

  private StoredRows() {}

  /**
   * From five columns: the label and the weight as doubles, the vector, and the site and the group
   * as text.
   */
  public static JavaRDD<Arrival> arrivals(Dataset<Row> columns) {
    return columns
        .queryExecution()
        .toRdd()
        .map(new Read(), Scala.<Arrival>tag(Arrival.class))
        .toJavaRDD();
  }

  private static final class Read extends Scala.Function1<InternalRow, Arrival> {
    private static final long serialVersionUID = 1L;

    @Override
    public Arrival apply(InternalRow row) {
      String site = row.isNullAt(3) ? null : row.getUTF8String(3).toString();
      if (row.isNullAt(0) || row.isNullAt(1) || row.isNullAt(2)) {
        return Arrival.refused(
            (row.isNullAt(0) ? "a label" : row.isNullAt(1) ? "a weight" : "a feature vector")
                + " is null");
      }
      InternalRow vector = row.getStruct(2, VECTOR_FIELDS);
      double[] values = vector.getArray(VALUES).toDoubleArray();
      boolean dense = vector.getByte(IS_DENSE) == 1;
      Example example =
          new Example(
              row.getDouble(0),
              row.getDouble(1),
              dense ? values.length : vector.getInt(SIZE),
              dense ? null : vector.getArray(INDICES).toIntArray(),
              values);
      return new Arrival(
          site, row.isNullAt(4) ? example : example.in(row.getUTF8String(4).toString()), "");
    }
  }
}
