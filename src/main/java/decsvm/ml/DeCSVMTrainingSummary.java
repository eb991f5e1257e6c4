package decsvm.ml;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.selection.Outcome;
import decsvm.core.steering.History;
import decsvm.metrics.Figures;
import decsvm.metrics.Interval;
import decsvm.metrics.PathPoint;
import decsvm.metrics.RandomEffects;
import decsvm.ml.internal.Fitted;
import decsvm.ml.internal.SiteMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.slf4j.LoggerFactory;

/**
 * How a fit went, and its metrics on the training rows. Those are computed when first asked for.
 */
public final class DeCSVMTrainingSummary extends DeCSVMSummary {
  private static final long serialVersionUID = 1L;

  /**
   * One node at the end of the fit.
   *
   * @param coefficients its own estimate, which may keep tiny values that the model does not
   * @param accuracy of that estimate on this node's rows
   */
  public record NodeSummary(
      String name, long rows, Vector coefficients, double intercept, double accuracy) {}

  /**
   * A feature that the model uses.
   *
   * @param name from the column's metadata, or else the index
   * @param standardized the coefficient times the feature's spread, which compares across features
   */
  public record KeptFeature(int index, String name, double coefficient, double standardized) {}

  private transient DeCSVMModel model;
  private transient Fitted result;

  private DeCSVMTrainingSummary(
      DeCSVMModel model, DeCSVMModel scorer, Dataset<?> data, Fitted result) {
    super(scorer, scorer.transform(data));
    this.model = model;
    this.result = result;
  }

  /**
   * Made when it is first asked for: planning its metrics takes as long as a small fit. If the rows
   * are gone by then, it still tells how the fit went.
   */
  static Supplier<DeCSVMTrainingSummary> of(DeCSVMModel model, Dataset<?> data, Fitted result) {
    DeCSVMModel scorer = model.withBothOutputs();
    AtomicReference<DeCSVMTrainingSummary> made = new AtomicReference<>();
    return () ->
        Objects.requireNonNull(
            made.updateAndGet(known -> known != null ? known : make(model, scorer, data, result)));
  }

  private static DeCSVMTrainingSummary make(
      DeCSVMModel model, DeCSVMModel scorer, Dataset<?> data, Fitted result) {
    try {
      return new DeCSVMTrainingSummary(model, scorer, data, result);
    } catch (Exception gone) {
      LoggerFactory.getLogger(DeCSVM.class)
          .warn("{} has no metrics on its training rows: {}", model.uid(), gone.toString());
      DeCSVMTrainingSummary bare = withoutMetrics(DeCSVMTrainingSummary.class);
      bare.model = model;
      bare.result = result;
      return bare;
    }
  }

  Fitted fitted() {
    return result;
  }

  private Outcome outcome() {
    return result.outcome();
  }

  /** The model's objective over all rows. */
  public double objective() {
    return outcome().model().objective();
  }

  /** Whether that objective is proved to be within tol of the minimum. */
  public boolean converged() {
    return outcome().model().converged();
  }

  /** For each round at the model's regParam, the objective with each node at its own estimate. */
  public double[] objectiveHistory() {
    return outcome().fit().history().objective();
  }

  /** For the same rounds, the root mean square distance of a node from its neighbours' mean. */
  public double[] disagreementHistory() {
    return outcome().fit().history().disagreement();
  }

  /** Every superstep of the fit, the whole path included, and those that only relay. */
  public int rounds() {
    return outcome().rounds();
  }

  /** Of those, the ones in which nodes moved their own estimates; 0 under solver=totals. */
  public int admmRounds() {
    return outcome().ledger().admmRounds();
  }

  /** The same as {@link #rounds}, under MLlib's name. */
  public int totalIterations() {
    return rounds();
  }

  /** How often the nodes were asked for sums between rounds. */
  public int probes() {
    return outcome().ledger().sums();
  }

  /** The size of all messages along edges. */
  public long bytesSent() {
    return outcome().bytesSent();
  }

  /** What the nodes handed to Spark's sums; 0 where sums travel along the edges. */
  public long bytesSummed() {
    return outcome().ledger().bytesSummed();
  }

  /** The most bytes that one edge carried one way in one superstep. */
  public long largestMessage() {
    return outcome().largestMessage();
  }

  /** The one used: edges or spark. */
  public String aggregation() {
    return Words.of(result.aggregation());
  }

  /** The one used: none or balanced. */
  public String classWeight() {
    return result.classWeight();
  }

  /** What was added to the optimum's intercept, so that margin 0 is probability one half. */
  public double interceptShift() {
    return result.interceptShift();
  }

  /**
   * The probability from which a row is predicted positive. Without folds it need not be one half.
   */
  public double cutProbability() {
    return result.cutProbability();
  }

  /** In words: what was weighted or shifted, and how to fit the same model again. */
  public String recipe() {
    return result.recipe();
  }

  public long numRows() {
    return outcome().training().rows();
  }

  public double regParam() {
    return outcome().model().regParam();
  }

  /** NaN under the logistic loss. */
  public double bandwidth() {
    return result.bandwidth();
  }

  /** The one used, whether given or selected. */
  public double elasticNetParam() {
    return result.elasticNetParam();
  }

  /** Its last value, if it was adapted. */
  public double tau() {
    return outcome().fit().tau();
  }

  public List<String> warnings() {
    return result.warnings();
  }

  public List<NodeSummary> nodes() {
    return result.sites().stream()
        .map(
            site ->
                new NodeSummary(
                    site.name(),
                    site.rows(),
                    result.vector(site.estimate()),
                    result.hyperplaneOf(site).intercept(),
                    site.accuracy()))
        .toList();
  }

  /** A node's own estimate, as a model that scores. */
  public DeCSVMModel modelOf(String node) {
    if (model.numClasses() > 2) {
      throw new BadInputException("modelOf applies only to two classes");
    }
    return model.with(
        result.hyperplaneOf(
            result.sites().stream()
                .filter(site -> site.name().equals(node))
                .findFirst()
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "there is no node '"
                                + node
                                + "'; the nodes are "
                                + Words.list(result.map().graph().names())))));
  }

  /** An entry for each ADMM round at the model's regParam. */
  public List<History.Round> history() {
    return result.history();
  }

  public List<SiteMap.EdgeTraffic> edgeTraffic() {
    return result.traffic();
  }

  /** Those that a link or a node that was down did not take. */
  public long messagesLost() {
    return result.messagesLost();
  }

  /** The share of the objective by which it may be above the minimum. */
  public double provedGap() {
    return outcome().fit().provedGap();
  }

  /** Each edge once, as two node names. */
  public List<List<String>> edges() {
    return result.map().graph().edges();
  }

  /** The most influential first. */
  public List<KeptFeature> keptFeatures() {
    return result.keptFeatures();
  }

  /** By feature name, for those that have one; empty unless {@code intervals} is set. */
  public Map<String, Interval> intervals() {
    Map<String, Interval> byName = new LinkedHashMap<>();
    result
        .evidence()
        .intervals()
        .all()
        .forEach(each -> byName.put(result.featureNames().apply(each.feature()), each));
    return byName;
  }

  /**
   * For each site, how a model fitted without it does there; empty unless {@code validation} is
   * sites.
   */
  public Map<String, Figures> siteValidation() {
    return result.evidence().sites();
  }

  /** Of those, the auc, calibrationSlope and calibrationIntercept over all sites. */
  public Map<String, RandomEffects> acrossSites() {
    return result.evidence().acrossSites();
  }

  /** The AUC with its interval, the Brier score and the calibration, on the training rows. */
  public Figures trainingFigures() {
    requireTwoClasses();
    return Figures.of(outcome().training());
  }

  /** The same on the folds' held-out rows, if there were folds. */
  public Optional<Figures> crossValidatedFigures() {
    requireTwoClasses();
    return Optional.ofNullable(outcome().crossValidated()).map(Figures::of);
  }

  public String[] featureNames() {
    return IntStream.range(0, result.features())
        .mapToObj(result.featureNames())
        .toArray(String[]::new);
  }

  /** From the largest regParam down; a single point if regParam was given. */
  public List<PathPoint> path() {
    return outcome().path();
  }

  /** The model's place in the path. */
  public int selectedIndex() {
    return outcome().chosen();
  }

  /** Any point of the path as a model, with no refitting. */
  public DeCSVMModel modelAt(int pathIndex) {
    if (pathIndex < 0 || pathIndex >= path().size()) {
      throw new BadInputException(
          "the path has " + path().size() + " points, so no point " + pathIndex);
    }
    if (model.getSiteIntercepts() && pathIndex != selectedIndex()) {
      throw new BadInputException(
          "with siteIntercepts only the chosen point is a model; fit again with another's"
              + " regParam");
    }
    return model.with(result.hyperplane(pathIndex));
  }
}
