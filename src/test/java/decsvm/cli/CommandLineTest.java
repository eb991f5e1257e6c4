package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import decsvm.core.selection.Progress;
import decsvm.ml.DeCSVMModel;
import decsvm.options.Options;
import decsvm.testing.Cli;
import decsvm.testing.TestSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @TempDir Path folder;

  private Path file(String name, String... lines) throws IOException {
    return Files.write(folder.resolve(name), List.of(lines));
  }

  @Test
  void trainPrintsTheDocumentedJsonAndEvaluateAgrees() throws IOException {
    JsonNode fit =
        Cli.run("train --config conf/sample.conf --reg-param 0.1 --json --model %", folder + "/m")
            .json();
    assertThat(fit.fieldNames())
        .toIterable()
        .contains(
            "rows",
            "features",
            "nodes",
            "edges",
            "regParam",
            "bandwidth",
            "objective",
            "rounds",
            "converged",
            "bytesSent",
            "bytesSummed",
            "largestMessage",
            "aggregation",
            "fitSeconds",
            "intercept",
            "coefficients");
    assertThat(fit.get("nodes").asInt()).isEqualTo(6);
    assertThat(fit.get("coefficients").fieldNames())
        .toIterable()
        .contains("x1", "x5")
        .doesNotContain("site", "x9");
    JsonNode scores =
        Cli.run("evaluate --model % --data datasets/sample.csv --json", folder + "/m").json();
    assertThat(scores.get("accuracy")).isEqualTo(fit.get("accuracy"));
    assertThat(scores.fieldNames())
        .toIterable()
        .contains("logLoss", "averagePrecision", "precision", "recall");
    assertThat(scores.get("auc").asDouble()).isBetween(0.85, 1.0);
    assertThat(
            Cli.run("evaluate --model % --data datasets/sample-test.csv", folder + "/m")
                .succeeds()
                .out())
        .contains("accuracy", "predicted 1");
  }

  @Test
  void simulatedDataGivesOneModelInEveryFormat() throws IOException {
    List<Double> objectives = new ArrayList<>();
    for (String name : List.of("d.csv", "d.libsvm", "d.parquet")) {
      JsonNode truth =
          Cli.run(
                  "simulate --num-nodes 2 --rows-per-node 50 --features 4 --informative 2 --output"
                      + " %",
                  folder.resolve(name))
              .json();
      assertThat(truth.get("coefficients")).hasSize(2);
      objectives.add(
          Cli.run(
                  "train --json --reg-param 0.05 --num-nodes 2 --data %"
                      + (name.equals("d.csv") ? " --ignore site" : ""),
                  folder.resolve(name))
              .json()
              .get("objective")
              .asDouble());
    }
    assertThat(objectives)
        .allSatisfy(
            objective ->
                assertThat(objective).isCloseTo(objectives.get(0), withinPercentage(0.01)));
  }

  private Path trainOnWords() throws IOException {
    Stream<String> rows =
        IntStream.range(0, 40)
            .mapToObj(
                row ->
                    row
                        + ","
                        + (row % 2 * 4 + row % 3)
                        + ","
                        + (row % 5 == 0 ? "red" : "blue")
                        + ","
                        + (row % 2 == 0 ? "Benign" : "=Malignant()"));
    Path data =
        file(
            "train.csv",
            Stream.concat(Stream.of("id,size,colour,finding"), rows).toArray(String[]::new));
    Cli fit =
        Cli.run(
                "train --data % --label finding --positive =malignant() --ignore id --reg-param"
                    + " 0.05 --model %",
                data, folder + "/m")
            .succeeds();
    assertThat(fit.out())
        .contains(
            "size", "finding = =Malignant()", " 1.0000 on 40 rows; always guessing", "converged");
    assertThat(fit.err()).contains("round ");
    return folder.resolve("m");
  }

  @Test
  void predictTakesARawFileAndKeepsOrderIdsAndWords() throws IOException {
    Path model = trainOnWords();
    Path data =
        file("new.csv", "Colour;ID;Size", "green;=1+2;6", "red;007;0", "blue;-5;?", "red;@x;0,5");
    Path output = folder.resolve("out.csv");
    assertThat(
            Cli.run("predict --model % --data % --output %", model, data, output).succeeds().err())
        .contains("filled 1 missing", "1 cells hold a category");
    assertThat(Files.readAllLines(output))
        .hasSize(5)
        .extracting(line -> line.replaceAll("(,[^,]*){2}$", ""))
        .startsWith("ID,prediction", "'=1+2,'=Malignant()", "007,Benign")
        .endsWith("'@x,Benign")
        .anyMatch(line -> line.startsWith("-5,"));
    Cli.run("predict --model % --data % --output %", model, data, output)
        .isRefusedWith("--overwrite");
    Cli.run("predict --model % --data % --output % --overwrite", model, data, data)
        .isRefusedWith("is also the input");
    String before = Files.readString(output);
    Cli.run(
            "predict --model % --data % --output % --overwrite",
            model, file("bad.csv", "colour,size", "red,1", "red,big"), output)
        .isRefusedWith("bad.csv, line 3, column 'size'");
    assertThat(output).hasContent(before);
    Cli.run(
            "predict --model % --data % --output % --overwrite",
            model, file("bare.csv", "1,6,red", "2,0,red"), output)
        .succeeds();
    assertThat(Files.readAllLines(output)).hasSize(3);
    Cli.run("predict --model % --data % --output %", model, data, folder + "/out.parquet")
        .succeeds();
    assertThat(TestSpark.session().read().parquet(folder + "/out.parquet").first().getString(0))
        .isEqualTo("=1+2");
    Cli.run("evaluate --model % --data %", model, data).isRefusedWith("lacks columns", "finding");
    Cli.run(
            "evaluate --model % --data %",
            model, file("odd.csv", "size,colour,finding", "1,red,unsure"))
        .isRefusedWith("every label in 'finding'");
  }

  @Test
  void overwriteReplacesOnlyAModel() throws IOException {
    Path model = trainOnWords();
    String train = "train --data datasets/sample.csv --ignore site --reg-param 0.1 --model %";
    Cli.run(train, model).isRefusedWith("already exists");
    Cli.run(train + " --overwrite", folder).isRefusedWith("not a saved model");
    Cli.run(train + " --overwrite", model).succeeds();
    assertThat(DeCSVMModel.load(model.toString()).numFeatures()).isEqualTo(20);
  }

  @Test
  void theReportHoldsNamesOnlyAsData() throws IOException {
    String name = "</script><img src=x>";
    Path data = file("t.csv", name + ",label", "1,a", "2,a", "5,b", "6,b");
    Cli.run("train --data % --reg-param 0.1 --report %", data, folder + "/r.html").succeeds();
    assertThat(Files.readString(folder.resolve("r.html")))
        .doesNotContain("<img src=x")
        .contains("\\u003c/script\\u003e\\u003cimg src=x\\u003e");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fit|unknown command",
        "train|--data PATH... is required",
        "train --data missing.csv|no such file",
        "train --data x --reg-parm 1|did you mean --reg-param",
        "train --data x --reg-param -1|--reg-param cannot be",
        "train --data x --max-iter many|takes a whole number",
        "train --data x --kernel box|epanechnikov",
        "train --data x --label|--label needs a value",
        "train --data x --node a --num-nodes 2|only one",
        "train --data x --config missing.conf|cannot read missing.conf",
        "train --data datasets/sample.csv --node site --edges datasets/divisions.edges|unknown"
            + " node",
        "evaluate --model datasets --data x|not a saved model",
        "simulate --output x --rho 2|rho",
        "study everything|sample-size",
        "bench fastest|selection"
      })
  void badUsageExitsWithOneMessage(String line, String cause) {
    Cli.run(line).isRefusedWith(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "train",
        "predict",
        "evaluate",
        "export",
        "site",
        "simulate",
        "prepare",
        "study",
        "bench"
      })
  void everyCommandHasHelp(String command) {
    assertThat(Cli.run("--help").succeeds().out()).contains(command);
    assertThat(Cli.run(command + " --help").succeeds().out())
        .contains("Usage: decsvm " + command, "--config");
  }

  @Test
  void prepareCleansADownload() throws IOException {
    IntFunction<String> row =
        at ->
            List.of(6, 36, 48).get(at)
                + ",?,?,town,1,"
                + "?,".repeat(22)
                + (at == 2 ? "?," : "0.5,")
                + "0.1,".repeat(99)
                + (at == 0 ? "0.15" : "0.16")
                + "\n";
    byte[] raw =
        IntStream.range(0, 3)
            .mapToObj(row)
            .collect(Collectors.joining())
            .getBytes(StandardCharsets.UTF_8);
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/communities.data",
        exchange -> {
          exchange.sendResponseHeaders(200, raw.length);
          exchange.getResponseBody().write(raw);
          exchange.close();
        });
    server.start();
    try {
      String address = "http://localhost:" + server.getAddress().getPort();
      assertThat(
              Cli.run(
                      "prepare crime --data % --output %",
                      address + "/communities.data", folder + "/crime.csv")
                  .succeeds()
                  .out())
          .contains("2 rows with 100 features");
      Cli.run("prepare crime --data % --output %", address + "/gone", folder + "/other.csv")
          .isRefusedWith("could not download");
    } finally {
      server.stop(0);
    }
    assertThat(Files.readAllLines(folder.resolve("crime.csv")))
        .extracting(line -> line.substring(0, 17))
        .containsExactly("division,high_cri", "pacific,0,0.5,0.1", "middle_atlantic,1");
  }

  @Test
  void progressIsOneLineOnATerminalAndALineNowAndThenInALog() {
    for (boolean terminal : List.of(true, false)) {
      ByteArrayOutputStream shown = new ByteArrayOutputStream();
      AtomicLong seconds = new AtomicLong();
      ProgressLine line =
          new ProgressLine(
              new PrintStream(shown, true, StandardCharsets.UTF_8),
              terminal,
              () -> seconds.getAndIncrement() * 1_000_000_000);
      IntStream.range(0, 8).forEach(round -> line.show(new Progress(round, 1, 15, 30, 1e4, 0, 0)));
      assertThat(shown.toString(StandardCharsets.UTF_8))
          .endsWith(
              terminal
                  ? "choosing the penalty: 15 of up to 30 tried [########--------] 8 s"
                  : "choosing the penalty: 15 of up to 30 tried (round 5)\n");
      assertThat(
              shown.toString(StandardCharsets.UTF_8).chars().filter(next -> next == '\n').count())
          .isEqualTo(terminal ? 0 : 2);
    }
  }

  @Test
  void theShellCompletesCommandsAndFlags() {
    assertThat(Cli.run("completion").succeeds().out())
        .contains("complete -F", "recalibrate", "--reg-param");
  }

  @Test
  void aValueIsTakenAsItIsTyped() {
    Arguments given =
        new Arguments(
            new Train().flags(),
            Cli.arguments(
                "--missing -9 -8,99 --label @${x} --json word --curves=false --no-header"
                    + " --intervals FALSE --data a,b c"));
    assertThat(given.get(Options.MISSING)).containsExactly("-9", "-8", "99");
    assertThat(given.get(Options.LABEL)).isEqualTo("@${x}");
    assertThat(given.get(Options.DATA)).containsExactly("a,b", "c");
    assertThat(given.words()).containsExactly("word");
    assertThat(
            Stream.of(Options.JSON, Options.CURVES, Options.HEADER, Options.INTERVALS)
                .map(flag -> given.find(flag).orElseThrow()))
        .containsExactly(true, false, false, false);
  }
}
