package decsvm.bench;

import decsvm.Words;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.output.report.TextTable;
import decsvm.production.Exports;
import decsvm.study.PublicData;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What a team pays each day: to retrain from yesterday's model, and to score with SQL. */
record ProductionBench(
    SparkSession spark, Supplier<PublicData> publicData, int repeats, Consumer<String> progress) {
  /** Yesterday's model has not seen one row in 21. */
  String retraining() {
    TextTable table =
        new TextTable("rounds / sums", "one regParam, cold", "warm", "cv, cold", "warm");
    for (Workload workload : List.of(Workload.A9A, Workload.TEXT)) {
      Dataset<Row> today = workload.load(spark, publicData).training();
      Dataset<Row> yesterday = today.sample(20.0 / 21, 1);
      List<Object> line = new ArrayList<>(List.of(Words.of(workload)));
      for (DeCSVM cold : List.of(new DeCSVM().setRegParam(workload.regParam()), new DeCSVM())) {
        DeCSVM warm = cold.copy(ParamMap.empty()).setInitialModel(cold.fit(yesterday));
        for (DeCSVM stage : List.of(cold, warm)) {
          DeCSVMTrainingSummary summary = stage.fit(today).summary();
          line.add(summary.rounds() + " / " + summary.probes());
        }
      }
      table.add(line.toArray());
      today.unpersist(true);
    }
    return table.markdown();
  }

  /**
   * Both add up the margins, probabilities and predictions of 200,000 cached rows of 30 doubles.
   */
  String sql() {
    String[] names = IntStream.range(0, 30).mapToObj(j -> "x" + j).toArray(String[]::new);
    Dataset<Row> rows =
        spark
            .range(200_000)
            .selectExpr(
                IntStream.range(0, names.length)
                    .mapToObj(j -> "randn(" + 100 * j + ") AS " + names[j])
                    .toArray(String[]::new))
            .selectExpr("*", "CAST(x0 + x1 + randn(-100) > 0 AS DOUBLE) AS label")
            .cache();
    rows.createOrReplaceTempView("scored");
    PipelineModel model =
        new Pipeline()
            .setStages(
                new PipelineStage[] {
                  new VectorAssembler().setInputCols(names).setOutputCol("features"),
                  new DeCSVM()
                      .setRegParam(0.01)
                      .setElasticNetParam(0)
                      .setProbabilityCol("probability")
                })
            .fit(rows);
    String query = Exports.sparkSql(model, "scored");
    Map<String, Supplier<Object>> entrants = new LinkedHashMap<>();
    entrants.put(
        "transform",
        () ->
            model
                .transform(rows)
                .selectExpr("SUM(BIGINT(HASH(rawPrediction, probability, prediction)))")
                .head());
    entrants.put(
        "spark_sql",
        () ->
            spark
                .sql(query)
                .selectExpr("SUM(BIGINT(HASH(margin, probability, prediction)))")
                .head());
    Map<String, Race.Timing<Object>> timings = Race.run(entrants, repeats, progress);
    double first = timings.values().iterator().next().seconds();
    TextTable table = new TextTable("scoring", "seconds", "ratio");
    timings.forEach(
        (name, timing) ->
            table.add(
                name,
                Words.format("%.2f", timing.seconds()),
                Words.format("%.2f", timing.seconds() / first)));
    return table.markdown();
  }
}
