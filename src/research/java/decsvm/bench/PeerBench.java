package decsvm.bench;

import decsvm.Words;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.output.report.TextTable;
import decsvm.study.PublicData;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Times fit against MLlib's classifiers, on the same cached DataFrame. */
public record PeerBench(
    SparkSession spark, Supplier<PublicData> publicData, int repeats, Consumer<String> progress) {

  private static final double SVC_REG_PARAM = 0.01;

  /** A linear model of any make, and what its fit asked of Spark. */
  private record Fitted(Transformer model, Meter.Cost cost) {
    int coefficients() {
      return model instanceof DeCSVMModel ours
          ? ours.coefficientMatrix().numNonzeros()
          : model instanceof LinearSVCModel svc
              ? svc.coefficients().numNonzeros()
              : ((LogisticRegressionModel) model).coefficientMatrix().numNonzeros();
    }
  }

  static LogisticRegression lasso() {
    return new LogisticRegression().setElasticNetParam(1);
  }

  static double accuracy(Transformer model, Dataset<Row> test) {
    return new MulticlassClassificationEvaluator()
        .setMetricName("accuracy")
        .evaluate(model.transform(test));
  }

  private Supplier<Fitted> metered(Estimator<?> estimator, Dataset<Row> rows) {
    return () -> {
      Meter meter = new Meter(spark.sparkContext());
      Transformer model = estimator.fit(rows);
      if (model instanceof DeCSVMModel ours && !ours.summary().converged()) {
        progress.accept("deCSVM did not converge");
      }
      return new Fitted(
          model instanceof CrossValidatorModel searched ? searched.bestModel() : model,
          meter.stop());
    };
  }

  /** One regParam, and the default fit, which chooses its own. */
  public String speed(Workload workload) throws IOException {
    Workload.Split data = workload.load(spark, publicData);
    Dataset<Row> rows = data.training();
    double regParam = workload.regParam();
    Map<String, Supplier<Fitted>> entrants = new LinkedHashMap<>();
    entrants.put("deCSVM, one regParam", metered(new DeCSVM().setRegParam(regParam), rows));
    entrants.put("deCSVM, default", metered(new DeCSVM(), rows));
    entrants.put("l1 LogisticRegression", metered(lasso().setRegParam(regParam), rows));
    if (workload.hasTwoClasses()) {
      entrants.put("LinearSVC", metered(new LinearSVC().setRegParam(SVC_REG_PARAM), rows));
    }
    Map<String, Race.Timing<Fitted>> timings = Race.run(entrants, repeats, progress);
    if (!Liblinear.isInstalled()) {
      progress.accept("liblinear-train or /proc is missing, so the one-machine floor is left out");
    } else if (workload.hasTwoClasses() && spark.sparkContext().isLocal()) {
      Liblinear.Result floor = Liblinear.fit(rows, regParam, repeats, progress);
      Fitted model =
          new Fitted(
              new LogisticRegressionModel(
                  "liblinear", Vectors.dense(floor.coefficients()), floor.intercept()),
              new Meter.Cost(0, 0));
      timings.put("LIBLINEAR -s 6", new Race.Timing<>(floor.seconds(), model));
      timings.put("its solver alone", new Race.Timing<>(floor.solving(), model));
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
    entrants.put("deCSVM, defaults", metered(new DeCSVM(), rows));
    entrants.put("deCSVM, bic", metered(new DeCSVM().setSelection("bic"), rows));
    Map<String, Race.Timing<Fitted>> timings = Race.run(entrants, repeats, progress);
    // Its 61 fits take minutes and are their own warm-up, so it runs once.
    long start = System.nanoTime();
    Fitted searched = metered(search, rows).get();
    timings.put("CrossValidator", new Race.Timing<>((System.nanoTime() - start) / 1e9, searched));
    return table("a9a", timings, data);
  }

  private static String table(
      String title, Map<String, Race.Timing<Fitted>> timings, Workload.Split data) {
    TextTable table =
        new TextTable(
            title, "seconds", "ratio", "jobs", "MB moved", "test accuracy", "coefficients");
    double ours = timings.values().iterator().next().seconds();
    timings.forEach(
        (name, timing) ->
            table.add(
                name,
                Words.format("%.2f", timing.seconds()),
                Words.format("%.1f", timing.seconds() / ours),
                timing.result().cost().jobs(),
                Words.format("%.1f", timing.result().cost().bytes() / 1e6),
                Words.format("%.4f", accuracy(timing.result().model(), data.test())),
                timing.result().coefficients()));
    data.training().unpersist(true);
    return table.markdown();
  }
}
