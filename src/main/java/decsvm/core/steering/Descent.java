package decsvm.core.steering;

import decsvm.core.linalg.Dense;
import decsvm.core.penalty.ElasticNet;
import decsvm.core.problem.NewtonStep;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proximal Newton steps on summed gradients. The Hessian is each reading's own where that is a
 * matrix. Otherwise {@link Secants} model it, from its diagonal or from a Gram matrix.
 */
final class Descent implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most features whose whole Hessian is summed. */
  static final int MOST_FOR_HESSIAN = 2500;

  private static final int SECANTS = 40;

  /** A step went too far if the lowest point along it is at this share of its length, or less. */
  private static final double TOO_FAR = 0.6;

  private static final double MOST_AIMED_LOW = 5e-3;
  private static final double FIRST_CAUTION = 0.5;

  private @Nullable Hessian gram;
  private final Secants secants;
  private Objective objective;

  /** The lowest point so far, which steps start from. */
  private @Nullable Reading base;

  private double caution;

  /** A mean of the bases' values in which the latest count most, or infinity before any step. */
  private double ceiling = Double.POSITIVE_INFINITY;

  /**
   * @param gram stands in for the readings' Hessians; null if they have their own
   */
  Descent(Objective objective, @Nullable Hessian gram) {
    this(objective, gram, SECANTS);
  }

  Descent(Objective objective, @Nullable Hessian gram, int secants) {
    this.objective = objective;
    this.gram = gram;
    this.secants = new Secants(secants);
    this.caution = FIRST_CAUTION / (gram == null ? 1 : 2);
  }

  /** A step from a reading over these features, for what it promises to gain. */
  static NewtonStep newtonStep(Objective objective, Reading reading, int[] features) {
    Descent descent = new Descent(objective, null);
    descent.restart(reading);
    return descent.step(features, 1e-3);
  }

  void use(Hessian better) {
    gram = better;
  }

  boolean usesGram() {
    return gram != null;
  }

  Optional<Reading> lowest() {
    return Optional.ofNullable(base);
  }

  Reading base() {
    return Objects.requireNonNull(base, "nothing was read");
  }

  double value(Reading reading) {
    return reading.loss() + objective.penalty(reading.point());
  }

  /** Goes on from this reading, or from the next one, with what was learnt of the loss. */
  void restart(@Nullable Reading from) {
    base = from;
    ceiling = Double.POSITIVE_INFINITY;
    caution = FIRST_CAUTION / (gram == null ? 1 : 2);
  }

  /** The loss stays, so what was learnt of it does too. */
  void reweight(Objective next) {
    objective = next;
  }

  /** Learns the curvature between the base and this reading, over features that both cover. */
  void learn(Reading reading, int[] features) {
    if (base != null) {
      secants.add(base, reading, features);
    }
  }

  /** Goes on from this reading, unless it is higher than the base by more than the slack. */
  void take(Reading reading, double slack) {
    boolean higher =
        base != null
            && value(reading)
                > value(base)
                        * (1
                            + 1e-13
                            + (gram == null
                                ? 0
                                : objective.problem().settings().stop().tol() / 100))
                    + slack;
    caution = higher ? Math.max(FIRST_CAUTION, caution * 4) : caution / 2;
    base = higher ? base : reading;
  }

  /**
   * Like {@link #take}, but where the step went too far it goes on from the lowest point along it,
   * with a gradient between those of its ends. That is a line search that takes no sum. Its loss is
   * known only to lie under the chord, so it may seem to climb, but never past the ceiling.
   */
  void takeLowestOnTheWay(Reading end) {
    Reading from = base;
    if (from == null || from.gradient().features().length != end.gradient().features().length) {
      take(end, 0);
      return;
    }
    ceiling = Double.isFinite(ceiling) ? (ceiling + value(from)) / 2 : value(from);
    int[] features = WorkingSet.union(from.point().features(), end.point().features());
    double[] start = from.point().on(features);
    double[] move = Dense.combine(1, end.point().on(features), -1, start);
    double slope = Dense.dot(from.gradientOn(features), move);
    double bend = Dense.dot(end.gradientOn(features), move) - slope;
    ElasticNet penalty = aimed(objective.on(features), start);
    DoubleUnaryOperator height =
        t -> t * slope + t * t * bend / 2 + penalty.value(Dense.combine(1, start, t, move));
    double t =
        IntStream.rangeClosed(1, 50)
            .mapToObj(step -> step / 50.0)
            .min(Comparator.comparingDouble(height::applyAsDouble))
            .orElseThrow();
    Reading guess =
        new Reading(
            new Coefficients(features, Dense.combine(1, start, t, move)),
            (1 - t) * from.loss() + t * end.loss(),
            (1 - t) * from.offset() + t * end.offset(),
            new Coefficients(
                end.gradient().features(),
                Dense.combine(1 - t, from.gradient().values(), t, end.gradient().values())),
            Hessian.UNKNOWN);
    if (t > TOO_FAR || value(guess) > ceiling) {
      take(end, 0);
      return;
    }
    caution = t < 0.25 ? Math.min(FIRST_CAUTION, caution * 4) : caution / 2;
    base = guess;
  }

  NewtonStep step(int[] features, double accuracy) {
    Reading from = base();
    double[] point = from.point().on(features);
    double[] gradient = from.gradientOn(features);
    ElasticNet penalty = aimed(objective.on(features), point);
    Problem problem = objective.problem();
    SymmetricMatrix hessian =
        gram != null
            ? gramOn(gram, features)
            : from.hessian()
                .on(
                    features,
                    from.hessian().matrix().isDense()
                        && features.length <= 2 * MOST_FOR_HESSIAN
                        && problem.settings().method().isPreconditioned());
    List<double[][]> pairs = gram == null && hessian.isDense() ? List.of() : secants.on(features);
    double scale = gram != null ? Secants.scale(pairs, hessian) : 1;
    // Above what rounding to single precision can take from an eigenvalue.
    double floor = 1e-6 * (hessian.meanDiagonal() + 1e-3);
    // A feature with no row near the margin has no curvature. This ridge keeps its step to about
    // one bandwidth of margin, and fades as the point becomes optimal.
    double[] ridge = new double[point.length];
    Arrays.setAll(
        ridge,
        j ->
            floor
                + caution
                    * penalty.residual(j, point[j], gradient[j])
                    / problem.loss().bandwidth()
                    / (j == 0 ? 1 : problem.scaling().unitMarginStep(features[j - 1])));
    SymmetricMatrix damped = hessian.scaledPlusDiagonal(scale, j -> ridge[j]);
    return new NewtonStep(Secants.over(pairs, damped), gradient, penalty, point, accuracy);
  }

  /**
   * A slope just above its l1 weight costs the proof that share of the whole objective, and one
   * just below only that share of the penalty. So these steps, which never land exactly, aim a
   * little low.
   */
  private ElasticNet aimed(ElasticNet penalty, double[] point) {
    double l1 = new ElasticNet(penalty.l1(), new double[point.length]).value(point);
    if (gram == null || !(l1 > 0 && Double.isFinite(l1))) {
      return penalty;
    }
    double low =
        Math.min(
            MOST_AIMED_LOW, objective.problem().settings().stop().tol() * value(base()) / l1 * 0.7);
    return new ElasticNet(penalty.times(1 - low).l1(), penalty.l2());
  }

  private SymmetricMatrix gramOn(Hessian whole, int[] features) {
    return whole.on(
        features,
        whole.features().length > 0
            && whole.matrix().isDense()
            && objective.problem().affordsDenseMetric(features.length));
  }
}
