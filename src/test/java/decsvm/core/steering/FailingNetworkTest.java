package decsvm.core.steering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.core.graph.Network;
import decsvm.core.graph.Outage;
import decsvm.core.graph.Topology;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.core.wire.Aggregation;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.ml.internal.FitParams;
import decsvm.study.Paths;
import decsvm.study.Sites;
import decsvm.testing.Cli;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.collections4.ListUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** ADMM over links and nodes that fail. */
class FailingNetworkTest {
  private static final List<Example> ROWS =
      Samples.rows(480, 6, 3).stream().sorted(Comparator.comparingDouble(Example::label)).toList();
  private static final double REG_PARAM = 0.02;

  private static Sites sortedOver(Network network) {
    return new Sites(ListUtils.partition(ROWS, ROWS.size() / network.size()), network);
  }

  private static Outcome fit(
      Sites sites, Settings settings, Aggregation aggregation, Failures failures) {
    return sites.fit(
        settings, Paths.fixed(REG_PARAM), aggregation, failures.checked(), (step, states) -> {});
  }

  private static void assertOptimal(Outcome outcome, List<Example> rows, Settings settings) {
    Pooled pooled = new Pooled(rows, settings, REG_PARAM);
    assertThat(outcome.model().converged()).isTrue();
    assertThat(pooled.objective(Samples.dense(outcome.model().coefficients(), 6)))
        .isCloseTo(pooled.objective(pooled.minimizer()), withinPercentage(0.01));
  }

  @Property(tries = 100, seed = "42")
  void anyGraphEndsAtTheOptimumOfTheRowsThatRemain(
      @ForAll long seed, @ForAll boolean logistic, @ForAll Aggregation aggregation) {
    Random random = new Random(seed);
    Network network =
        Topology.ERDOS_RENYI.connect(
            Network.numberedNames(List.of(2, 5, 8, 12).get(random.nextInt(4))), 0.5, seed);
    List<Outage> outages = new ArrayList<>();
    for (int left = random.nextInt(4); left > 0; left--) {
      List<String> edge = network.edges().get(random.nextInt(network.edgeCount()));
      int from = random.nextInt(8);
      outages.add(
          new Outage(
              edge.get(0),
              random.nextBoolean() ? "" : edge.get(1),
              from,
              from + 1 + random.nextInt(30)));
    }
    int leaver = 1 + random.nextInt(network.size() - 1);
    boolean leaves =
        network.size() > 2
            && random.nextBoolean()
            && network.connects(
                IntStream.range(0, network.size()).filter(node -> node != leaver).toArray(),
                (one, other) -> true);
    if (leaves) {
      outages.add(new Outage("" + leaver, "", random.nextInt(4), Outage.FOR_GOOD));
    }
    Settings settings =
        new FitParams(new DeCSVM().setRegParam(REG_PARAM).setLoss(logistic ? "logistic" : "hinge"))
            .settings();
    Sites sites = sortedOver(network);

    Outcome outcome =
        fit(
            sites,
            settings,
            aggregation,
            new Failures(network, random.nextInt(6) / 10.0, seed, outages));

    assertOptimal(
        outcome,
        IntStream.range(0, network.size())
            .filter(node -> !leaves || node != leaver)
            .mapToObj(sites.rows()::get)
            .flatMap(List::stream)
            .toList(),
        settings);
    assertThat(outcome.fit().history().entries())
        .extracting(History.Round::round)
        .containsExactlyElementsOf(
            IntStream.rangeClosed(1, outcome.ledger().admmRounds()).boxed().toList());
  }

  @Test
  void aLinkThatIsGoneForGoodLeavesTheOptimumUnlessItSplitsTheNetwork() {
    Network ring = Topology.RING.connect(Network.numberedNames(6), 1, 0);
    Outage cut = new Outage("0", "1", 3, Outage.FOR_GOOD);
    assertOptimal(
        fit(
            sortedOver(ring),
            Samples.defaults(),
            Aggregation.EDGES,
            new Failures(ring, 0, 0, List.of(cut))),
        ROWS,
        Samples.defaults());
    assertThatThrownBy(
            new Failures(ring, 0, 0, List.of(cut, new Outage("3", "", 9, Outage.FOR_GOOD)))
                ::checked)
        .hasMessageContainingAll("{0, 4, 5}", "{1, 2}");
  }

  @Test
  void onSparkTheAccountsAddUpAndWhoLeftIsNamed(@TempDir Path folder) throws IOException {
    Path outages =
        Files.writeString(
            folder.resolve("outages.csv"), "node,neighbour,from,until\n1,,2,5\n0,1,6,8\n5,,7,\n");
    String train =
        "train --json --data datasets/sample.csv --node site --topology complete --reg-param 0.05 ";
    JsonNode fit = Cli.run(train + "--link-loss 0.3 --outages %", outages).json();
    Path rest =
        Files.write(
            folder.resolve("rest.csv"),
            Files.readAllLines(Path.of("datasets/sample.csv")).stream()
                .filter(line -> !line.startsWith("5,"))
                .toList());

    assertThat(fit.get("converged").asBoolean()).isTrue();
    assertThat(fit.get("objective").asDouble())
        .isCloseTo(
            Cli.run("train --json --data % --ignore site --reg-param 0.05", rest)
                .json()
                .get("objective")
                .asDouble(),
            withinPercentage(0.01));
    assertThat(fit.get("warnings").toString()).contains("5 left for good");
    assertThat(fit.get("history")).hasSize(fit.get("admmRounds").asInt());
    assertThat(
            fit.get("edgeTraffic").findValues("bytes").stream().mapToLong(JsonNode::asLong).sum())
        .isEqualTo(fit.get("bytesSent").asLong());
    assertThat(fit.get("edgeTraffic").findValues("lost").stream().mapToLong(JsonNode::asLong).sum())
        .isPositive()
        .isEqualTo(fit.get("messagesLost").asLong());
    Cli.run(train + "--solver linearized --link-loss 0.1")
        .isRefusedWith("--link-loss", "Algorithm 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--reg-param 0.05 --topology ring",
        "--reg-param 0.05 --solver totals",
        "--topology ring",
        "--selection bic"
      })
  void aDeadlineGivesTheBestModelSoFarWithItsGap(String flags) throws IOException {
    String train = "train --json --data datasets/sample.csv --node site ";
    JsonNode fit = Cli.run(train + flags + " --max-seconds 1e-6").json();
    assertThat(fit.get("warnings").toString()).contains("maxSeconds");
    if (flags.contains("--reg-param")) {
      assertThat(fit.get("converged").asBoolean()).isFalse();
      assertThat(
              1
                  - Cli.run(train + flags).json().get("objective").asDouble()
                      / fit.get("objective").asDouble())
          .isBetween(0.0, fit.get("provedGap").asDouble());
    }
  }

  @Test
  void aNodesOwnModelScoresAsItsSummarySays() {
    DeCSVMModel model = new DeCSVM().setTopology("ring").fit(TestSpark.small());
    DeCSVMTrainingSummary.NodeSummary node = model.summary().nodes().get(0);
    DeCSVMModel own = model.summary().modelOf(node.name());
    assertThat(own.intercept())
        .isEqualTo(node.intercept())
        .isCloseTo(model.intercept(), within(0.1))
        .isNotEqualTo(model.intercept());
    assertThat(own.evaluate(TestSpark.small()).accuracy())
        .isCloseTo(model.summary().accuracy(), within(0.03));
  }
}
