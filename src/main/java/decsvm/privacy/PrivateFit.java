package decsvm.privacy;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.Loss;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.penalty.ElasticNet;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Settings;
import decsvm.metrics.Interval;
import decsvm.metrics.Sigmoid;
import decsvm.tables.preparation.Ranges;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** A whole private fit: Newton steps on noisy sums, in the order of a {@link Schedule}. */
public final class PrivateFit {
  private static final int MOST_FEATURES = 500;

  /** Noise with this share of the rows' own variance widens an interval by about 1%. */
  private static final double NEGLIGIBLE = 0.02;

  /**
   * What is wanted.
   *
   * @param regParam null to choose one
   * @param grouped whether a person may have several rows
   */
  public record Goal(
      Settings settings, @Nullable Double regParam, boolean intervals, boolean grouped) {
    boolean isHinge() {
      return settings.loss().kind().hasKernel();
    }

    /** Whether the model is tied to no objective, and need only predict well. */
    private boolean onlyPredicts() {
      return isHinge() && regParam == null && !intervals;
    }

    /**
     * Most rows pull far less than the most that one can, so clipping saves more noise than it
     * loses. It moves the optimum.
     */
    double clip() {
      return onlyPredicts() ? 1.0 / 3 : 1;
    }

    public Schedule schedule() {
      return Schedule.of(!onlyPredicts(), isHinge(), intervals && (grouped || isHinge()));
    }
  }

  /**
   * All that leaves.
   *
   * @param beta the intercept and the coefficients, on the data's scale
   * @param siteIntercepts by site, or none
   * @param means of the features, which stand for missing values; and so are their spreads
   * @param intervals for the features that the noise leaves determined
   */
  public record Result(
      double[] beta,
      double[] siteIntercepts,
      double[] means,
      double[] spreads,
      Sigmoid sigmoid,
      double regParam,
      List<Interval> intervals,
      NoisyFigures figures) {}

  private final Ranges ranges;
  private final Goal goal;
  private final Curator curator;
  private final double mu;
  private final Schedule schedule;
  private final Iterator<Map<Release.Kind, Double>> trips;
  private final Standardizer scale;
  private final ClassWeights classes;
  private final Whitening white;

  /** The latest total of each kind. */
  private final Map<Release.Kind, Noisy> totals = new EnumMap<>(Release.Kind.class);

  private PrivateFit(Ranges ranges, Goal goal, Budget budget, Curator curator) {
    this.ranges = ranges;
    this.goal = goal;
    this.curator = curator;
    this.mu = budget.mu();
    this.schedule = goal.schedule();
    this.trips = schedule.trips().iterator();
    take((kind, spent) -> Standardizer.release(ranges, spent));
    Standardizer found = Standardizer.of(ranges, total(Release.Kind.MOMENTS));
    this.scale = found;
    double share = scale.positiveShare();
    this.classes =
        goal.settings().loss().balanced()
            ? new ClassWeights(0.5 / (1 - share), 0.5 / share)
            : new ClassWeights(1, 1);
    take((kind, spent) -> Whitening.release(found, spent));
    double rarer = Math.min(share, 1 - share);
    double luck = scale.units() * rarer * (1 - rarer);
    this.white =
        Whitening.of(
            scale,
            total(Release.Kind.GRAM),
            mu / curator.excessNoise() * Math.sqrt(NEGLIGIBLE * luck * schedule.lateShare()));
  }

  public static void requireFew(Ranges ranges) {
    if (ranges.size() > MOST_FEATURES) {
      throw new BadInputException(
          Words.format(
              "a private fit takes at most %d features, since the noise grows with their number,"
                  + " and this one has %d; use fewer, or --exact at sites",
              MOST_FEATURES, ranges.size()));
    }
  }

  public static Result run(Ranges ranges, Goal goal, Budget budget, Curator curator) {
    requireFew(ranges);
    return new PrivateFit(ranges, goal, budget, curator).fit();
  }

  /** Makes the schedule's next trip. */
  private void take(BiFunction<Release.Kind, Double, Release> releaseOf) {
    List<Release> releases =
        trips.next().entrySet().stream()
            .map(share -> releaseOf.apply(share.getKey(), mu * Math.sqrt(share.getValue())))
            .toList();
    Iterator<long[]> sums = curator.totals(releases).iterator();
    releases.forEach(
        release ->
            totals.put(
                release.kind(),
                new Noisy(release.inUnits(sums.next()), release.noise() * curator.excessNoise())));
  }

  private void takeAt(double[] beta, Loss loss, Sigmoid sigmoid) {
    LossSums sums = new LossSums(white, loss, classes, beta, goal.clip());
    take((kind, spent) -> sums.release(kind, spent, sigmoid));
  }

  private Noisy total(Release.Kind kind) {
    return Objects.requireNonNull(totals.get(kind));
  }

  /** A narrow hinge has no curvature at the start, so the early steps narrow it by degrees. */
  private Loss lossAt(int step) {
    double last =
        goal.regParam() == null
            ? 1
            : SmoothedHinge.defaultBandwidth(ranges.withoutSites(), Math.round(scale.units()));
    // Clipping a gradient cuts off the hinge's band, so that begins wider.
    return goal.settings()
        .loss()
        .kind()
        .loss(
            goal.settings().loss().kernel(),
            goal.onlyPredicts()
                ? 2
                : StrictMath.pow(last, Math.min(1, (double) step / (Schedule.EARLY_STEPS - 1))));
  }

  private Result fit() {
    int size = white.size();
    double positiveShare = goal.settings().loss().balanced() ? 0.5 : scale.positiveShare();
    double[] beta = new double[size];
    beta[0] = lossAt(0).bestConstant(positiveShare);

    double[] meanPoint = new double[size];
    double[] meanGradient = new double[size];
    double late = 1.0 / (Schedule.STEPS - Schedule.EARLY_STEPS);
    double lateNoise = 0;
    Noisy measured = null;
    RealMatrix hessian =
        MatrixUtils.createRealIdentityMatrix(size)
            .scalarMultiply(
                scale.units()
                    * (goal.isHinge()
                        ? lossAt(0).maxCurvature()
                        : Math.sqrt(positiveShare * (1 - positiveShare)) / 2));

    for (int step = 0; step < Schedule.STEPS; step++) {
      takeAt(beta, lossAt(step), new Sigmoid(1, 0));
      Noisy fresh = totals.remove(Release.Kind.HESSIAN);
      if (fresh != null) {
        // The curvature changes while the model does, so the late ones are averaged by themselves.
        measured = measured == null || step <= Schedule.EARLY_STEPS ? fresh : measured.with(fresh);
        hessian = denoised(measured);
      }
      Noisy gradient = total(Release.Kind.GRADIENT);
      if (step >= Schedule.EARLY_STEPS) {
        Dense.axpy(late, beta, meanPoint);
        Dense.axpy(late, gradient.total(), meanGradient);
        lateNoise = gradient.noise() * Math.sqrt(late);
      }

      Quadratic here =
          quadratic(beta, gradient.total(), hessian, gradient.noise() * Math.sqrt(late));
      // Intervals are of the loss alone, so with them the steps take no penalty.
      beta =
          goal.intervals() ? here.unpenalized() : here.minimum(unitPenalty().times(regParam(here)));
    }
    Quadratic mean = quadratic(meanPoint, meanGradient, hessian, lateNoise);
    double regParam = regParam(mean);
    double[] model = mean.minimum(unitPenalty().times(regParam));
    NoisyFigures figures = NoisyFigures.of(scale, total(Release.Kind.MARGINS));
    Sigmoid sigmoid = figures.sigmoid();
    if (trips.hasNext()) {
      takeAt(model, lossAt(Schedule.STEPS), sigmoid);
    }
    Noisy hessianTotal = Objects.requireNonNull(measured);
    List<Interval> intervals =
        !goal.intervals()
            ? List.of()
            : new NoisyIntervals(
                    white,
                    hessianTotal,
                    hessian,
                    scatterPerCurvature(hessian),
                    totals.get(Release.Kind.SCATTER),
                    lateNoise)
                .of(mean.unpenalized(), ranges.withoutSites());
    return result(
        model,
        goal.isHinge() ? calibrated(sigmoid, model[0]) : new Sigmoid(1, 0),
        regParam,
        intervals,
        figures);
  }

  private double regParam(Quadratic loss) {
    return Objects.requireNonNullElseGet(goal.regParam(), () -> loss.bestRegParam(unitPenalty()));
  }

  /**
   * Drawn towards a multiple of the identity, which whitening has made it near, by as much as noise
   * explains its distance from that.
   */
  private RealMatrix denoised(Noisy measured) {
    int size = white.size();
    RealMatrix matrix = measured.matrix(size);
    double floor = measured.eigenvalueNoise(size);
    double mean = Math.max(matrix.getTrace() / size, measured.noise() / Math.sqrt(size));
    double apart =
        matrix
            .subtract(MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(mean))
            .getFrobeniusNorm();
    double trust =
        Math.max(
            0, 1 - measured.total().length * measured.noise() * measured.noise() / (apart * apart));
    return Noisy.withEigenvalues(
        new EigenDecomposition(matrix),
        value -> Math.max(Math.min(floor, mean), mean + trust * (value - mean)));
  }

  private double weight() {
    return Math.max(
        scale.units() / 10, Math.min(scale.units(), total(Release.Kind.WEIGHTS).total()[0]));
  }

  /**
   * Under the logistic loss a row's gradient has its Hessian as its covariance, times its weight.
   */
  private double scatterPerCurvature(RealMatrix hessian) {
    Noisy scatter = totals.get(Release.Kind.SCATTER);
    if (goal.isHinge() && scatter != null) {
      return Math.max(0, scatter.matrix(white.size()).getTrace()) / hessian.getTrace()
          + scatter.noise() * Math.sqrt(white.size()) / hessian.getTrace();
    }
    double share = scale.positiveShare();
    return Math.max(0.5, Math.min(1, total(Release.Kind.WEIGHTS).total()[1] / weight()))
        * classes.total((1 - share) * classes.negative(), share * classes.positive());
  }

  /** From whitened totals. It takes in the ridge on the sites' intercepts, about their mean. */
  private Quadratic quadratic(double[] point, double[] gradient, RealMatrix hessian, double noise) {
    int size = white.size();
    RealMatrix ridge = new Array2DRowRealMatrix(size, size);
    Settings.SiteLevels levels = goal.settings().levels();
    for (int a = ranges.withoutSites(); levels != null && a < ranges.size(); a++) {
      for (int b = ranges.withoutSites(); b < ranges.size(); b++) {
        ridge.setEntry(
            a + 1,
            b + 1,
            ((a == b ? 1 : 0) - 1.0 / ranges.sites())
                / (levels.spread() * levels.spread() * scale.spread()[a] * scale.spread()[b]));
      }
    }
    RealMatrix variance =
        hessian
            .scalarMultiply(scatterPerCurvature(hessian) * goal.clip())
            .add(MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(noise * noise));
    return new Quadratic(
        point,
        Dense.combine(1, white.backward().operate(gradient), 1, ridge.operate(point)),
        white.back(hessian).add(ridge),
        weight(),
        white.back(variance),
        NoiseRidge.of(white, hessian, total(Release.Kind.GRAM), noise));
  }

  private ElasticNet unitPenalty() {
    Settings.Shrinkage shrinkage = goal.settings().shrinkage();
    double[] factors = new double[white.size()];
    byte[] signs = new byte[white.size()];
    for (int j = 0; j < ranges.withoutSites(); j++) {
      factors[j + 1] = shrinkage.penaltyFactors() == null ? 1 : shrinkage.penaltyFactors()[j];
      signs[j + 1] = shrinkage.signs() == null ? 0 : shrinkage.signs()[j];
    }
    return new ElasticNet(
        Dense.scaled(shrinkage.elasticNetParam(), factors),
        Dense.scaled(1 - shrinkage.elasticNetParam(), factors),
        signs);
  }

  /**
   * One of Platt's steps from the guess, damped by the noise, and then turned to the model's own
   * margin.
   */
  private Sigmoid calibrated(Sigmoid guess, double intercept) {
    Noisy sums = total(Release.Kind.CALIBRATION);
    double[] damped = sums.total().clone();
    damped[2] = Math.max(0, damped[2]) + 3 * sums.noise();
    damped[4] = Math.max(0, damped[4]) + 3 * sums.noise();
    double most = 0.9 * Math.sqrt(damped[2] * damped[4]);
    damped[3] = Math.max(-most, Math.min(most, damped[3]));
    Sigmoid stepped = guess.stepped(damped);
    double slope = stepped.slope() / LossSums.MARGIN_REACH;
    return new Sigmoid(slope, stepped.offset() - slope * intercept);
  }

  /**
   * As under cv, a model whose penalty was chosen is shifted so that margin 0 is probability one
   * half.
   */
  private Result result(
      double[] model,
      Sigmoid sigmoid,
      double regParam,
      List<Interval> intervals,
      NoisyFigures figures) {
    int features = ranges.withoutSites();
    double[] all = scale.original(model);
    double[] levels = new double[ranges.sites()];
    Arrays.setAll(levels, site -> site == 0 ? 0 : all[features + site]);
    double meanLevel = levels.length == 0 ? 0 : Dense.sum(levels) / levels.length;
    double[] beta = Arrays.copyOf(all, features + 1);
    boolean shifts = goal.regParam() == null;
    beta[0] += meanLevel + (shifts ? sigmoid.offset() / sigmoid.slope() : 0);
    return new Result(
        beta,
        Arrays.stream(levels).map(level -> level - meanLevel).toArray(),
        scale.centre(),
        scale.spread(),
        shifts ? new Sigmoid(sigmoid.slope(), 0) : sigmoid,
        regParam,
        intervals,
        figures);
  }
}
