package decsvm.core.steering;

import decsvm.core.linalg.Cores;
import decsvm.core.problem.LossTerm;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Query;
import decsvm.core.wire.Slopes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Many values and folds that step on the same sums, each of which is one pass over the rows. Most
 * features stay out of the pass: only the last value of each fold, which needs the most, looks at
 * all.
 */
public final class Search implements Wave {
  private static final long serialVersionUID = 1L;

  /**
   * What a step promises is less than what is left, so the promise must be well within a fold's
   * tolerance.
   */
  private static final double TOL = Track.FOLD_TOL / 4;

  /** A point of the path is a model too, so its estimate follows tol, down to this. */
  private static final double LEAST_TOL = 1e-6;

  /** With fewer features, looking at all costs less than the further sums that screening needs. */
  private static final int LEAST_TO_SCREEN = 128;

  private final Problem problem;
  private final ArrayList<Lane> lanes = new ArrayList<>();
  private final ArrayList<Lane> scouts = new ArrayList<>();
  private final int stepLimit;
  private int[] workingSet = new int[0];
  private boolean scouted;
  private int steps;

  /**
   * @param regParams descending
   * @param starts by held-out fold, in the order in which each value's courses are listed
   * @param sum is asked for a Gram matrix, unless the starts have one that serves
   */
  public Search(
      Problem problem,
      double[] regParams,
      Map<Integer, Start> starts,
      int stepLimit,
      Function<Query, double[][]> sum) {
    this.problem = problem;
    this.stepLimit = stepLimit;
    Objective last = new Objective(problem, regParams[regParams.length - 1]);
    widen(
        List.copyOf(starts.values()),
        start ->
            WorkingSet.renew(
                last, start.solution(), Objects.requireNonNull(start.gradient()).gradient()));
    int[] wanted = screens() ? workingSet : problem.candidates();
    Hessian known = starts.values().iterator().next().hessian();
    Hessian gram =
        WorkingSet.union(known.features(), wanted).length == known.features().length
                && known.features().length > 0
            ? known
            : Start.gram(problem, wanted, sum);
    for (double regParam : regParams) {
      starts.forEach(
          (fold, start) ->
              lanes.add(
                  new Lane(
                      new Objective(problem, regParam),
                      fold,
                      start,
                      gram,
                      fold == LossTerm.NO_FOLD && !problem.guards().areOn()
                          ? Math.max(LEAST_TOL, problem.settings().stop().tol()) / 4
                          : TOL)));
    }
    scouts.addAll(lanes.subList(lanes.size() - starts.size(), lanes.size()));
    propose(lanes);
  }

  private boolean screens() {
    return problem.candidates().length > Math.max(LEAST_TO_SCREEN, 2 * workingSet.length);
  }

  private <T> void widen(List<T> askers, Function<T, int[]> wanted) {
    Cores.inOrder(
        Cores.ofThisMachine(),
        askers.size(),
        at -> wanted.apply(askers.get(at)),
        features -> workingSet = WorkingSet.union(workingSet, features));
  }

  private static void take(List<Lane> some, Slopes query, double[][] total) {
    Cores.each(
        Cores.ofThisMachine(), some.size(), at -> some.get(at).take(Reading.of(query, total, at)));
  }

  private void propose(List<Lane> some) {
    Cores.each(Cores.ofThisMachine(), some.size(), at -> some.get(at).propose(workingSet));
  }

  @Override
  public List<? extends Course> courses() {
    return lanes;
  }

  @Override
  public boolean isDone() {
    return steps >= stepLimit || (scouted && lanes.stream().allMatch(Lane::isSettled));
  }

  @Override
  public void advance(Engine engine, Ledger ledger) {
    steps++;
    boolean screens = screens();
    List<Lane> wide = scouted ? List.of() : scouts;
    List<Lane> open =
        lanes.stream()
            .filter(lane -> !lane.isSettled() || wide.contains(lane))
            .sorted(Comparator.comparingInt(Lane::heldOut))
            .toList();
    Map<Boolean, List<Lane>> byReach =
        open.stream()
            .collect(
                Collectors.groupingBy(
                    lane -> !screens || wide.contains(lane), TreeMap::new, Collectors.toList()));
    List<Slopes> queries = new ArrayList<>();
    byReach.forEach(
        (whole, some) ->
            queries.add(
                new Slopes(
                    problem.loss(),
                    problem.scaling().columns(whole ? problem.candidates() : workingSet),
                    some.stream().map(Lane::point).toList())));
    List<double[][]> totals = ledger.step(engine, queries.stream().map(Query.Noisy::new).toList());
    List<List<Lane>> groups = List.copyOf(byReach.values());
    for (int at = 0; at < groups.size(); at++) {
      take(groups.get(at), queries.get(at), totals.get(at));
    }
    boolean missed =
        wide.stream()
            .anyMatch(
                scout ->
                    WorkingSet.misses(
                        scout.objective(), workingSet, scout.whole().gradient(), 1.05));
    int before = workingSet.length;
    if (missed || !screens) {
      widen(
          wide,
          scout ->
              WorkingSet.renew(scout.objective(), scout.whole().point(), scout.whole().gradient()));
    }
    propose(open);
    if (missed && workingSet.length > before) {
      lanes.stream()
          .filter(
              lane ->
                  lane.isSettled()
                      && lane.features().length > 0
                      && !(open.contains(lane) && (!screens || wide.contains(lane))))
          .forEach(Lane::reread);
    }
    scouted |=
        (workingSet.length == before || !missed)
            && wide.stream().allMatch(scout -> scout.distance() <= 10);
  }
}
