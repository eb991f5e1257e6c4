package decsvm.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import decsvm.BadInputException;
import decsvm.core.rows.Example;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stage with three or more classes. */
class ClassesTest {
  /** The labels take turns, and the nth lifts the nth of five features. */
  private static List<Example> rows(int count, int... labels) {
    Random random = new Random(count);
    return IntStream.range(0, count)
        .mapToObj(
            row -> {
              double[] x = IntStream.range(0, 5).mapToDouble(j -> random.nextGaussian()).toArray();
              x[row % labels.length] += 2;
              return Example.dense(labels[row % labels.length], x);
            })
        .toList();
  }

  private static Dataset<Row> frame(List<Example> rows) {
    return TestSpark.frame(Samples.split(rows, 3));
  }

  @Test
  void theDefaultKeepsSparksContractAndSkipsALabelWithNoRows(@TempDir Path folder)
      throws IOException {
    Dataset<Row> rows = frame(rows(450, 0, 1, 3));
    DeCSVMModel model = new DeCSVM().setProbabilityCol("probability").fit(rows);
    assertThat(model.numClasses()).isEqualTo(4);
    assertThat(model.numFeatures()).isEqualTo(5);
    assertThat(model.summary().converged()).isTrue();
    Dataset<Row> scored = model.transform(rows);
    for (Row row : scored.collectAsList()) {
      Vector features = row.getAs("features");
      Vector raw = row.getAs("rawPrediction");
      Vector probability = row.getAs("probability");
      double[] scores = model.coefficientMatrix().multiply(features).toArray();
      Arrays.setAll(scores, at -> scores[at] + model.interceptVector().apply(at));
      assertThat(raw.toArray()).containsExactly(scores, within(1e-12));
      assertThat(Arrays.stream(probability.toArray()).sum()).isCloseTo(1, within(1e-12));
      double total = Arrays.stream(scores).map(Math::exp).sum();
      assertThat(probability.toArray())
          .containsExactly(
              Arrays.stream(scores).map(score -> Math.exp(score) / total).toArray(), within(1e-12));
      assertThat(probability.apply(2)).isZero();
      assertThat(row.<Double>getAs("prediction"))
          .isEqualTo(probability.argmax())
          .isEqualTo(model.predict(features));
    }
    for (String vector : List.of("rawPrediction", "probability")) {
      assertThat(AttributeGroup.fromStructField(scored.schema().apply(vector)).size()).isEqualTo(4);
    }
    NominalAttribute prediction =
        (NominalAttribute) Attribute.fromStructField(scored.schema().apply("prediction"));
    assertThat(prediction.getNumValues().get()).isEqualTo(4);
    double accuracy =
        new MulticlassClassificationEvaluator().setMetricName("accuracy").evaluate(scored);
    assertThat(model.summary().accuracy()).isEqualTo(accuracy).isGreaterThan(0.8);
    assertThat(model.evaluate(rows).recallByLabel()).hasSize(3);
    assertThatThrownBy(model::coefficients).hasMessageContaining("coefficientMatrix");
    assertThatThrownBy(model.summary()::areaUnderROC).hasMessageContaining("two classes");

    model.save(folder + "/model");
    assertThat(DeCSVMModel.load(folder + "/model").transform(rows).collectAsList())
        .isEqualTo(scored.collectAsList());
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"exact,edges", "exact,spark", "totals,edges", "linearized,spark"})
  void everySolverFindsMllibsMultinomialRegression(String solver, String aggregation) {
    Dataset<Row> rows = frame(rows(300, 0, 1, 2));
    LogisticRegressionModel peer =
        new LogisticRegression().setRegParam(0.05).setElasticNetParam(1).setMaxIter(30).fit(rows);
    DeCSVMModel model =
        new DeCSVM()
            .setLoss("logistic")
            .setRegParam(0.05)
            .setSolver(solver)
            .setTopology("line")
            .setAggregation(aggregation)
            .fit(rows);
    assertThat(model.summary().converged()).isTrue();
    assertThat(model.coefficientMatrix().toArray())
        .containsExactly(peer.coefficientMatrix().toArray(), within(0.02));
  }

  @Test
  void aClassOfFewRowsIsNamed() {
    List<Example> rows = new java.util.ArrayList<>(rows(300, 0, 1));
    rows.addAll(rows(4, 2));
    assertThat(new DeCSVM().fit(frame(rows)).summary().warnings())
        .anyMatch(warning -> warning.contains("the class 2 has under 10 rows"));
  }

  @Test
  void whatNeedsTwoClassesIsRefusedByName() {
    Dataset<Row> rows = frame(rows(60, 0, 1, 2));
    Map.of(
            "intervals", new DeCSVM().setIntervals(true),
            "siteIntercepts", new DeCSVM().setNodeCol("site").setSiteIntercepts(true),
            "threshold", new DeCSVM().setThreshold(1),
            "classWeight", new DeCSVM().setClassWeight("balanced"),
            "kernel", new DeCSVM().setKernel("uniform"))
        .forEach(
            (param, stage) ->
                assertThatThrownBy(() -> stage.fit(rows))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(param + " applies only to two classes"));
  }

  @Test
  void theLimitsAreStated() {
    assertThatThrownBy(() -> new DeCSVM().fit(frame(rows(60, 0, 1, 100))))
        .hasMessageContaining("99");
    List<Example> wide =
        IntStream.range(0, 6)
            .mapToObj(row -> new Example(row * 10, 1, 400_000, new int[] {row}, new double[] {1}))
            .toList();
    assertThatThrownBy(() -> new DeCSVM().fit(frame(wide)))
        .hasMessageContaining("classes times features is 20400000");
  }

  @ParameterizedTest
  @CsvSource({"a b c d,0 1 2,4", "a b c,1 2,3", "a b c,0 1,3", "a b __unknown,0 1,2"})
  void theLabelsMetadataSaysHowManyClassesThereAre(String values, String present, int classes) {
    int[] labels = Arrays.stream(present.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
    Dataset<Row> rows = frame(rows(150, labels));
    rows =
        rows.withMetadata(
            "label", NominalAttribute.defaultAttr().withValues(values.split(" ", -1)).toMetadata());
    DeCSVMModel model = new DeCSVM().fit(rows);

    assertThat(model.numClasses()).isEqualTo(classes);
    assertThat(model.summary().converged()).isTrue();
    assertThat(model.summary().accuracy()).isGreaterThan(0.8);
  }
}
