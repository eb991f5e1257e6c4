package decsvm.core.steering;

import decsvm.core.problem.LossTerm;
import decsvm.core.problem.NewtonStep;
import decsvm.core.problem.Settings;
import decsvm.core.wire.Tally;
import decsvm.core.wire.Update;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One problem: a regParam, and perhaps a held-out fold. {@link Consensus} steers its rounds and
 * {@link Proof} closes its gap; this decides which of them goes on, and when it has converged.
 */
public final class Track implements Wave.Course {
  private static final long serialVersionUID = 1L;

  /** A fold's fit only ranks regParams, so an estimate to this accuracy does, with no proof. */
  static final double FOLD_TOL = 1e-3;

  static final double FOLD_SLACK = 30;

  /**
   * The proof begins this many tolerances out, so that its sums share steps with the last rounds.
   */
  private static final double PROOF_RANGE = 30;

  private static final int OVERDUE_ROUNDS = 100;

  /**
   * A finished track.
   *
   * @param solution in working coordinates, with exact zeros
   */
  public record Result(
      int track,
      double regParam,
      Coefficients solution,
      double objective,
      boolean converged,
      History history,
      double tau)
      implements Serializable {}

  private final int id;
  private final int heldOut;
  private final int roundLimit;
  private final Consensus consensus;
  private Objective objective;
  private Certificate certificate;
  private Proof proof;
  private boolean checkDue;
  private boolean restarted;
  private double meanValue = Double.POSITIVE_INFINITY;
  private double promisedGain;
  private @Nullable Result result;

  public Track(int id, Problem problem, double regParam, int heldOut, Start start, int roundLimit) {
    this.id = id;
    this.heldOut = heldOut;
    this.roundLimit = roundLimit;
    this.objective = new Objective(problem, regParam);
    this.consensus = new Consensus(id, objective, heldOut, start);
    this.certificate = newCertificate();
    this.proof = new Proof(objective, certificate, new Descent(objective, null));
  }

  private Certificate newCertificate() {
    return new Certificate(
        objective, Math.max(objective.problem().settings().stop().tol(), isFold() ? FOLD_TOL : 0));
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
    return Objects.requireNonNull(result, "the track is not done");
  }

  @Override
  public Start handOver() {
    return consensus.handOver(result().solution());
  }

  /** Of the nodes' mean. */
  @Override
  public double distance() {
    return certificate.estimate(meanValue, promisedGain);
  }

  boolean isDone() {
    return result != null;
  }

  /** The nodes seem to have arrived, or are overdue, so only the proof goes on. */
  private boolean isResting() {
    return (distance() <= 1 || isOverdue()) && proof.isUnderWay();
  }

  boolean isMoving() {
    return !isDone() && !isResting() && roundsLeft() > 0;
  }

  /** Whether the track needs a sum before more rounds are of much use. */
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
    Settings settings = objective.problem().settings();
    return settings.stop().tol() > 0 || settings.method().solver() == Settings.Solver.EXACT;
  }

  Update order(int rounds) {
    return consensus.order(objective, rounds);
  }

  /**
   * What the track wants to know from the next sum.
   *
   * @param roundsFirst how many rounds it will run before that, or -1 if no tallies are taken
   */
  List<Question> questions(int roundsFirst, boolean relayed) {
    Problem problem = objective.problem();
    List<Question> questions = new ArrayList<>();
    if (isOutOfRounds()) {
      return List.of(
          Question.of(
              problem.probe(consensus.voted(), heldOut, null, false),
              problem,
              reading -> {
                certificate.offer(reading.point(), reading.loss());
                finish(false);
              }));
    }

    if (proof.isUnderWay()) {
      questions.add(proof.question(meanValue));
    }
    if (checkDue) {
      questions.add(consensus.check(objective, reading -> check(reading, relayed)));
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

  private void check(Reading reading, boolean relayed) {
    checkDue = false;
    int[] features = consensus.features();
    NewtonStep step = Descent.newtonStep(objective, reading, features);
    meanValue = reading.loss() + objective.penalty(reading.point());
    promisedGain = step.gain();

    if (!isFold()) {
      certificate.tighten(reading);

      if (distance() <= PROOF_RANGE || (relayed && !proof.sendsMatrices()) || isOverdue()) {
        proof.attempt(reading, consensus.voted(), isOverdue());
      }
    } else if (distance() <= 1
        && !WorkingSet.misses(objective, features, reading.gradient(), 1.05)) {
      certificate.offer(
          reading.hessian().matrix().isDense()
              ? new Coefficients(features, step.point())
              : consensus.voted(),
          reading.loss());
      arrive();
    }
    consensus.adapt(objective, reading, meanValue, distance(), promisedGain);
  }

  /**
   * Where nodes differ much and the graph is thin, the rounds alone could outlast maxIter. The
   * proof then goes ahead of them, and they start again from where it ends.
   */
  private boolean isOverdue() {
    Settings.Method method = objective.problem().settings().method();
    return !isFold()
        && objective.problem().settings().stop().tol() > 0
        && method.isPreconditioned()
        && method.tau() == null
        && history().rounds() >= OVERDUE_ROUNDS;
  }

  boolean isProving() {
    return !isDone() && proof.isUnderWay();
  }

  /** After each step: both the model and the nodes' own mean must be within the tolerance. */
  void review() {
    if (!isDone()
        && !isFold()
        && certificate.bestDistance() <= 1
        && certificate.distance(meanValue) <= 1) {
      arrive();
    } else if (!isDone()
        && isOverdue()
        && !restarted
        && certificate.bestDistance() <= 1
        && !proof.isUnderWay()
        && !checkDue) {
      restarted = true;
      proof.lowest().ifPresent(optimum -> consensus.restartAt(objective, optimum));
    }
  }

  private void arrive() {
    Optional<Objective> next = objective.after(certificate.best(), isFold() ? FOLD_SLACK : 1);
    if (next.isEmpty()) {
      finish(true);
      return;
    }
    objective = next.get();
    certificate = newCertificate();
    proof = new Proof(objective, certificate, new Descent(objective, null));
    meanValue = Double.POSITIVE_INFINITY;
    checkDue = false;
    restarted = false;
    history().restart(consensus.rounds());
  }

  private void finish(boolean converged) {
    Coefficients solution = certificate.best().withoutZeros();
    result =
        new Result(
            id,
            objective.regParam(),
            solution,
            certificate.bestLoss() + objective.truePenalty(solution),
            converged,
            history(),
            consensus.tau());
  }
}
