package decsvm.core.steering;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.NewtonStep;
import decsvm.core.problem.Settings;
import decsvm.core.wire.Tally;
import decsvm.core.wire.Update;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One problem: a regParam, and perhaps a held-out fold. {@link Consensus} steers its rounds and a
 * {@link ProximalNewton} closes its gap; this decides which of them goes on, and when it has
 * converged.
 *
 * <p>The proof starts from the nodes' mean once they are near the optimum. A tangent after a Newton
 * step gives a tight bound, where one at the mean would need about twice the rounds to prove as
 * much. The steps also have exact zeros, so the best is the model.
 */
public final class AdmmFit implements Fit {
  private static final long serialVersionUID = 1L;

  /** A fold's fit only ranks regParams, so an estimate to this accuracy does, with no proof. */
  static final double FOLD_TOL = 1e-3;

  /** The proof closes the gap to this share of the tolerance, and leaves the rest to the mean. */
  private static final double TIGHT = 0.05;

  // The steps of one attempt at a proof, with and without Hessians. A later check may grant
  // another.
  private static final int NEWTON_STEPS = 12;
  private static final int QUASI_NEWTON_STEPS = 150;

  /**
   * The proof begins this many tolerances out, so that its sums share steps with the last rounds.
   */
  private static final double PROOF_RANGE = 30;

  private static final int OVERDUE_ROUNDS = 100;

  private final int id;
  private final int heldOut;
  private int roundLimit;
  private final Consensus consensus;
  private final Certificate certificate;
  private final NewtonFit newton;
  private final ProximalNewton proof;
  private boolean checkDue;
  private boolean proofStepped;
  private boolean restarted;
  private boolean hasFailedOverdue;
  private boolean hasTakenPath;

  private double promisedGain;
  private @Nullable Result result;

  public AdmmFit(
      int id, Problem problem, double regParam, int heldOut, Start start, int roundLimit) {
    this.id = id;
    this.heldOut = heldOut;
    this.roundLimit = roundLimit;
    Objective objective = new Objective(problem, regParam);
    this.consensus = new Consensus(id, objective, heldOut, start);
    this.certificate =
        new Certificate(
            objective, Math.max(problem.settings().stop().tol(), isFold() ? FOLD_TOL : 0), TIGHT);
    this.newton = new NewtonFit(objective, heldOut, new HessianModel.Measured(), certificate);
    this.proof = ProximalNewton.proof(newton);
  }

  private Settings settings() {
    return newton.objective().problem().settings();
  }

  private boolean isFold() {
    return heldOut != LossTerm.NO_FOLD;
  }

  public int id() {
    return id;
  }

  @Override
  public int heldOut() {
    return heldOut;
  }

  @Override
  public int[] features() {
    return consensus.features();
  }

  @Override
  public History history() {
    return consensus.history();
  }

  @Override
  public Result result() {
    return Objects.requireNonNull(result, "the fit is not done");
  }

  @Override
  public Start handOver() {
    return consensus.handOver(result().solution());
  }

  /** Of the nodes' mean. */
  @Override
  public double distance() {
    return certificate.estimateAtMean(promisedGain);
  }

  boolean isDone() {
    return result != null;
  }

  /** The nodes seem to have arrived, or the proof leads, so only the proof goes on. */
  private boolean isResting() {
    return (distance() <= 1 || proofLeads()) && !proof.isDone();
  }

  boolean isMoving() {
    return !isDone() && !isResting() && roundsLeft() > 0;
  }

  /** Whether the fit needs a sum before more rounds are of much use. */
  boolean isWaiting() {
    return !isDone() && (checkDue || isOutOfRounds());
  }

  private boolean isOutOfRounds() {
    return history().rounds() >= roundLimit && !checkDue && !isResting();
  }

  int roundsLeft() {
    return roundLimit - consensus.rounds();
  }

  /** How many rounds to run before the next tally. */
  int roundsWanted() {
    return isWatched() ? Math.max(1, history().nextCheck() - consensus.rounds()) : roundsLeft();
  }

  /** Algorithm 1 with no tolerance has nothing to learn from a check. */
  private boolean isWatched() {
    return settings().stop().tol() > 0 || settings().method().solver() == Settings.Solver.EXACT;
  }

  Update order(int rounds) {
    return consensus.order(newton.objective(), rounds);
  }

  /** Rounds in which no sum can get through do not count towards maxIter. */
  Update orderUnwatched(int rounds) {
    roundLimit += Math.min(rounds, Integer.MAX_VALUE - roundLimit);
    return order(rounds);
  }

  /** Asks for the rounds that the history still lacks. */
  Stream<Question> catchUp(int justLeft) {
    if (consensus.rounds() == 0) {
      return Stream.empty();
    }
    Tally tally = consensus.tally(0);
    return Stream.of(
        new Question(
            tally,
            total ->
                history()
                    .add(total[Tally.ROUNDS], newton.objective().problem().nodes() - justLeft)));
  }

  /** Its next sum is its last. */
  void hurry() {
    roundLimit = 0;
    checkDue = false;
    proof.endAttempt();
  }

  /**
   * What the fit wants to know from the next sum.
   *
   * @param roundsFirst how many rounds it will run before that, or -1 if no tallies are taken
   */
  List<Question> questions(int roundsFirst, boolean relayed) {
    Problem problem = newton.objective().problem();
    List<Question> questions = new ArrayList<>();
    if (isOutOfRounds()) {
      return List.of(
          Question.of(
              problem.probe(consensus.voted(), heldOut, null, false),
              problem,
              evaluation -> {
                certificate.read(evaluation);
                finish(false);
              }));
    }

    proofStepped = !proof.isDone();
    if (proofStepped) {
      questions.addAll(proof.questions());
    }
    if (checkDue) {
      questions.add(consensus.check(newton.objective(), evaluation -> check(evaluation, relayed)));
    } else if (roundsFirst >= 0 && !isResting()) {
      Tally tally = consensus.tally(isMoving() ? roundsFirst : 0);
      questions.add(
          new Question(
              tally,
              total -> {
                consensus.observe(tally, total);
                checkDue =
                    history().rounds() >= roundLimit
                        || (isWatched() && history().rounds() >= history().nextCheck());
              }));
    }
    return questions;
  }

  private void check(LossEvaluation evaluation, boolean relayed) {
    checkDue = false;
    reviewProof();
    Objective objective = newton.objective();
    int[] features = consensus.features();
    NewtonStep step = NewtonFit.firstStep(objective, evaluation, features);
    promisedGain = step.gain();
    certificate.readAtMean(evaluation);
    if (!isFold()) {
      // With no Hessians a proof takes many relayed sums, so it had best begin at once.
      boolean due =
          distance() <= PROOF_RANGE
              || (relayed && !objective.problem().affordsHessian(0))
              || proofLeads();
      if (due && proof.isDone() && !newton.isDone()) {
        attemptProof(evaluation);
      }
    } else if (distance() <= 1
        && !WorkingSet.misses(objective, features, evaluation.gradient(), false)) {
      certificate.offer(
          evaluation.hessian().matrix().isDense()
              ? new Coefficients(features, step.point())
              : consensus.voted(),
          evaluation.loss());
      arrive();
    }
    consensus.adapt(newton.objective(), evaluation, distance(), promisedGain);
  }

  private void reviewProof() {
    if (proofStepped) {
      proofStepped = false;
      proof.review();
    }
  }

  /**
   * Whether the proof goes ahead of the rounds, which start again from where it ends. From an
   * estimate of the optimum, that takes a few Newton steps.
   */
  private boolean proofLeads() {
    Settings.Method method = settings().method();
    return !isFold()
        && settings().stop().tol() > 0
        && method.isPreconditioned()
        && method.tau() == null
        && (history().beganAtEstimate() || history().rounds() >= OVERDUE_ROUNDS);
  }

  /** Where nodes differ much and the graph is thin, the rounds alone could outlast maxIter. */
  private boolean isOverdue() {
    return proofLeads() && history().rounds() >= OVERDUE_ROUNDS;
  }

  boolean isProving() {
    return !isDone() && !proof.isDone();
  }

  /** After each step: both the model and the nodes' own mean must be within the tolerance. */
  void review() {
    reviewProof();
    if (isDone() || isFold() || !certificate.provesBest()) {
      return;
    }
    if (certificate.provesMean()) {
      arrive();
    } else if (proofLeads() && !restarted && proof.isDone() && !checkDue) {
      restarted = true;
      newton.lowest().ifPresent(optimum -> consensus.restartAt(newton.objective(), optimum));
    }
  }

  private void arrive() {
    if (!newton.reweight()) {
      finish(true);
      return;
    }
    proof.endAttempt();
    checkDue = false;
    restarted = false;
    history().restart(consensus.rounds());
  }

  private void finish(boolean converged) {
    result =
        new Result(
            id,
            newton.objective().regParam(),
            certificate.solution().withoutZeros(),
            certificate.value(),
            converged,
            history(),
            consensus.tau(),
            certificate.provedGap());
  }

  /**
   * Overdue rounds that have gone astray, or from which one attempt has failed, call for the path.
   */
  private void attemptProof(LossEvaluation atMean) {
    Problem problem = newton.objective().problem();
    boolean takesPath =
        isOverdue()
            && !hasTakenPath
            && (hasFailedOverdue
                || newton.objective().value(atMean) > problem.nullEvaluation().loss())
            && newton.objective().regParam() > 0
            && problem.affordsHessian((int) Math.min(problem.rows(), features().length));
    proof.attempt(
        atMean,
        consensus.voted(),
        moving ->
            takesPath
                ? roundLimit
                : problem.affordsHessian(moving)
                    ? NEWTON_STEPS * (isOverdue() ? 4 : 1)
                    : QUASI_NEWTON_STEPS);
    hasFailedOverdue = isOverdue();
    if (takesPath) {
      hasTakenPath = true;
      newton.followPath();
    }
  }
}
