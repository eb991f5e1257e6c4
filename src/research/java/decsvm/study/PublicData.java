package decsvm.study;

import decsvm.BadInputException;
import decsvm.cli.Arguments;
import decsvm.cli.Session;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Example;
import decsvm.options.Option;
import decsvm.options.Type;
import decsvm.store.Parcel;
import decsvm.store.Storage;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.GraphFile;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.Table;
import decsvm.tables.simulate.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * The public data sets that studies and benchmarks use, in a folder laid out as datasets/README.md
 * says.
 */
public record PublicData(SparkSession spark, String folder) {
  public static final Option<String> DATA_DIR =
      Option.flag(
          "data-dir",
          Type.TEXT,
          "DIR",
          null,
          "the public data sets, as datasets/README.md lays them out (default: $DECSVM_DATA)");

  public static Optional<String> folderIn(Arguments arguments) {
    return arguments.find(DATA_DIR).or(() -> Optional.ofNullable(System.getenv("DECSVM_DATA")));
  }

  public static PublicData of(Arguments arguments, Session session) {
    return new PublicData(
        session.spark(),
        folderIn(arguments)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "this needs the public data sets; pass --data-dir or set DECSVM_DATA")));
  }

  /** These tables are small, so they are read whole. */
  private List<Arrival> load(Roles roles, String... paths) {
    Table table =
        new DataFiles(spark, ReadOptions.DETECT, note -> {})
            .open(Arrays.stream(paths).map(path -> folder + "/" + path).toList(), roles.names());
    Survey survey = new Survey(table, roles, ReadOptions.DETECT, note -> {});
    return survey.encode(survey.prepare()).map(Parcel::new).collect().stream()
        .map(Parcel::content)
        .toList();
  }

  /** The rows of these files, one after another. */
  public List<Example> rows(Roles roles, String... paths) {
    return load(roles, paths).stream().map(row -> Objects.requireNonNull(row.example())).toList();
  }

  public List<Example> libsvm(String... names) {
    return rows(
        Roles.label("label"),
        Arrays.stream(names).map(name -> "libsvm/" + name).toArray(String[]::new));
  }

  public Dataset<Row> frame(List<Example> rows, int partitions) {
    return frame(spark, rows, partitions);
  }

  public static Dataset<Row> frame(SparkSession spark, List<Example> rows, int partitions) {
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(
                rows.stream()
                    .map(row -> RowFactory.create(row.label(), Generator.vector(row)))
                    .toList(),
                partitions),
        new StructType().add("label", "double").add("features", SQLDataTypes.VectorType()));
  }

  public GraphFile graph(String path) {
    return GraphFile.read(
        new Storage(spark.sparkContext().hadoopConfiguration()), folder + "/" + path, note -> {});
  }

  public Sites divisions() {
    return sites(
        load(
            new Roles("high_crime", List.of(), "division", null, List.of(), List.of()),
            "crime/crime.csv"),
        names -> Network.named(names, graph("crime/divisions.edges").edges()));
  }

  public Sites hospitals() {
    return sites(
        load(
            new Roles("14", List.of("1,2,3,4"), null, null, List.of(), List.of()), "heart-disease"),
        names -> Topology.COMPLETE.connect(names, 1, 0));
  }

  private static Sites sites(List<Arrival> rows, Function<List<String>, Network> connect) {
    Map<String, List<Example>> bySite = new TreeMap<>();
    for (Arrival row : rows) {
      Example example = Objects.requireNonNull(row.example());
      bySite
          .computeIfAbsent(row.site(), site -> new ArrayList<>())
          .add(Example.dense(example.label(), Generator.vector(example).toArray()));
    }
    return new Sites(List.copyOf(bySite.values()), connect.apply(List.copyOf(bySite.keySet())));
  }
}
