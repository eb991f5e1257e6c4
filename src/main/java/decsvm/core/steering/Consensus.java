package decsvm.core.steering;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.wire.Tally;
import decsvm.core.wire.Update;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Steers the rounds of one fit. A tally gives the nodes' mean, and a probe there renews the working
 * set and the coupling.
 */
final class Consensus implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Down to this tolerance the nodes' estimates need only single precision, which halves their
   * messages.
   */
  private static final double LEAST_TOL_FOR_SINGLE = 1e-5;

  private final Problem problem;
  private final int fitId;
  private final int parent;
  private final int heldOut;
  private final TauAdapter tauAdapter;
  private final History history = new History();
  private int[] features;
  private Update.@Nullable Seed seed;
  private @Nullable LossEvaluation lastEvaluation;
  private Coefficients mean;
  private Coefficients voted;

  /** Those ordered so far, which while a sum is relayed is more than the history holds. */
  private int rounds;

  private int checks;

  Consensus(int fitId, Objective objective, int heldOut, Start start) {
    this.problem = objective.problem();
    this.fitId = fitId;
    this.parent = start.fitId();
    this.heldOut = heldOut;
    this.mean = start.solution();
    this.voted = mean;
    this.lastEvaluation = start.gradient();
    LossEvaluation evaluation = method().isPreconditioned() ? start.gradient() : null;
    this.features =
        evaluation == null
            ? problem.scaling().varying()
            : WorkingSet.renew(objective, voted, evaluation.gradient());
    this.tauAdapter = new TauAdapter(problem, features, start.hessian());
    if (evaluation != null) {
      double[] inUse = voted.on(features);
      if (parent == Update.NO_PARENT) {
        // Nobody has voted yet.
        Arrays.fill(inUse, 1);
      }
      tauAdapter.couple(objective, new Coefficients(features, inUse));
      if (method().init() != Settings.Init.LOCAL && start.isNear()) {
        seed(evaluation, false);
        if (parent == Update.NO_PARENT && mean.nonZeros() > 0) {
          history.beginAtEstimate();
        }
      }
    }
  }

  private Settings.Method method() {
    return problem.settings().method();
  }

  private void seed(LossEvaluation evaluation, boolean restarts) {
    seed =
        new Update.Seed(
            problem.scaling().columns(evaluation.point().features()),
            evaluation.point().values(),
            evaluation.gradientOn(features),
            restarts);
  }

  /** At the optimum, the seeded duals are those that the rounds would end with. */
  void restartAt(Objective objective, LossEvaluation optimum) {
    features = WorkingSet.renew(objective, optimum.point(), optimum.gradient());
    seed(optimum, true);
    tauAdapter.couple(objective, new Coefficients(features, optimum.point().on(features)));
    history.restart(rounds);
  }

  int[] features() {
    return features;
  }

  int rounds() {
    return rounds;
  }

  History history() {
    return history;
  }

  double tau() {
    return tauAdapter.coupling().tau();
  }

  /** The nodes' mean, less the features that most of them hold at zero. */
  Coefficients voted() {
    return voted;
  }

  /** To first order, what the objective would gain if the mean were zero where most nodes are. */
  private double strayCost(Objective objective, LossEvaluation evaluation) {
    double[] stray = Dense.combine(1, mean.values(), -1, voted.values());
    return Dense.dot(stray, evaluation.gradientOn(mean.features()))
        + objective.penalty(mean)
        - objective.penalty(voted);
  }

  Start handOver(Coefficients solution) {
    return new Start(fitId, solution, lastEvaluation, tauAdapter.hessian(), true);
  }

  /** Orders this many rounds. */
  Update order(Objective objective, int count) {
    Update update =
        new Update(
            fitId,
            parent,
            method().solver(),
            method().init() == Settings.Init.LOCAL && parent == Update.NO_PARENT,
            problem.pooledLoss(features, heldOut).times(problem.nodes()),
            objective.on(features),
            problem.classWeights().times(problem.nodes() / problem.weight()),
            tauAdapter.coupling(),
            seed,
            history.rounds(),
            method().isPreconditioned() && problem.settings().stop().tol() >= LEAST_TOL_FOR_SINGLE);
    seed = null;
    rounds += count;
    return update;
  }

  Tally tally(int roundsFirst) {
    return new Tally(
        fitId,
        features,
        history.rounds(),
        rounds + roundsFirst,
        problem.classWeights().times(1 / problem.weight()));
  }

  void observe(Tally tally, double[][] total) {
    history.add(total[Tally.ROUNDS], problem.nodes());
    double[] majority = total[Tally.MEAN].clone();
    for (int j = 1; j < majority.length; j++) {
      majority[j] = total[Tally.VOTES][j] < 0.5 ? 0 : majority[j];
    }
    mean = new Coefficients(tally.features(), total[Tally.MEAN]);
    voted = new Coefficients(tally.features(), majority);
  }

  /** A dense Hessian is asked for only over the features that matter now. */
  Question check(Objective objective, Consumer<LossEvaluation> answer) {
    checks++;
    boolean dense = problem.affordsDenseMetric(features.length);
    int[] hessianFeatures =
        dense && lastEvaluation != null
            ? WorkingSet.movable(objective, voted, lastEvaluation.gradient(), features)
            : features;
    return Question.of(problem.probe(mean, heldOut, hessianFeatures, dense), problem, answer);
  }

  /**
   * Takes the evaluation at the mean.
   *
   * @param distance how far the objective there seems to be from the minimum, in tolerances
   * @param excess the same, as a difference in the objective
   */
  void adapt(Objective objective, LossEvaluation evaluation, double distance, double excess) {
    double value = objective.value(evaluation);
    double before = lastEvaluation == null ? Double.NaN : objective.value(lastEvaluation);
    double growth = checks > 1 ? value / before : 1;
    boolean slow = history.isSlow(distance, problem.spectralGap());
    tauAdapter.watch(mean, growth, slow, strayCost(objective, evaluation) / excess);
    if (checks == 1 && lastEvaluation != null && parent == Update.NO_PARENT) {
      history.beganAt(distance * (1 + (before - value) / excess));
    }
    history.checked(distance);
    history.measured(evaluation.loss() + objective.truePenalty(evaluation.point()));
    lastEvaluation = evaluation;
    // A mean that has overshot calls for features that the optimum does not need.
    boolean overshot = growth > 1 && distance > 1;
    if (method().isPreconditioned()
        && !overshot
        && WorkingSet.isStale(objective, voted, evaluation.gradient())) {
      features = WorkingSet.renew(objective, voted, evaluation.gradient());
      seed(evaluation, false);
    }

    tauAdapter.learn(evaluation.hessian(), features);
    tauAdapter.couple(objective, new Coefficients(features, voted.on(features)));
  }
}
