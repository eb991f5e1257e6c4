package decsvm.core.steering;

import decsvm.core.penalty.ElasticNet;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Coefficients;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One convex problem: the penalty at a regParam, reweighted around an earlier solution if the kind
 * of penalty calls for it.
 *
 * @param l1Share the share of regParam that is the l1 weight
 * @param anchor that solution, or null for the plain elastic net
 * @param relaxed whether the anchor's features are free of the l1 term, and all others held at zero
 * @param signed whether the user's signs bind
 */
record Objective(
    Problem problem,
    double regParam,
    double l1Share,
    @Nullable Coefficients anchor,
    boolean relaxed,
    boolean signed)
    implements Serializable {
  /**
   * A relaxed fit keeps at least this share of regParam as a ridge. Separable data would have no
   * minimum without it, and other data hardly notices.
   */
  private static final double RELAXED_RIDGE = 1e-3;

  /** The ridge of a fit with no penalty, for the same reason. */
  private static final double LEAST_RIDGE = 1e-5;

  // Weights have settled once they change by less than this share of lambda.
  private static final double SETTLED_FOR_A_MODEL = 1e-3;
  private static final double SETTLED_FOR_RANKING = 3e-2;

  Objective(Problem problem, double regParam) {
    this(problem, regParam, problem.settings().shrinkage().elasticNetParam(), null, false, true);
  }

  /** The loss alone over the point's features, whatever penalty the model had. */
  static Objective unpenalized(Problem problem, Coefficients point) {
    return new Objective(problem, LEAST_RIDGE / RELAXED_RIDGE, 1, point, true, false);
  }

  private double lambda(int feature) {
    double share = l1Share * problem.penaltyFactor(feature);
    return share == 0 ? 0 : regParam * share;
  }

  private double curvatureBound(int feature) {
    double scale = problem.scaling().penaltyScale(feature);
    return problem.loss().maxCurvature() * problem.scaling().meanSquare(feature) / (scale * scale);
  }

  double l1(int feature) {
    double scale = problem.scaling().penaltyScale(feature);
    if (anchor == null) {
      return scale * lambda(feature);
    }
    int at = Arrays.binarySearch(anchor.features(), feature);
    if (relaxed) {
      return at >= 0 || lambda(feature) == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    double size = at < 0 ? 0 : scale * Math.abs(anchor.values()[at + 1]);
    return scale
        * problem
            .settings()
            .shrinkage()
            .penalty()
            .slope(lambda(feature), size, curvatureBound(feature));
  }

  private byte sign(int feature) {
    return signed ? problem.sign(feature) : 0;
  }

  /** How steeply the loss falls along a feature, in the direction that its sign allows. */
  double pull(int feature, double slope) {
    return slope * sign(feature) > 0 ? 0 : Math.abs(slope);
  }

  double l2(int feature) {
    if (problem.isMarker(feature)) {
      return problem.siteRidge()
          * problem.scaling().unit(feature)
          * problem.scaling().unit(feature);
    }
    double scale = problem.scaling().penaltyScale(feature);
    double share =
        Math.max(1 - l1Share, relaxed ? RELAXED_RIDGE : 0) * problem.penaltyFactor(feature);
    return share == 0 ? 0 : regParam * share * scale * scale;
  }

  private double interceptL1() {
    return problem.settings().loss().fitIntercept() && problem.classTotals() == null
        ? 0
        : Double.POSITIVE_INFINITY;
  }

  ElasticNet on(int[] features) {
    double[] l1 = new double[features.length + 1];
    double[] l2 = new double[l1.length];
    byte[] signs = new byte[l1.length];
    l1[0] = interceptL1();
    for (int j = 0; j < features.length; j++) {
      l1[j + 1] = l1(features[j]);
      l2[j + 1] = l2(features[j]);
      signs[j + 1] = sign(features[j]);
    }
    return new ElasticNet(l1, l2, signs);
  }

  double penalty(Coefficients point) {
    double sum = ElasticNet.value(interceptL1(), 0, point.intercept());
    for (int j = 0; j < point.features().length; j++) {
      int feature = point.features()[j];
      sum += ElasticNet.value(l1(feature), l2(feature), point.values()[j + 1]);
    }
    return sum;
  }

  double value(LossEvaluation evaluation) {
    return evaluation.loss() + penalty(evaluation.point());
  }

  /** The penalty that the user chose, of which {@link #penalty} may be a linear stand-in. */
  double truePenalty(Coefficients point) {
    Penalty kind = problem.settings().shrinkage().penalty();
    if (!kind.isConcave() || relaxed) {
      return penalty(point);
    }
    double sum = 0;
    for (int j = 0; j < point.features().length; j++) {
      int feature = point.features()[j];
      double value = point.values()[j + 1];
      double size = problem.scaling().penaltyScale(feature) * Math.abs(value);
      sum +=
          value == 0
              ? 0
              : kind.value(lambda(feature), size, curvatureBound(feature))
                  + l2(feature) * value * value / 2;
    }
    return sum;
  }

  /** What linearizing or dropping the penalty at the anchor leaves out of the objective. */
  double omittedConstant() {
    if (anchor == null) {
      return 0;
    }
    return relaxed
        ? new Objective(problem, regParam).penalty(anchor)
        : truePenalty(anchor) - penalty(anchor);
  }

  private Penalty kind() {
    return problem.settings().shrinkage().penalty();
  }

  /**
   * The convex problem that follows once this one is solved, if any: reweighted, and at last
   * relaxed.
   *
   * @param isModel false for a fit that only ranks, whose weights need not settle as far
   */
  Optional<Objective> after(Coefficients solution, boolean isModel) {
    Coefficients kept = solution.withoutZeros();
    Objective reweighted = new Objective(problem, regParam, l1Share, kept, false, true);
    if (relaxed) {
      return Optional.empty();
    }
    if ((kind().isConcave() || (kind() == Penalty.ADAPTIVE && anchor == null))
        && changeTo(reweighted, kept.features())
            > (isModel ? SETTLED_FOR_A_MODEL : SETTLED_FOR_RANKING)) {
      return Optional.of(reweighted);
    }
    boolean shrunk = Arrays.stream(kept.features()).anyMatch(feature -> lambda(feature) > 0);
    return problem.settings().shrinkage().relax() && shrunk
        ? Optional.of(new Objective(problem, regParam, l1Share, kept, true, true))
        : Optional.empty();
  }

  /** The largest change in an l1 weight from this problem to the next, as a share of lambda. */
  private double changeTo(Objective next, int[] features) {
    double change = 0;
    for (int feature :
        IntStream.concat(
                Arrays.stream(features),
                Arrays.stream(anchor == null ? features : anchor.features()))
            .toArray()) {
      double before = l1(feature);
      double after = next.l1(feature);
      if (before != after) {
        change =
            Math.max(
                change,
                Math.abs(after - before)
                    / (lambda(feature) * problem.scaling().penaltyScale(feature)));
      }
    }
    return change;
  }

  Objective times(double factor) {
    return new Objective(problem, factor * regParam, l1Share, anchor, relaxed, signed);
  }
}
