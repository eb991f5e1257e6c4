package decsvm.core.steering;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import decsvm.core.loss.Classes;
import decsvm.core.loss.JointLoss;
import decsvm.core.loss.Loss;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.People;
import decsvm.core.problem.Settings;
import decsvm.core.problem.Subset;
import decsvm.core.wire.Census;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Scoring;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What all the fits of a fit share: the settings, and the totals that describe rows and graph. */
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1L;

  // The largest working sets that get a dense metric.
  private static final int DENSE_METRIC_FOR_SPARSE_ROWS = 256;
  private static final int DENSE_METRIC_FOR_DENSE_ROWS = 1000;

  /** The most features whose whole Hessian a proof sums, which is 25 MB. */
  private static final int MOST_FOR_HESSIAN = 2500;

  private final Settings settings;
  private final Loss loss;
  private final Scaling scaling;
  private final int features;
  private final long rows;
  private final double weight;
  private final double positiveShare;
  private final ClassWeights classWeights;

  private final Population population;
  private final People people;

  private final Candidates screened;
  private final Subset probed;

  /**
   * For each class, negative first, its share of the weighted mean of 1 and of the standardized
   * candidates.
   */
  private final double[][] classSums;

  private final @Nullable ClassTotals classTotals;
  private final double[] signatures;

  private final double density;
  private final int nodes;
  private final double meanDegree;
  private final double spectralGap;

  /**
   * @param leastRegParam no fit to all rows will have a lower one; 0 if that is unknown, or if
   *     there are folds
   */
  public Problem(Settings settings, Population population, Network network, double leastRegParam) {
    this.settings = settings;

    this.rows = population.requireTrainable().rows();
    this.weight = population.weight();
    this.positiveShare = population.weight(true) / weight;
    this.classWeights =
        settings.loss().balanced()
            ? new ClassWeights(weight / population.weight(false) / 2, 0.5 / positiveShare)
            : new ClassWeights(1, 1);
    Moments moments = population.moments(classWeights);
    double[] factors = settings.shrinkage().penaltyFactors();
    int features =
        moments.features() - (settings.levels() == null ? 0 : settings.levels().marked());
    this.features = features;
    if (factors != null && factors.length != features) {
      throw new BadInputException(
          Words.format(
              "penaltyFactors has %d values, but the data has %d features",
              factors.length, features));
    }
    double bandwidth =
        Objects.requireNonNullElse(
            settings.loss().bandwidth(), SmoothedHinge.defaultBandwidth(features, rows));
    Classes classes = settings.classes();
    this.loss =
        classes == null
            ? settings.loss().kind().loss(settings.loss().kernel(), bandwidth)
            : settings.loss().kind().joint(classes, bandwidth);
    this.scaling = new Scaling(moments, weight, settings);
    this.population = population;
    this.people = population.people();

    this.classTotals =
        loss instanceof JointLoss joint
            ? new ClassTotals(joint, population, scaling, settings.loss().fitIntercept())
            : null;
    IntToDoubleFunction steepest =
        classes == null
            ? population.steepest(classWeights.times(loss.asymptote().pull() / weight))
            : j ->
                classes.feature(j) < 0 ? 1 : moments.mostAbsoluteSum(classes.feature(j)) / weight;
    // Plain ADMM moves every feature, so it needs every gradient.
    double leastL1 =
        settings.method().isPreconditioned()
            ? leastRegParam * settings.shrinkage().elasticNetParam()
            : 0;
    this.screened =
        Candidates.among(
                scaling.varying(),
                j ->
                    steepest.applyAsDouble(j)
                        / (penaltyFactor(j) * scaling.originalPenaltyScale(j)))
            .at(leastL1);
    int[] candidates = screened.features();
    this.probed = Subset.of(candidates);
    this.classSums =
        classes != null
            ? new double[0][]
            : new double[][] {
              population.classSum(false, candidates, classWeights.negative() / weight),
              population.classSum(true, candidates, classWeights.positive() / weight)
            };
    Arrays.stream(classSums).forEach(sum -> scaling.gradient(candidates, sum));
    double[] summed = population.census()[Census.SIGNATURES];
    boolean passesOverEquals =
        Arrays.stream(summed).anyMatch(sum -> sum != 0)
            && (leastRegParam == 0
                || Arrays.stream(candidates)
                    .anyMatch(j -> Math.round(moments.storedShare(j, weight) * rows) <= 1));
    this.signatures = passesOverEquals ? summed.clone() : new double[0];
    if (signatures.length > 0) {
      scaling.gradient(IntStream.range(0, scaling.features()).toArray(), signatures);
    }
    this.density = moments.density(weight);
    this.nodes = network.size();
    this.meanDegree = 2.0 * network.edgeCount() / nodes;
    this.spectralGap = network.spectralGap();
  }

  public Settings settings() {
    return settings;
  }

  public Loss loss() {
    return loss;
  }

  /** Of the loss along a standardized feature, before any is measured. */
  double typicalCurvature() {
    return loss.typicalCurvature(weightedPositiveShare());
  }

  private double weightedPositiveShare() {
    return settings.loss().balanced() ? 0.5 : positiveShare;
  }

  public Scaling scaling() {
    return scaling;
  }

  /** Those with a weight above zero. */
  public long rows() {
    return rows;
  }

  /** Of all rows; class weights leave it as it is. */
  public double weight() {
    return weight;
  }

  /** By the user's weights alone. */
  public double positiveShare() {
    return positiveShare;
  }

  public ClassWeights classWeights() {
    return classWeights;
  }

  public Population population() {
    return population;
  }

  public long rarerRows() {
    return Math.min(population.rows(false), population.rows(true));
  }

  /** What the choice of a penalty, and every standard error, counts. */
  public People people() {
    return people;
  }

  /** The share of a class's weight that lies in this fold. */
  public double foldShare(int fold, boolean positive) {
    // More classes all count alike.
    double[] weights =
        classTotals == null
            ? Census.foldWeights(population.census(), positive)
            : Dense.combine(
                1,
                Census.foldWeights(population.census(), false),
                1,
                Census.foldWeights(population.census(), true));
    return fold == LossTerm.NO_FOLD ? 0 : weights[fold] / Dense.sum(weights);
  }

  /** Each class keeps its share of the loss, however many of its rows are held out. */
  public ClassWeights factors(int heldOut) {
    return new ClassWeights(
        classWeights.negative() / weight / (1 - foldShare(heldOut, false)),
        classWeights.positive() / weight / (1 - foldShare(heldOut, true)));
  }

  public Scoring.Model model(int fitId, Coefficients point, int onlyFold, double threshold) {
    return new Scoring.Model(
        fitId,
        scaling.columns(point.features()),
        point.values(),
        onlyFold,
        threshold,
        pooledLoss(new int[0], onlyFold));
  }

  /** The scores of these models, pooled. */
  public Scoring scoring(List<Scoring.Model> models) {
    return new Scoring(models, loss);
  }

  public int nodes() {
    return nodes;
  }

  /** See {@link Candidates}. */
  public int[] candidates() {
    return screened.features();
  }

  /** Those that may be non-zero at this regParam or above, with any of these folds held out. */
  public int[] candidates(double regParam, Collection<Integer> heldOut) {
    double held =
        heldOut.stream()
            .mapToDouble(fold -> Math.max(foldShare(fold, false), foldShare(fold, true)))
            .max()
            .orElse(0);
    return screened.at(regParam * settings.shrinkage().elasticNetParam() * (1 - held)).features();
  }

  boolean isWhole(LossEvaluation evaluation) {
    return evaluation.gradient().features().length == candidates().length;
  }

  int[] members(Subset ofCandidates) {
    return ofCandidates.size() == candidates().length ? candidates() : ofCandidates.members();
  }

  double spectralGap() {
    return spectralGap;
  }

  /**
   * A path passes over equal columns, for speed. A single fit shares among them, as other solvers
   * do, unless it may learn single rows of a wide table: all words that only one row has are equal.
   */
  boolean hasSignatures() {
    return signatures.length > 0;
  }

  public static boolean outgrowsHessian(int features) {
    return features > MOST_FOR_HESSIAN;
  }

  /** Equal for features that differ only in origin, scale or sign. */
  float signature(int feature) {
    return (float) Math.abs(signatures[feature + 1]);
  }

  double meanDegree() {
    return meanDegree;
  }

  /** Over the intercept and some of the candidates. */
  double[] classSum(boolean positive, int[] features) {
    double[] all = classSums[positive ? 1 : 0];
    return features.length == candidates().length
        ? all
        : new Coefficients(candidates(), all).on(features);
  }

  /**
   * A dense metric costs the square of the working set in every round. That is cheap beside dense
   * rows, whose features are also the ones that tend to be correlated; sparse rows gain little.
   */
  public boolean affordsDenseMetric(int workingSet) {
    boolean requested = settings.method().preconditioner() == Settings.Preconditioner.GRAM;
    int automatic = density >= 0.1 ? DENSE_METRIC_FOR_DENSE_ROWS : DENSE_METRIC_FOR_SPARSE_ROWS;
    return allowsMatrices() && workingSet <= (requested ? MOST_FOR_HESSIAN : automatic);
  }

  boolean affordsHessian(int features) {
    return allowsMatrices() && !outgrowsHessian(features);
  }

  private boolean allowsMatrices() {
    return settings.method().isPreconditioned()
        && settings.method().preconditioner() != Settings.Preconditioner.NONE;
  }

  public double penaltyFactor(int feature) {
    double[] factors = settings.shrinkage().penaltyFactors();
    int own = settings.classes() == null ? feature : settings.classes().feature(feature);
    return own < 0 || own >= features ? 0 : factors == null ? 1 : factors[own];
  }

  boolean isMarker(int feature) {
    return classTotals == null && feature >= features;
  }

  /** Null for two classes. */
  @Nullable ClassTotals classTotals() {
    return classTotals;
  }

  /** Each class's share of the weight; none for two classes. */
  public double[] classShares() {
    return classTotals == null ? new double[0] : classTotals.shares;
  }

  /** On the data's scale; none for two classes. */
  public double[] classIntercepts(Coefficients working) {
    return classTotals == null ? new double[0] : scaling.classIntercepts(working);
  }

  /** Those of the rarer class, or of an average one of more. */
  public long peopleOfAClass() {
    return classTotals == null ? people.rarer() : people.all() / loss.scores();
  }

  public byte sign(int feature) {
    byte[] signs = settings.shrinkage().signs();
    return signs == null || feature >= features ? 0 : signs[feature];
  }

  /** The data's own, without those that mark sites. */
  public int features() {
    return features;
  }

  /** The objective has this times half the square of each site's intercept. 0 if there are none. */
  public double siteRidge() {
    Settings.SiteLevels levels = settings.levels();
    return levels == null ? 0 : 1 / (levels.spread() * levels.spread() * rows);
  }

  /**
   * Of the loss along the intercept. Sites with their own absorb a move of it, but for their ridge.
   */
  double typicalInterceptCurvature() {
    Settings.SiteLevels levels = settings.levels();
    return levels == null || levels.marked() > 0
        ? typicalCurvature()
        : Math.min(typicalCurvature(), levels.sites() * siteRidge());
  }

  /**
   * A point on the data's scale, with its non-zero features alone. More classes' intercepts are
   * left out, so the first coefficient has the index 0.
   */
  public Coefficients original(Coefficients working) {
    Coefficients all = scaling.original(working);
    int first = classShares().length;
    int[] own = Arrays.stream(all.features()).filter(j -> j >= first && !isMarker(j)).toArray();
    double[] values = all.on(own);
    values[0] = first == 0 ? values[0] : 0;
    return new Coefficients(Arrays.stream(own).map(j -> j - first).toArray(), values);
  }

  /** The smallest regParam that holds every penalized feature at zero, given the gradient there. */
  public double zeroingRegParam(Coefficients gradient) {
    // Ridge zeroes nothing, so its path starts where a small l1 share would.
    double share = Math.max(settings.shrinkage().elasticNetParam(), 1e-3);
    double largest = 0;
    int[] candidates = candidates();
    for (int at = 0; at < candidates.length; at++) {
      int j = candidates[at];
      double l1 = share * penaltyFactor(j) * scaling.penaltyScale(j);
      largest =
          l1 == 0 || gradient.values()[at + 1] * sign(j) > 0
              ? largest
              : Math.max(largest, Math.abs(gradient.values()[at + 1]) / l1);
    }
    return largest;
  }

  /**
   * At the best model with no features. All rows of a class pull alike there, so this follows from
   * the census. With site intercepts it is only a guide.
   */
  public LossEvaluation nullEvaluation() {
    if (classTotals != null) {
      return classTotals.nullEvaluation(candidates());
    }
    double intercept =
        settings.loss().fitIntercept() ? loss.bestConstant(weightedPositiveShare()) : 0;
    double value =
        classSums[0][0] * loss.value(-intercept) + classSums[1][0] * loss.value(intercept);
    double[] gradient =
        Dense.combine(loss.pull(-intercept), classSums[0], -loss.pull(intercept), classSums[1]);
    return new LossEvaluation(
        Coefficients.constant(intercept),
        value,
        value - gradient[0] * intercept,
        new Coefficients(candidates(), gradient),
        Hessian.UNKNOWN);
  }

  /** The loss over these features whose shares, summed over the nodes, give the pooled mean. */
  public LossTerm pooledLoss(int[] features, int heldOut) {
    return new LossTerm(loss, scaling.columns(features), heldOut, factors(heldOut), siteRidge());
  }

  /** Asks for the loss and its whole gradient at a point, and its Hessian over some features. */
  public Probe probe(
      Coefficients point, int heldOut, int @Nullable [] hessianFeatures, boolean dense) {
    Coefficients kept = point.withoutZeros();
    return new Probe(
        pooledLoss(kept.features(), heldOut),
        kept.values(),
        probed,
        hessianFeatures == null ? null : scaling.columns(hessianFeatures),
        dense);
  }

  /**
   * A point on the data's scale in working coordinates, less what this objective holds at zero. For
   * two classes.
   */
  public Coefficients working(Coefficients original) {
    int[] features =
        IntStream.range(0, original.features().length)
            .filter(at -> original.values()[at + 1] * sign(original.features()[at]) >= 0)
            .map(at -> original.features()[at])
            .filter(scaling::varies)
            .toArray();
    Columns columns = scaling.columns(features);
    double[] values = original.on(features);
    values[0] =
        settings.loss().fitIntercept()
            ? values[0] + Dense.dot(features.length, values, 1, columns.centre(), 0)
            : 0;
    for (int j = 0; j < features.length; j++) {
      values[j + 1] /= columns.inverseScale()[j];
    }
    return new Coefficients(features, values);
  }
}
