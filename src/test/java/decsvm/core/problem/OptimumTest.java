package decsvm.core.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.inference.Advice;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.study.Methods;
import decsvm.study.Paths;
import decsvm.study.Sites;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The central promise: neither the split nor the graph changes the model. */
class OptimumTest {
  private static Outcome assertOptimal(Sites sites, Settings settings, double regParam) {
    Outcome outcome = sites.fit(settings, Paths.fixed(regParam));
    new Pooled(sites.pooled(), settings, regParam).assertSolvedBy(outcome);
    return outcome;
  }

  private static Outcome assertOptimal(List<List<Example>> rows) {
    return assertOptimal(Samples.on(Topology.RING, rows), Samples.defaults(), 0.03);
  }

  @Property(tries = 120, seed = "2")
  void anySplitOnAnyConnectedGraphGivesThePooledOptimum(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 12) int nodes,
      @ForAll @IntRange(min = 2, max = 15) int features,
      @ForAll LossKind loss,
      @ForAll Kernel kernel,
      @ForAll @IntRange(max = 2) int halvesOfL1,
      @ForAll boolean sortedByClass) {
    Random random = new Random(seed);
    List<Example> rows =
        new ArrayList<>(
            Samples.rows(60 + random.nextInt(100), features, seed).stream()
                .map(row -> Samples.weighted(row, 0.2 + 2 * random.nextDouble()))
                .toList());
    if (sortedByClass) {
      rows.sort(Comparator.comparingDouble(Example::label));
    }
    int[] cuts =
        IntStream.concat(IntStream.of(0, rows.size()), random.ints(nodes - 1, 0, rows.size()))
            .sorted()
            .toArray();
    Sites sites =
        new Sites(
            IntStream.range(0, nodes)
                .mapToObj(node -> rows.subList(cuts[node], cuts[node + 1]))
                .toList(),
            Samples.anyConnectedGraph(nodes, random));
    assertOptimal(
        sites,
        Samples.under(
            loss,
            Samples.objective(
                kernel, halvesOfL1 / 2.0, random.nextInt(4) > 0, random.nextInt(4) > 0)),
        0.01 + 0.2 * random.nextDouble());
  }

  @ParameterizedTest
  @CsvSource({
    "EXACT,NONE,ZERO",
    "EXACT,GRAM,LOCAL",
    "LINEARIZED,AUTO,ZERO",
    "LINEARIZED,NONE,LOCAL"
  })
  void everySolverArrives(
      Settings.Solver solver, Settings.Preconditioner preconditioner, Settings.Init init) {
    Settings settings =
        new Settings(
            Methods.DEFAULTS.loss(),
            Methods.DEFAULTS.shrinkage(),
            new Settings.Method(solver, preconditioner, null, init),
            new Settings.Stop(5000, Methods.DEFAULTS.stop().tol()));
    for (LossKind loss : LossKind.values()) {
      assertOptimal(
          Samples.on(Topology.STAR, Samples.split(Samples.rows(200, 8, 3), 5)),
          Samples.under(loss, settings),
          0.05);
    }
  }

  @Test
  void theModelHasTheOptimumsZerosExactly() {
    List<Example> rows = Samples.rows(400, 30, 4);
    Outcome outcome =
        assertOptimal(Samples.on(Topology.LINE, Samples.split(rows, 8)), Samples.defaults(), 0.05);
    double[] optimum = new Pooled(rows, Samples.defaults(), 0.05).minimizer();
    assertThat(outcome.model().coefficients().features())
        .hasSizeLessThan(20)
        .containsExactly(IntStream.range(0, 30).filter(j -> optimum[j + 1] != 0).toArray());
  }

  @Test
  void oneRowNodesBesideAHugeOne() {
    List<Example> rows = Samples.rows(2000, 5, 5);
    assertOptimal(
        List.of(
            rows.subList(0, 1),
            rows.subList(1, 1998),
            rows.subList(1998, 1999),
            rows.subList(1999, 2000)));
  }

  @Test
  void constantAndDuplicateColumns() {
    List<Example> rows =
        Samples.mapped(Samples.rows(150, 6, 6), x -> new double[] {x[0], 0.1, x[0], x[1], 0, x[1]});
    assertThat(assertOptimal(Samples.split(rows, 3)).model().coefficients().features())
        .doesNotContain(1, 4);
  }

  @Test
  void separableData() {
    List<Example> rows =
        Samples.rows(120, 4, 7).stream()
            .map(row -> Example.dense(row.values()[0] > 0 ? 1 : 0, row.values()))
            .toList();
    assertOptimal(Samples.on(Topology.RING, Samples.split(rows, 4)), Samples.defaults(), 0.002);
  }

  @Test
  void farMoreFeaturesThanRows() {
    assertOptimal(
        Samples.on(Topology.COMPLETE, Samples.split(Samples.rows(30, 1500, 8), 3)),
        Samples.defaults(),
        0.15);
  }

  @Test
  void aWorkingSetTooLargeForAnyHessian() {
    assertOptimal(
        Samples.on(Topology.COMPLETE, Samples.split(Samples.rows(20, 2600, 9), 2)),
        Samples.objective(Kernel.GAUSSIAN, 0, true, true),
        20);
  }

  @Test
  void manyNodesOnAnExpander() {
    assertOptimal(
        Samples.on(Topology.EXPANDER, Samples.split(Samples.rows(1024, 10, 10), 256)),
        Samples.defaults(),
        0.03);
  }

  @Test
  void aHugeOffsetMovesOnlyTheIntercept() {
    List<Example> rows = Samples.rows(200, 4, 11);
    Outcome near = assertOptimal(Samples.split(rows, 3));
    Outcome far =
        Samples.on(
                Topology.RING,
                Samples.split(
                    Samples.mapped(rows, x -> new double[] {x[0] + 1e8, x[1], x[2], x[3]}), 3))
            .fit(Samples.defaults(), Paths.fixed(0.03));
    assertThat(far.model().converged()).isTrue();
    assertThat(far.model().objective()).isCloseTo(near.model().objective(), withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e4})
  void aFitThatBarelyMovesIsNotCalledConverged(double tau) {
    Settings stuck =
        new Settings(
            Methods.DEFAULTS.loss(),
            Methods.DEFAULTS.shrinkage(),
            new Settings.Method(
                Settings.Solver.EXACT, Settings.Preconditioner.AUTO, tau, Settings.Init.ZERO),
            new Settings.Stop(30, Methods.DEFAULTS.stop().tol()));
    Outcome outcome =
        Samples.on(Topology.LINE, Samples.split(Samples.rows(100, 8, 12), 5))
            .fit(stuck, Paths.fixed(0.03));
    assertThat(outcome.model().converged()).isFalse();
    assertThat(outcome.rounds()).isEqualTo(30);
    assertThat(Advice.on(outcome, 0, String::valueOf))
        .anyMatch(warning -> warning.contains("maxIter (30)"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.9})
  void thePapersSimulationTakesFewRounds(double rho) {
    Network network = Topology.ERDOS_RENYI.connect(Network.numberedNames(10), 0.5, 1);
    assertThat(
            assertOptimal(
                    Sites.simulated(GaussianDesign.paper(100, rho, 0.01), network, 200, 1),
                    Samples.defaults(),
                    0.05)
                .rounds())
        .isLessThanOrEqualTo(25);
  }

  /** Most of these words occur a few times, and some just often enough to enter the model. */
  @Property(tries = 25, seed = "3")
  void passingOverRareFeaturesLeavesTheOptimum(
      @ForAll long seed,
      @ForAll boolean signed,
      @ForAll boolean intercept,
      @ForAll boolean standardized) {
    Random random = new Random(seed);
    List<Example> rows =
        IntStream.range(0, 150)
            .mapToObj(
                row -> {
                  double[] values = new double[120];
                  for (int word = 0; word < 4; word++) {
                    values[(int) Math.pow(121, random.nextDouble()) - 1] =
                        (signed && random.nextBoolean() ? -1 : 1)
                            * (0.9 + 0.2 * random.nextDouble());
                  }
                  return Samples.weighted(
                      Example.dense(row % 2, values), 0.8 + 0.4 * random.nextDouble());
                })
            .toList();
    double regParam = (standardized ? 0.08 : 0.008) * (1 + random.nextDouble());
    Outcome outcome =
        assertOptimal(
            Samples.on(Topology.RING, Samples.split(rows, 3)),
            Samples.objective(Kernel.EPANECHNIKOV, 1, intercept, standardized),
            regParam);
    assertThat(outcome.problem().nullEvaluation().gradient().features())
        .hasSizeLessThan(outcome.scaling().varying().length);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.1, 0.03})
  void aProofThatStepsOnAShortlistHoldsForAllFeatures(double regParam) {
    int width = 32_000;
    List<Example> rows = Samples.rows(60, width, 5);
    List<Integer> probed = new ArrayList<>();
    FitParams params =
        new FitParams(new DeCSVM().setRegParam(regParam).setTol(1e-7).setAggregation("edges"));
    Outcome outcome =
        Samples.on(Topology.RING, Samples.split(rows, 3))
            .fit(
                params.settings(),
                params.path(),
                params.aggregation(),
                (step, states) -> {
                  if (step.query() instanceof Query.All all) {
                    all.queries()
                        .forEach(
                            query ->
                                probed.add(
                                    query instanceof Probe probe ? probe.features().size() : 0));
                  }
                });
    assertThat(probed).anyMatch(size -> size > 0 && size < width / 10);
    assertThat(outcome.model().converged()).isTrue();
    Pooled pooled = new Pooled(rows, params.settings(), regParam);
    double[] gradient = pooled.gradient(Samples.dense(outcome.model().coefficients(), width));
    assertThat(
            IntStream.range(0, width)
                .mapToDouble(j -> Math.abs(gradient[j + 1]) / pooled.scale(j))
                .max()
                .orElseThrow())
        .isCloseTo(regParam, withinPercentage(0.1));
  }

  /** Steps from the nodes' mean crawl here, since hardly a row has any curvature. */
  @Tag("slow")
  @Test
  void aTinyPenaltyOnAWideTableConvergesOnALine() {
    Sites sites = Samples.on(Topology.LINE, Samples.split(Samples.rows(24, 100, 1), 12));

    assertThat(Samples.fit(sites, new DeCSVM().setRegParam(1e-6)).model().converged()).isTrue();
  }
}
