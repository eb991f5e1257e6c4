package decsvm.inference;

import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Curve;
import decsvm.core.selection.Outcome;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Regression;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Engine;
import decsvm.metrics.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A 95% interval for each coefficient of the loss's minimum over the population.
 *
 * @param method how they were found
 * @param all by feature, ascending, for those that can have one
 * @param notes why the others cannot, and when these are not to be trusted
 * @param bands by the first feature of each curve: a place, and the estimate there with its bounds
 */
public record Intervals(
    Method method, List<Interval> all, List<String> notes, Map<Integer, List<double[]>> bands) {
  public static final Intervals NONE = none(List.of());

  /** Where the estimates come from. */
  public enum Method {
    REGRESSION("an ordinary regression on all features, with no penalty"),
    FIRTH(
        "a regression on all features with Firth's correction, since some feature parts the classes"
            + " or has an empty cell"),
    DEBIASED(
        "one debiasing step from the strong features, since the events are too few for a regression"
            + " on all"),
    PRIVATE("a regression on all features, with no penalty; the intervals count the noise");

    public final String inWords;

    Method(String inWords) {
      this.inWords = inWords;
    }
  }

  /**
   * A regression takes this many features, and more if each has enough events (Vittinghoff and
   * McCulloch, 2007).
   */
  private static final int FEW_FEATURES = 15;

  private static final int EVENTS_PER_FEATURE = 5;
  private static final int ROWS_PER_FEATURE = 3;
  private static final int LEAST_RARER_ROWS = 10;

  private static Intervals none(List<String> notes) {
    return new Intervals(Method.REGRESSION, List.of(), notes, Map.of());
  }

  /** Whether they are those of a regression on all features, and so need no model. */
  public static boolean areOrdinary(Problem problem, boolean unpenalized) {
    return unpenalized
        || problem.scaling().varying().length
            <= Math.max(FEW_FEATURES, problem.people().rarer() / EVENTS_PER_FEATURE);
  }

  public static Intervals of(Outcome outcome, Engine engine, FeatureLayout layout) {
    Problem problem = outcome.problem();
    return of(
        problem,
        new Sums(engine, outcome.ledger()),
        areOrdinary(problem, outcome.fit().regParam() == 0) ? null : outcome.fit().solution(),
        layout);
  }

  /**
   * An interval for each feature that can have one.
   *
   * @param model the one to debias, or null for ordinary intervals
   */
  public static Intervals of(
      Problem problem, Sums sums, @Nullable Coefficients model, FeatureLayout layout) {
    int[] features = problem.scaling().varying();
    String why =
        features.length > Regression.MOST_FEATURES
            ? features.length + " features are too many; the limit is " + Regression.MOST_FEATURES
            : features.length == 0
                    || problem.rows() < (long) ROWS_PER_FEATURE * features.length
                    || problem.rarerRows() < LEAST_RARER_ROWS
                ? problem.rows()
                    + " rows, "
                    + problem.rarerRows()
                    + " of the rarer class, are too few for "
                    + features.length
                    + " features"
                : "";
    if (!why.isEmpty()) {
      return none(List.of("no intervals are given: " + why));
    }
    Regression regression = new Regression(problem, sums);
    Regression.Result fit =
        model == null
            ? regression.from(problem.nullEvaluation().point())
            : new Regression.Result(
                regression.expand(new Refit(problem, sums).near(model), features),
                false,
                new BitSet());
    return of(
        problem,
        fit,
        model != null ? Method.DEBIASED : fit.isFirths() ? Method.FIRTH : Method.REGRESSION,
        layout);
  }

  private static Intervals of(
      Problem problem, Regression.Result fit, Method method, FeatureLayout layout) {
    int[] features = problem.scaling().varying();
    double[] beta = fit.at().point();
    double[] units =
        IntStream.rangeClosed(0, features.length)
            .mapToDouble(j -> j == 0 ? 1 : problem.scaling().unit(features[j - 1]))
            .toArray();
    Bands bands =
        new Bands(
            problem.settings().loss().fitIntercept() ? layout.curves() : List.of(),
            features,
            units);
    BitSet aside = bands.setLessersAside(beta);
    Collinear collinear =
        new Collinear(
            fit.at().hessian(), beta, units, problem.settings().loss().fitIntercept(), aside);
    collinear.dropped.or(aside);
    IntPredicate fitted = j -> j == 0 || beta[j] != 0 || method != Method.DEBIASED;
    Sandwich sandwich =
        new Sandwich(fit.at(), problem.rows(), j -> !collinear.dropped.get(j), fitted);
    List<Interval> all = new ArrayList<>();
    for (int j = 1; j < beta.length; j++) {
      if (features[j - 1] >= problem.features() || bands.covers(features[j - 1])) {
        continue;
      }

      if (!collinear.dropped.get(j) && !collinear.tangled.get(j) && !fit.unbounded().get(j)) {
        double[] both = Dense.scaled(units[j], sandwich.of(j));
        collinear.flat.set(j, !(both[1] > 0));
        if (both[1] > 0) {
          all.add(Interval.of(features[j - 1], both[0], both[1]));
        }
      }
    }
    List<String> notes = new ArrayList<>();
    BiConsumer<IntStream, String> tell =
        (some, cause) ->
            Optional.of(some.filter(j -> j < problem.features()).mapToObj(layout.names()).toList())
                .filter(listed -> !listed.isEmpty())
                .ifPresent(
                    listed ->
                        notes.add("no interval is given for " + Words.list(listed) + ": " + cause));
    tell.accept(
        collinear.tangled.stream().map(j -> features[j - 1]),
        "these columns are collinear, so the rows cannot tell their effects apart");
    tell.accept(
        collinear.references.stream().map(j -> features[j - 1]),
        "a column's categories are collinear, so each of the others is measured against this"
            + " commonest one");
    tell.accept(
        collinear.flat.stream().filter(j -> j > 0).map(j -> features[j - 1]),
        "too few rows near the boundary have it");
    tell.accept(
        fit.unbounded().stream().filter(j -> j > 0).map(j -> features[j - 1]),
        "its estimate is not finite; the logistic loss has Firth's correction for that");
    tell.accept(
        IntStream.range(0, problem.scaling().features())
            .filter(j -> Arrays.binarySearch(features, j) < 0),
        "it is constant");
    Map<Integer, List<double[]>> drawn = bands.of(sandwich);
    tell.accept(
        layout.curves().stream().mapToInt(Curve::first).filter(first -> !drawn.containsKey(first)),
        "the rows cannot tell the pieces of its curve apart");
    long used = IntStream.range(1, beta.length).filter(fitted).count();
    if (problem.people().rarer() < EVENTS_PER_FEATURE * Math.max(8, used)) {
      notes.add(
          Words.format(
              "the intervals may cover less often than 95%%: %d rows or groups of the rarer class"
                  + " are few for %s",
              problem.people().rarer(), Words.count(used, "fitted feature")));
    }
    return new Intervals(method, all, notes, drawn);
  }
}
