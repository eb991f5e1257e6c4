package decsvm.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import decsvm.testing.Jvm;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.classification.OneVsRestModel;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
  @TempDir Path folder;

  private static Dataset<Row> sample() {
    return TestSpark.session()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv("datasets/sample.csv");
  }

  private static Dataset<Row> assembled() {
    return assembler().transform(sample());
  }

  private static VectorAssembler assembler() {
    return new VectorAssembler()
        .setInputCols(new String[] {"x1", "x5", "x9"})
        .setOutputCol("features");
  }

  private static String predictions(org.apache.spark.ml.Transformer model, Dataset<Row> rows) {
    return model.transform(rows).select("prediction").collectAsList().toString();
  }

  private static String predictionsOfSaved(Path folder) {
    return predictions(PipelineModel.load(folder + "/pipeline"), sample())
        + predictions(CrossValidatorModel.load(folder + "/search"), assembled())
        + predictions(OneVsRestModel.load(folder + "/rest"), assembled());
  }

  /** The new JVM. */
  public static void main(String[] args) throws IOException {
    SparkSession spark = TestSpark.session();
    Files.writeString(Path.of(args[0], "predictions"), predictionsOfSaved(Path.of(args[0])));
    spark.stop();
  }

  @Test
  @Tag("slow")
  void worksInsideSparksMetaEstimatorsAndLoadsInANewJvm() throws Exception {
    PipelineModel pipeline =
        new Pipeline()
            .setStages(
                new PipelineStage[] {assembler(), new DeCSVM().setRegParam(0.1).setNodeCol("site")})
            .fit(sample());
    DeCSVMTrainingSummary summary = ((DeCSVMModel) pipeline.stages()[1]).summary();
    assertThat(summary.featureNames()).containsExactly("x1", "x5", "x9");
    assertThat(summary.keptFeatures())
        .extracting(DeCSVMTrainingSummary.KeptFeature::name)
        .containsExactlyInAnyOrder("x1", "x5");

    DeCSVM tuned = new DeCSVM().setNumNodes(2);
    CrossValidatorModel search =
        new CrossValidator()
            .setEstimator(tuned)
            .setEstimatorParamMaps(
                new ParamGridBuilder().addGrid(tuned.regParam(), new double[] {5, 0.05}).build())
            .setEvaluator(new BinaryClassificationEvaluator())
            .setNumFolds(2)
            .setParallelism(2)
            .fit(assembled());
    assertThat(((DeCSVMModel) search.bestModel()).getRegParam()).isEqualTo(0.05);

    Dataset<Row> threeClasses =
        assembled()
            .selectExpr(
                "features",
                "CASE WHEN x9 > 0.7 THEN 2D WHEN x1 > 0 THEN 1D ELSE 0D END AS label",
                "2D AS w");
    OneVsRestModel rest =
        new OneVsRest()
            .setClassifier(new DeCSVM().setRegParam(0.02).setNumNodes(2))
            .setWeightCol("w")
            .fit(threeClasses);
    assertThat(((DeCSVMModel) rest.models()[0]).getWeightCol()).isEqualTo("w");
    assertThat(rest.transform(threeClasses).where("prediction = label").count())
        .isGreaterThan((long) (0.9 * threeClasses.count()));

    pipeline.save(folder + "/pipeline");
    search.save(folder + "/search");
    rest.save(folder + "/rest");
    Path log = folder.resolve("log");
    Process jvm =
        Jvm.running(
                List.of("@conf/jvm.options", "-XX:TieredStopAtLevel=1"),
                PipelineTest.class,
                List.of(folder.toString()))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(jvm.waitFor()).as(Files.readString(log)).isZero();
    assertThat(folder.resolve("predictions"))
        .hasContent(
            predictions(pipeline, sample())
                + predictions(search, assembled())
                + predictions(rest, assembled()));
  }

  @Test
  void transformsAStream() throws Exception {
    Dataset<Row> rows = TestSpark.small();
    DeCSVMModel model = new DeCSVM().setRegParam(0.05).fit(rows);
    rows.write().parquet(folder + "/in");
    StreamingQuery query =
        model
            .transform(
                TestSpark.session().readStream().schema(rows.schema()).parquet(folder + "/in"))
            .writeStream()
            .format("memory")
            .queryName("scored")
            .start();
    query.processAllAvailable();
    query.stop();
    assertThat(TestSpark.session().table("scored").collectAsList())
        .containsExactlyInAnyOrderElementsOf(model.transform(rows).collectAsList());
  }

  @Tag("slow")
  @Test
  void oneVsRestTakesAGapInTheLabelsAndKeepsSitesThatAreInTheVector() {
    Dataset<Row> labelled =
        sample()
            .selectExpr(
                "x1",
                "x5",
                "x9",
                "site",
                "CASE WHEN x9 > 0.7 THEN 3D WHEN x1 > 0 THEN 1D ELSE 0D END AS label");
    OneVsRest rest =
        new OneVsRest().setClassifier(new DeCSVM().setRegParam(0.02).setNodeCol("site"));
    assertThatThrownBy(() -> rest.fit(assembler().transform(labelled)))
        .hasStackTraceContaining("StringIndexer");
    Dataset<Row> indexed =
        new org.apache.spark.ml.feature.StringIndexer()
            .setInputCol("site")
            .setOutputCol("place")
            .fit(labelled)
            .transform(labelled);
    Dataset<Row> rows =
        assembler().setInputCols(new String[] {"x1", "place", "x9"}).transform(indexed);
    OneVsRestModel model =
        rest.setClassifier(new DeCSVM().setRegParam(0.02).setNodeCol("place")).fit(rows);
    DeCSVMModel first = (DeCSVMModel) model.models()[0];
    assertThat(first.summary().nodes())
        .extracting(DeCSVMTrainingSummary.NodeSummary::name)
        .containsExactlyInAnyOrderElementsOf(
            labelled.select("site").distinct().collectAsList().stream()
                .map(row -> row.get(0).toString())
                .toList());
    assertThat(first.coefficients().apply(1)).isZero();
    assertThat(model.transform(rows).where("prediction = 2").count()).isZero();
    assertThat(model.transform(rows).where("prediction = label").count()).isGreaterThan(540);
  }
}
