package decsvm.bench;

import decsvm.core.rows.Example;
import decsvm.store.Parcel;
import decsvm.study.PublicData;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.tables.simulate.Generator;
import decsvm.tables.simulate.SparseDesign;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The data that the speed benchmark runs on, in 8 partitions. */
public enum Workload {
  A9A,
  DENSE,
  TEXT,
  COCOA,
  LETTER,
  SPARSE;

  static final int NODES = 8;
  static final Generator DENSE_DESIGN = GaussianDesign.paper(200, 0.5, 0.01);
  static final Generator SPARSE_DESIGN = new SparseDesign(1_000_000, 50);

  /** Training rows, cached, and test rows. */
  record Split(Dataset<Row> training, Dataset<Row> test) {}

  boolean isPublic() {
    return this == A9A || this == COCOA || this == LETTER;
  }

  /** For fits at one value. On text, a smaller one would learn each row by its rarest words. */
  double regParam() {
    return switch (this) {
      case TEXT, COCOA -> 0.02;
      case LETTER -> 0.002;
      case A9A, DENSE, SPARSE -> 0.005;
    };
  }

  boolean hasTwoClasses() {
    return this != LETTER;
  }

  Split load(SparkSession spark, Supplier<PublicData> publicData) {
    return switch (this) {
      case A9A -> libsvm(publicData.get(), "a9a", "a9a.t");
      case COCOA -> libsvm(publicData.get(), "cocoa_small_train.dat", "cocoa_small_test.dat");
      case LETTER -> split(spark, letter(publicData.get()), 16_000);
      case TEXT -> text(spark, 2);
      case DENSE -> generated(spark, DENSE_DESIGN, 500_000);
      case SPARSE -> generated(spark, SPARSE_DESIGN, 200_000);
    };
  }

  static Split text(SparkSession spark, int classes) {
    return split(spark, HashedText.rows(40_000, classes, 1), 20_000);
  }

  private static Split generated(SparkSession spark, Generator design, int rows) {
    return new Split(
        cached(design.frame(spark, NODES, rows / NODES, 1)),
        design.frame(spark, NODES, 100_000 / NODES, 2));
  }

  private static Split libsvm(PublicData data, String training, String test) {
    return split(data.spark(), data.libsvm(training, test), data.libsvm(training).size());
  }

  private static Split split(SparkSession spark, List<Example> rows, int training) {
    // The checkpoint keeps the rows out of every later task's closure.
    return new Split(
        cached(PublicData.frame(spark, rows.subList(0, training), NODES).localCheckpoint()),
        PublicData.frame(spark, rows.subList(training, rows.size()), NODES));
  }

  private static List<Example> letter(PublicData data) {
    return new DataFiles(data.spark(), ReadOptions.DETECT, note -> {})
            .open(List.of(data.folder() + "/csv/letter.csv"), List.of("letter"))
            .rows()
            .map(
                row ->
                    new Parcel<>(
                        Example.dense(
                            row.cells()[0].charAt(0) - 'A',
                            Arrays.stream(row.cells())
                                .skip(1)
                                .mapToDouble(Double::parseDouble)
                                .toArray())))
            .collect()
            .stream()
            .map(Parcel::content)
            .toList();
  }

  static Dataset<Row> cached(Dataset<Row> rows) {
    Dataset<Row> cached = rows.select("label", "features").cache();
    cached.count();
    return cached;
  }
}
