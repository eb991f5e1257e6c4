package decsvm.testing;

import decsvm.core.rows.Example;
import decsvm.tables.simulate.Generator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** One local Spark for all tests, which retries a failed task as a cluster does. */
public final class TestSpark {
  private TestSpark() {}

  public static SparkSession session() {
    return start(Map.of());
  }

  private static SparkSession start(Map<String, Object> settings) {
    return SparkSession.builder()
        .master("local[2,3]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.plugins", TaskHook.class.getName())
        .config(settings)
        .getOrCreate();
  }

  /** Runs in a Spark of its own; the next test gets a plain one again. */
  public static <T> T with(Map<String, Object> settings, Supplier<T> body) {
    session().stop();
    SparkSession spark = start(settings);
    try {
      return body.get();
    } finally {
      spark.stop();
    }
  }

  /** Columns label, weight, site and features, with a partition for each site. */
  public static Dataset<Row> frame(List<List<Example>> sites) {
    List<List<Row>> rows =
        IntStream.range(0, sites.size())
            .mapToObj(
                site ->
                    (List<Row>)
                        sites.get(site).stream()
                            .map(
                                row ->
                                    RowFactory.create(
                                        row.label(),
                                        row.weight(),
                                        "s" + site,
                                        Generator.vector(row)))
                            .collect(Collectors.toCollection(ArrayList::new)))
            .toList();
    JavaRDD<Row> rdd =
        JavaSparkContext.fromSparkContext(session().sparkContext())
            .parallelize(rows, rows.size())
            .flatMap(List::iterator);
    return session()
        .createDataFrame(
            rdd,
            new StructType()
                .add("label", "double")
                .add("weight", "double")
                .add("site", "string")
                .add("features", SQLDataTypes.VectorType()));
  }

  /** Four sites of 60 rows and 6 features, of which 3 matter. */
  public static Dataset<Row> small() {
    return frame(Samples.split(Samples.rows(240, 6, 1), 4));
  }
}
