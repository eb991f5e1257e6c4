package decsvm.core.selection;

import decsvm.core.linalg.Cores;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Settings;
import decsvm.core.steering.AdmmBatch;
import decsvm.core.steering.AdmmFit;
import decsvm.core.steering.Batch;
import decsvm.core.steering.Fit;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.History;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Problem;
import decsvm.core.steering.ProximalNewton;
import decsvm.core.steering.Question;
import decsvm.core.steering.Start;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.metrics.PathPoint;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a path of regParams in batches. A batch carries several values, and all their folds, in the
 * same supersteps and sums; each starts from where the last one ended.
 */
final class PathFit implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int VALUES_PER_BATCH = 8;

  /**
   * With folds and large models, arithmetic costs more than sums. A short batch starts nearer its
   * answers and lets the path stop sooner, so its values together have about this many features.
   */
  private static final int FEATURES_PER_BATCH = 2000;

  /** The most features with which a whole path may be one batch. */
  private static final int CHEAP_FEATURES = 250;

  /** The most doubles of gradients and metrics that one batch may have in flight. */
  private static final double BATCH_CELLS = 2e7;

  /** A search of the whole path in one batch pays where a pass has at most this many products. */
  private static final double CHEAP_PASS = 5e7;

  /** Past this many numbers a sum takes longer than its job, so sharing it saves nothing. */
  private static final int SHARED_CELLS = 1 << 20;

  private static final int SEARCH_STEPS = 40;

  /** Holds every penalized feature at zero, to fit those whose penalty factor is 0. */
  private static final double PROHIBITIVE = 1e6;

  private final Problem problem;
  private final PathSettings settings;

  /** What each value's fits hold out: nothing, and then each fold. */
  private final ArrayList<Integer> heldOut = new ArrayList<>(List.of(LossTerm.NO_FOLD));

  private final ArrayList<Candidate> points = new ArrayList<>();

  /** By held-out fold, where the next batch begins. */
  private final TreeMap<Integer, Start> starts = new TreeMap<>();

  private double @Nullable [] grid;
  private @Nullable Batch batch;
  private Hessian gram = Hessian.UNKNOWN;
  private int workingSet;

  private boolean done;

  /** The earlier model around whose choice the grid lies, or null for a whole path. */
  private @Nullable Coefficients initial;

  PathFit(Problem problem, PathSettings settings) {
    this.problem = problem;
    this.settings = settings;

    Arrays.stream(settings.heldOutFolds(problem)).forEach(heldOut::add);

    double[] factors = problem.settings().shrinkage().penaltyFactors();
    if (problem.siteRidge() == 0
        && (factors == null || Arrays.stream(factors).allMatch(factor -> factor > 0))) {
      grid = settings.grid(problem.zeroingRegParam(problem.nullEvaluation().gradient()), problem);
    }
  }

  /**
   * Searches only the values around the earlier choice. Empty if the user has laid out the path.
   */
  Optional<PathFit> around(InitialModel model) {
    if (grid == null || !isSearch() || !settings.mayStopEarly()) {
      return Optional.empty();
    }
    grid = model.around(grid);
    initial = problem.working(model.coefficients());
    workingSet = initial.features().length;
    return Optional.of(this);
  }

  /** Whether a value that was skipped may beat the choice. */
  boolean needsWidening() {
    return done && initial != null && (chosen() == 0 || chosen() == points.size() - 1);
  }

  Problem problem() {
    return problem;
  }

  Choice settled() {
    return new Choice(problem, settings, points, chosen());
  }

  List<PathPoint> judged() {
    return points.stream().map(Candidate::judged).toList();
  }

  int chosen() {
    return new Criterion(problem, settings).choose(judged());
  }

  Candidate choice() {
    return points.get(chosen());
  }

  boolean isDone() {
    return done;
  }

  boolean isSearch() {
    return settings.isSearch(problem);
  }

  /** The latest that a search has summed. */
  Hessian gram() {
    return gram;
  }

  Optional<Progress> progress(int rounds, int search) {
    List<? extends Fit> fits = batch == null ? List.of() : batch.fits();
    History history =
        !fits.isEmpty()
            ? fits.get(0).history()
            : points.isEmpty() ? new History() : points.get(points.size() - 1).fit().history();
    long settled = isSearch() ? fits.stream().filter(fit -> fit.distance() <= 1).count() : 0;
    int tried = points.size() + (int) settled / heldOut.size();
    return grid == null || (history.rounds() == 0 && !isSearch())
        ? Optional.empty()
        : Optional.of(Progress.of(rounds, search, tried, grid.length, fits, history));
  }

  /** One step of the first path, and of as many searches after it as a sum has room for. */
  static void advance(List<PathFit> paths, Sums sums) {
    List<ProximalNewton> stepping = new ArrayList<>();
    List<Question> closing = new ArrayList<>();
    for (PathFit path : paths) {
      Batch batch = path.batch != null ? path.batch : path.nextBatch(sums);
      path.batch = batch;
      if (batch.isDone()) {
        closing.add(path.close(batch.fits(), sums.ledger()));
      } else if (batch instanceof ProximalNewton search) {
        stepping.add(search);
      } else {
        batch.advance(sums);
        return;
      }
      if (!path.isSearch()
          || stepping.stream().mapToLong(ProximalNewton::cells).sum() > SHARED_CELLS) {
        break;
      }
    }
    ProximalNewton.advance(stepping, sums, closing);
  }

  /** Ends a batch, and asks how its fits score, or for a first one, where the grid begins. */
  private Question close(List<? extends Fit> fits, Ledger ledger) {
    batch = null;
    // The paper starts every value from the nodes' own fits.
    if (problem.settings().method().init() != Settings.Init.LOCAL || isSearch()) {
      fits.forEach(each -> starts.put(each.heldOut(), each.handOver()));
    }
    workingSet = fits.get(Math.max(0, fits.size() - heldOut.size())).features().length;
    if (grid == null) {
      return Question.of(
          problem.probe(fits.get(0).result().solution(), LossTerm.NO_FOLD, null, false),
          problem,
          evaluation ->
              grid = settings.grid(problem.zeroingRegParam(evaluation.gradient()), problem));
    }
    int values = grid.length;
    Query.All scorings = scorings(fits);
    return new Question(
        scorings,
        sum -> {
          List<double[][]> totals = scorings.split(sum);
          Cores.inOrder(
              Cores.ofThisMachine(),
              totals.size(),
              at ->
                  Candidate.of(
                      problem,
                      settings,
                      fits.get(at * heldOut.size()).result(),
                      new Scores(totals.get(at))),
              points::add);
          done =
              points.size() == values
                  || ledger.isLate()
                  || ledger.rounds() >= settings.roundBudget()
                  || (settings.mayStopEarly()
                      && new Criterion(problem, settings).isPastBest(judged()));
        });
  }

  private Batch nextBatch(Sums sums) {
    double[] values =
        grid == null
            ? new double[] {PROHIBITIVE}
            : Arrays.copyOfRange(
                grid, points.size(), Math.min(grid.length, points.size() + valuesPerBatch()));
    int rounds =
        Math.min(
            problem.settings().stop().maxIter(),
            Math.max(1, settings.roundBudget() - sums.ledger().rounds()));
    if (isSearch()) {
      if (!starts.keySet().containsAll(heldOut)) {
        Start first = Start.ofTotals(problem, initial, sums);
        heldOut.forEach(fold -> starts.putIfAbsent(fold, first));
      }
      Coefficients near =
          points.isEmpty() ? initial : points.get(points.size() - 1).fit().solution();
      Settings.Shrinkage shrinkage = problem.settings().shrinkage();
      int stages = shrinkage.relax() || shrinkage.penalty() != Penalty.L1 ? 3 : 1;

      ProximalNewton search =
          ProximalNewton.search(
              problem,
              values,
              problem.candidates(values[values.length - 1], heldOut),
              starts,
              features ->
                  near == null
                      ? gram.covering(features, problem, sums)
                      : gram.near(near, features, problem, sums),
              Math.min(rounds, stages * SEARCH_STEPS));
      gram = search.gram();
      return search;
    }
    if (starts.isEmpty()) {
      starts.putAll(Start.atNullModel(problem, values, heldOut, sums));
    }
    List<AdmmFit> fits = new ArrayList<>();
    for (double regParam : values) {
      for (int fold : grid == null ? List.of(LossTerm.NO_FOLD) : heldOut) {
        fits.add(
            new AdmmFit(
                sums.ledger().newFitId(),
                problem,
                regParam,
                fold,
                Objects.requireNonNull(starts.get(fold)),
                rounds));
      }
    }
    return new AdmmBatch(
        fits,
        Stream.concat(
                points.stream().map(point -> point.fit().id()),
                starts.values().stream().map(Start::fitId))
            .collect(Collectors.toSet()));
  }

  private int valuesPerBatch() {
    int features = problem.scaling().features();
    boolean cheap =
        (double) problem.rows() * features * heldOut.size() * PathSettings.DEFAULT_NUM_LAMBDAS
            <= CHEAP_PASS;
    if (isSearch() && cheap && problem.loss().scores() == 1 && features <= CHEAP_FEATURES) {
      return PathSettings.DEFAULT_NUM_LAMBDAS;
    }
    double cells =
        features
            + (problem.affordsDenseMetric(workingSet) && !isSearch()
                ? 4.0 * workingSet * workingSet
                : 0);
    int most =
        heldOut.size() > 1 && initial == null
            ? Math.max(2, Math.min(VALUES_PER_BATCH, FEATURES_PER_BATCH / (workingSet + 1)))
            : VALUES_PER_BATCH;
    return (int) Math.max(1, Math.min(most, BATCH_CELLS / (cells * heldOut.size())));
  }

  /** Algorithm 1 selects by each node's own estimate, as the paper does. */
  private Scoring.Model model(Fit fit) {
    int id = fit.result().id();
    return !settings.crossValidates()
            && problem.settings().method().solver() == Settings.Solver.LINEARIZED
        ? new Scoring.Model(
            id,
            problem.scaling().columns(fit.features()),
            null,
            fit.heldOut(),
            0,
            problem.pooledLoss(new int[0], fit.heldOut()))
        : problem.model(id, fit.result().solution(), fit.heldOut(), 0);
  }

  private Query.All scorings(List<? extends Fit> fits) {
    List<Query> scorings = new ArrayList<>();
    for (int first = 0; first < fits.size(); first += heldOut.size()) {
      int from = heldOut.size() > 1 ? first + 1 : first;
      scorings.add(
          problem.scoring(
              fits.subList(from, first + heldOut.size()).stream().map(this::model).toList()));
    }
    return new Query.All(scorings);
  }
}
