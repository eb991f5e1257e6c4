package decsvm.tables.simulate;

import decsvm.core.rows.Example;
import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Draws independent rows with labels 0 and 1. */
public interface Generator extends Serializable {
  Example draw(RandomGenerator random);

  /** The rows of one site, which depend on the seed and the site alone. */
  default Stream<Example> site(long seed, int site, long rows) {
    SplittableRandom random =
        new SplittableRandom(new SplittableRandom(seed).nextLong() + 0x632BE59BD9B4E019L * site)
            .split();
    return Stream.generate(() -> draw(random)).limit(rows);
  }

  /** Columns site, label and features, with a partition for each site. */
  default Dataset<Row> frame(SparkSession spark, int sites, long rowsPerSite, long seed) {
    JavaRDD<Row> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, sites).boxed().toList(), sites)
            .flatMap(
                site ->
                    site(seed, site, rowsPerSite)
                        .map(row -> RowFactory.create(site, row.label(), vector(row)))
                        .iterator());
    return spark.createDataFrame(
        rows,
        new StructType()
            .add("site", "int")
            .add("label", "double")
            .add("features", SQLDataTypes.VectorType()));
  }

  static Vector vector(Example row) {
    int[] indices = row.indices();
    return indices == null
        ? Vectors.dense(row.values())
        : Vectors.sparse(row.width(), indices, row.values());
  }
}
