package decsvm.core.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import decsvm.core.graph.Topology;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Coefficients;
import decsvm.core.rows.Example;
import decsvm.inference.Advice;
import decsvm.metrics.Margins;
import decsvm.metrics.Quality;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.study.Methods;
import decsvm.study.Sites;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnevenLabelsTest {
  private static final Sites SITES = Samples.on(Topology.RING, Samples.split(rows(3000, 1), 4));

  /** One row in twenty is positive, and the classes overlap. */
  private static List<Example> rows(int count, long seed) {
    Random random = new Random(seed);
    return new GaussianDesign(8, 3, 0.5, 0.3, 0)
        .site(seed, 0, Long.MAX_VALUE)
        .filter(row -> row.label() == 0 || random.nextInt(19) == 0)
        .limit(count)
        .toList();
  }

  private static Quality onNewRows(Outcome outcome) {
    double[] beta = Methods.model(outcome).get(0);
    Margins margins = new Margins(0);
    rows(20_000, 2)
        .forEach(
            row ->
                margins.add(beta[0] + Dense.dot(8, row.values(), 0, beta, 1), row.label() > 0, 1));
    return margins.quality(outcome.calibrations().get(outcome.chosen()).sigmoid());
  }

  @ParameterizedTest
  @CsvSource({"logloss,edges", "logloss,spark", "auc,spark", "hinge,spark"})
  void theDefaultsRankAndAreCalibrated(String scoring, String aggregation) {
    Outcome outcome =
        Samples.fit(SITES, new DeCSVM().setScoring(scoring).setAggregation(aggregation));
    Quality quality = onNewRows(outcome);
    assertThat(outcome.model().coefficients().features()).contains(0, 2);
    assertThat(quality.ranking().auc()).isGreaterThan(0.8);
    assertThat(outcome.crossValidated().ranking().auc())
        .isCloseTo(quality.ranking().auc(), within(0.04));
    assertThat(quality.sigmoid().probability(0)).isEqualTo(0.5);
    assertThat(quality.ranking().calibration(quality.sigmoid(), 5))
        .allSatisfy(group -> assertThat(group[0]).isCloseTo(group[1], within(0.025)));
  }

  @Test
  void aGivenRegParamIsNeitherWeightedNorShiftedAndAUselessModelSaysWhy() {
    Outcome outcome = Samples.fit(SITES, new DeCSVM().setRegParam(0.02));
    new Pooled(SITES.pooled(), Samples.defaults(), 0.02).assertSolvedBy(outcome);
    assertThat(outcome.calibrations().get(0).shift()).isZero();
    assertThat(Advice.on(outcome, 0, String::valueOf))
        .singleElement()
        .asString()
        .contains("never predicts the positive class", "classWeight=balanced");
    assertThat(Advice.on(Samples.fit(SITES, new DeCSVM().setRegParam(0.2)), 0, String::valueOf))
        .singleElement()
        .asString()
        .contains("keeps no feature", "classWeight=balanced");
    assertThat(onNewRows(outcome).ranking().calibration(onNewRows(outcome).sigmoid(), 1).get(0)[0])
        .isCloseTo(0.05, within(0.01));
  }

  @Test
  void balancingIsWeighingEachClassByItsGlobalShare() {
    double share = SITES.pooled().stream().mapToDouble(Example::label).average().orElseThrow();
    List<Example> weighted =
        SITES.pooled().stream()
            .map(row -> Samples.weighted(row, row.label() > 0 ? 1 / share : 1 / (1 - share)))
            .toList();
    Sites byClass =
        Samples.on(
            Topology.LINE,
            Samples.split(
                SITES.pooled().stream().sorted(Comparator.comparingDouble(Example::label)).toList(),
                3));
    new Pooled(weighted, Samples.defaults(), 0.02)
        .assertSolvedBy(
            Samples.fit(byClass, new DeCSVM().setRegParam(0.02).setClassWeight("balanced")));
  }

  @Test
  void relaxingKeepsTheFeaturesAndUndoesTheirShrinkage() {
    List<Example> rows = Samples.rows(600, 10, 3);
    Sites sites = Samples.on(Topology.RING, Samples.split(rows, 3));
    Coefficients shrunk = Samples.fit(sites, new DeCSVM().setRegParam(0.15)).model().coefficients();
    Outcome relaxed =
        Samples.fit(sites, new DeCSVM().setRegParam(0.15).setRelax(true).setAggregation("edges"));
    assertThat(relaxed.model().converged()).isTrue();
    assertThat(relaxed.model().coefficients().features()).isEqualTo(shrunk.features());
    double[] gradient =
        new Pooled(rows, Samples.defaults(), 0)
            .gradient(Samples.dense(relaxed.model().coefficients(), 10));
    assertThat(Arrays.stream(shrunk.features()).mapToDouble(j -> gradient[j + 1]).toArray())
        .containsExactly(new double[shrunk.features().length], within(0.005));
  }

  @Test
  void relaxingSeparableDataEnds() {
    List<Example> rows =
        Samples.rows(120, 4, 7).stream()
            .map(row -> Example.dense(row.values()[0] > 0 ? 1 : 0, row.values()))
            .toList();
    Outcome outcome =
        Samples.fit(
            Samples.on(Topology.RING, Samples.split(rows, 3)),
            new DeCSVM().setRegParam(0.05).setRelax(true).setKernel("logistic"));
    assertThat(outcome.model().converged()).isTrue();
    assertThat(outcome.training().accuracy()).isGreaterThan(0.97);
  }

  @Test
  void figuresAreAsDefined() {
    Margins first = new Margins(0);
    Margins second = new Margins(0);
    first.add(2, true, 1);
    first.add(1, false, 1);
    second.add(0.5, true, 1);
    second.add(-1, false, 1);
    Quality quality = first.merge(second).quality(new Sigmoid(1, 0));
    assertThat(
            new double[] {
              quality.ranking().auc(),
              quality.ranking().averagePrecision(),
              quality.precision(),
              quality.recall(),
              quality.logLoss()
            })
        .containsExactly(
            new double[] {
              0.75,
              5 / 6.0,
              2 / 3.0,
              1,
              DoubleStream.of(2, -1, 0.5, 1).map(margin -> Math.log1p(Math.exp(-margin))).sum() / 4
            },
            within(1e-12));
  }
}
