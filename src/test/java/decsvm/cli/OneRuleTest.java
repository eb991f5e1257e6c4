package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A cell means the same in every file, in training and in scoring. */
class OneRuleTest {
  private static final Clinic ROWS = Clinic.of(300, 5);
  private static final String TRAIN = "train --label outcome --reg-param 0.02 --json --data % ";
  @TempDir Path folder;

  private JsonNode fit(Path data, String flags, Object... more) throws IOException {
    return Cli.run(
            (TRAIN + flags).strip(), Stream.concat(Stream.of(data), Stream.of(more)).toArray())
        .json();
  }

  private void assertAsClean(JsonNode fit) throws IOException {
    JsonNode clean = fit(ROWS.csv(folder.resolve("clean.csv")), "");
    assertThat(fit.get("rows")).isEqualTo(clean.get("rows"));
    assertThat(fit.get("objective").asDouble())
        .isCloseTo(clean.get("objective").asDouble(), withinPercentage(0.01));
  }

  @Test
  void whatTheDictionaryLacksIsScoredAsItWasTrained() throws IOException {
    Path data =
        new Clinic(
                ROWS.rows().stream()
                    .map(
                        row ->
                            row.get(3).equals("1") && row.get(0).endsWith("3")
                                ? List.of("old", "500", "X", "1")
                                : row)
                    .toList())
            .with(3, (row, label) -> row % 50 == 0 ? "2" : label)
            .csv(folder.resolve("t.csv"));
    JsonNode fit =
        fit(
            data,
            "--gaps mark --loss logistic --elastic-net-param 0 --dictionary % --test %",
            Clinic.dictionary(folder),
            data);
    assertThat(fit.at("/coefficients/sex is missing").asDouble()).isPositive();
    assertThat(fit.at("/test/rows").asInt()).isEqualTo(fit.get("rows").asInt()).isEqualTo(294);
    assertThat(fit.at("/test/accuracy").asDouble())
        .isEqualTo(fit.at("/training/accuracy").asDouble());
    assertThat(fit.at("/test/auc").asDouble())
        .isCloseTo(fit.at("/training/auc").asDouble(), within(1e-3));
  }

  @Test
  void aFlagThatIsSetOrBlankIsAnOutcome() throws IOException {
    Path data =
        ROWS.with(3, (row, label) -> label.equals("1") ? "Y" : "").csv(folder.resolve("t.csv"));
    JsonNode fit = fit(data, "--positive Y --test %", data);
    assertAsClean(fit);
    assertThat(fit.at("/test/rows").asInt()).isEqualTo(300);
  }

  @Test
  void aWordAmongNumericLabelsIsNeverASilentNegative() throws IOException {
    Path data =
        ROWS.with(3, (row, label) -> row < 20 ? "pending" : label).csv(folder.resolve("t.csv"));
    Cli.run(TRAIN + "--positive 1", data).isRefusedWith("'pending'", "--missing");
    Cli.run(TRAIN + "--positive 1 --test %", ROWS.csv(folder.resolve("clean.csv")), data)
        .isRefusedWith("'pending'");
    assertThat(fit(data, "--positive 1 --missing pending").get("rows").asInt()).isEqualTo(280);
  }

  @Test
  void namesOfSitesAndClassesAreText() throws IOException {
    Path data =
        ROWS.csv(
            folder.resolve("t.csv"),
            "ward",
            (row, cells) -> List.of("1.1", "1.10", "2", "2.0", "02").get(row % 5));
    assertThat(fit(data, "--node ward --site-intercepts").get("siteIntercepts").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("1.1", "1.10", "2", "02");
    assertThat(
            Cli.run("train --data % --label ward --multiclass --reg-param 0.1 --json", data)
                .json()
                .get("classes"))
        .hasSize(4);
  }

  @Test
  void anIdIsNoFeatureUnlessItIsAskedFor() throws IOException {
    Path data = ROWS.csv(folder.resolve("t.csv"), "record", (row, cells) -> "MRN-" + row);
    JsonNode fit = fit(data, "");
    assertAsClean(fit);
    assertThat(fit.get("warnings").toString()).contains("'record' is left out");
    assertThat(fit(data, "--columns age,record").get("features").asInt()).isEqualTo(301);
  }

  @ParameterizedTest
  @ValueSource(strings = {"%d days 02:00:00", "%d days", "1%d:30:00", "P0DT%dH"})
  void aDurationIsLeftOutAsTimesAre(String form) throws IOException {
    assertAsClean(
        fit(
            ROWS.csv(
                folder.resolve("t.csv"), "stay", (row, cells) -> form.formatted(10 + row % 20)),
            ""));
  }

  @Test
  void aStructIsItsFields() throws IOException {
    Path nested = folder.resolve("nested");
    Dataset<Row> rows =
        TestSpark.session()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(ROWS.csv(folder.resolve("t.csv")).toString())
            .selectExpr("struct(age, struct(weight) AS body) AS labs", "sex", "outcome");
    rows.write().parquet(nested.toString());
    JsonNode fit = fit(nested, "--model %", folder.resolve("m"));
    assertAsClean(fit);
    assertThat(fit.get("coefficients").fieldNames())
        .toIterable()
        .contains("labs.age", "labs.body.weight");
    assertThat(
            DeCSVMModel.load(folder.resolve("m").toString())
                    .transform(rows)
                    .where("prediction = outcome")
                    .count()
                / 300.0)
        .isCloseTo(fit.get("accuracy").asDouble(), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "cp932,windows-31j,①東京",
    "cp949,x-windows-949,똠서울",
    "latin-1,ISO-8859-1,Genève",
    "cp1251,windows-1251,Москва"
  })
  void bytesAreUtf8UnlessTheUserNamesAnEncoding(String typed, String charset, String town)
      throws IOException {
    Path data =
        ROWS.with(2, (row, sex) -> sex.equals("M") ? town : "A").csv(folder.resolve("t.csv"));
    assertThat(fit(data, "--encoding utf-8-sig").get("coefficients").has("sex=" + town)).isTrue();
    Files.writeString(data, Files.readString(data), Charset.forName(charset));
    Cli.run(TRAIN.strip(), data).isRefusedWith(", line ", "--encoding", "windows-1252");
    assertThat(fit(data, "--encoding " + typed).get("coefficients").has("sex=" + town)).isTrue();
  }

  @Test
  void damagedUtf16IsRefused() throws IOException {
    Path data = ROWS.csv(folder.resolve("t.csv"));
    byte[] bytes = Files.readString(data).getBytes(StandardCharsets.UTF_16);
    bytes[bytes.length - 10] = (byte) 0xdc; // Half of a surrogate pair.
    Files.write(data, bytes);
    Cli.run(TRAIN.strip(), data).isRefusedWith(", line ", "is not UTF-16BE");
  }

  @Test
  void aPipelineGetsItsCellsUntrimmed() throws IOException {
    Path data = ROWS.with(2, (row, sex) -> " " + sex).csv(folder.resolve("t.csv"));
    Dataset<Row> rows =
        TestSpark.session()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(data.toString());
    PipelineModel pipeline =
        new Pipeline()
            .setStages(
                new PipelineStage[] {
                  new StringIndexer()
                      .setInputCol("sex")
                      .setOutputCol("level")
                      .setHandleInvalid("keep"),
                  new VectorAssembler()
                      .setInputCols(new String[] {"level", "weight"})
                      .setOutputCol("features"),
                  new DeCSVM().setLabelCol("outcome").setRegParam(0.01)
                })
            .fit(rows);
    pipeline.save(folder.resolve("p").toString());
    assertThat(
            Cli.run("evaluate --json --model % --data %", folder.resolve("p"), data)
                .json()
                .get("accuracy")
                .asDouble())
        .isCloseTo(
            pipeline.transform(rows).where("prediction = outcome").count() / 300.0, within(1e-9));
  }

  @Test
  void noOutputReplacesAnInputAndNoneFailsLate() throws IOException {
    Path data = ROWS.csv(folder.resolve("in/t.csv"));
    Path dictionary = Clinic.dictionary(folder);
    Path link = Files.createSymbolicLink(folder.resolve("link"), data.getParent());
    for (Path output : List.of(dictionary, data, link.resolve("t.csv"))) {
      Cli.run(TRAIN + "--dictionary % --overwrite --report %", data.getParent(), dictionary, output)
          .isRefusedWith("is also the input");
    }
    Cli early = Cli.run(TRAIN + "--report %", data, dictionary.resolve("report.html"));
    early.isRefusedWith("cannot write");
    assertThat(early.err()).doesNotContain("rows with");

    Path leftover = Files.writeString(folder.resolve("r.html.new-" + UUID.randomUUID()), "half");
    fit(data, "--model % --report %", folder.resolve("m"), folder.resolve("r.html"));
    assertThat(leftover).doesNotExist();
    Cli.run(
            "export --to sql --overwrite --model % --output %",
            folder.resolve("m"), folder.resolve("m/metadata/part-00000"))
        .isRefusedWith("is also the input --model");
  }

  @Test
  void aWideNormalTableRaisesNoAlarm() throws IOException {
    Random random = new Random(7);
    Path data =
        Files.writeString(
            folder.resolve("t.csv"),
            IntStream.range(0, 1000)
                    .mapToObj(j -> "g" + j + ",")
                    .collect(Collectors.joining("", "", "outcome\n"))
                + IntStream.range(0, 38)
                    .mapToObj(
                        row ->
                            IntStream.range(0, 1000)
                                .mapToObj(j -> Math.round(230 + 90 * random.nextGaussian()) + ",")
                                .collect(Collectors.joining("", "", row % 2 + "\n")))
                    .collect(Collectors.joining()));
    assertThat(Cli.run("train --data % --label outcome --reg-param 0.2", data).succeeds().err())
        .doesNotContain("--missing");
  }
}
