package decsvm.core.steering;

import decsvm.core.linalg.Dense;
import decsvm.core.penalty.ElasticNet;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.wire.Update;
import java.io.Serializable;
import java.util.Arrays;

/** Keeps a fit's coupling suited to its problem, from what each check shows. */
final class TauAdapter implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final double LEAST_CURVATURE = 0.01;

  /** Added to the diagonal, in units of its mean, since a node's Hessian is not the pooled one. */
  private static final double SHIFT = 0.07;

  /**
   * Added likewise for a feature that most nodes hold at zero. Only its dual is left to find, and a
   * firm pull finds that fast, which is what clears the stray non-zeros.
   */
  private static final double SHIFT_AT_ZERO = 3;

  private static final double KINK_AT_ZERO = 10;

  /**
   * The share of the last Hessian in the next. With few rows near the margin the Hessian comes and
   * goes, and a metric that followed it at once would let the duals fling the nodes apart.
   */
  private static final double MEMORY = 0.5;

  private static final double STEP = 2;
  private static final double WIDEST = 1e3;

  /** Two moves whose cosine is above this go the same way. */
  private static final double SAME_WAY = 0.8;

  private final Problem problem;
  private Update.Coupling coupling;
  private Hessian hessian;
  private Coefficients lastMean = Coefficients.constant(0);
  private Coefficients lastMove = Coefficients.constant(0);

  /** What the tau from theory is multiplied by. */
  private double tauMultiplier = 1;

  /** Its first coupling needs no Hessian, and serves for all of Algorithm 1's rounds. */
  TauAdapter(Problem problem, int[] features, Hessian hessian) {
    this.problem = problem;
    this.hessian = hessian;
    double meanSquare =
        (1
                + Dense.sum(
                    Arrays.stream(features).mapToDouble(problem.scaling()::meanSquare).toArray()))
            / (features.length + 1);
    double curvature =
        meanSquare * (isLinearized() ? problem.loss().maxCurvature() : problem.typicalCurvature());
    this.coupling =
        new Update.Coupling(SymmetricMatrix.identity(features.length + 1), tau(curvature));
  }

  private boolean isLinearized() {
    return problem.settings().method().solver() == Settings.Solver.LINEARIZED;
  }

  Update.Coupling coupling() {
    return coupling;
  }

  Hessian hessian() {
    return hessian;
  }

  /**
   * Corrects tau when progress is slow. A mean that creeps steadily downhill is held too firmly,
   * and one whose objective rises is held too loosely. So is one that is kept from the optimum by a
   * few nodes' stray non-zeros. A rise is also answered at once, in proportion, since nodes with
   * few rows for their features can otherwise fly apart before any pace is known.
   *
   * @param growth the objective at the mean, over what it was at the last check
   * @param strayShare the share of its excess over the minimum that those cause
   */
  void watch(Coefficients mean, double growth, boolean slow, double strayShare) {
    double[] move = Dense.combine(1, mean.values(), -1, lastMean.on(mean.features()));
    double[] before = lastMove.on(mean.features());
    boolean steady =
        Dense.dot(move, before)
            > SAME_WAY * Math.sqrt(Dense.dot(move, move) * Dense.dot(before, before));
    tauMultiplier = growth > 1 ? Math.min(WIDEST, tauMultiplier * growth) : tauMultiplier;
    if (slow && (growth > 1 || strayShare > 0.5)) {
      tauMultiplier = Math.min(WIDEST, tauMultiplier * STEP);
    } else if (slow && steady && strayShare < 0.1) {
      tauMultiplier = Math.max(1 / WIDEST, tauMultiplier / STEP);
    }
    lastMean = mean;
    lastMove = new Coefficients(mean.features(), move);
  }

  void learn(Hessian measured, int[] features) {
    boolean dense = problem.affordsDenseMetric(features.length);
    SymmetricMatrix now = measured.on(features, dense);
    hessian =
        new Hessian(
            features,
            hessian.features().length == 0
                ? now
                : now.combine(1 - MEMORY, MEMORY, hessian.on(features, dense)));
  }

  /**
   * The metric is the pooled Hessian, which is the Gram matrix of the rows near the margin, shifted
   * and scaled to a mean diagonal of 1. Every direction then converges at about the same rate.
   *
   * @param inUse over the working set, and zero where most nodes are
   */
  void couple(Objective objective, Coefficients inUse) {
    if (isLinearized()) {
      return;
    }
    int[] features = inUse.features();
    ElasticNet penalty = objective.on(features);
    SymmetricMatrix pooled = hessian.on(features, problem.affordsDenseMetric(features.length));
    // Under a strong penalty few rows are near the margin, and its kinks stand in for curvature.
    double kink =
        Dense.sum(Arrays.stream(penalty.l1()).skip(1).map(l1 -> Math.min(1, l1)).toArray())
            / Math.max(1, features.length);
    double typical = pooled.meanDiagonal() + LEAST_CURVATURE;
    if (!problem.settings().method().isPreconditioned()) {
      coupling =
          new Update.Coupling(
              SymmetricMatrix.identity(pooled.size()), tau(tauMultiplier * (typical + kink)));
      return;
    }
    // On a sparse graph tau is high already, and more would keep a feature from entering.
    double atZero =
        (SHIFT_AT_ZERO * typical + KINK_AT_ZERO * kink)
            * Math.sqrt(Math.sqrt(problem.spectralGap()));
    SymmetricMatrix shifted =
        pooled.plusDiagonal(
            j ->
                penalty.l2()[j]
                    + (j == 0 && problem.siteRidge() > 0
                        ? SHIFT * problem.typicalInterceptCurvature()
                        : j > 0 && inUse.values()[j] == 0 ? atZero : SHIFT * typical + kink));
    double scale = shifted.meanDiagonal();
    coupling = new Update.Coupling(shifted.scaled(1 / scale), tau(tauMultiplier * scale));
  }

  /**
   * For equal quadratic nodes ADMM is fastest when 2 tau degree = curvature / sqrt(1 - w^2), with w
   * the second eigenvalue of the graph's random walk.
   */
  private double tau(double curvature) {
    Double chosen = problem.settings().method().tau();
    double gap = problem.spectralGap();
    return chosen != null
        ? chosen
        : curvature / Math.sqrt(gap * (2 - gap)) / (2 * Math.max(1, problem.meanDegree()));
  }
}
