package decsvm.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import decsvm.core.rows.Example;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.graphx.Edge;
import org.apache.spark.graphx.Graph;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;
import scala.Tuple2;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

/** What Spark expects of LinearSVC. */
class StageTest {
  private static final List<Example> ROWS = Samples.rows(120, 5, 51);

  private static DeCSVM estimator() {
    return new DeCSVM().setRegParam(0.05).setBandwidth(0.3).setTol(1e-8);
  }

  private static DeCSVMModel fit(DeCSVM estimator, List<Example> rows) {
    return estimator.fit(TestSpark.frame(Samples.split(rows, 2)));
  }

  private static void assertSame(DeCSVMModel model, DeCSVMModel other) {
    assertThat(model.coefficients().toArray())
        .containsExactly(other.coefficients().toArray(), within(1e-5));
    assertThat(model.intercept()).isCloseTo(other.intercept(), within(1e-5));
  }

  @Test
  void paramsBelongToTheirStageAndCopyKeepsTypeAndParent() {
    DeCSVM estimator = estimator();
    DeCSVMModel model = fit(estimator, ROWS);
    for (Params stage :
        List.<Params>of(estimator, model, new DeCSVM("named"), estimator.copy(ParamMap.empty()))) {
      assertThat(stage.params())
          .hasSizeGreaterThan(30)
          .allSatisfy(param -> assertThat(param.parent()).isEqualTo(stage.uid()));
    }
    DeCSVMModel copy = model.copy(new ParamMap().put(model.threshold().w(2.0)));
    assertThat(copy.parent()).isSameAs(estimator);
    assertThat(copy.uid()).isEqualTo(estimator.uid());
    assertThat(copy.hasSummary()).isTrue();
    assertThat(List.of(copy.getThreshold(), model.getThreshold(), copy.getRegParam()))
        .containsExactly(2.0, 0.0, 0.05);
    assertThat(new DeCSVM().explainParams())
        .contains("(default: epanechnikov)", "fit a path and select (undefined)");
  }

  @Test
  void anyNumericLabelOrWeightType() {
    DeCSVMModel expected = fit(estimator(), ROWS);
    for (String type : List.of("byte", "short", "int", "long", "float", "decimal(10,0)")) {
      assertSame(
          estimator()
              .setWeightCol("w")
              .fit(
                  TestSpark.frame(Samples.split(ROWS, 2))
                      .selectExpr(
                          "features",
                          "cast(label AS " + type + ") label",
                          "cast(3 AS " + type + ") w")),
          expected);
    }
  }

  @Test
  void weightsCountAsRepeatsAndTheirScaleDoesNot() {
    IntFunction<List<Example>> scaled =
        power ->
            IntStream.range(0, ROWS.size())
                .mapToObj(i -> Samples.weighted(ROWS.get(i), (i % 4) * Math.pow(10, power)))
                .toList();
    DeCSVMModel repeated =
        fit(
            estimator(),
            IntStream.range(0, ROWS.size())
                .boxed()
                .flatMap(i -> Collections.nCopies(i % 4, ROWS.get(i)).stream())
                .toList());
    for (int power : new int[] {0, -9, 9}) {
      assertSame(fit(estimator().setWeightCol("weight"), scaled.apply(power)), repeated);
    }
  }

  @Test
  void denseEqualsSparse() {
    List<Example> rows =
        Samples.mapped(ROWS, x -> Arrays.stream(x).map(value -> value < 1 ? 0 : value).toArray());
    assertSame(
        fit(estimator(), rows.stream().map(Samples::sparse).toList()), fit(estimator(), rows));
  }

  @Test
  void minusOneLabelsGiveTheSameModelAndAreEchoed() {
    DeCSVMModel signed =
        fit(
            estimator(),
            ROWS.stream().map(row -> Example.dense(2 * row.label() - 1, row.values())).toList());
    DeCSVMModel binary = fit(estimator(), ROWS);
    assertSame(signed, binary);
    assertThat(signed.summary().labels()).containsExactly(-1, 1);
    assertThat(signed.summary().accuracy())
        .isEqualTo(binary.summary().accuracy())
        .isGreaterThan(0.7);
  }

  @Test
  void theThresholdIsStrictAndPredictEqualsTransform() {
    Dataset<Row> rows = TestSpark.frame(List.of(ROWS));
    DeCSVMModel model = estimator().fit(rows);
    Vector first = Vectors.dense(ROWS.get(0).values());
    double margin = model.predictRaw(first).apply(1);
    assertThat(margin)
        .isCloseTo(first.dot(model.coefficients()) + model.intercept(), within(1e-12));
    assertThat(model.setThreshold(margin).predict(first)).isZero();
    assertThat(model.setThreshold(Math.nextDown(margin)).predict(first)).isOne();
    assertThat(model.transform(rows).collectAsList())
        .allSatisfy(
            row -> {
              assertThat(row.<Double>getAs("prediction"))
                  .isEqualTo(model.predict(row.getAs("features")));
              assertThat(row.<Vector>getAs("rawPrediction"))
                  .isEqualTo(model.predictRaw(row.getAs("features")));
            });
    assertThat(
            model
                .setThreshold(Double.POSITIVE_INFINITY)
                .transform(rows)
                .where("prediction = 1")
                .count())
        .isZero();
    assertThat(
            model
                .setThreshold(Double.NEGATIVE_INFINITY)
                .setRawPredictionCol("")
                .transform(rows)
                .where("prediction = 0")
                .count())
        .isZero();
    assertThat(model.evaluate(rows).recallByLabel()).containsExactly(0, 1);
    assertThatThrownBy(() -> model.predict(Vectors.zeros(2)))
        .hasMessageContaining("has 5 features, but a row has 2");
  }

  @Test
  void outputsCarryMetadataAndMetricsMatchSparksEvaluators() {
    Dataset<Row> rows =
        TestSpark.frame(
            List.of(
                IntStream.range(0, 120)
                    .mapToObj(i -> Samples.weighted(ROWS.get(i), 1 + i % 3))
                    .toList()));
    DeCSVMModel model = estimator().setWeightCol("weight").fit(rows);
    Dataset<Row> scored = model.transform(rows);
    assertThat(AttributeGroup.fromStructField(scored.schema().apply("rawPrediction")).size())
        .isEqualTo(2);
    assertThat(
            ((NominalAttribute) Attribute.fromStructField(scored.schema().apply("prediction")))
                .getNumValues()
                .get())
        .isEqualTo(2);
    ToDoubleFunction<String> metric =
        name ->
            new MulticlassClassificationEvaluator()
                .setWeightCol("weight")
                .setMetricName(name)
                .evaluate(scored);
    for (DeCSVMSummary summary : List.of(model.summary(), model.evaluate(rows))) {
      assertThat(summary.accuracy()).isCloseTo(metric.applyAsDouble("accuracy"), within(1e-12));
      assertThat(summary.weightedPrecision())
          .isCloseTo(metric.applyAsDouble("weightedPrecision"), within(1e-12));
      assertThat(summary.recallByLabel()[0])
          .isCloseTo(metric.applyAsDouble("recallByLabel"), within(1e-12));
      assertThat(summary.areaUnderROC())
          .isCloseTo(
              new BinaryClassificationEvaluator().setWeightCol("weight").evaluate(scored),
              within(1e-12));
      assertThat(summary.roc().columns()).containsExactly("FPR", "TPR");
    }
  }

  @Test
  void anyPointOfThePathIsAModel() {
    DeCSVMModel model =
        fit(new DeCSVM().setBandwidth(0.3).setNumLambdas(5).setLambdaMinRatio(0.05), ROWS);
    DeCSVMTrainingSummary summary = model.summary();
    assertThat(summary.modelAt(summary.selectedIndex()).coefficients())
        .isEqualTo(model.coefficients());
    assertThat(summary.modelAt(0).coefficients().numNonzeros()).isZero();
    DeCSVMModel last = summary.modelAt(4);
    assertThat(last.coefficients().toArray())
        .containsExactly(
            fit(estimator().setRegParam(last.fittedRegParam()).setClassWeight("balanced"), ROWS)
                .coefficients()
                .toArray(),
            within(0.01));
  }

  @Test
  void edgesMayComeFromAGraphXGraph() {
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
    ClassTag<String> text = ClassTag$.MODULE$.apply(String.class);
    RDD<Tuple2<Object, String>> sites =
        context
            .parallelize(
                IntStream.range(0, 4)
                    .mapToObj(site -> new Tuple2<Object, String>(10L + site, "s" + site))
                    .toList())
            .rdd();
    RDD<Edge<String>> star =
        context
            .parallelize(
                List.of(
                    new Edge<>(13, 10, ""),
                    new Edge<>(13, 11, ""),
                    new Edge<>(13, 12, ""),
                    new Edge<>(12, 13, "")))
            .rdd();
    Graph<String, String> graph =
        Graph.apply(
            sites, star, "", StorageLevel.MEMORY_ONLY(), StorageLevel.MEMORY_ONLY(), text, text);
    assertThat(
            estimator().setNodeCol("site").setEdges(graph).fit(TestSpark.small()).summary().edges())
        .containsExactly(List.of("s0", "s3"), List.of("s1", "s3"), List.of("s2", "s3"));
  }

  @Test
  void probabilitiesFollowTheMarginAndTheRecipeFitsTheSameModel() {
    Dataset<Row> rows =
        TestSpark.frame(
            List.of(
                IntStream.range(0, 120)
                    .filter(at -> ROWS.get(at).label() == 0 || at % 2 == 0)
                    .mapToObj(ROWS::get)
                    .toList()));
    DeCSVMModel model =
        new DeCSVM().setNumLambdas(4).setTol(1e-8).setProbabilityCol("chance").fit(rows);
    assertThat(model.transform(rows).schema().fieldNames())
        .containsExactlyInAnyOrder(model.transformSchema(rows.schema()).fieldNames());
    assertThat(model.transform(rows).collectAsList())
        .allSatisfy(
            row -> {
              assertThat(row.<Vector>getAs("chance"))
                  .isEqualTo(model.predictProbability(row.getAs("features")));
              assertThat(row.<Vector>getAs("chance").apply(1) > 0.5)
                  .isEqualTo(row.<Double>getAs("prediction") == 1);
            });
    assertThat(model.summary().recipe())
        .contains("balanced", "shifted", "regParam=" + model.fittedRegParam());
    DeCSVMModel again =
        new DeCSVM()
            .setTol(1e-8)
            .setRegParam(model.fittedRegParam())
            .setBandwidth(model.summary().bandwidth())
            .setElasticNetParam(model.summary().elasticNetParam())
            .setClassWeight("balanced")
            .fit(rows);
    assertThat(again.coefficients().toArray())
        .containsExactly(model.coefficients().toArray(), within(1e-4));
    assertThat(again.intercept() + model.summary().interceptShift())
        .isCloseTo(model.intercept(), within(1e-3));
    assertThat(again.transform(rows).columns()).doesNotContain("chance", "probability");
  }

  @Test
  void takesLinearSvcsOtherParams() {
    DeCSVMModel model =
        fit(estimator().setMaxIter(0).setAggregationDepth(3).setMaxBlockSizeInMB(1), ROWS);
    assertThat(model.coefficients().numNonzeros()).isZero();
    assertThat(model.summary().totalIterations()).isZero();
    assertThat(fit(new DeCSVM().setMaxIter(0).setNumLambdas(2), ROWS).coefficients().numNonzeros())
        .isZero();
  }

  @Test
  void aWideModelDoesNotTravelInClosures() {
    double[] ones = DoubleStream.generate(() -> 1).limit(200_000).toArray();
    DeCSVMModel wide = new DeCSVMModel("wide", new Hyperplane(Vectors.dense(ones), 0, 0, 0, null));
    Dataset<Row> scored =
        wide.transform(
            TestSpark.frame(
                List.of(List.of(new Example(1, 1, 200_000, new int[] {7}, new double[] {2})))));
    assertThat(SerializationUtils.serialize(scored.queryExecution().toRdd()).length)
        .isLessThan(200_000);
    assertThat(scored.head().<Vector>getAs("rawPrediction").apply(1)).isEqualTo(2);
  }

  @Test
  void theSummaryTellsHowTheFitWentAfterSparkHasStopped() {
    DeCSVMModel model =
        TestSpark.with(Map.of(), () -> new DeCSVM().setRegParam(0.02).fit(TestSpark.small()));
    assertThat(model.summary().converged()).isTrue();
    assertThat(model.summary().rounds()).isPositive();
    assertThat(model.summary()).isSameAs(model.summary());
  }
}
