package decsvm.core.steering;

import decsvm.core.linalg.Cores;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Settings;
import decsvm.core.problem.Subset;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proximal Newton steps on summed gradients, for a batch of problems that share each sum. It is the
 * search along a path, the solver {@code totals}, the refit for intervals, and ADMM's proof.
 *
 * <p>Most features stay at zero, so most gradients cover only a working set, as in glmnet. The fits
 * that need the most features see all of them until they are near their optimum, and a proof sees
 * all of them at its end.
 */
public final class ProximalNewton implements Batch {
  private static final long serialVersionUID = 1L;

  /** With fewer features, a whole gradient costs less than the further sums of screening. */
  private static final int LEAST_TO_SCREEN = 128;

  /** The same for a single fit, whose passes are cheap beside the sum that confirms its proof. */
  private static final int LEAST_TO_SCREEN_A_PROOF = 30_000;

  /** A point of the path is a model too, so its estimate follows tol, down to this. */
  private static final double LEAST_TOL = 1e-6;

  /** The refit's, which is tighter than a fit's since each interval starts from it. */
  private static final double REFIT_TOL = 4e-5;

  /**
   * Up to this many products, a Hessian for every fit of a search costs less than the sums that it
   * saves.
   */
  private static final double CHEAP_HESSIANS = 2e8;

  private final Problem problem;
  private final ArrayList<NewtonFit> fits = new ArrayList<>();
  private final ArrayList<NewtonFit> fullGradientFits = new ArrayList<>();

  // Those that the step under way reads, and of those the ones that it reads over all features.
  private final ArrayList<NewtonFit> asked = new ArrayList<>();
  private final ArrayList<NewtonFit> askedWhole = new ArrayList<>();

  /** What a whole gradient covers. */
  private int[] candidates;

  private transient @Nullable Columns wholeColumns;
  private int[] workingSet = new int[0];
  private Hessian gram = Hessian.UNKNOWN;
  private int leastToScreen = LEAST_TO_SCREEN;
  private boolean screening;
  private int stepsLeft;

  private ProximalNewton(Problem problem, int steps) {
    this.problem = problem;
    this.stepsLeft = steps;
    this.candidates = problem.candidates();
  }

  /**
   * Estimates, for each value and fold.
   *
   * @param regParams descending
   * @param starts by held-out fold, in the order in which each value's fits are listed
   * @param candidates the features that may be non-zero at these values
   * @param gram gives the first model of curvature, over the features that are wanted
   */
  public static ProximalNewton search(
      Problem problem,
      double[] regParams,
      int[] candidates,
      Map<Integer, Start> starts,
      Function<int[], Hessian> gram,
      int steps) {
    ProximalNewton search = new ProximalNewton(problem, steps);
    Objective last = new Objective(problem, regParams[regParams.length - 1]);
    search.widen(
        List.copyOf(starts.values()),
        start ->
            WorkingSet.union(
                start.evaluation().point().features(),
                WorkingSet.renew(last, start.solution(), start.evaluation().gradient())));
    search.useGram(gram);
    if (search.isSelective(LEAST_TO_SCREEN)) {
      search.candidates = WorkingSet.union(candidates, search.workingSet);
    }
    double width = search.candidates.length + 1;
    boolean measures =
        search.gram.isMatrix()
            && problem.loss().scores() == 1
            && (double) problem.rows() * width * width * regParams.length * starts.size()
                <= CHEAP_HESSIANS;
    for (double regParam : regParams) {
      starts.forEach(
          (fold, start) -> {
            double tol =
                fold == LossTerm.NO_FOLD
                    ? Math.max(LEAST_TOL, problem.settings().stop().tol())
                    : AdmmFit.FOLD_TOL;
            Objective objective = new Objective(problem, regParam);
            // A diagonal knows so little that an earlier value's steps tell more.
            Bfgs learnt = search.gram.isMatrix() ? null : start.learnt();
            HessianModel model =
                measures
                    ? new HessianModel.Measured()
                    : new HessianModel.QuasiNewton(
                        search.gram, learnt == null ? new Bfgs(Bfgs.SHORT_MEMORY) : learnt.copy());
            search
                .add(objective, fold, model, new PromisedGain(objective, tol))
                .restartAt(measures ? start.evaluation().with(search.gram) : start.evaluation());
          });
    }
    search.fullGradientFits.addAll(
        search.fits.subList(search.fits.size() - starts.size(), search.fits.size()));
    search.propose(search.fits);
    // A first start may have been read on other rows, so it cannot judge a step.
    search.fits.stream()
        .filter(fit -> Objects.requireNonNull(starts.get(fit.heldOut())).learnt() == null)
        .forEach(fit -> fit.restartAt(fit.trial()));
    return search;
  }

  /**
   * A proved fit to all rows, in which no node has a β of its own.
   *
   * @param evaluation an exact one at the start, if that is known
   */
  public static ProximalNewton totals(
      Problem problem,
      double regParam,
      @Nullable LossEvaluation evaluation,
      Coefficients start,
      Function<int[], Hessian> gram) {
    Settings.Stop stop = problem.settings().stop();
    ProximalNewton totals = new ProximalNewton(problem, stop.maxIter());
    Objective objective = new Objective(problem, regParam);

    totals.leastToScreen = LEAST_TO_SCREEN_A_PROOF;
    totals.workingSet =
        evaluation == null
            ? start.features()
            : WorkingSet.renew(objective, evaluation.point(), evaluation.gradient());
    Certificate certificate = new Certificate(objective, stop.tol(), 1);
    // With few features a Hessian in each sum is cheap, and saves sums.
    boolean measures =
        problem.loss().scores() == 1
            && problem.candidates().length <= LEAST_TO_SCREEN
            && problem.affordsHessian(problem.candidates().length);
    if (measures) {
      totals.workingSet = problem.candidates();
    } else {
      totals.useGram(gram);
    }
    NewtonFit fit =
        totals.add(
            objective,
            LossTerm.NO_FOLD,
            measures
                ? new HessianModel.Measured()
                : new HessianModel.QuasiNewton(totals.gram, new Bfgs(Bfgs.LONG_MEMORY)),
            certificate);
    totals.fullGradientFits.add(fit);
    if (evaluation == null || measures) {
      fit.restartAt(start);
      totals.stepsLeft = Math.max(1, totals.stepsLeft);
    } else {
      fit.take(evaluation);
      totals.propose(totals.fits);
    }
    return totals;
  }

  /** The loss's minimum over the features that the start uses. */
  public static ProximalNewton refit(
      Problem problem, Coefficients start, Function<int[], Hessian> gram, int steps) {
    ProximalNewton refit = new ProximalNewton(problem, steps);
    Objective objective = Objective.unpenalized(problem, start);
    refit.workingSet = start.features();
    refit.leastToScreen = 0;
    refit.screening = true;
    refit.useGram(gram);
    refit
        .add(
            objective,
            LossTerm.NO_FOLD,
            new HessianModel.QuasiNewton(refit.gram, new Bfgs(Bfgs.SHORT_MEMORY)),
            new PromisedGain(objective, REFIT_TOL))
        .restartAt(start);
    return refit;
  }

  /** ADMM's proof. It takes no step until {@link #attempt} grants some. */
  static ProximalNewton proof(NewtonFit fit) {
    ProximalNewton proof = new ProximalNewton(fit.objective().problem(), 0);
    proof.fits.add(fit);
    proof.fullGradientFits.add(fit);
    proof.leastToScreen = LEAST_TO_SCREEN_A_PROOF;
    proof.screening = true;
    return proof;
  }

  /**
   * Goes on from the nodes' mean, unless an earlier attempt got lower.
   *
   * @param voted the mean, less the features that most nodes hold at zero
   */
  void attempt(LossEvaluation atMean, Coefficients voted, IntUnaryOperator stepsByFeatures) {
    NewtonFit fit = fits.get(0);
    workingSet =
        WorkingSet.union(
            workingSet, WorkingSet.renew(fit.objective(), atMean.point(), atMean.gradient()));
    if (!fit.isOnPath()
        && fit.lowest().filter(lowest -> fit.value(lowest) <= fit.value(atMean)).isEmpty()) {
      fit.restartAt(atMean);
      if (atMean.hessian().matrix().isDense()) {
        propose(fits);
      } else {
        fit.restartAt(voted);
      }
    }
    stepsLeft =
        stepsByFeatures.applyAsInt(
            WorkingSet.movable(fit.objective(), voted, atMean.gradient(), workingSet).length);
  }

  void endAttempt() {
    stepsLeft = 0;
  }

  private NewtonFit add(Objective objective, int heldOut, HessianModel model, StoppingRule rule) {
    fits.add(new NewtonFit(objective, heldOut, model, rule));
    return fits.get(fits.size() - 1);
  }

  private void useGram(Function<int[], Hessian> over) {
    gram =
        over.apply(screening || isSelective(LEAST_TO_SCREEN) ? workingSet : problem.candidates());
  }

  public Hessian gram() {
    return gram;
  }

  private boolean isSelective(int leastFeatures) {
    return candidates.length > Math.max(leastFeatures, 2 * workingSet.length);
  }

  private <T> void widen(List<T> askers, Function<T, int[]> wanted) {
    Cores.inOrder(
        Cores.ofThisMachine(),
        askers.size(),
        at -> wanted.apply(askers.get(at)),
        features -> workingSet = WorkingSet.union(workingSet, features));
  }

  private void propose(List<NewtonFit> some) {
    Cores.each(Cores.ofThisMachine(), some.size(), at -> some.get(at).propose(workingSet));
  }

  @Override
  public List<NewtonFit> fits() {
    return fits;
  }

  @Override
  public boolean isDone() {
    return stepsLeft <= 0
        || fits.stream().allMatch(fit -> fit.isDone() && (screening || fit.rule().isProof()));
  }

  @Override
  public void advance(Sums sums) {
    advance(List.of(this), sums, List.of());
  }

  /** One step of each, in one sum that also answers these questions. */
  public static void advance(List<ProximalNewton> all, Sums sums, List<Question> alongside) {
    sums.ask(
        Step::sum,
        Stream.concat(all.stream().flatMap(each -> each.questions().stream()), alongside.stream())
            .toList(),
        all.isEmpty() ? 0 : 1);
    all.forEach(ProximalNewton::conclude);
    if (sums.ledger().isLate()) {
      all.forEach(ProximalNewton::endAttempt);
    }
  }

  /** About how many numbers its next sum holds. */
  public long cells() {
    return fits.stream().filter(fit -> !fit.isDone()).count() * workingSet.length
        + (screening ? 0L : (long) fullGradientFits.size() * candidates.length);
  }

  private void conclude() {
    review();
    for (NewtonFit fit : asked) {
      if (fit.rule().isProof()) {
        fit.history().addStep(fit.rule().value());
      }
      if (fit.isDone()) {
        fit.reweight();
      }
    }
  }

  /** What the next step needs to know. Call {@link #review} once they are answered. */
  List<Question> questions() {
    asked.clear();
    askedWhole.clear();
    List<Question> questions = new ArrayList<>();
    Map<Boolean, List<NewtonFit>> estimatesByReach = new TreeMap<>();
    for (NewtonFit fit : fits) {
      boolean needsFullGradient = !screening && fullGradientFits.contains(fit);
      if (fit.isDone() && !needsFullGradient) {
        continue;
      }
      boolean confirms =
          fit.rule().isProof() && (stepsLeft == 1 || fit.rule().worthConfirming().isPresent());
      boolean whole = needsFullGradient || confirms || !isSelective(leastToScreen);
      asked.add(fit);
      askedWhole.addAll(whole ? List.of(fit) : List.of());
      if (fit.rule().isProof() || fit.measuresHessian()) {
        Probe probe = fit.probe(workingSet);
        questions.add(
            Question.of(whole ? probe : probe.over(Subset.of(workingSet)), problem, fit::take));
      } else {
        estimatesByReach.computeIfAbsent(whole, unused -> new ArrayList<>()).add(fit);
      }
    }
    estimatesByReach.forEach((whole, some) -> questions.add(gradients(some, whole)));
    return questions;
  }

  private Columns wholeColumns() {
    if (wholeColumns == null) {
      wholeColumns = problem.scaling().columns(candidates);
    }
    return wholeColumns;
  }

  /** One pass over the rows serves them all, and is quickest with each fold's points together. */
  private Question gradients(List<NewtonFit> some, boolean isWhole) {
    some.sort(Comparator.comparingInt(NewtonFit::heldOut));
    Gradients query =
        new Gradients(
            problem.loss(),
            isWhole ? wholeColumns() : problem.scaling().columns(workingSet),
            some.stream()
                .map(
                    fit ->
                        new Gradients.Point(
                            fit.trial(), fit.heldOut(), problem.factors(fit.heldOut())))
                .toList(),
            problem.siteRidge());
    return new Question(
        query,
        total ->
            Cores.each(
                Cores.ofThisMachine(),
                some.size(),
                at -> some.get(at).take(LossEvaluation.of(query, total, at), isWhole)));
  }

  /** Lets in the features that the full gradients call for, and proposes the next points. */
  void review() {
    stepsLeft--;
    List<NewtonFit> seeing = fullGradientFits.stream().filter(askedWhole::contains).toList();
    boolean missed =
        seeing.stream()
            .anyMatch(
                fullFit ->
                    WorkingSet.misses(
                        fullFit.objective(),
                        workingSet,
                        fullFit.whole().gradient(),
                        fullFit.rule().isProof()));
    int before = workingSet.length;
    if (missed || !isSelective(leastToScreen)) {
      widen(
          seeing,
          fullFit ->
              WorkingSet.renew(
                  fullFit.objective(), fullFit.whole().point(), fullFit.whole().gradient()));
    }
    propose(asked);
    boolean grew = missed && workingSet.length > before;
    for (NewtonFit fit : fits) {
      // It settled without seeing the new features.
      if (grew && fit.isDone() && fit.features().length > 0 && !askedWhole.contains(fit)) {
        fit.restartAt(fit.trial());
      }
    }
    screening |=
        !grew && seeing.stream().allMatch(fullFit -> fullFit.promisesUnder(2.5 * AdmmFit.FOLD_TOL));
  }
}
