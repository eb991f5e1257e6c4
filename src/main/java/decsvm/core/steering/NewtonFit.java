package decsvm.core.steering;

import decsvm.core.penalty.ElasticNet;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.NewtonStep;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Update;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One problem of a {@link ProximalNewton}. Each step minimizes the penalty plus a quadratic model
 * of the loss (Lee, Sun and Saunders, 2014). A line search would cost sums, so steps are damped as
 * in Levenberg and Marquardt's method.
 */
public final class NewtonFit implements Fit {
  private static final long serialVersionUID = 1L;

  /** At this damping, a coordinate with no curvature moves margins by a few bandwidths. */
  private static final double FIRST_DAMPING = 0.25;

  /** On a path, each regParam is this share of the one before. */
  private static final double PATH_STEP = 0.25;

  private final int heldOut;

  private final StoppingRule rule;
  private final History history = new History();
  private Objective objective;
  private final HessianModel hessian;

  /** The steps are for this many times the objective's regParam. It is above 1 only on a path. */
  private double inflation = 1;

  /** The lowest evaluation so far, which steps start from. */
  private @Nullable LossEvaluation base;

  /** False while the base is only a hint, which the next evaluation replaces. */
  private boolean trusted;

  /** The latest evaluation that covered every feature. */
  private @Nullable LossEvaluation whole;

  private Coefficients trial = Coefficients.constant(0);
  private int[] moving = new int[0];
  private double promised = Double.POSITIVE_INFINITY;
  private double damping = FIRST_DAMPING;

  NewtonFit(Objective objective, int heldOut, HessianModel hessian, StoppingRule rule) {
    this.objective = objective;
    this.heldOut = heldOut;
    this.hessian = hessian;
    this.rule = rule;
  }

  /** What a first step from an evaluation with its own Hessian would be, and would gain. */
  static NewtonStep firstStep(Objective objective, LossEvaluation evaluation, int[] features) {
    NewtonFit fit =
        new NewtonFit(
            objective,
            LossTerm.NO_FOLD,
            new HessianModel.Measured(),
            new PromisedGain(objective, 0));
    return fit.step(evaluation, features);
  }

  /** The next step starts from this evaluation. */
  void restartAt(LossEvaluation evaluation) {
    base = evaluation;
    whole = objective.problem().isWhole(evaluation) ? evaluation : whole;
    trusted = true;
    damping = FIRST_DAMPING;
  }

  /** This point is read next, and steps go on from there. */
  void restartAt(Coefficients point) {
    trial = point;
    trusted = false;
  }

  /**
   * The one rule for a step: it is kept unless the objective rose, and then the next is shorter.
   */
  void take(LossEvaluation evaluation, boolean isWhole) {
    rule.read(evaluation);
    whole = isWhole ? evaluation : whole;
    LossEvaluation from = base;
    if (from == null || !trusted) {
      restartAt(evaluation);
      return;
    }
    if (promised > 0) {
      hessian.learn(from, evaluation, moving);
    }
    // What rounding or shrunken l1 weights can account for is no rise.
    double before = value(from);
    double slack = before * (1e-13 + objective.problem().settings().stop().tol() / 100);
    boolean rose = !(value(evaluation) <= before + slack);
    damping = rose ? Math.max(0.5, 4 * damping) : damping / 2;
    base = rose ? from : evaluation;
  }

  void take(LossEvaluation evaluation) {
    take(evaluation, objective.problem().isWhole(evaluation));
  }

  double value(LossEvaluation evaluation) {
    return current().value(evaluation);
  }

  /** Finds the next point to read, within the working set. */
  void propose(int[] workingSet) {
    LossEvaluation from = Objects.requireNonNull(base, "nothing was read");
    Optional<Coefficients> confirmed = rule.worthConfirming();
    if (confirmed.isPresent()) {
      trial = confirmed.get();
      promised = 0;
      return;
    }
    if (promisesUnder(objective.problem().settings().stop().tol())) {
      inflation = Math.max(1, PATH_STEP * inflation);
    }
    moving = WorkingSet.movable(current(), from.point(), from.gradient(), workingSet);
    NewtonStep step = step(from, moving);
    trial = new Coefficients(moving, step.point()).withoutZeros();
    promised = step.gain();
    rule.proposed(from, trial, promised);
  }

  private NewtonStep step(LossEvaluation from, int[] features) {
    Problem problem = objective.problem();
    double[] point = from.point().on(features);
    double[] gradient = from.gradientOn(features);
    ElasticNet asked = current().on(features);
    ElasticNet penalty = rule.isProof() ? shrunken(asked, point, from.loss()) : asked;
    // In proportion to how far a coordinate is from stationary, so that it fades at the optimum.
    double[] ridge = new double[point.length];
    for (int j = 0; j < ridge.length; j++) {
      double unit =
          problem.loss().bandwidth()
              * (j == 0 ? 1 : problem.scaling().unitMarginStep(features[j - 1]));
      ridge[j] = damping * penalty.residual(j, point[j], gradient[j]) / unit;
    }
    // A model that rests on a diagonal is too rough to be worth minimizing closely.
    boolean closely = rule.isProof() && problem.affordsHessian(features.length);
    return new NewtonStep(
        hessian.at(problem, from, features, ridge),
        gradient,
        penalty,
        point,
        closely ? 1e-6 : 1e-3);
  }

  private ElasticNet shrunken(ElasticNet asked, double[] point, double loss) {
    double l1 = new ElasticNet(asked.l1(), new double[point.length]).value(point);
    double shrinkage =
        l1 > 0 && Double.isFinite(l1) ? rule.shrinkage((loss + asked.value(point)) / l1) : 0;
    return new ElasticNet(asked.times(1 - shrinkage).l1(), asked.l2(), asked.signs());
  }

  /**
   * The one loop of reweighting: once a convex problem is solved, this moves on to the next, and
   * says whether there is one.
   */
  boolean reweight() {
    Coefficients solution = rule.solution();
    Optional<Objective> next =
        objective.after(solution, rule.isProof() && heldOut == LossTerm.NO_FOLD);
    next.ifPresent(
        following -> {
          objective = following;
          rule.begin(following);
          restartAt(solution);
        });
    return next.isPresent();
  }

  /** The trial's gradient over all features, and its Hessian if that is wanted. */
  Probe probe(int[] workingSet) {
    int[] wanted =
        !hessian.isMeasured()
            ? null
            : base == null
                ? workingSet
                : WorkingSet.movable(current(), trial, base.gradient(), workingSet);
    return objective
        .problem()
        .probe(
            trial,
            heldOut,
            wanted,
            wanted != null && objective.problem().affordsHessian(wanted.length));
  }

  boolean measuresHessian() {
    return hessian.isMeasured();
  }

  Objective objective() {
    return objective;
  }

  StoppingRule rule() {
    return rule;
  }

  /** The point that is read next. */
  public Coefficients trial() {
    return trial;
  }

  Optional<LossEvaluation> lowest() {
    return Optional.ofNullable(base).filter(evaluation -> trusted);
  }

  LossEvaluation whole() {
    return Objects.requireNonNull(whole, "no evaluation covered all features");
  }

  /** Whether its next step promises less than this share of the objective. */
  public boolean promisesUnder(double share) {
    return lowest().filter(from -> promised <= share * value(from)).isPresent();
  }

  boolean isDone() {
    return distance() <= 1;
  }

  @Override
  public double distance() {
    return trusted ? rule.distance() : Double.POSITIVE_INFINITY;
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
    return history;
  }

  @Override
  public Result result() {
    return new Result(
        Update.NO_PARENT,
        objective.regParam(),
        rule.solution().withoutZeros(),
        rule.value(),
        isDone(),
        history,
        0,
        rule.provedGap());
  }

  @Override
  public Start handOver() {
    return new Start(
        Update.NO_PARENT, rule.solution(), whole, Hessian.UNKNOWN, true, hessian.bfgs());
  }

  /**
   * Begins again at the model with no features, and lowers regParam by degrees. Under a tiny
   * penalty steps land where no row has curvature, and crawl; on the path each begins beside its
   * optimum.
   */
  void followPath() {
    LossEvaluation empty = objective.problem().nullEvaluation();
    inflation =
        Math.max(
            1,
            PATH_STEP
                * objective.problem().zeroingRegParam(empty.gradient())
                / objective.regParam());
    promised = Double.POSITIVE_INFINITY;
    restartAt(empty.point());
  }

  boolean isOnPath() {
    return inflation > 1;
  }

  private Objective current() {
    return objective.times(inflation);
  }
}
