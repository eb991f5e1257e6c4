package decsvm.bench;

import decsvm.Words;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.output.report.TextTable;
import decsvm.study.PublicData;
import decsvm.study.Sites;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.tables.simulate.Generator;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** How time and memory grow with the rows, and what uneven sites and relaying cost. */
public record ScalingBench(SparkSession spark, int repeats, Consumer<String> progress) {
  public String uneven() {
    Dataset<Row> rows = GaussianDesign.paper(100, 0.5, 0.01).frame(spark, 20, 25_000, 1).cache();
    Map<String, Supplier<DeCSVMModel>> entrants = new LinkedHashMap<>();
    for (int first : new int[] {10, 19}) {
      entrants.put(
          5 * first + "% at one of two sites",
          () ->
              new DeCSVM()
                  .setRegParam(0.005)
                  .setNodeCol("large")
                  .fit(rows.withColumn("large", rows.col("site").lt(first))));
    }
    return ratios(entrants);
  }

  public String aggregation(PublicData data) {
    Sites crime = data.divisions();
    Dataset<Row> rows =
        IntStream.range(0, crime.network().size())
            .mapToObj(
                site ->
                    data.frame(crime.rows().get(site), 1)
                        .withColumn(
                            "site", org.apache.spark.sql.functions.lit(crime.network().name(site))))
            .reduce(Dataset::union)
            .orElseThrow()
            .localCheckpoint();
    Map<String, Supplier<DeCSVMModel>> entrants = new LinkedHashMap<>();
    for (String how : List.of("spark", "edges")) {
      entrants.put(
          "crime, default path, " + how,
          () ->
              new DeCSVM()
                  .setNodeCol("site")
                  .setEdges(
                      crime.network().edges().stream().flatMap(List::stream).toArray(String[]::new))
                  .setAggregation(how)
                  .fit(rows));
    }
    return ratios(entrants);
  }

  private String ratios(Map<String, Supplier<DeCSVMModel>> entrants) {
    Map<String, Race.Timing<DeCSVMModel>> timings = Race.run(entrants, repeats, progress);
    double first = timings.values().iterator().next().seconds();
    TextTable table = new TextTable("fit", "seconds", "ratio", "rounds");
    timings.forEach(
        (name, timing) ->
            table.add(
                name,
                Words.format("%.1f", timing.seconds()),
                Words.format("%.2f", timing.seconds() / first),
                timing.result().summary().rounds()));
    return table.markdown();
  }

  public String scaling() {
    TextTable table =
        new TextTable(
            "workload",
            "rows",
            "seconds",
            "rounds",
            "cached over raw size",
            "MB of heap before",
            "at its peak");
    for (int rows : new int[] {50_000, 500_000}) {
      addScaling(table, "dense", Workload.DENSE_DESIGN, rows, 8 * 200);
    }
    for (int rows : new int[] {20_000, 200_000}) {
      addScaling(table, "sparse", Workload.SPARSE_DESIGN, rows, 12 * 50);
    }
    return table.markdown();
  }

  private void addScaling(
      TextTable table, String name, Generator design, int rows, int rawBytesPerRow) {
    Dataset<Row> data =
        Workload.cached(design.frame(spark, Workload.NODES, rows / Workload.NODES, 1));
    long[] cached = {0};
    // The same multiple of the noise level at each size, so that a like number of features is kept.
    DeCSVM estimator =
        new DeCSVM()
            .setRegParam(0.005 * Math.sqrt(200_000.0 / rows))
            .onProgress(line -> cached[0] = Math.max(cached[0], cachedRowBytes()));
    Race.Timing<DeCSVMModel> timing =
        Race.run(
                Map.<String, Supplier<DeCSVMModel>>of(name + " " + rows, () -> estimator.fit(data)),
                repeats,
                progress)
            .values()
            .iterator()
            .next();
    table.add(
        name,
        rows,
        Words.format("%.2f", timing.seconds()),
        timing.result().summary().rounds(),
        Words.format("%.2f", (double) cached[0] / rows / rawBytesPerRow),
        PeakHeap.now() >> 20,
        PeakHeap.during(() -> estimator.fit(data)) >> 20);
    data.unpersist(true);
  }

  private long cachedRowBytes() {
    return Arrays.stream(spark.sparkContext().getRDDStorageInfo())
        .filter(rdd -> rdd.name().endsWith(" rows"))
        .mapToLong(rdd -> rdd.memSize() + rdd.diskSize())
        .sum();
  }
}
