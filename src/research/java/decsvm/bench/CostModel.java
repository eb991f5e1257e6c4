package decsvm.bench;

import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.wire.Aggregation;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.output.report.TextTable;
import decsvm.tables.simulate.GaussianDesign;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Fits the time of a superstep to its nodes and its bytes, and checks that on other sizes. */
public record CostModel(SparkSession spark, Consumer<String> progress) {
  private static final int ROUNDS = 100;
  private static final List<String> FITTED =
      List.of(
          "10 ring 100",
          "10 complete 100",
          "10 complete 10000",
          "64 expander 100",
          "64 expander 5000",
          "256 expander 100");
  private static final List<String> CHECKED =
      List.of("4 ring 1000", "20 complete 2000", "32 ring 3000", "128 expander 1000");

  private record Pace(double nodes, double megabytes, double milliseconds) {}

  /**
   * Algorithm 1 on a few rows, so that there is next to no arithmetic; ridge keeps messages dense.
   * All of the fit is timed.
   */
  private Pace pace(String shape, Aggregation aggregation) {
    progress.accept(shape + ", " + Words.of(aggregation));
    String[] parts = shape.split(" ", -1);
    Dataset<Row> rows =
        Workload.cached(
            GaussianDesign.paper(Integer.parseInt(parts[2]), 0.5, 0)
                .frame(spark, Integer.parseInt(parts[0]), 4, 1));
    long start = System.nanoTime();
    DeCSVMTrainingSummary summary =
        new DeCSVM()
            .setSolver("linearized")
            .setTopology(parts[1])
            .setAggregation(Words.of(aggregation))
            .setElasticNetParam(0)
            .setRegParam(0.1)
            .setTol(0)
            .setMaxIter(ROUNDS)
            .fit(rows)
            .summary();
    double milliseconds = (System.nanoTime() - start) / 1e6;
    rows.unpersist(true);
    return new Pace(
        summary.nodes().size(),
        (summary.bytesSent() + summary.bytesSummed()) / 1e6 / summary.rounds(),
        milliseconds / summary.rounds());
  }

  public String run() {
    // Spark's scheduler takes thousands of jobs to warm up, and the first shapes would pay for it.
    for (Aggregation aggregation : Aggregation.values()) {
      Stream.concat(FITTED.stream(), CHECKED.stream()).forEach(shape -> pace(shape, aggregation));
    }
    TextTable table =
        new TextTable(
            "aggregation",
            "nodes, graph, features",
            "MB a round",
            "ms a round",
            "predicted",
            "error");
    StringBuilder formulas = new StringBuilder();
    for (Aggregation aggregation : Aggregation.values()) {
      List<Pace> paces = FITTED.stream().map(shape -> pace(shape, aggregation)).toList();
      OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
      // Each point is divided by its time, so that relative errors are what is minimized.
      regression.setNoIntercept(true);
      regression.newSampleData(
          paces.stream().mapToDouble(pace -> 1).toArray(),
          paces.stream()
              .map(
                  pace ->
                      Dense.scaled(
                          1 / pace.milliseconds(),
                          new double[] {1, pace.nodes(), pace.megabytes()}))
              .toArray(double[][]::new));
      double[] costs = regression.estimateRegressionParameters();
      formulas.append(
          Words.format(
              "%s: ms a round = %.0f + %.2f x nodes + %.1f x MB%n",
              Words.of(aggregation), costs[0], costs[1], costs[2]));
      for (String shape : CHECKED) {
        Pace pace = pace(shape, aggregation);
        double predicted = costs[0] + costs[1] * pace.nodes() + costs[2] * pace.megabytes();
        table.add(
            Words.of(aggregation),
            shape.replace(" ", ", "),
            Words.format("%.2f", pace.megabytes()),
            Words.format("%.0f", pace.milliseconds()),
            Words.format("%.0f", predicted),
            Words.format("%+.0f%%", 100 * (predicted / pace.milliseconds() - 1)));
      }
    }
    return formulas + "\n" + table.markdown();
  }
}
