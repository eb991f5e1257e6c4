package decsvm.ml.internal;

import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.Classes;
import decsvm.core.loss.LossKind;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.selection.Calibration;
import decsvm.core.selection.Outcome;
import decsvm.core.steering.History;
import decsvm.core.wire.Aggregation;
import decsvm.inference.Advice;
import decsvm.metrics.PathPoint;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.ml.Hyperplane;
import decsvm.options.Choices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A finished fit, from any engine, in the user's terms. The model, its summary and the reports are
 * made from it.
 */
public record Fitted(
    DeCSVM params,
    Outcome outcome,
    Aggregation aggregation,
    SiteMap map,
    IntFunction<String> featureNames,
    Evidence evidence) {

  private static final int SMALL_CLASS = 10;

  public Fitted with(Evidence other) {
    return new Fitted(params, outcome, aggregation, map, featureNames, other);
  }

  public DeCSVMModel model() {
    return ModelFiles.model(params, hyperplane(outcome.chosen())).setParent(params);
  }

  public Hyperplane hyperplane(int pathIndex) {
    PathPoint point = outcome.path().get(pathIndex);
    Calibration calibration = outcome.calibrations().get(pathIndex);
    // More classes' scores are made log odds, whose softmax is the probabilities as in MLlib.
    boolean several = labels().length > 0;
    double factor = several ? calibration.sigmoid().slope() : 1;
    return new Hyperplane(
        vector(
            new Coefficients(
                point.coefficients().features(),
                Dense.scaled(factor, point.coefficients().values()))),
        point.coefficients().intercept() + calibration.shift(),
        outcome.negativeLabel(),
        point.regParam(),
        several ? new Sigmoid(1, 0) : calibration.sigmoid(),
        siteIntercepts(),
        interceptsByLabel(Dense.scaled(factor, calibration.classIntercepts())),
        new Hyperplane.Tuning(elasticNetParam(), calibration.shift()));
  }

  /** A node's own estimate, shifted as the model is. */
  public Hyperplane hyperplaneOf(SiteMap.Site site) {
    Hyperplane common = hyperplane(outcome.chosen());
    return new Hyperplane(
        vector(site.estimate()),
        site.estimate().intercept() + interceptShift(),
        common.negativeLabel(),
        common.regParam(),
        common.sigmoid(),
        common.siteIntercepts(),
        common.classIntercepts(),
        common.tuning());
  }

  /** The sites that left for good. */
  private List<String> gone() {
    return map.names(outcome.ledger().gone());
  }

  public List<History.Round> history() {
    return outcome.fit().history().entries();
  }

  public long messagesLost() {
    return traffic().stream().mapToLong(SiteMap.EdgeTraffic::lost).sum();
  }

  private List<String> adviceOnOutages() {
    List<String> notes = new ArrayList<>();
    if (!gone().isEmpty()) {
      notes.add(
          Words.list(gone()) + " left for good, so this is the model of the other nodes' rows");
    }
    if (new FitParams(params)
        .outages().stream().anyMatch(outage -> outage.from() > outcome.ledger().admmRounds() + 1)) {
      notes.add(
          "the fit ended after "
              + Words.count(outcome.ledger().admmRounds(), "ADMM round")
              + ", before some of the outages began");
    }
    return notes;
  }

  /** Those that have rows, if there are three or more. */
  private int[] labels() {
    Classes classes = outcome.problem().settings().classes();
    return classes == null ? new int[0] : classes.labels();
  }

  /** How many coefficients each feature has. */
  private int stride() {
    Classes classes = outcome.problem().settings().classes();
    return classes == null ? 1 : classes.withEmpty();
  }

  private double[] interceptsByLabel(double[] byPlace) {
    return IntStream.range(0, byPlace.length == 0 ? 0 : stride())
        .map(label -> Arrays.binarySearch(labels(), label))
        .mapToDouble(place -> place < 0 ? Hyperplane.NEVER : byPlace[place])
        .toArray();
  }

  /** The labels of the classes that are too small to learn. */
  private List<Integer> smallClasses() {
    double[] shares = outcome.problem().classShares();
    return IntStream.range(0, shares.length)
        .filter(place -> shares[place] * outcome.problem().people().all() < SMALL_CLASS - 0.5)
        .mapToObj(place -> labels()[place])
        .toList();
  }

  /** Of the sites whose rows are at hand. */
  private Map<String, Double> siteIntercepts() {
    Map<String, Double> byName = new LinkedHashMap<>();
    sites().stream()
        .filter(
            site -> params.getSiteIntercepts() && site.rows() > 0 && !gone().contains(site.name()))
        .forEach(site -> byName.put(site.name(), site.level()));
    return byName;
  }

  /** Sites whose log odds are off by over a half, and by four standard errors. */
  private List<String> adviceOnLevels() {
    double slope = outcome.calibrations().get(outcome.chosen()).sigmoid().slope();
    double share = outcome.problem().positiveShare();
    double rowsOfOne = (double) outcome.problem().rows() / outcome.problem().people().all();
    List<String> apart =
        sites().stream()
            .filter(site -> site.rows() > 0 && !gone().contains(site.name()))
            .filter(
                site ->
                    Math.abs(slope * site.level())
                        > Math.max(
                            0.5, 4 / Math.sqrt(site.rows() / rowsOfOne * share * (1 - share))))
            .map(site -> Words.format("%s (%+.1f)", site.name(), slope * site.level()))
            .toList();
    boolean hasSites =
        Fit.isGiven(params, params.nodeCol())
            || sites().stream().anyMatch(site -> site.rows() == SiteMap.UNTOLD);
    return apart.isEmpty() || !hasSites || params.getSiteIntercepts()
        ? List.of()
        : List.of(
            "the model's log odds are clearly off at "
                + Words.list(apart)
                + "; siteIntercepts (--site-intercepts) gives each site its own level");
  }

  public Vector vector(Coefficients kept) {
    int[] labels = labels();
    int stride = stride();
    return Vectors.sparse(
            features() * stride,
            labels.length == 0
                ? kept.features()
                : Arrays.stream(kept.features())
                    .map(index -> index / labels.length * stride + labels[index % labels.length])
                    .toArray(),
            Arrays.copyOfRange(kept.values(), 1, kept.values().length))
        .compressed();
  }

  public int features() {
    return outcome.problem().features();
  }

  public List<SiteMap.Site> sites() {
    return map.sites(outcome.nodes());
  }

  public List<SiteMap.EdgeTraffic> traffic() {
    return map.traffic(outcome.nodes());
  }

  /** The most influential first. With more classes, a feature has its largest coefficient here. */
  public List<DeCSVMTrainingSummary.KeptFeature> keptFeatures() {
    Coefficients kept = outcome.model().coefficients();
    int classes = labels().length;
    Set<Integer> listed = new HashSet<>();
    return IntStream.range(0, kept.features().length)
        .mapToObj(
            at -> {
              int index = kept.features()[at] / Math.max(1, classes);
              double value = kept.values()[at + 1];
              return new DeCSVMTrainingSummary.KeptFeature(
                  index,
                  featureNames.apply(index),
                  value,
                  outcome.scaling().standardized(classes + kept.features()[at], value));
            })
        .sorted(Comparator.comparingDouble(feature -> -Math.abs(feature.standardized())))
        .filter(feature -> listed.add(feature.index()))
        .toList();
  }

  public String classWeight() {
    return Words.of(
        outcome.problem().settings().loss().balanced()
            ? Choices.ClassWeight.BALANCED
            : Choices.ClassWeight.NONE);
  }

  public double elasticNetParam() {
    return outcome.problem().settings().shrinkage().elasticNetParam();
  }

  private LossKind loss() {
    return outcome.problem().settings().loss().kind();
  }

  /** The margin above which a row is positive. */
  public double threshold() {
    return threshold(params, outcome);
  }

  static double threshold(DeCSVM params, Outcome outcome) {
    return params.isSet(params.probabilityThreshold())
        ? outcome
            .calibrations()
            .get(outcome.chosen())
            .sigmoid()
            .thresholdFor(params.getProbabilityThreshold())
        : params.getThreshold();
  }

  private List<String> adviceOnThreshold() {
    return loss().hasKernel() || params.getThreshold() <= 0 || params.getThreshold() >= 1
        ? List.of()
        : List.of(
            Words.format(
                "threshold is a margin, so rows are positive from a probability of %.3g. If you"
                    + " meant a probability, as in LogisticRegression, set probabilityThreshold",
                cutProbability()));
  }

  /** NaN for a loss that has none. */
  public double bandwidth() {
    return loss().hasKernel() ? outcome.problem().loss().bandwidth() : Double.NaN;
  }

  public double interceptShift() {
    return outcome.calibrations().get(outcome.chosen()).shift();
  }

  /** What was weighted or shifted, and how to fit the same model without a path. */
  public String recipe() {
    ClassWeights weights = outcome.problem().classWeights();
    double shift = interceptShift();
    return (outcome.problem().settings().loss().balanced()
            ? Words.format(
                "The classes were balanced: a positive row weighs %.4g and a negative one %.4g. ",
                weights.positive(), weights.negative())
            : "The classes were not weighted. ")
        + (shift == 0
            ? ""
            : Words.format(
                "The intercept was then shifted by %.6g, so that margin 0 is probability one half."
                    + " ",
                shift))
        + (labels().length > 0
            ? ""
            : Words.format(
                "A row is predicted positive from a probability of %.3g. ", cutProbability()))
        + "To fit this model again, set "
        + (loss().hasKernel() ? "" : "loss=" + Words.of(loss()) + ", ")
        + "regParam="
        + outcome.model().regParam()
        + (new FitParams(params).path().crossValidates()
            ? (loss().hasKernel() ? ", bandwidth=" + bandwidth() : "")
                + ", elasticNetParam="
                + elasticNetParam()
            : "")
        + " and classWeight="
        + classWeight()
        + (shift == 0
            ? "."
            : "; that fit is not shifted, so threshold="
                + (threshold() - shift)
                + " gives the same predictions.");
  }

  public List<String> warnings() {
    return warnings(Integer::toString);
  }

  /** With these names for three or more classes. */
  public List<String> warnings(IntFunction<String> classNames) {
    List<String> small = smallClasses().stream().map(classNames::apply).toList();
    List<String> empty =
        sites().stream().filter(site -> site.rows() == 0).map(SiteMap.Site::name).toList();
    return Stream.concat(
            Stream.of(
                    Fit.rules(params).withoutEffect(),
                    Advice.on(outcome, threshold(), featureNames),
                    adviceOnLevels(),
                    adviceOnOutages(),
                    adviceOnThreshold(),
                    small.isEmpty()
                        ? List.<String>of()
                        : List.of(
                            "the class "
                                + Words.list(small)
                                + " has under "
                                + SMALL_CLASS
                                + " rows, so little can be learnt of it; merge it with another, or"
                                + " add rows"),
                    evidence.warnings())
                .flatMap(List::stream),
            Stream.of(
                    "no rows are at "
                        + Words.list(empty)
                        + ", which only relayed; if that is a surprise, check the spelling in"
                        + " edges")
                .limit(empty.isEmpty() || !params.isDefined(params.edges()) ? 0 : 1))
        .toList();
  }

  /** The headline figures, under the names that the summary and the JSON give them. */
  public Map<String, Object> figures() {
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("loss", Words.of(loss()));
    figures.put("regParam", outcome.model().regParam());
    if (loss().hasKernel()) {
      figures.put("bandwidth", bandwidth());
    }
    figures.put("elasticNetParam", elasticNetParam());
    figures.put("objective", outcome.model().objective());
    figures.put("rounds", outcome.rounds());
    figures.put("admmRounds", outcome.ledger().admmRounds());
    figures.put("converged", outcome.model().converged());
    figures.put("provedGap", outcome.fit().provedGap());
    figures.put("aggregation", Words.of(aggregation));
    figures.put("bytesSent", outcome.bytesSent());
    figures.put("bytesSummed", outcome.ledger().bytesSummed());
    figures.put("largestMessage", outcome.largestMessage());
    figures.put("messagesLost", messagesLost());
    figures.put("edgeTraffic", traffic());
    figures.put(
        "history",
        history().stream()
            .map(
                round -> {
                  Map<String, @Nullable Object> entry = new LinkedHashMap<>();
                  entry.put("round", round.round());
                  entry.put("disagreement", round.disagreement());
                  entry.put("bytes", round.bytes());
                  entry.put(
                      "objective", Double.isNaN(round.objective()) ? null : round.objective());
                  return entry;
                })
            .toList());
    figures.put("classWeight", classWeight());
    figures.put("interceptShift", interceptShift());
    if (labels().length == 0) {
      figures.put("cutProbability", cutProbability());
    }
    if (params.getSiteIntercepts()) {
      figures.put("siteIntercepts", siteIntercepts());
    }
    figures.put("recipe", recipe());
    evidence.addTo(figures, params, featureNames);
    return figures;
  }

  /** The probability from which a row is predicted positive. */
  public double cutProbability() {
    return outcome.calibrations().get(outcome.chosen()).sigmoid().probability(threshold());
  }
}
