package decsvm.core.steering;

import decsvm.core.problem.NewtonStep;
import decsvm.core.wire.Slopes;
import decsvm.core.wire.Update;
import decsvm.solver.Coefficients;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One problem of a {@link Search}. It is fitted well enough to be ranked, with no proof. */
final class Lane implements Wave.Course {
  private static final long serialVersionUID = 1L;
  private static final int SECANTS = 3;

  /** A feature at zero joins a step once its slope is this share of its l1 weight. */
  private static final double BRINK = 0.9;

  private final int heldOut;
  private final double tol;
  private final Descent descent;
  private final Hessian gram;
  private Objective objective;
  private Coefficients trial;
  private int[] moving = new int[0];
  private @Nullable Reading whole;
  private boolean read;
  private double promised = Double.POSITIVE_INFINITY;

  /** The gain that is too small to go on for. */
  private double negligible;

  Lane(Objective objective, int heldOut, Start start, Hessian gram, double tol) {
    this.objective = objective;
    this.heldOut = heldOut;
    this.tol = tol;
    this.gram = gram;
    this.descent = new Descent(objective, gram, SECANTS);
    this.trial = start.solution();
    this.whole = start.gradient();
    descent.restart(whole);
  }

  Objective objective() {
    return objective;
  }

  Slopes.Point point() {
    return new Slopes.Point(trial, heldOut, objective.problem().factors(heldOut));
  }

  /** The latest reading that covered every feature. */
  Reading whole() {
    return Objects.requireNonNull(whole);
  }

  /** Takes the reading at its point. The first replaces the start's, which may be of other rows. */
  void take(Reading reading) {
    Problem problem = objective.problem();
    if (read && promised > 4 * noiseFloor()) {
      descent.learn(reading, moving);
    }
    if (read) {
      descent.take(reading, 3 * problem.noise());
    } else {
      descent.restart(reading);
    }
    read = true;
    whole = reading.gradient().features().length == problem.candidates().length ? reading : whole;
  }

  /** What a step would seem to gain from noise alone. */
  private double noiseFloor() {
    double noise = objective.problem().noise();
    return (moving.length + 1) * noise * noise / Start.FIRST_CURVATURE;
  }

  /** Finds its next point within the search's working set. */
  void propose(int[] workingSet) {
    Reading base = descent.base();
    double[] gradient = base.gradientOn(workingSet);
    int[] chosen = new int[workingSet.length];
    int count = 0;
    for (int j = 0; j < workingSet.length; j++) {
      chosen[count] = workingSet[j];
      count += Math.abs(gradient[j + 1]) > BRINK * objective.l1(workingSet[j]) ? 1 : 0;
    }
    moving = WorkingSet.union(base.point().withoutZeros().features(), Arrays.copyOf(chosen, count));
    NewtonStep step = descent.step(moving, 1e-3);
    trial = new Coefficients(moving, step.point()).withoutZeros();
    promised = step.gain();
    negligible = Math.max(tol * Math.max(1e-3, descent.value(base)), 2 * noiseFloor());
    if (isSettled()) {
      objective.after(trial, Track.FOLD_SLACK).ifPresent(this::reweight);
    }
  }

  private void reweight(Objective next) {
    objective = next;
    descent.reweight(next);
    reread();
  }

  /** Its readings no longer cover all that it may need. */
  void reread() {
    read = false;
  }

  boolean isSettled() {
    return distance() <= 1;
  }

  @Override
  public double distance() {
    return read ? promised / negligible : Double.POSITIVE_INFINITY;
  }

  @Override
  public int heldOut() {
    return heldOut;
  }

  @Override
  public int[] features() {
    return moving;
  }

  @Override
  public History history() {
    return new History();
  }

  /** Its last step is taken unread if that is small, or if sums are too dear to read it. */
  private Coefficients solution() {
    return isSettled() || objective.problem().guards().areOn() ? trial : descent.base().point();
  }

  @Override
  public Track.Result result() {
    Reading base = descent.base();
    return new Track.Result(
        Update.NO_PARENT,
        objective.regParam(),
        solution().withoutZeros(),
        base.loss() + objective.truePenalty(base.point()) - (isSettled() ? promised : 0),
        isSettled(),
        history(),
        0);
  }

  @Override
  public Start handOver() {
    return new Start(Update.NO_PARENT, solution(), whole, gram, true);
  }
}
