package decsvm.bench;

import decsvm.core.rows.Example;
import decsvm.study.PublicData;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.tables.simulate.Generator;
import decsvm.tables.simulate.SparseDesign;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The data that the speed benchmark runs on, in 8 partitions. */
public enum Workload {
  A9A,
  DENSE,
  SPARSE;

  static final int NODES = 8;
  static final Generator DENSE_DESIGN = GaussianDesign.paper(200, 0.5, 0.01);
  static final Generator SPARSE_DESIGN = new SparseDesign(1_000_000, 50);

  /** Training rows, cached, and test rows. */
  record Split(Dataset<Row> training, Dataset<Row> test) {}

  Split load(SparkSession spark, Supplier<PublicData> publicData) {
    if (this == A9A) {
      PublicData data = publicData.get();
      List<Example> both = data.libsvm("a9a", "a9a.t");
      int training = data.libsvm("a9a").size();
      // The checkpoint keeps the rows out of every later task's closure.
      return new Split(
          cached(data.frame(both.subList(0, training), NODES).localCheckpoint()),
          data.frame(both.subList(training, both.size()), NODES));
    }
    Generator design = this == DENSE ? DENSE_DESIGN : SPARSE_DESIGN;
    return new Split(
        cached(design.frame(spark, NODES, (this == DENSE ? 500_000 : 200_000) / NODES, 1)),
        design.frame(spark, NODES, 100_000 / NODES, 2));
  }

  static Dataset<Row> cached(Dataset<Row> rows) {
    Dataset<Row> cached = rows.select("label", "features").cache();
    cached.count();
    return cached;
  }
}
