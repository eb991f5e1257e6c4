package decsvm.plan;

import decsvm.core.linalg.Cores;
import decsvm.core.problem.Coefficients;
import decsvm.core.selection.Candidate;
import decsvm.core.selection.Choice;
import decsvm.core.selection.Criterion;
import decsvm.core.selection.PathSettings;
import decsvm.core.selection.Progress;
import decsvm.core.selection.Scores;
import decsvm.core.steering.Fit;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.History;
import decsvm.core.steering.NewtonFit;
import decsvm.core.steering.Problem;
import decsvm.core.steering.ProximalNewton;
import decsvm.core.steering.Question;
import decsvm.core.steering.Start;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Update;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Chooses regParam from noisy totals. Newton steps are taken at only a few values of the path, the
 * anchors. Each other value's model, for each fold, is one step from the nearest anchor's, and
 * needs no mail (Wilson, Kasy and Mackey, 2020).
 */
final class Search {
  private static final int ANCHORS = 4;

  /** Models that a step would improve by less than this share are scored as they stand. */
  private static final double SETTLED = 0.01;

  /** Where the model's own fit begins. */
  record Estimate(Choice choice, double regParam, Coefficients point, Hessian hessian) {}

  private final Problem problem;
  private final PathSettings settings;
  private final Sums sums;
  private final double[] grid;

  Search(Problem problem, PathSettings settings, Sums sums) {
    this.problem = problem;
    this.settings = settings;
    this.sums = sums;
    Double given = settings.regParam();
    double[] all =
        given != null
            ? new double[] {given}
            : settings.grid(problem.zeroingRegParam(problem.nullEvaluation().gradient()), problem);
    // Values below a gradient's noise cannot be ranked.
    this.grid =
        IntStream.range(0, all.length)
            .filter(at -> at < ANCHORS || !settings.mayStopEarly() || all[at] >= problem.noise())
            .mapToDouble(at -> all[at])
            .toArray();
  }

  /** A guess at the choice, before any is made. */
  double middle() {
    return grid[grid.length / 2];
  }

  private int anchors() {
    return Math.min(ANCHORS, grid.length);
  }

  private int anchorOf(int value) {
    return value * anchors() / grid.length;
  }

  /**
   * @param starts by held-out fold, with all rows first
   */
  Estimate run(Map<Integer, Start> starts, Hessian gram, Consumer<Progress> progress) {

    double[] anchors =
        IntStream.range(0, anchors())
            .mapToDouble(at -> grid[(2 * at + 1) * grid.length / (2 * anchors())])
            .toArray();
    // Each fold screens for itself. So few steps would leave a shared working set short of
    // features, and chosen by held-out labels.
    List<ProximalNewton> newtons = new ArrayList<>();
    starts.forEach(
        (fold, start) ->
            newtons.add(
                ProximalNewton.search(
                    problem,
                    anchors,
                    problem.candidates(),
                    Map.of(fold, start),
                    features ->
                        newtons.isEmpty()
                            ? gram.covering(features, problem, sums)
                            : newtons.get(0).gram(),
                    Schedule.MOST_SEARCH_STEPS)));
    List<List<NewtonFit>> byAnchor =
        IntStream.range(0, anchors.length)
            .mapToObj(at -> newtons.stream().map(newton -> newton.fits().get(at)).toList())
            .toList();
    List<Hessians> hessians =
        byAnchor.stream().map(fits -> new Hessians(problem, newtons.get(0).gram())).toList();
    List<Candidate> path = new ArrayList<>();
    for (int step = 1; ; step++) {
      List<Question> alongside = new ArrayList<>();
      if (step > 1 && settings.regParam() == null) {
        // The scores travel with the step that shows whether their models were good enough.
        alongside.add(scoring(byAnchor, List.copyOf(starts.keySet()), path));
      }
      List<ProximalNewton> going = newtons.stream().filter(newton -> !newton.isDone()).toList();
      if (!going.isEmpty()) {
        IntStream.range(0, anchors.length)
            .forEach(at -> hessians.get(at).forSearch(byAnchor.get(at)).ifPresent(alongside::add));
      }
      if (!going.isEmpty() || !alongside.isEmpty()) {
        ProximalNewton.advance(going, sums, alongside);
      }
      progress.accept(
          Progress.of(
              sums.ledger().rounds(), 1, 0, grid.length, newtons.get(0).fits(), new History()));
      int chosen =
          path.isEmpty()
              ? 0
              : NoisyPath.choose(
                  new Criterion(problem, settings), path.stream().map(Candidate::judged).toList());
      List<NewtonFit> near = byAnchor.get(anchorOf(chosen));
      if (step >= Schedule.SEARCH_STEPS
          && (step == Schedule.MOST_SEARCH_STEPS
              || going.isEmpty()
              || near.stream().allMatch(fit -> fit.promisesUnder(SETTLED)))) {
        return new Estimate(
            new Choice(problem, settings, path, chosen),
            grid[chosen],
            near.get(0).estimateAt(grid[chosen]).solution(),
            hessians.get(anchorOf(chosen)).latest());
      }
    }
  }

  /** Scores each value's models as they now stand, and puts the results in the path. */
  private Question scoring(
      List<List<NewtonFit>> byAnchor, List<Integer> heldOut, List<Candidate> path) {
    List<List<Fit.Result>> estimates = new ArrayList<>();
    Cores.inOrder(
        Cores.ofThisMachine(),
        grid.length,
        at -> byAnchor.get(anchorOf(at)).stream().map(fit -> fit.estimateAt(grid[at])).toList(),
        estimates::add);
    Query.All scorings =
        new Query.All(
            estimates.stream()
                .<Query>map(
                    fits ->
                        problem.scoring(
                            IntStream.range(heldOut.size() > 1 ? 1 : 0, heldOut.size())
                                .mapToObj(
                                    at ->
                                        problem.model(
                                            Update.NO_PARENT,
                                            fits.get(at).solution(),
                                            heldOut.get(at),
                                            0))
                                .toList(),
                            true))
                .toList());
    return new Question(
        scorings,
        sum -> {
          path.clear();
          for (double[][] total : scorings.split(sum)) {
            path.add(
                Candidate.of(
                    problem, settings, estimates.get(path.size()).get(0), scores(total, heldOut)));
          }
        });
  }

  private Scores scores(double[][] total, List<Integer> heldOut) {
    for (boolean positive : new boolean[] {false, true}) {
      // The census has told the classes' weights with less noise.
      total[Scoring.SUMS][Scoring.WEIGHT + (positive ? 1 : 0)] =
          problem.population().weight(positive)
              * (heldOut.size() == 2 ? problem.foldShare(heldOut.get(1), positive) : 1);
    }
    return Scores.of(problem, total);
  }
}
