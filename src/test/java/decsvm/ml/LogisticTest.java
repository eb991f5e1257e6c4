package decsvm.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.graph.Topology;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.inference.Advice;
import decsvm.metrics.PathPoint;
import decsvm.metrics.Sigmoid;
import decsvm.ml.internal.FitParams;
import decsvm.study.Sites;
import decsvm.testing.Consortium;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogisticTest {
  private static final List<Example> ROWS = Samples.rows(400, 6, 28);

  @TempDir Path folder;

  private static DeCSVM logistic() {
    return new DeCSVM().setLoss("logistic");
  }

  private static Dataset<Row> frame(List<Example> rows) {
    return TestSpark.frame(Samples.split(rows, 3));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"0.02,auto", "0,auto", "0,totals"})
  void isSparksLogisticRegression(double regParam, String solver) {
    DeCSVMModel ours =
        logistic()
            .setRegParam(regParam)
            .setSolver(solver)
            .setTol(1e-7)
            .setTopology("line")
            .fit(frame(ROWS));
    // Spark divides the variance by N - 1, and we by N.
    LogisticRegressionModel theirs =
        new LogisticRegression()
            .setElasticNetParam(1)
            .setRegParam(regParam * Math.sqrt(399.0 / 400))
            .setTol(1e-12)
            .fit(frame(ROWS));

    assertThat(ours.summary().converged()).isTrue();
    assertThat(ours.summary().warnings()).isEmpty();
    assertThat(ours.coefficients().toArray())
        .containsExactly(theirs.coefficients().toArray(), within(2e-4));
    Vector row = Vectors.dense(ROWS.get(5).values());
    assertThat(ours.predictProbability(row).toArray())
        .containsExactly(theirs.predictProbability(row).toArray(), within(2e-4));
  }

  @Test
  void theDefaultIsUnweightedAndUnshiftedAndItsRecipeRefitsIt() throws IOException {
    DeCSVMModel model = logistic().fit(frame(ROWS));
    DeCSVMTrainingSummary summary = model.summary();
    model.save(folder + "/model");

    assertThat(summary.classWeight()).isEqualTo("none");
    assertThat(summary.interceptShift()).isZero();
    assertThat(summary.bandwidth()).isNaN();
    assertThat(summary.recipe()).contains("loss=logistic").doesNotContain("bandwidth");
    assertThat(model.hyperplane().sigmoid()).isEqualTo(new Sigmoid(1, 0));
    assertThat(DeCSVMModel.load(folder + "/model").getLoss()).isEqualTo("logistic");
    assertThat(logistic().setRegParam(summary.regParam()).fit(frame(ROWS)).summary().objective())
        .isCloseTo(summary.objective(), withinPercentage(0.01));
  }

  @Test
  void balancedClassesStillGiveTheRowsOwnRisk() {
    List<Example> rows = Samples.thinned(Samples.rows(2000, 6, 5));
    DeCSVMModel model = logistic().setClassWeight("balanced").fit(frame(rows));

    assertThat(
            rows.stream()
                .mapToDouble(row -> model.predictProbability(Vectors.dense(row.values())).apply(1))
                .sum())
        .isCloseTo(
            (double) rows.stream().filter(row -> row.label() > 0).count(), withinPercentage(15));
  }

  @Test
  void aicIsTheTextbooks() {
    PathPoint chosen = Samples.fit(Sites.single(ROWS), logistic().setSelection("aic")).model();
    double logLoss =
        new Pooled(ROWS, new FitParams(logistic()).settings(), 0)
            .objective(Samples.dense(chosen.coefficients(), 6));

    assertThat(400 * chosen.score())
        .isCloseTo(2 * 400 * logLoss + 2 * chosen.featuresKept(), within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "totals"})
  void separableRowsGetFirthsEstimateOrAreNamed(String solver) {
    List<Example> apart =
        ROWS.stream()
            .map(row -> Example.dense(row.values()[0] + row.values()[1] > 2 ? 1 : 0, row.values()))
            .toList();
    List<Example> flagged =
        ROWS.stream()
            .map(
                row ->
                    Example.dense(
                        row.label(),
                        new double[] {
                          row.values()[0], row.label() > 0 && row.values()[5] > 6 ? 1 : 0
                        }))
            .toList();
    BiFunction<List<Example>, DeCSVM, List<String>> warnings =
        (rows, params) -> {
          Outcome outcome =
              Samples.fit(
                  Samples.on(Topology.RING, Samples.split(rows, 3)), params.setSolver(solver));
          List<String> all = Advice.on(outcome, 0, feature -> "x" + feature);
          assertThat(outcome.model().converged())
              .isEqualTo(all.stream().allMatch(each -> each.contains("Firth")));
          assertThat(Arrays.stream(outcome.model().coefficients().values()))
              .allMatch(Double::isFinite);
          assertThat(outcome.ledger().sums())
              .as("maxIter bounds the proof's steps too")
              .isLessThan(2000);
          return all;
        };

    assertThat(warnings.apply(apart, logistic().setRegParam(0)))
        .singleElement()
        .asString()
        .contains("Firth");
    assertThat(warnings.apply(flagged, logistic().setRegParam(0)))
        .singleElement()
        .asString()
        .contains("Firth");
    assertThat(
            warnings.apply(
                flagged, logistic().setRegParam(0.01).setPenaltyFactors(new double[] {1, 0})))
        .singleElement()
        .asString()
        .contains("one value of x1.");
    assertThat(warnings.apply(apart, logistic().setRegParam(0.01))).isEmpty();
    assertThat(warnings.apply(flagged, logistic().setRegParam(0.01))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--reg-param 0.02", "--reg-param 0"})
  void sitesReachThePooledOptimum(String penalty) throws IOException {
    Consortium sites = Consortium.of(folder, folder + "/mail");
    String flags = "--loss logistic " + penalty;

    assertThat(
            sites
                .assertAgreeWithTrain(sites.run(site -> flags), flags)
                .get("converged")
                .asBoolean())
        .isTrue();
  }

  @Test
  void aFitThatNeverPredictsOneClassIsWarnedOf() {
    Outcome outcome =
        Samples.fit(
            Sites.single(Samples.thinned(Samples.rows(2000, 6, 5))),
            logistic().setRegParam(0.06).setElasticNetParam(0.1));

    assertThat(outcome.model().featuresKept()).isPositive();
    assertThat(Advice.on(outcome, 0, Integer::toString))
        .singleElement()
        .asString()
        .contains("never predicts");
  }
}
