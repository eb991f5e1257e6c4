package decsvm.core.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.graph.Topology;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.Kernel;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Shard;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Engine;
import decsvm.inference.Advice;
import decsvm.metrics.PathPoint;
import decsvm.study.LocalEngine;
import decsvm.study.Paths;
import decsvm.study.Sites;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PathTest {
  private static final int FEATURES = 15;
  private static final List<Example> ROWS = Samples.rows(600, FEATURES, 31);
  private static final Sites SITES = Samples.on(Topology.RING, Samples.split(ROWS, 6));

  private static Outcome fit(
      Sites sites,
      PathSettings.Selection selection,
      Integer values,
      Double ratio,
      Aggregation aggregation) {
    return sites.fit(
        Samples.defaults(),
        Paths.of(selection, values, ratio, null, PathSettings.Score.HINGE, Integer.MAX_VALUE),
        aggregation,
        (step, states) -> {});
  }

  private static Outcome fit(PathSettings.Selection selection) {
    return fit(SITES, selection, null, null, Aggregation.SPARK);
  }

  @Test
  void startsAtTheSmallestValueThatZeroesEveryFeature() {
    PathPoint first = fit(PathSettings.Selection.BIC).path().get(0);
    assertThat(first.featuresKept()).isZero();
    assertThat(
            SITES
                .fit(Samples.defaults(), Paths.fixed(0.98 * first.regParam()))
                .model()
                .featuresKept())
        .isPositive();
  }

  @Test
  void everyPointIsTheOptimumAtItsValueAndSuperstepsAreShared() {
    Outcome outcome = fit(SITES, PathSettings.Selection.CV, 10, 0.01, Aggregation.SPARK);
    assertThat(outcome.path()).hasSize(10);
    int alone = 0;
    for (PathPoint point : outcome.path()) {
      Pooled pooled = new Pooled(ROWS, Samples.defaults(), point.regParam());
      assertThat(pooled.objective(Samples.dense(point.coefficients(), FEATURES)))
          .isLessThanOrEqualTo(pooled.objective(pooled.minimizer()) * (1 + 1e-4));
      alone += SITES.fit(Samples.defaults(), Paths.fixed(point.regParam())).rounds();
    }
    assertThat(outcome.rounds()).isLessThan(alone / 2);
  }

  @ParameterizedTest
  @EnumSource(names = {"BIC", "AIC"})
  void informationCriteriaAreAsDefinedUnderBothAggregations(PathSettings.Selection selection) {
    Outcome outcome = fit(selection);
    double price =
        (selection == PathSettings.Selection.BIC
                ? Math.sqrt(Math.log(600)) * Math.log(FEATURES)
                : 2)
            / 600;
    Outcome relayed = fit(SITES, selection, null, null, Aggregation.EDGES);
    for (Outcome each : List.of(outcome, relayed))
      for (PathPoint point : each.path()) {
        double[] beta = Samples.dense(point.coefficients(), FEATURES);
        double hinge =
            ROWS.stream()
                .mapToDouble(
                    row ->
                        Math.max(
                            0,
                            1
                                - (2 * row.label() - 1)
                                    * (beta[0] + Dense.dot(FEATURES, row.values(), 0, beta, 1))))
                .average()
                .orElseThrow();
        assertThat(point.score())
            .isCloseTo(hinge + price * point.featuresKept(), within(1e-10))
            .isGreaterThanOrEqualTo(each.model().score() - 1e-9);
      }
    assertThat(relayed.chosen()).isEqualTo(outcome.chosen());
    assertThat(relayed.rounds()).isGreaterThan(outcome.rounds());
    assertThat(outcome.model().coefficients().features()).contains(0, 1, 2);
  }

  @Test
  void crossValidationTakesTheSparsestWithinOneStandardError() {
    Outcome outcome = fit(PathSettings.Selection.CV);
    PathPoint best = Collections.min(outcome.path(), Comparator.comparingDouble(PathPoint::score));
    double accuracy = best.heldOutAccuracy();
    List<PathPoint> near =
        outcome.path().stream()
            .filter(point -> point.score() <= best.score() + best.standardError())
            .filter(
                point ->
                    point.heldOutAccuracy()
                        >= accuracy - Math.sqrt(accuracy * (1 - accuracy) / 600))
            .toList();
    assertThat(near)
        .contains(outcome.model())
        .allMatch(point -> point.featuresKept() >= outcome.model().featuresKept());
    assertThat(outcome.model().coefficients().features()).contains(0, 2).hasSizeLessThan(6);
    assertThat(Advice.on(outcome, 0, String::valueOf)).isEmpty();
  }

  @Test
  void aSparserModelThatIsAsGoodInHingeAloneIsPassedOver() {
    BiFunction<Integer, Double, PathPoint> point =
        (kept, accuracy) ->
            new PathPoint(
                1.0 / kept,
                new Coefficients(IntStream.range(0, kept).toArray(), new double[kept + 1]),
                0,
                true,
                0.4 - kept / 1e3,
                0.01,
                accuracy);
    List<PathPoint> path = List.of(point.apply(1, 0.85), point.apply(2, 0.89), point.apply(3, 0.9));
    assertThat(new Criterion(Samples.problem(ROWS), byFolds(null)).choose(path)).isEqualTo(1);
  }

  @Tag("slow")
  @Test
  void heldOutRowsAreNotTrainedOn() {
    Random random = new Random(1);
    List<Example> noise =
        Samples.rows(240, 500, 32).stream()
            .map(row -> Example.dense(random.nextInt(2), row.values()))
            .toList();
    Outcome outcome =
        fit(
            Samples.on(Topology.COMPLETE, Samples.split(noise, 2)),
            PathSettings.Selection.CV,
            8,
            0.05,
            Aggregation.SPARK);
    PathPoint last = outcome.path().get(7);
    assertThat(last.objective()).isLessThan(0.3);
    assertThat(last.score()).isGreaterThan(0.8);
  }

  @Test
  void warnsOfTheEmptyModelAndOfThePathsEnd() {
    Random random = new Random(2);
    List<Example> noise =
        ROWS.stream()
            .map(row -> Example.dense(random.nextInt(3) == 2 ? 1 : 0, row.values()))
            .toList();
    assertThat(
            Advice.on(
                fit(
                    Samples.on(Topology.RING, Samples.split(noise, 3)),
                    PathSettings.Selection.BIC,
                    null,
                    null,
                    Aggregation.SPARK),
                0,
                String::valueOf))
        .anyMatch(warning -> warning.contains("empty"));
    assertThat(
            Advice.on(
                fit(SITES, PathSettings.Selection.BIC, 3, 0.7, Aggregation.SPARK),
                0,
                String::valueOf))
        .anyMatch(warning -> warning.contains("end of the path"));
  }

  @ParameterizedTest
  @CsvSource({"20,CV,8 16", "600,CV,8 11 14 16", "260,BIC,8 16"})
  void wavesAreShorterWithFoldsAndALargeWorkingSet(
      int features, PathSettings.Selection selection, String valuesAfterEachWave) {
    Sites sites = Sites.single(Samples.rows(40, features, 34));
    List<Shard> shards =
        List.of(
            ShardBuilder.of(
                0, new Folds(selection == PathSettings.Selection.CV ? 2 : 1, 0), sites.pooled()));
    // Ridge keeps every feature in the working set.
    Settings ridge = Samples.objective(Kernel.EPANECHNIKOV, 0, true, true);
    Training training =
        new Training(
            ridge,
            Paths.of(selection, 16, 0.01, 2, PathSettings.Score.HINGE, Integer.MAX_VALUE),
            sites.network(),
            features);
    Engine engine =
        new LocalEngine(shards, sites.network(), Aggregation.SPARK, (step, states) -> {});
    Set<String> fitted = new LinkedHashSet<>();
    while (!training.isDone()) {
      training.advance(engine);
      training.progress().ifPresent(progress -> fitted.add("" + progress.fitted()));
    }
    fitted.remove("0");
    assertThat(String.join(" ", fitted)).isEqualTo(valuesAfterEachWave);
  }

  @ParameterizedTest
  @CsvSource({"600,5", "30000,1"})
  void largeDataHoldsOutOneFold(int rows, int folds) {
    assertThat(byFolds(null).heldOutFolds(Samples.problem(Samples.rows(rows, 2, 33))))
        .hasSize(folds);
  }

  private static PathSettings byFolds(Integer folds) {
    return Paths.of(PathSettings.Selection.CV, null, null, folds, PathSettings.Score.HINGE, 1);
  }

  @Test
  void aPathKeepsOneOfEqualColumnsAndIsStillOptimal() {
    List<Example> rows =
        Samples.mapped(
            ROWS,
            x -> {
              x[5] = 3 - 2 * x[0];
              x[6] = x[0];
              return x;
            });
    PathPoint model =
        fit(
                Samples.on(Topology.RING, Samples.split(rows, 3)),
                PathSettings.Selection.BIC,
                null,
                null,
                Aggregation.SPARK)
            .model();
    assertThat(model.coefficients().features()).contains(0).doesNotContain(5, 6);
    assertThat(model.objective())
        .isCloseTo(
            Sites.single(rows)
                .fit(Samples.defaults(), Paths.fixed(model.regParam()))
                .model()
                .objective(),
            withinPercentage(0.01));
  }
}
