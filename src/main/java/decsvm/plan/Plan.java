package decsvm.plan;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.selection.PathSettings;
import decsvm.core.selection.Progress;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Population;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Start;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Census;
import decsvm.inference.FeatureLayout;
import decsvm.inference.Intervals;
import decsvm.inference.Refit;
import decsvm.metrics.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A study's sums after its census, in the order that its {@link Schedule} announces. */
public final class Plan {
  /** Up to this many features, every Hessian covers all of them. */
  private static final int NARROW = 256;

  /**
   * What is wanted beside the model.
   *
   * @param sites how many are held out in turn; 0 for no validation
   */
  public record Wanted(boolean intervals, int sites, FeatureLayout layout) {}

  private final Trips trips;
  private final Wanted wanted;
  private final Consumer<Progress> progress;
  private final Ledger ledger = new Ledger();
  private final HeldOutSite[] heldOut;
  private final Search.Estimate estimate;
  private final SortedMap<Integer, Figures> figures = new TreeMap<>();
  private Intervals intervals = Intervals.NONE;

  /**
   * Takes the sums that end with the choice of regParam.
   *
   * @param problemOf for a census
   * @param alongside another sum, for the first trip to carry
   */
  public Plan(
      Trips trips,
      Population census,
      Function<Population, Problem> problemOf,
      PathSettings asked,
      Wanted wanted,
      Runnable alongside,
      Consumer<Progress> progress) {
    this.trips = trips;
    this.wanted = wanted;
    this.progress = progress;
    Problem undealt = problemOf.apply(census);
    Sums sums = new Sums(trips.engine(), ledger);
    Hessian[] gram = {Hessian.UNKNOWN};
    // More classes' folds are taken to be even, and start where all rows do.
    boolean twoClasses = census.classSums() == null;
    Subsample[] folds = new Subsample[asked.crossValidates() && twoClasses ? asked.folds() : 0];
    HeldOutSite[] sites = new HeldOutSite[wanted.sites()];
    List<Runnable> first = new ArrayList<>(withoutEachFold(undealt, trips, folds));
    first.add(alongside);
    if (isNarrow(undealt)) {
      first.add(() -> gram[0] = Hessian.ofGram(undealt, undealt.candidates(), sums));
    }
    IntStream.range(0, sites.length)
        .forEach(site -> first.add(() -> sites[site] = new HeldOutSite(site, undealt, trips)));
    trips.together(first);

    Problem problem =
        !twoClasses
            ? problemOf.apply(evenlyDealt(census, asked.folds()))
            : folds.length == 0 ? undealt : problemOf.apply(Subsample.dealt(List.of(folds)));
    PathSettings settings = asked.feasible(problem);
    Map<Integer, Start> starts = new TreeMap<>(Map.of(LossTerm.NO_FOLD, Start.ofTotals(problem)));
    Arrays.stream(settings.heldOutFolds(problem))
        .forEach(
            fold ->
                starts.put(
                    fold,
                    !twoClasses
                        ? Start.ofTotals(problem)
                        : folds[fold].start(problem.factors(fold))));
    Search search = new Search(problem, settings, sums);
    Search.Estimate[] found = new Search.Estimate[1];
    List<Runnable> second = new ArrayList<>();
    second.add(
        () ->
            found[0] =
                search.run(starts, gram[0], settings.regParam() == null ? progress : none -> {}));
    Hessian shape = isNarrow(undealt) ? gram[0] : Hessian.ofGram(problem, new int[0], sums);
    Arrays.stream(sites)
        .forEach(
            site -> second.add(() -> site.approach(search.middle(), shape, Schedule.SEARCH_STEPS)));
    trips.together(second);
    this.heldOut = sites;
    this.estimate = found[0];
  }

  static boolean isNarrow(Problem problem) {
    return problem.candidates().length <= NARROW
        && problem.affordsDenseMetric(problem.candidates().length);
  }

  private static List<Runnable> withoutEachFold(Problem problem, Trips trips, Subsample[] folds) {
    return IntStream.range(0, folds.length)
        .<Runnable>mapToObj(
            fold ->
                () ->
                    folds[fold] =
                        Subsample.of(problem, fold, new Sums(trips.engine(), new Ledger())))
        .toList();
  }

  /** The census with the folds' weights, in one sum, for a fit that follows no plan. */
  public static Population dealt(Trips trips, Problem undealt, int folds) {
    Subsample[] each = new Subsample[folds];
    trips.together(withoutEachFold(undealt, trips, each));
    return Subsample.dealt(List.of(each));
  }

  public static Population evenlyDealt(Population undealt, int folds) {
    double[][] census = undealt.census().clone();
    for (int side = 0; side < 2; side++) {
      census[Census.FOLD_WEIGHTS + side] = new double[folds];
      Arrays.fill(census[Census.FOLD_WEIGHTS + side], undealt.weight(side == 1) / folds);
    }
    return new Population(census, undealt.classSums());
  }

  public Ledger ledger() {
    return ledger;
  }

  /** Fits the model, for this threshold, in the same trips as what is wanted beside it. */
  public ExactFit fit(double threshold) {
    List<ExactFit> fitted = new ArrayList<>();
    // With no penalty the model is itself the estimate, and one more sum gives its spread.
    boolean isEstimate =
        estimate.regParam() == 0
            && estimate.choice().problem().settings().shrinkage().signs() == null;
    finish(
        () ->
            fitted.add(
                ExactFit.from(estimate, threshold, new Sums(trips.engine(), ledger), progress)),
        !isEstimate);
    ExactFit fit = fitted.get(0);
    if (isEstimate) {
      takeIntervals(fit.result().solution(), fit.result().converged());
    }
    return fit;
  }

  private void takeIntervals(Coefficients model, boolean isMinimum) {
    if (wanted.intervals()) {
      Refit refit =
          new Refit(
              estimate.choice().problem(),
              new Sums(trips.engine(), new Ledger()),
              features -> estimate.hessian(),
              Schedule.REFIT_STEPS);
      intervals = Intervals.of(refit, model, estimate.regParam(), isMinimum, wanted.layout());
    }
  }

  /** Takes the sums for what is wanted beside a model that ADMM has fitted. */
  public void finish() {
    finish(() -> {}, true);
  }

  private void finish(Runnable alongside, boolean withIntervals) {
    List<Runnable> strands = new ArrayList<>(List.of(alongside));
    if (withIntervals) {
      strands.add(() -> takeIntervals(estimate.point(), false));
    }
    IntStream.range(0, heldOut.length)
        .forEach(
            site ->
                strands.add(
                    () -> {
                      heldOut[site].approach(
                          estimate.regParam(), estimate.hessian(), Schedule.HELD_OUT_STEPS);
                      heldOut[site].figures().ifPresent(told -> figures.put(site, told));
                    }));
    trips.together(strands);
  }

  public Intervals intervals() {
    return intervals;
  }

  /** By site. One without which no model could be fitted has none. */
  public Map<Integer, Figures> figures() {
    return figures;
  }
}
