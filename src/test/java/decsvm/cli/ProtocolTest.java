package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.metrics.Figures;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The model that a protocol states, and what a paper prints of it. */
class ProtocolTest {
  private static final Clinic CLINIC = Clinic.of(600, 11);

  @TempDir Path folder;

  /** The third ward has few positive rows. */
  private Path wards(String name, Clinic rows) throws IOException {
    return rows.csv(
        folder.resolve(name),
        "ward",
        (row, cells) -> "w" + (cells.get(3).equals("1") && row % 5 > 0 ? row % 2 : row % 3));
  }

  private List<Double> risks(String model, Path data) throws IOException {
    Cli.run(
            "predict --overwrite --model % --data % --output %",
            folder.resolve(model), data, folder.resolve("out"))
        .succeeds();
    return Files.readAllLines(folder.resolve("out")).stream()
        .skip(1)
        .map(line -> Double.valueOf(line.substring(line.lastIndexOf(',') + 1)))
        .toList();
  }

  private static double byHand(String feature, Map<String, String> cells, String equation) {
    if (feature.contains(":")) {
      return Arrays.stream(feature.split(":", -1))
          .mapToDouble(part -> byHand(part, cells, equation))
          .reduce(1, (a, b) -> a * b);
    }
    String[] parts = feature.split("=", -1);
    if (parts.length == 2) {
      return cells.get(parts[0]).equals(parts[1]) ? 1 : 0;
    }
    Matcher rule =
        Pattern.compile(feature + ": clipped to .(\\S+), (\\S+).; missing values become (\\S+)")
            .matcher(equation);
    assertThat(rule.find()).isTrue();
    return cells.get(feature).isEmpty()
        ? Double.parseDouble(rule.group(3))
        : Math.max(
            Double.parseDouble(rule.group(1)),
            Math.min(Double.parseDouble(rule.group(2)), Double.parseDouble(cells.get(feature))));
  }

  @Test
  void thePrintedEquationGivesPredictsRisks() throws IOException {
    Path data =
        wards("t.csv", CLINIC.with(1, (row, weight) -> row == 1 ? "" : row == 2 ? "400" : weight));
    String printed =
        Cli.run(
                "train --data % --label outcome --node ward --site-intercepts --interact age:sex"
                    + " --keep age:sex --model %",
                data, folder.resolve("m"))
            .succeeds()
            .out();
    assertThat(printed).contains("* age:sex=M", "* ward=w2", "calibration  not shown");
    List<Double> risks = risks("m", data);
    List<String> lines = Files.readAllLines(data);
    for (int row = 0; row < 50; row++) {
      Map<String, String> cells = new HashMap<>();
      for (int at = 0; at < 5; at++) {
        cells.put(lines.get(0).split(",", -1)[at], lines.get(row + 1).split(",", -1)[at]);
      }
      double z =
          Double.parseDouble(
                  Pattern.compile("\nz = (\\S+)")
                      .matcher(printed)
                      .results()
                      .findFirst()
                      .orElseThrow()
                      .group(1))
              + Pattern.compile("\n  ([+-]) (\\S+) \\* (.+)")
                  .matcher(printed)
                  .results()
                  .mapToDouble(
                      term ->
                          Double.parseDouble(term.group(1) + term.group(2))
                              * byHand(term.group(3), cells, printed))
                  .sum();
      assertThat(risks.get(row)).isCloseTo(1 / (1 + Math.exp(-z)), within(1e-7));
    }
  }

  @Test
  void sitesThatDifferAreAdvisedAndAnUnknownOneGetsTheCommonIntercept() throws IOException {
    Path data = wards("t.csv", CLINIC.with(0, (row, age) -> "" + (40 + row % 31)));
    String train =
        "train --json --data % --label outcome --node ward --loss logistic --reg-param 0.01";
    assertThat(Cli.run(train, data).err()).contains("clearly off at", "w2", "--site-intercepts");
    JsonNode fit =
        Cli.run(train + " --site-intercepts --model %", data, folder.resolve("m")).json();
    assertThat(fit.get("warnings")).isEmpty();
    Path two =
        Files.writeString(
            folder.resolve("new.csv"), "age,weight,sex,ward\n50,70,F,w2\n50,70,F,elsewhere\n");
    List<Double> odds = risks("m", two).stream().map(risk -> Math.log(risk / (1 - risk))).toList();
    assertThat(odds.get(0) - odds.get(1))
        .isCloseTo(fit.at("/siteIntercepts/w2").asDouble(), within(1e-9))
        .isLessThan(-0.5);
    assertThat(
            Cli.run(
                    "predict --model % --data % --output %",
                    folder.resolve("m"), two, folder.resolve("p"))
                .err())
        .contains("no intercept for the site 'elsewhere'");
  }

  @Test
  void theStageKeepsItsSitesInterceptsThroughASave() throws IOException {
    Dataset<Row> rows =
        new org.apache.spark.ml.feature.VectorAssembler()
            .setInputCols(new String[] {"age", "weight"})
            .setOutputCol("features")
            .transform(
                TestSpark.session()
                    .read()
                    .option("header", true)
                    .option("inferSchema", true)
                    .csv(wards("t.csv", CLINIC).toString()));
    new DeCSVM()
        .setLabelCol("outcome")
        .setNodeCol("ward")
        .setSiteIntercepts(true)
        .setRegParam(0.01)
        .setDecreasing(new String[] {"weight"})
        .setProbabilityCol("p")
        .fit(rows)
        .save(folder + "/m");
    DeCSVMModel model = DeCSVMModel.load(folder + "/m");
    assertThat(model.coefficients().apply(1)).isZero();
    assertThat(model.interceptsBySite()).containsOnlyKeys("w0", "w1", "w2");
    for (Row row : model.transform(rows).takeAsList(20)) {
      double margin = row.<Vector>getAs("rawPrediction").apply(1);
      assertThat(margin)
          .isCloseTo(
              model.predictRaw(row.getAs("features")).apply(1)
                  + model.interceptsBySite().get(row.<String>getAs("ward")),
              within(1e-12));
      assertThat(row.<Double>getAs("prediction") == 1).isEqualTo(margin > 0);
    }
    assertThat(model.transform(rows.drop("ward")).head().<Vector>getAs("rawPrediction"))
        .isEqualTo(model.predictRaw(rows.head().getAs("features")));
  }

  @Test
  void aSignMakesACurveMonotoneButNotItsBand() throws IOException {
    Path data = CLINIC.csv(folder.resolve("t.csv"));
    JsonNode fit =
        Cli.run(
                "train --json --data % --label outcome --columns weight,age --curves --decreasing"
                    + " weight --loss logistic --reg-param 0.001 --intervals",
                data)
            .json();
    assertThat(fit.get("coefficients").properties())
        .noneMatch(
            each ->
                each.getKey().contains("sex")
                    || (each.getKey().contains("weight") && each.getValue().asDouble() > 0));
    assertThat(fit.at("/bands/weight"))
        .hasSizeGreaterThan(10)
        .allMatch(point -> point.get("lower").asDouble() <= point.get("upper").asDouble())
        .anyMatch(point -> point.get("lower").asDouble() == 0 && point.get("upper").asDouble() == 0)
        .anyMatch(point -> point.get("lower").asDouble() > 0);
  }

  @ParameterizedTest
  @CsvSource({
    "--keep height,'height'",
    "--increasing age --decreasing age,both increasing",
    "--interact age,pairs of columns",
    "--columns outcome,another role",
    "--site-intercepts,needs sites",
    "--site-spread 2,needs siteIntercepts"
  })
  void whatCannotBeMeantIsRefused(String flags, String cause) throws IOException {
    Cli.run("train --data % --label outcome " + flags, CLINIC.csv(folder.resolve("t.csv")))
        .isRefusedWith(cause);
  }

  @Test
  void recalibrationIsIdealOnItsOwnRows() throws IOException {
    Cli.run(
            "train --data % --label outcome --reg-param 0.05 --model %",
            CLINIC.csv(folder.resolve("t.csv")), folder.resolve("m"))
        .succeeds();
    Path other =
        Clinic.of(500, 3)
            .with(3, (row, label) -> row % 3 == 0 ? "0" : label)
            .csv(folder.resolve("new.csv"));
    JsonNode told =
        Cli.run(
                "recalibrate --json --slope --model % --data % --output %",
                folder.resolve("m"), other, folder.resolve("new"))
            .json();
    JsonNode after =
        Cli.run("evaluate --json --model % --data %", folder.resolve("new"), other).json();
    assertThat(told.at("/before/calibrationInterceptUpper").asDouble()).isNegative();
    assertThat(after.get("calibrationSlope").asDouble()).isCloseTo(1, within(1e-4));
    assertThat(after.get("calibrationIntercept").asDouble()).isCloseTo(0, within(1e-4));
    assertThat(after.get("brier").asDouble())
        .isCloseTo(told.at("/after/brier").asDouble(), within(1e-9));
  }

  @Test
  void thePairedTestIsDeLongsByItsDefinition() throws IOException {
    Clinic rows = CLINIC.part(0, 120);
    Path data = rows.csv(folder.resolve("t.csv"));
    Cli.run("train --data % --label outcome --reg-param 0.02 --model %", data, folder.resolve("m"))
        .succeeds();
    List<Double> risks = risks("m", data);
    List<Integer> all = IntStream.range(0, 120).boxed().toList();
    Map<Boolean, List<Integer>> sides =
        all.stream()
            .collect(Collectors.partitioningBy(row -> rows.rows().get(row).get(3).equals("1")));
    java.util.function.ToDoubleBiFunction<Integer, Integer> gain =
        (high, low) ->
            (Math.signum(risks.get(high) - risks.get(low))
                    - Math.signum(
                        Double.parseDouble(rows.rows().get(high).get(0))
                            - Double.parseDouble(rows.rows().get(low).get(0))))
                / 2;
    double variance = 0;
    for (boolean positive : new boolean[] {false, true}) {
      variance +=
          org.apache.commons.math3.stat.StatUtils.variance(
                  sides.get(positive).stream()
                      .mapToDouble(
                          row ->
                              sides.get(!positive).stream()
                                  .mapToDouble(
                                      other ->
                                          positive
                                              ? gain.applyAsDouble(row, other)
                                              : gain.applyAsDouble(other, row))
                                  .average()
                                  .orElseThrow())
                      .toArray())
              / sides.get(positive).size();
    }
    JsonNode against =
        Cli.run("evaluate --json --model % --data % --against age", folder.resolve("m"), data)
            .json()
            .get("against");
    assertThat(against.get("upper").asDouble() - against.get("difference").asDouble())
        .isCloseTo(Figures.Z * Math.sqrt(variance), within(1e-9));
  }

  @Test
  void sitesFitProductsAsTrainDoes() throws IOException {
    KeyedStudy study =
        new KeyedStudy(
                folder,
                "age,weight,sex,outcome",
                CLINIC.rows().stream().map(cells -> String.join(",", cells)).toList())
            .saying("label = outcome", "interact = age:sex", "keep = age:sex", "reg-param = 0.01");
    assertThat(study.runAll("--exact").get(0).json().get("objective").asDouble())
        .isCloseTo(
            study
                .pooled("--interact age:sex --keep age:sex --reg-param 0.01")
                .get("objective")
                .asDouble(),
            within(1e-4));
  }
}
