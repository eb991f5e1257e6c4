package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.metrics.PathPoint;
import decsvm.ml.DeCSVM;
import decsvm.store.Storage;
import decsvm.study.Experiment;
import decsvm.study.HospitalStudy;
import decsvm.study.PublicData;
import decsvm.study.Sites;
import decsvm.tables.preparation.Roles;
import decsvm.tables.readers.GraphFile;
import decsvm.tables.readers.ReadOptions;
import decsvm.testing.Cli;
import decsvm.testing.Import;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Real data as it stands, through the command and so on the GraphX engine. */
@EnabledIfEnvironmentVariable(named = "DECSVM_DATA", matches = ".+")
@Tag("slow")
class PublicDataTest {
  private static final String CRIME = "--label high_crime --node division --edges % ";

  @TempDir Path folder;

  private static Path data(String name) {
    return Path.of(System.getenv("DECSVM_DATA"), name);
  }

  static Stream<JsonNode> optima() throws IOException {
    Path file = data("../reference/optima.json");
    assumeTrue(Files.exists(file), "no reference optima beside the data");
    List<JsonNode> cases = new ArrayList<>();
    new ObjectMapper()
        .readTree(file.toFile())
        .forEach(each -> cases.add(((ObjectNode) each).put("place", cases.size())));
    return cases.stream();
  }

  @ParameterizedTest(name = "case {index}")
  @MethodSource("optima")
  void reachesTheIndependentOptimum(JsonNode optimum) throws IOException {
    String name = optimum.get("data").asText();
    boolean crime = name.startsWith("crime");
    String line =
        "train --json --data % --kernel % --reg-param % --elastic-net-param % "
            + (crime ? CRIME.strip() : "--num-nodes %");
    JsonNode fit =
        Cli.run(
                line,
                data(name),
                optimum.get("kernel").asText(),
                optimum.get("regParam"),
                optimum.get("elasticNetParam"),
                crime ? data("crime/divisions.edges") : 6)
            .json();
    System.out.printf(
        "%s: %d rounds, %d features, off by %.1e%n",
        name,
        fit.get("rounds").asInt(),
        fit.get("coefficients").size(),
        fit.get("objective").asDouble() / optimum.get("objective").asDouble() - 1);
    assertThat(fit.get("converged").asBoolean()).isTrue();
    assertThat(fit.get("bandwidth").asDouble())
        .isCloseTo(optimum.get("bandwidth").asDouble(), within(1e-12));
    assertThat(fit.get("objective").asDouble())
        .isCloseTo(optimum.get("objective").asDouble(), withinPercentage(0.01));
    if (crime) {
      assertThat(fit.get("coefficients").size())
          .isCloseTo(optimum.get("coefficients").size(), within(2));
      assertThat(fit.get("rounds").asInt()).isLessThanOrEqualTo(150);
      assertThat(fit.get("bytesSummed").asLong()).isZero();
    }
  }

  @ParameterizedTest(name = "case {index}")
  @MethodSource("optima")
  void reachesItAlongTheEdgesOfARingAndOfGeant(JsonNode optimum) {
    PublicData data = new PublicData(TestSpark.session(), data("").toString());
    String name = optimum.get("data").asText();
    List<Example> rows =
        name.startsWith("crime")
            ? data.divisions().pooled()
            : data.rows(Roles.label("label"), name);
    DeCSVM params =
        new DeCSVM()
            .setAggregation("edges")
            .setKernel(optimum.get("kernel").asText())
            .setRegParam(optimum.get("regParam").asDouble())
            .setElasticNetParam(optimum.get("elasticNetParam").asDouble());
    // The cases take the two graphs in turn.
    Network network =
        optimum.get("place").asInt() % 2 == 0
            ? Topology.RING.connect(Network.numberedNames(8), 1, 0)
            : Network.named(
                Network.numberedNames(40), data.graph("topologies/Geant2012.edgelist").edges());
    PathPoint model = Samples.fit(Sites.dealt(rows, network), params).model();
    assertThat(model.converged()).isTrue();
    assertThat(model.objective())
        .isCloseTo(optimum.get("objective").asDouble(), withinPercentage(0.01));
    // Where columns are collinear, the optimum's support is not unique.
    if (!name.matches(".*(a9a|mushrooms|w8a)")) {
      assertThat(model.featuresKept()).isEqualTo(optimum.get("coefficients").size());
    }
  }

  @ParameterizedTest(name = "case {index}")
  @MethodSource("optima")
  void totalsReachIt(JsonNode optimum) {
    PublicData data = new PublicData(TestSpark.session(), data("").toString());
    String name = optimum.get("data").asText();
    PathPoint model =
        Samples.fit(
                name.startsWith("crime")
                    ? data.divisions()
                    : Sites.single(data.rows(Roles.label("label"), name)),
                new DeCSVM()
                    .setSolver("totals")
                    .setKernel(optimum.get("kernel").asText())
                    .setRegParam(optimum.get("regParam").asDouble())
                    .setElasticNetParam(optimum.get("elasticNetParam").asDouble()))
            .model();

    assertThat(model.converged()).isTrue();
    assertThat(model.objective())
        .isCloseTo(optimum.get("objective").asDouble(), withinPercentage(0.01));
  }

  @Test
  void crimeStaysWithinItsTraffic() {
    Sites crime = new PublicData(TestSpark.session(), data("").toString()).divisions();
    Outcome plain =
        Samples.fit(
            crime,
            new DeCSVM().setAggregation("edges").setRegParam(0.02).setPreconditioner("none"));
    assertThat(plain.model().converged()).isTrue();
    assertThat(plain.rounds()).isLessThanOrEqualTo(300);
    assertThat(plain.largestMessage()).isLessThan(10 * 8 * 100);
    assertThat(
            Samples.fit(crime, new DeCSVM().setAggregation("edges").setRegParam(0.02)).bytesSent())
        .isLessThan(3_000_000);
    assertThat(Samples.fit(crime, new DeCSVM().setAggregation("edges")).bytesSent())
        .isLessThan(100_000_000);
  }

  @Test
  void cleanFilesDrawNoWarningAndSwitzerlandsCholesterolDoes() {
    ReadOptions detect = ReadOptions.DETECT;
    assertThat(
            Import.of(
                    detect,
                    new Roles("high_crime", List.of(), "division", null, List.of(), List.of()),
                    data("crime/crime.csv"))
                .notes())
        .isEmpty();
    assertThat(
            Import.of(
                    detect,
                    new Roles("diagnosis", List.of(), null, null, List.of("id"), List.of()),
                    data("csv/wdbc.csv"))
                .notes())
        .isEmpty();
    assertThat(Import.of("y", data("csv/bank.csv")).notes()).isEmpty();
    assertThat(
            Import.of(
                    detect,
                    new Roles("14", List.of("1,2,3,4"), null, null, List.of(), List.of()),
                    data("heart-disease"))
                .notes())
        .hasSizeLessThan(6)
        .anyMatch(note -> note.contains("'5' is 0 in every row at processed.switzerland"));
  }

  @ParameterizedTest
  @CsvSource({"a9a,8,0.005,25", "colon-cancer,4,0.15,150", "news20-small.binary.gz,4,0.1,500"})
  void convergesInFewRounds(String name, int nodes, double regParam, int most) throws IOException {
    JsonNode fit =
        Cli.run(
                "train --json --data % --num-nodes % --reg-param %",
                data("libsvm/" + name), nodes, regParam)
            .json();
    assertThat(fit.get("converged").asBoolean()).isTrue();
    assertThat(fit.get("rounds").asInt()).isLessThanOrEqualTo(most);
  }

  @ParameterizedTest
  @CsvSource({"a9a,a9a.t,0.845", "cocoa_small_train.dat,cocoa_small_test.dat,0.95"})
  void theDefaultsPredictWell(String training, String test, double least) throws IOException {
    JsonNode fit =
        Cli.run(
                "train --json --data % --test %",
                data("libsvm/" + training), data("libsvm/" + test))
            .json();
    System.out.printf(
        "%s: test accuracy %s with %d features%n",
        training, fit.at("/test/accuracy"), fit.get("coefficients").size());
    assertThat(fit.at("/test/accuracy").asDouble()).isGreaterThanOrEqualTo(least);
  }

  @ParameterizedTest
  @CsvSource({
    "Abilene.graphml,11",
    "Abilene.edgelist,11",
    "Geant2012.graphml,40",
    "Geant2012.edgelist,40"
  })
  void trainsOverRealNetworks(String graph, int nodes) throws IOException {
    JsonNode fit =
        Cli.run(
                "train --json --data % --reg-param 0.01 --edges %",
                data("libsvm/german.numer"), data("topologies/" + graph))
            .json();
    assertThat(fit.get("nodes").asInt()).isEqualTo(nodes);
    assertThat(fit.get("converged").asBoolean()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "csv/bank.csv|--label y|yes|1|0.88",
        "csv/wdbc.csv|--label diagnosis --ignore id|M|1|0.95",
        "heart-disease|--label 14 --positive 1,2,3,4|1 or 2 or 3 or 4|4|0.79"
      })
  void takesTablesAsTheyStand(String name, String flags, String positive, int nodes, double least)
      throws IOException {
    JsonNode fit = Cli.run("train --json --data % " + flags, data(name)).json();
    assertThat(fit.get("positive").asText()).isEqualTo(positive);
    assertThat(fit.get("nodes").asInt()).isEqualTo(nodes);
    assertThat(fit.get("coefficients")).isNotEmpty();
    assertThat(fit.get("accuracy").asDouble()).isGreaterThan(least);
  }

  @Test
  void prepareMakesTheCrimeTable() {
    Cli.run(
            "prepare crime --data % --output %",
            data("crime/communities.data"), folder + "/crime.csv")
        .succeeds();
    assertThat(folder.resolve("crime.csv")).hasSameTextualContentAs(data("crime/crime.csv"));
  }

  @Test
  void theShippedDivisionGraphIsTheSame() {
    Function<String, Set<Set<String>>> edges =
        path ->
            GraphFile.read(new Storage(new Configuration()), path, note -> {}).edges().stream()
                .map(Set::copyOf)
                .collect(Collectors.toSet());
    assertThat(edges.apply("datasets/divisions.edges"))
        .isEqualTo(edges.apply(data("crime/divisions.edges").toString()));
  }

  @Test
  void hospitalsDoBetterTogether() {
    HospitalStudy study =
        new HospitalStudy(new PublicData(TestSpark.session(), data("").toString()).hospitals());
    Map<String, Double> accuracy =
        IntStream.range(0, 10)
            .boxed()
            .flatMap(seed -> study.replicate(0, seed).stream())
            .filter(measured -> measured.metric().equals("accuracy"))
            .collect(
                Collectors.groupingBy(
                    Experiment.Measurement::method,
                    Collectors.averagingDouble(Experiment.Measurement::value)));
    double together = accuracy.remove("All, as a network");
    assertThat(accuracy.values()).hasSize(4).allMatch(alone -> alone < together);
  }
}
