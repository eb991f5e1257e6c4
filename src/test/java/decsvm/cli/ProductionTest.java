package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.HashingTF;
import org.apache.spark.ml.feature.Tokenizer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Models that pass between Spark and the command line. */
class ProductionTest {
  @TempDir Path folder;

  private static Dataset<Row> csv(Object path) {
    return TestSpark.session()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(path.toString());
  }

  private static double[] margins(Dataset<Row> scored) {
    return scored.collectAsList().stream()
        .mapToDouble(row -> row.<Vector>getAs("rawPrediction").apply(1))
        .toArray();
  }

  private double[] predicted(Object data) {
    Cli.run(
            "predict --overwrite --model % --data % --output %",
            folder.resolve("m"), data, folder.resolve("out.csv"))
        .succeeds();
    return csv(folder.resolve("out.csv")).collectAsList().stream()
        .mapToDouble(row -> row.<Double>getAs("margin"))
        .toArray();
  }

  @Tag("slow")
  @Test
  void aModelFromTrainTransformsRawRowsAndStreamsAlsoAfterSavingAgain() throws Exception {
    Path data =
        Clinic.of(400, 3).csv(folder.resolve("t.csv"), "ward", (row, cells) -> "W" + row % 3);
    Cli.run(
            "train --data % --label outcome --node ward --site-intercepts --curves --model %",
            data, folder.resolve("m"))
        .succeeds();
    double[] expected = predicted(data);
    DeCSVMModel.load(folder + "/m").save(folder + "/again");
    DeCSVMModel model = DeCSVMModel.load(folder + "/again");
    Dataset<Row> raw =
        csv(data).withColumn("ward", org.apache.spark.sql.functions.expr("lower(ward)"));
    Dataset<Row> scored = model.transform(raw);
    assertThat(margins(scored)).containsExactly(expected, within(1e-12));
    assertThat(scored.columns())
        .containsExactlyInAnyOrder(model.transformSchema(raw.schema()).fieldNames())
        .contains("probability");
    assertThat(scored.select("predictedLabel").collectAsList())
        .isEqualTo(csv(folder.resolve("out.csv")).selectExpr("string(prediction)").collectAsList());
    assertThatThrownBy(() -> model.transform(raw.select("ward")))
        .hasMessageContaining("lacks columns");

    raw.write().parquet(folder + "/in");
    StreamingQuery query =
        model
            .transform(
                TestSpark.session().readStream().schema(raw.schema()).parquet(folder + "/in"))
            .writeStream()
            .format("memory")
            .queryName("raw_stream")
            .option("checkpointLocation", folder + "/state")
            .start();
    query.processAllAvailable();
    query.stop();
    assertThat(margins(TestSpark.session().table("raw_stream")))
        .containsExactly(expected, within(1e-12));
  }

  @Test
  void aSavedStageScoresTheTableThatItCameFrom() throws IOException {
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(new String[] {"x2", "x1"})
            .setOutputCol("features")
            .transform(csv("datasets/sample.csv"));
    DeCSVMModel model = new DeCSVM().setRegParam(0.01).fit(rows);
    model.save(folder + "/m");
    assertThat(DeCSVMModel.load(folder + "/m").featureNames()).containsExactly("x2", "x1");
    assertThat(predicted("datasets/sample.csv"))
        .containsExactly(margins(model.transform(rows)), within(1e-12));
    assertThat(Cli.run("export --to sql --model %", folder.resolve("m")).succeeds().out())
        .contains("t.x1");
    Files.writeString(folder.resolve("gap.csv"), "x1,x2\n1,2\n3,\n");
    Cli.run(
            "predict --model % --data % --output %",
            folder.resolve("m"), folder.resolve("gap.csv"), folder.resolve("none.csv"))
        .isRefusedWith("cannot score a row", "null");
  }

  @Tag("slow")
  @Test
  void anyStageCanPredictButOnlySomeCanBeExported() throws IOException {
    Path data =
        Files.writeString(
            folder.resolve("t.csv"),
            "text,label\n" + "good day,1\nbad day,0\nso good,1\n".repeat(9));
    PipelineModel pipeline =
        new Pipeline()
            .setStages(
                new PipelineStage[] {
                  new Tokenizer().setInputCol("text").setOutputCol("words"),
                  new HashingTF().setNumFeatures(64).setInputCol("words").setOutputCol("features"),
                  new DeCSVM().setRegParam(0.01)
                })
            .fit(csv(data));
    pipeline.save(folder + "/m");
    assertThat(predicted(data))
        .containsExactly(margins(pipeline.transform(csv(data))), within(1e-12));
    Cli.run("export --to pmml --model %", folder.resolve("m")).isRefusedWith("Tokenizer");
  }

  @Test
  void parquetKeepsItsTypesAndNullsInAPartForEachFile() throws IOException {
    String[] carried = {"id", "price", "seen", "a day", "tags", "place", "note", "bytes"};
    Dataset<Row> rows =
        csv("datasets/sample.csv")
            .limit(300)
            .selectExpr(
                "x1",
                "label",
                "monotonically_increasing_id() id",
                "cast(x2 AS decimal(30, 3)) price",
                "timestamp_micros(bigint(x3 * 1e15)) seen",
                "if(x4 > 0, date'2020-02-29', NULL) `a day`",
                "array(site, NULL) tags",
                "named_struct('x', float(x5), 'in', map('k', x6 > 0)) place",
                "CASE site WHEN 0 THEN '' WHEN 1 THEN '=1' END note",
                "unhex('00ff') bytes");
    rows.repartition(3)
        .write()
        .option("parquet.block.size", 1)
        .option("parquet.page.size.row.check.min", 30)
        .parquet(folder + "/in");
    Cli.run(
            "train --data datasets/sample.csv --columns x1 --reg-param 0.1 --model %",
            folder.resolve("m"))
        .succeeds();
    Cli.run(
            "predict --model % --data % --output %",
            folder.resolve("m"), folder.resolve("in"), folder + "/out/")
        .succeeds();
    Dataset<Row> before =
        TestSpark.session().read().parquet(folder + "/in").select("label", carried).sort("id");
    Dataset<Row> after = TestSpark.session().read().parquet(folder + "/out");
    assertThat(after.inputFiles()).hasSize(3);
    assertThat(after.select("label", carried).schema()).isEqualTo(before.schema());
    assertThat(after.select("label", carried).sort("id").collectAsList())
        .isEqualTo(before.collectAsList());

    Cli.run(
            "predict --model % --data % --output %",
            folder.resolve("m"), folder.resolve("in"), folder + "/text.csv/")
        .succeeds();
    assertThat(List.of(csv(folder + "/text.csv").inputFiles())).hasSize(3);
  }
}
