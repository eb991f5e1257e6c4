package decsvm.core.selection;

import decsvm.core.linalg.Cores;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Settings;
import decsvm.core.steering.AdmmWave;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.History;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Reading;
import decsvm.core.steering.Search;
import decsvm.core.steering.Start;
import decsvm.core.steering.TotalsFit;
import decsvm.core.steering.Track;
import decsvm.core.steering.Wave;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Step;
import decsvm.selection.PathPoint;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits one regParam, or a path of them in waves. A wave carries several values, and all their
 * folds, in the same supersteps and sums; each starts from where the last one ended.
 */
final class PathFit implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int VALUES_PER_WAVE = 8;

  /**
   * With folds and large models, arithmetic costs more than supersteps. A short wave starts nearer
   * its answers, and lets the path stop sooner.
   */
  private static final int LARGE_VALUES_PER_WAVE = 4;

  private static final int LARGE_WORKING_SET = 250;

  /** The most doubles of gradients and metrics that one wave may have in flight. */
  private static final double WAVE_CELLS = 2e7;

  /** A search of the whole path in one wave pays where a pass has at most this many products. */
  private static final double CHEAP_PASS = 5e7;

  /** Between sites a sum is dear, and a value that is slow to settle is ranked as it stands. */
  private static final int NOISY_STEPS = 4;

  private static final int SEARCH_STEPS = 40;

  /** Holds every penalized feature at zero, to fit those whose penalty factor is 0. */
  private static final double PROHIBITIVE = 1e6;

  /**
   * One value of regParam.
   *
   * @param scores on held-out rows if there are folds, and otherwise on all
   */
  record Point(Track.Result fit, Scores scores, Calibration calibration, PathPoint judged)
      implements Serializable {}

  private final Problem problem;
  private final PathSettings settings;
  private final Ledger ledger;

  /** What each value's tracks hold out: nothing, and then each fold. */
  private final ArrayList<Integer> heldOut = new ArrayList<>(List.of(LossTerm.NO_FOLD));

  private final ArrayList<Point> points = new ArrayList<>();

  /** By held-out fold, where the next wave begins. */
  private final TreeMap<Integer, Start> starts = new TreeMap<>();

  private double @Nullable [] grid;
  private @Nullable Wave wave;
  private int workingSet;
  private int nextTrack;
  private boolean done;

  /**
   * @param firstTrack no earlier path has used this number for a track, or a higher one
   */
  PathFit(Problem problem, PathSettings settings, Ledger ledger, int firstTrack) {
    this.problem = problem;
    this.settings = settings;
    this.ledger = ledger;
    this.nextTrack = firstTrack;
    Arrays.stream(settings.heldOutFolds(problem)).forEach(heldOut::add);
    Double regParam = settings.regParam();
    double[] factors = problem.settings().shrinkage().penaltyFactors();
    if (regParam != null) {
      grid = new double[] {regParam};
    } else if (factors == null || Arrays.stream(factors).allMatch(factor -> factor > 0)) {
      grid = settings.grid(problem.zeroingRegParam(problem.nullReading().gradient()), problem);
    }
  }

  Problem problem() {
    return problem;
  }

  List<Point> points() {
    return points;
  }

  List<PathPoint> judged() {
    return points.stream().map(Point::judged).toList();
  }

  int nextTrack() {
    return nextTrack;
  }

  boolean isDone() {
    return done;
  }

  private boolean isByTotals() {
    return problem.settings().method().solver() == Settings.Solver.TOTALS;
  }

  /** Whether its points are estimates, so that the chosen one has yet to be fitted and proved. */
  boolean isSearch() {
    return settings.regParam() == null && (settings.byTotals() || isByTotals());
  }

  /** The latest that a search has summed. */
  Hessian gram() {
    return starts.firstEntry().getValue().hessian();
  }

  Optional<Progress> progress(int search) {
    List<? extends Wave.Course> courses = wave == null ? List.of() : wave.courses();
    History history =
        !courses.isEmpty()
            ? courses.get(0).history()
            : points.isEmpty() ? new History() : points.get(points.size() - 1).fit().history();
    long settled = isSearch() ? courses.stream().filter(lane -> lane.distance() <= 1).count() : 0;
    int tried = points.size() + (int) settled / heldOut.size();
    return grid == null || (history.rounds() == 0 && !isSearch())
        ? Optional.empty()
        : Optional.of(Progress.of(ledger.rounds(), search, tried, grid.length, courses, history));
  }

  void advance(Engine engine) {
    Wave current = wave != null ? wave : nextWave(engine);
    if (!current.isDone()) {
      current.advance(engine, ledger);
    }
    wave = current.isDone() ? null : current;
    if (!current.isDone()) {
      return;
    }
    List<? extends Wave.Course> courses = current.courses();
    // The paper starts every value from the nodes' own fits.
    if (problem.settings().method().init() != Settings.Init.LOCAL || isSearch()) {
      courses.forEach(course -> starts.put(course.heldOut(), course.handOver()));
    }
    workingSet = courses.get(Math.max(0, courses.size() - heldOut.size())).features().length;
    if (grid == null) {
      Probe probe =
          problem.probe(courses.get(0).result().solution(), LossTerm.NO_FOLD, null, false);
      grid =
          settings.grid(
              problem.zeroingRegParam(Reading.of(probe, sum(engine, probe), problem).gradient()),
              problem);
      return;
    }
    int values = grid.length;
    score(engine, courses);
    done =
        points.size() == values
            || ledger.rounds() >= settings.roundBudget()
            || (settings.mayStopEarly() && new Criterion(problem, settings).isPastBest(judged()));
  }

  private double[][] sum(Engine engine, Query query) {
    return ledger.run(engine, Step.sum(query));
  }

  private Wave nextWave(Engine engine) {
    double[] values =
        grid == null
            ? new double[] {PROHIBITIVE}
            : Arrays.copyOfRange(
                grid, points.size(), Math.min(grid.length, points.size() + waveValues()));
    int rounds =
        Math.min(
            problem.settings().stop().maxIter(),
            Math.max(1, settings.roundBudget() - ledger.rounds()));
    if (isSearch()) {
      heldOut.forEach(fold -> starts.computeIfAbsent(fold, unused -> Start.ofSearch(problem)));
      Settings.Shrinkage shrinkage = problem.settings().shrinkage();
      int stages = shrinkage.relax() || shrinkage.penalty() != Penalty.L1 ? 3 : 1;
      int steps =
          stages
              * (problem.guards().areOn() && values.length > VALUES_PER_WAVE
                  ? NOISY_STEPS
                  : SEARCH_STEPS);
      return new Search(
          problem, values, starts, Math.min(rounds, steps), query -> sum(engine, query));
    }
    if (isByTotals()) {
      return new TotalsFit(problem, values[0], Start.ofSearch(problem), rounds, 0);
    }
    if (starts.isEmpty()) {
      starts.putAll(
          Start.atNullModel(
              problem,
              values[values.length - 1],
              values[0] > problem.zeroingRegParam(problem.nullReading().gradient()) / 2,
              heldOut,
              probes -> ledger.sum(engine, probes)));
    }
    List<Track> tracks = new ArrayList<>();
    for (double regParam : values) {
      for (int fold : grid == null ? List.of(LossTerm.NO_FOLD) : heldOut) {
        tracks.add(
            new Track(
                nextTrack++,
                problem,
                regParam,
                fold,
                Objects.requireNonNull(starts.get(fold)),
                rounds));
      }
    }
    return new AdmmWave(
        tracks,
        Stream.concat(
                points.stream().map(point -> point.fit().track()),
                starts.values().stream().map(Start::track))
            .collect(Collectors.toSet()));
  }

  private int waveValues() {
    int features = problem.scaling().features();
    boolean cheap =
        problem.guards().areOn()
            || (double) problem.rows()
                    * features
                    * heldOut.size()
                    * PathSettings.DEFAULT_NUM_LAMBDAS
                <= CHEAP_PASS;
    if (isSearch() && cheap && features <= LARGE_WORKING_SET) {
      return PathSettings.DEFAULT_NUM_LAMBDAS;
    }
    double cells =
        features
            + (problem.affordsDenseMetric(workingSet) && !isSearch()
                ? 4.0 * workingSet * workingSet
                : 0);
    int most =
        heldOut.size() > 1 && workingSet > LARGE_WORKING_SET
            ? LARGE_VALUES_PER_WAVE
            : VALUES_PER_WAVE;
    return (int) Math.max(1, Math.min(most, WAVE_CELLS / (cells * heldOut.size())));
  }

  /** Algorithm 1 selects by each node's own estimate, as the paper does. */
  boolean scoresOwnEstimates() {
    return settings.regParam() == null
        && !settings.crossValidates()
        && problem.settings().method().solver() == Settings.Solver.LINEARIZED;
  }

  Scoring.Model model(Track.Result fit, int onlyFold, double threshold) {
    return new Scoring.Model(
        fit.track(),
        problem.scaling().columns(fit.solution().features()),
        fit.solution().values(),
        onlyFold,
        threshold);
  }

  Scoring scoring(List<Scoring.Model> models) {
    return new Scoring(
        models, problem.guards().areOn() ? Scoring.coarseBins(problem.rows()) : Scoring.FINE);
  }

  private void score(Engine engine, List<? extends Wave.Course> courses) {
    List<Query> scorings = new ArrayList<>();
    for (int first = 0; first < courses.size(); first += heldOut.size()) {
      Scoring scoring =
          scoring(
              courses
                  .subList(heldOut.size() > 1 ? first + 1 : first, first + heldOut.size())
                  .stream()
                  .map(
                      course ->
                          scoresOwnEstimates()
                              ? new Scoring.Model(
                                  course.result().track(),
                                  problem.scaling().columns(course.features()),
                                  null,
                                  LossTerm.NO_FOLD,
                                  0)
                              : model(course.result(), course.heldOut(), 0))
                  .toList());
      scorings.add(settings.regParam() == null ? new Query.Noisy(scoring) : scoring);
    }
    List<double[][]> totals =
        courses.get(0) instanceof TotalsFit fit && fit.scores().isPresent()
            ? Collections.singletonList(fit.scores().get())
            : ledger.sum(engine, scorings);
    Cores.inOrder(
        Cores.ofThisMachine(),
        totals.size(),
        at -> judge(courses.get(at * heldOut.size()).result(), new Scores(totals.get(at))),
        points::add);
  }

  Point judge(Track.Result fit, Scores scores) {
    Coefficients point = problem.scaling().original(fit.solution());
    Calibration calibration = Calibration.of(problem, point, scores, settings.crossValidates());
    return new Point(
        fit,
        scores,
        calibration,
        new Criterion(problem, settings).judge(fit, point, scores, calibration));
  }
}
