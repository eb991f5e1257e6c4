package decsvm.core.steering;

import decsvm.core.linalg.Cholesky;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.wire.FirthSums;
import decsvm.core.wire.SandwichSums;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The ordinary regression: the loss's minimum over all features, with no penalty and no signs, by
 * Newton's method. Where the logistic loss has none, it is Firth's (1993) estimate.
 */
public record Regression(Problem problem, Sums sums) {
  /** Its matrices then take 18 MB. */
  public static final int MOST_FEATURES = 1500;

  /** A line of the Hessian that adds no more curvature than this adds none. */
  public static final double FLAT = 1e-8;

  private static final int MOST_STEPS = 100;

  // Squared lengths of a step, in standard errors.
  private static final double SETTLED = 1e-7;
  private static final double NEAR = 1e-4;

  /**
   * Near a minimum a step's square shrinks far faster than this. On the way to infinity it does
   * not.
   */
  private static final double CRAWL = 0.05;

  /**
   * The summed loss around a point, in standardized coordinates.
   *
   * @param covariance of the gradient
   * @param units the rows or groups whose own gradients gave that, or 0 if the likelihood did
   */
  public record Expansion(
      double[] point,
      double loss,
      double[] gradient,
      double[][] hessian,
      double[][] covariance,
      double units) {}

  /**
   * Where the steps ended.
   *
   * @param unbounded the coordinates that have no minimum, or did not reach it
   */
  public record Result(Expansion at, boolean isFirths, BitSet unbounded) {}

  /**
   * The loss of plain rows is their likelihood, whose gradient has the Hessian as its covariance.
   */
  private boolean isLikelihood() {
    return problem.loss().givesLogOdds()
        && !problem.settings().loss().balanced()
        && problem.population().hasPlainRows();
  }

  public boolean isFree(int coordinate) {
    return coordinate > 0 || problem.settings().loss().fitIntercept();
  }

  /** Takes one sum. */
  public Expansion expand(Coefficients at, int[] features) {
    double rows = (double) problem.rows();
    double[][] total =
        sums.of(
            new SandwichSums(
                problem.pooledLoss(at.features(), LossTerm.NO_FOLD),
                at.values(),
                problem.scaling().columns(features),
                !isLikelihood(),
                problem.siteRidge() / rows));
    double[] point = at.on(features);
    // A site on several nodes has its intercept as a feature, under the same ridge.
    double[] ridge = new Objective(problem, 0).on(features).l2();
    SymmetricMatrix hessian =
        SymmetricMatrix.unpacked(point.length, total[SandwichSums.HESSIAN])
            .plusDiagonal(j -> ridge[j]);
    SymmetricMatrix covariance =
        isLikelihood()
            ? hessian.scaled(1 / rows)
            : SymmetricMatrix.unpacked(point.length, total[SandwichSums.COVARIANCE])
                .plusDiagonal(j -> ridge[j] / rows);
    double[] pull =
        IntStream.range(0, point.length).mapToDouble(j -> ridge[j] * point[j]).toArray();
    return new Expansion(
        point,
        total[SandwichSums.LOSS_AND_UNITS][0] + Dense.dot(pull, point) / 2,
        Dense.combine(1, total[SandwichSums.GRADIENT], 1, pull),
        hessian.lines(),
        covariance.lines(),
        total[SandwichSums.LOSS_AND_UNITS][1]);
  }

  private Expansion expand(double[] point) {
    int[] features = problem.scaling().varying();
    return expand(new Coefficients(features, point), features);
  }

  /** Over the intercept and the features that vary. */
  public Result from(Coefficients start) {
    int[] features = problem.scaling().varying();
    boolean emptyCell =
        Arrays.stream(features)
            .anyMatch(
                j -> !problem.isMarker(j) && problem.population().isOneSidedFlag(j, isFree(0)));
    if (!(emptyCell && problem.loss().givesLogOdds())) {
      Result plain = descend(start.on(features), false);
      // A row on the wrong side alone has a larger loss.
      boolean parted = plain.at().loss() * (double) problem.rows() < 1e-3;
      if (!problem.loss().givesLogOdds() || (plain.unbounded().isEmpty() && !parted)) {
        return plain;
      }
    }
    return descend(problem.nullEvaluation().point().on(features), true);
  }

  private double value(Expansion at, boolean firth) {
    return at.loss()
        - (firth
            ? Cholesky.of(at.hessian(), this::isFree, FLAT).logDeterminant()
                / 2
                / (double) problem.rows()
            : 0);
  }

  /** With Firth's terms in its gradient and Hessian. */
  private Expansion corrected(Expansion at) {
    double[][] total =
        sums.of(
            new FirthSums(
                problem.pooledLoss(problem.scaling().varying(), LossTerm.NO_FOLD),
                at.point(),
                Cholesky.of(at.hessian(), this::isFree, FLAT).inverse()));
    double share = 1.0 / (double) problem.rows();
    double[][] hessian =
        SymmetricMatrix.unpacked(at.point().length, total[FirthSums.HESSIAN]).lines();
    Arrays.setAll(hessian, j -> Dense.combine(1, at.hessian()[j], share, hessian[j]));
    return new Expansion(
        at.point(),
        at.loss(),
        Dense.combine(1, at.gradient(), share, total[FirthSums.GRADIENT]),
        hessian,
        at.covariance(),
        at.units());
  }

  private static double largest(double[] vector) {
    return Arrays.stream(vector).map(Math::abs).max().orElse(0);
  }

  /** The ridge gives a step where a hinge has no curvature, and fades with the gradient. */
  private double[] newtonStep(Expansion at) {
    double ridge =
        FLAT / 100 + 1e-3 * largest(at.gradient()) * (problem.loss().givesLogOdds() ? 0 : 1);
    return Cholesky.of(
            new SymmetricMatrix(at.hessian()).plusDiagonal(j -> ridge).lines(), this::isFree, 0)
        .solveWhole(at.gradient());
  }

  /** Each step stays within a radius, which shrinks whenever the loss would rise. */
  private Result descend(double[] start, boolean firth) {
    Expansion base = expand(start);
    Expansion slope = firth ? corrected(base) : base;
    double radius = 2;
    double lastSquare = Double.NaN;
    for (int steps = 0; ; steps++) {
      double[] step = newtonStep(slope);
      double square = (double) problem.rows() * Dense.dot(slope.gradient(), step);
      boolean crawls = !firth && square < NEAR && square > CRAWL * lastSquare && square > 1e-14;
      boolean settled =
          !crawls && square < SETTLED && (firth || !Double.isNaN(lastSquare) || square <= 1e-14);
      if (settled || crawls || steps == MOST_STEPS) {
        BitSet unbounded = new BitSet();
        IntStream.range(0, step.length)
            .filter(j -> !settled && Math.abs(step[j]) >= 0.01 * largest(step))
            .forEach(unbounded::set);
        return new Result(
            new Expansion(
                base.point(),
                base.loss(),
                slope.gradient(),
                base.hessian(),
                base.covariance(),
                base.units()),
            firth,
            unbounded);
      }
      double length = Math.min(1, radius / largest(step));
      Expansion trial = expand(Dense.combine(1, base.point(), -length, step));
      boolean fell = value(trial, firth) <= value(base, firth) + 1e-12;
      radius = fell ? 4 * radius : length * largest(step) / 4;
      lastSquare = fell && length == 1 ? square : Double.NaN;
      if (fell) {
        base = trial;
        slope = firth ? corrected(trial) : trial;
      }
    }
  }
}
