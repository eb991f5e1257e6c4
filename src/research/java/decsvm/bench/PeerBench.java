package decsvm.bench;

import decsvm.Words;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.output.report.TextTable;
import decsvm.study.PublicData;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Times fit against MLlib's classifiers, on the same cached DataFrame. */
public record PeerBench(
    SparkSession spark, Supplier<PublicData> publicData, int repeats, Consumer<String> progress) {
  private static final double L1_REG_PARAM = 0.005;
  private static final double SVC_REG_PARAM = 0.01;

  /** A linear model of any make. */
  private record Fitted(Vector coefficients, double intercept, String rounds, String bytes) {
    static Fitted of(DeCSVMModel model) {
      DeCSVMTrainingSummary summary = model.summary();
      return new Fitted(
          model.coefficients(),
          model.intercept(),
          summary.rounds() + (summary.converged() ? "" : " (not converged)"),
          Long.toString(summary.bytesSent() + summary.bytesSummed()));
    }

    static Fitted of(LinearSVCModel model) {
      return new Fitted(model.coefficients(), model.intercept(), "", "");
    }

    static Fitted of(LogisticRegressionModel model) {
      return new Fitted(model.coefficients(), model.intercept(), "", "");
    }

    double accuracy(Dataset<Row> test) {
      Vector dense = coefficients.toDense();
      double offset = intercept;
      return test.select("features", "label")
          .toJavaRDD()
          .mapToDouble(
              row ->
                  (row.<Vector>getAs(0).dot(dense) + offset > 0) == (row.getDouble(1) > 0) ? 1 : 0)
          .mean();
    }
  }

  private static LogisticRegression lasso() {
    return new LogisticRegression().setElasticNetParam(1);
  }

  /** One regParam. */
  public String speed(Workload workload) throws IOException {
    Workload.Split data = workload.load(spark, publicData);
    Dataset<Row> rows = data.training();
    Map<String, Supplier<Fitted>> entrants = new LinkedHashMap<>();
    entrants.put(
        "deCSVM",
        () ->
            Fitted.of(
                new DeCSVM().setNumNodes(Workload.NODES).setRegParam(L1_REG_PARAM).fit(rows)));
    entrants.put(
        "LinearSVC", () -> Fitted.of(new LinearSVC().setRegParam(SVC_REG_PARAM).fit(rows)));
    entrants.put(
        "l1 LogisticRegression", () -> Fitted.of(lasso().setRegParam(L1_REG_PARAM).fit(rows)));
    Map<String, Race.Timing<Fitted>> timings = Race.run(entrants, repeats, progress);
    if (Liblinear.isInstalled()) {
      Liblinear.Result floor = Liblinear.fit(rows, L1_REG_PARAM, repeats, progress);
      Fitted model = new Fitted(Vectors.dense(floor.coefficients()), floor.intercept(), "", "");
      timings.put("LIBLINEAR -s 6", new Race.Timing<>(floor.seconds(), model));
      timings.put("its solver alone", new Race.Timing<>(floor.solving(), model));
    } else {
      progress.accept("liblinear-train or /proc is missing, so the one-machine floor is left out");
    }
    return table(Words.of(workload), timings, data);
  }

  /** Choosing regParam, on a9a. */
  public String selection() {
    Workload.Split data = Workload.A9A.load(spark, publicData);
    Dataset<Row> rows = data.training();
    LogisticRegression lasso = lasso();
    double[] grid =
        IntStream.range(0, 20).mapToDouble(at -> 0.2 * Math.pow(1e-3, at / 19.0)).toArray();
    CrossValidator search =
        new CrossValidator()
            .setEstimator(lasso)
            .setEstimatorParamMaps(new ParamGridBuilder().addGrid(lasso.regParam(), grid).build())
            .setEvaluator(new MulticlassClassificationEvaluator().setMetricName("accuracy"))
            .setNumFolds(3)
            .setParallelism(2);
    Map<String, Supplier<Fitted>> entrants = new LinkedHashMap<>();
    entrants.put("deCSVM, defaults", () -> Fitted.of(new DeCSVM().fit(rows)));
    entrants.put("deCSVM, bic", () -> Fitted.of(new DeCSVM().setSelection("bic").fit(rows)));
    Map<String, Race.Timing<Fitted>> timings = Race.run(entrants, repeats, progress);
    // Its 61 fits take minutes and are their own warm-up, so it runs once.
    long start = System.nanoTime();
    Fitted searched = Fitted.of((LogisticRegressionModel) search.fit(rows).bestModel());
    timings.put("CrossValidator", new Race.Timing<>((System.nanoTime() - start) / 1e9, searched));
    return table("a9a", timings, data);
  }

  private static String table(
      String title, Map<String, Race.Timing<Fitted>> timings, Workload.Split data) {
    TextTable table =
        new TextTable(
            title,
            "seconds",
            "ratio",
            "test accuracy",
            "features",
            "rounds",
            "bytes sent and summed");
    double ours = timings.values().iterator().next().seconds();
    timings.forEach(
        (name, timing) ->
            table.add(
                name,
                Words.format("%.2f", timing.seconds()),
                Words.format("%.1f", timing.seconds() / ours),
                Words.format("%.4f", timing.result().accuracy(data.test())),
                timing.result().coefficients().numNonzeros(),
                timing.result().rounds(),
                timing.result().bytes()));
    data.training().unpersist(true);
    return table.markdown();
  }
}
