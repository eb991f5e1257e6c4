package decsvm.core.steering;

import decsvm.core.problem.LossTerm;
import decsvm.core.wire.Probe;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.Optional;

/**
 * Closes the duality gap by a {@link Descent} on summed gradients. Under ADMM it starts from the
 * nodes' mean once they are near the optimum: a tangent after such a step gives a tight bound,
 * where one at the mean would need about twice the rounds to prove as much. The steps also have
 * exact zeros, so the best is the model.
 */
final class Proof implements Serializable {
  private static final long serialVersionUID = 1L;

  // The steps of one attempt. A later check may grant another.
  private static final int NEWTON_STEPS = 12;
  private static final int SECANT_STEPS = 150;

  /** A gap of this share of the tolerance leaves the rest to the nodes' mean. */
  private static final double TIGHT = 0.05;

  private final Objective objective;
  private final Certificate certificate;
  private final Shortlist shortlist;
  private final Descent descent;

  private Coefficients trial = Coefficients.constant(0);
  private int[] curved = new int[0];

  private int stepsLeft;

  Proof(Objective objective, Certificate certificate, Descent descent) {
    this.descent = descent;
    this.objective = objective;
    this.certificate = certificate;
    this.shortlist = new Shortlist(objective, certificate);
  }

  /** Begins from a whole reading, with no nodes' mean to wait for. */
  void begin(Reading whole) {
    certificate.tighten(whole);
    certificate.offer(whole.point(), whole.loss());
    shortlist.widen(whole);
    descent.restart(whole);
    propose();
    stepsLeft = Integer.MAX_VALUE;
  }

  /** Begins at a point that has not been read yet. */
  void begin(Coefficients point) {
    trial = point;
    descent.restart(null);
    stepsLeft = Integer.MAX_VALUE;
  }

  boolean isUnderWay() {
    return stepsLeft > 0 && certificate.bestDistance() > TIGHT;
  }

  /**
   * Begins an attempt, from the nodes' mean unless an earlier one got lower.
   *
   * @param voted the mean, less the features that most nodes hold at zero
   * @param fromAfar whether the mean may still be far from the optimum
   */
  void attempt(Reading atMean, Coefficients voted, boolean fromAfar) {
    if (stepsLeft > 0) {
      return;
    }
    shortlist.widen(atMean);
    if (lowest().filter(base -> descent.value(base) <= descent.value(atMean)).isEmpty()) {
      curved = WorkingSet.active(objective, voted, atMean.gradient());
      trial = voted;
      descent.restart(null);
      if (atMean.hessian().matrix().isDense() && hasHessian()) {
        descent.restart(atMean);
        propose();
      }
    }
    stepsLeft = hasHessian() ? NEWTON_STEPS * (fromAfar ? 4 : 1) : SECANT_STEPS;
  }

  Optional<Reading> lowest() {
    return descent.lowest();
  }

  boolean sendsMatrices() {
    return objective.problem().allowsMatrix(0);
  }

  private boolean hasHessian() {
    return !descent.usesGram()
        && objective.problem().allowsMatrix(curved.length)
        && curved.length <= Descent.MOST_FOR_HESSIAN;
  }

  /**
   * The next step, or an earlier one in whole if that would prove enough of the model or the nodes'
   * mean.
   */
  Question question(double meanValue) {
    Probe step =
        objective
            .problem()
            .probe(trial, LossTerm.NO_FOLD, descent.usesGram() ? null : curved, hasHessian());
    boolean confirms =
        stepsLeft == 1
            || (descent.usesGram() && lowest().isEmpty())
            || shortlist.promisedDistance(meanValue) <= 1
            || lowest()
                .filter(base -> shortlist.promisedDistance(descent.value(base)) <= TIGHT)
                .isPresent();
    return Question.of(
        confirms ? shortlist.confirmation(step) : shortlist.narrowed(step),
        objective.problem(),
        reading -> accept(step, reading));
  }

  private void accept(Probe step, Reading reading) {
    stepsLeft--;
    if (shortlist.isWhole(reading)) {
      certificate.tighten(reading);
      shortlist.widen(reading);
    } else {
      shortlist.note(step, reading);
    }
    certificate.offer(reading.point(), reading.loss());
    if (lowest().isPresent() && !hasHessian()) {
      descent.learn(reading, WorkingSet.union(curved, descent.base().point().features()));
    }
    if (descent.usesGram()) {
      descent.takeLowestOnTheWay(reading);
      // A mean of two tangent planes lies under the loss too.
      lowest().filter(shortlist::isWhole).ifPresent(certificate::tighten);
    } else {
      descent.take(reading, 0);
    }
    if (certificate.bestDistance() > TIGHT) {
      propose();
    }
  }

  private void propose() {
    Reading from = descent.base();
    int[] features = WorkingSet.active(objective, from.point(), from.gradient());
    trial = new Coefficients(features, descent.step(features, 1e-6).point());
    curved = WorkingSet.active(objective, trial, from.gradient());
  }
}
