package decsvm.core.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.Words;
import decsvm.core.admm.Node;
import decsvm.core.admm.NodeTerms;
import decsvm.core.graph.Topology;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Shard;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.steering.Problem;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.Query;
import decsvm.metrics.PathPoint;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.study.Sites;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TotalsTest {
  @Property(tries = 50, seed = "17")
  void reachesThePooledOptimumOnAnyGraph(
      @ForAll long seed,
      @ForAll LossKind loss,
      @ForAll Kernel kernel,
      @ForAll boolean fitIntercept,
      @ForAll boolean standardization,
      @ForAll boolean diagonal) {
    Random random = new Random(seed);
    List<Example> rows = Samples.rows(150, 8, seed);
    DeCSVM params =
        new DeCSVM()
            .setSolver("totals")
            .setRegParam(0.02)
            .setAggregation("edges")
            .setLoss(Words.of(loss))
            .setKernel(Words.of(kernel))
            .setFitIntercept(fitIntercept)
            .setStandardization(standardization)
            .setElasticNetParam(random.nextInt(3) / 2.0)
            .setPreconditioner(diagonal ? "none" : "auto");

    new Pooled(rows, new FitParams(params).settings(), 0.02)
        .assertSolvedBy(
            Samples.fit(
                new Sites(Samples.split(rows, 4), Samples.anyConnectedGraph(4, random)), params));
  }

  @ParameterizedTest
  @EnumSource(Penalty.class)
  void takesEveryPenalty(Penalty penalty) {
    Sites sites = Samples.on(Topology.RING, Samples.split(Samples.rows(400, 8, 3), 3));
    for (boolean relax : new boolean[] {false, true}) {
      for (LossKind loss : LossKind.values()) {
        DeCSVM params =
            new DeCSVM()
                .setLoss(Words.of(loss))
                .setPenalty(Words.of(penalty))
                .setRelax(relax)
                .setRegParam(0.03);
        PathPoint admm = Samples.fit(sites, params).model();
        PathPoint totals = Samples.fit(sites, params.setSolver("totals")).model();

        assertThat(totals.converged()).isTrue();
        assertThat(totals.objective()).isCloseTo(admm.objective(), withinPercentage(0.05));
      }
    }
  }

  /** There the loss is far from a parabola, so a guess along a step can be far too hopeful. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void convergesOnSeparableRows(long seed) {
    List<Example> rows = Samples.rows(60, 300, seed);
    DeCSVM params = new DeCSVM().setSolver("totals").setRegParam(0.02);
    Outcome outcome = Samples.fit(Sites.single(rows), params);

    new Pooled(rows, new FitParams(params).settings(), 0.02).assertSolvedBy(outcome);
    assertThat(outcome.rounds()).isLessThan(250);
  }

  @Test
  void theSearchRanksAndAdmmFitsTheChosenModelHoweverRowsAreSplit() {
    List<Example> rows = Samples.rows(400, 10, 5);
    Outcome one = Samples.fit(Sites.single(rows), new DeCSVM());
    Outcome many = Samples.fit(Samples.on(Topology.RING, Samples.split(rows, 7)), new DeCSVM());

    assertThat(many.chosen()).isEqualTo(one.chosen());
    assertThat(many.model().score()).isCloseTo(one.model().score(), within(1e-6));
    assertThat(many.model().converged()).isTrue();
    assertThat(many.ledger().admmRounds()).as("from the search's estimate").isBetween(1, 4);
  }

  /** If the nodes did not move, none would leave zero until the proof had given up on them. */
  @ParameterizedTest
  @ValueSource(strings = {"topology", "edges", "init"})
  void givenAGraphTheNodesFindTheModelThemselves(String param) {
    List<Example> rows = Samples.rows(400, 10, 5);
    DeCSVM params = new DeCSVM();
    params.set(
        param,
        Map.of("topology", "ring", "edges", new String[] {"0", "1"}, "init", "zero").get(param));
    Outcome fit = Samples.fit(Samples.on(Topology.RING, Samples.split(rows, 7)), params);
    Pooled pooled = new Pooled(rows, fit.problem().settings(), fit.model().regParam());
    double minimum = pooled.objective(pooled.minimizer());
    double[] apart = fit.fit().history().disagreement();

    pooled.assertSolvedBy(fit);
    assertThat(fit.ledger().admmRounds()).isBetween(apart.length, 60);
    assertThat(apart).hasSizeGreaterThanOrEqualTo(8);
    assertThat(apart[0]).isGreaterThan(0.05).isGreaterThan(10 * apart[apart.length - 1]);
    assertThat(fit.nodes())
        .hasSize(7)
        .allSatisfy(
            node ->
                assertThat(pooled.objective(Samples.dense(node.estimate(), 10)))
                    .isCloseTo(minimum, withinPercentage(0.5)));
  }

  @Test
  void aTermIsTheSameOnAnyNumberOfCores() {
    List<Example> rows = GaussianDesign.paper(100, 0.5, 0).site(1, 0, 12_000).toList();
    Shard shard = ShardBuilder.of(0, new Folds(5, 0), rows);
    Problem problem = Samples.problem(rows);
    Coefficients point = new Coefficients(new int[] {1, 5}, new double[] {0.1, 0.5, -0.4});
    Query query =
        new Query.All(
            List.of(
                problem.probe(point, 1, new int[] {1, 5, 7}, true),
                new Gradients(
                    problem.loss(),
                    problem.scaling().columns(problem.scaling().varying()),
                    IntStream.range(0, 20)
                        .mapToObj(at -> new Gradients.Point(point, at % 5, new ClassWeights(1, 2)))
                        .toList(),
                    0)));
    IntFunction<double[]> term =
        cores -> {
          double[][] sum =
              new NodeTerms(new Node(shard, new int[0], null, cores), Map.of()).of(query);
          return Arrays.stream(sum).flatMapToDouble(Arrays::stream).toArray();
        };

    assertThat(shard.blocks()).hasSizeGreaterThan(2);
    assertThat(term.apply(5)).containsExactly(term.apply(1));
  }
}
