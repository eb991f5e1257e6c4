package decsvm.inference;

import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Curve;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.selection.Outcome;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Engine;
import decsvm.core.wire.SandwichSums;
import decsvm.metrics.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * A 95% interval for each coefficient of the loss's minimum over the population.
 *
 * @param all by feature, ascending, for those that can have one
 * @param notes why the others cannot, and when these are not to be trusted
 * @param bands by the first feature of each curve: a place, and the estimate there with its bounds
 */
public record Intervals(
    List<Interval> all, List<String> notes, Map<Integer, List<double[]>> bands) {
  public static final Intervals NONE = new Intervals(List.of(), List.of(), Map.of());

  private static final int MOST_FEATURES = 1500;
  private static final int ROWS_PER_FEATURE = 3;
  private static final int LEAST_RARER_ROWS = 10;

  /**
   * With fewer rows or groups of the rarer class than this for each strong feature, they come with
   * a warning.
   */
  private static final int TRUSTED_ROWS = 25;

  public static Intervals of(Outcome outcome, Engine engine, FeatureLayout layout) {
    Refit refit = new Refit(outcome.problem(), new Sums(engine, outcome.ledger()));
    Coefficients model = outcome.fit().solution();
    Problem problem = refit.problem();
    int[] features = problem.scaling().varying();
    String why =
        features.length > MOST_FEATURES
            ? features.length + " features are too many; the limit is " + MOST_FEATURES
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
      return new Intervals(List.of(), List.of("no intervals are given: " + why), Map.of());
    }

    double least = 1e-8;
    Coefficients point =
        refit.from(
            outcome.fit().regParam() == 0
                ? model
                : strong(problem, refit, refit.from(model), least));
    double[][] total = refit.spread(point, features);

    double[] beta = point.on(features);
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
            SymmetricMatrix.unpacked(beta.length, total[SandwichSums.HESSIAN]).lines(),
            beta,
            units,
            least,
            problem.settings().loss().fitIntercept(),
            aside);
    collinear.dropped.or(aside);
    Sandwich sandwich = new Sandwich(beta, total, least, j -> !collinear.dropped.get(j));
    List<Interval> all = new ArrayList<>();
    for (int j = 1; j < beta.length; j++) {
      if (features[j - 1] >= problem.features() || bands.covers(features[j - 1])) {
        continue;
      }

      if (!collinear.dropped.get(j) && !collinear.tangled.get(j)) {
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
        "these columns are collinear, so  the rows cannot tell their effects apart");
    tell.accept(
        collinear.references.stream().map(j -> features[j - 1]),
        "a column's categories are collinear, so each of the others is measured against this"
            + " commonest one");
    tell.accept(
        collinear.flat.stream().filter(j -> j > 0).map(j -> features[j - 1]),
        "too few rows near the boundary have it");
    tell.accept(
        IntStream.range(0, problem.scaling().features())
            .filter(j -> Arrays.binarySearch(features, j) < 0),
        "it is constant");
    Map<Integer, List<double[]>> drawn = bands.of(sandwich);
    tell.accept(
        layout.curves().stream().mapToInt(Curve::first).filter(first -> !drawn.containsKey(first)),
        "the rows cannot tell the pieces of its curve apart");
    double rarer = total[SandwichSums.UNITS][0] * problem.rarerRows() / problem.rows();
    if (rarer < TRUSTED_ROWS * Math.max(4, point.nonZeros())) {
      notes.add(
          Words.format(
              "the intervals may cover less often than 95%%: about %.0f rows or groups of the rarer"
                  + " class are few for %s",
              rarer, Words.count(point.nonZeros(), "strong feature")));
    }
    return new Intervals(all, notes, drawn);
  }

  /**
   * Features that were kept by chance would inflate the refit, so only those that stand out stay.
   */
  private static Coefficients strong(
      Problem problem, Refit refit, Coefficients point, double least) {
    if (point.nonZeros() == 0) {
      return point;
    }
    Sandwich sandwich =
        new Sandwich(
            point.values(),
            refit.spread(point, point.features()),
            least,
            j -> j > 0 || problem.settings().loss().fitIntercept());
    double bar = Math.sqrt(2 * StrictMath.log(problem.scaling().features() + 1));
    double[] values = point.values().clone();
    for (int j = 1; j < values.length; j++) {
      double[] both = sandwich.of(j);
      values[j] =
          problem.penaltyFactor(point.features()[j - 1]) > 0 && Math.abs(both[0]) < bar * both[1]
              ? 0
              : values[j];
    }
    return new Coefficients(point.features(), values).withoutZeros();
  }
}
