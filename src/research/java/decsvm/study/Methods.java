package decsvm.study;

import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.penalty.ElasticNet;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.PathSettings;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The methods of a study, by the names in its tables. */
public final class Methods {
  /** The estimator's defaults at a given regParam. */
  public static final Settings DEFAULTS = new FitParams(new DeCSVM().setRegParam(0)).settings();

  /** The paper's communication budget. */
  static final int ROUNDS = 100;

  static final String POOLED = "Pooled";
  static final String LOCAL = "Local";
  static final String AVERAGE = "Average";
  static final String SUBGRADIENT = "D-subGD";
  static final String ALGORITHM_1 = "Algorithm 1";
  static final String DEFAULT = "Default";
  static final String RELAXED = "Relaxed";
  static final String THRESHOLDED = ", thresholded";

  private Methods() {}

  /** The estimator's defaults, but for the penalty. */
  public static Settings defaults(Penalty penalty, double elasticNetParam) {
    return new Settings(
        Methods.DEFAULTS.loss(),
        new Settings.Shrinkage(penalty, elasticNetParam, null, true, false),
        Methods.DEFAULTS.method(),
        Methods.DEFAULTS.stop());
  }

  /** The setting that the manual recommends for estimating coefficients, with BIC. */
  static List<double[]> relaxed(Sites sites) {

    return model(
        sites.fit(
            Methods.DEFAULTS
                .with(new Settings.DataTerm(LossKind.HINGE, Kernel.GAUSSIAN, null, true, false))
                .with(new Settings.Shrinkage(Penalty.L1, 0.65, null, true, true)),
            path(PathSettings.Selection.BIC, Integer.MAX_VALUE)));
  }

  /** As published: a local start, tau 1, no standardization, and every round run. */
  static Settings algorithm1(Kernel kernel, int rounds) {
    return new Settings(
        new Settings.DataTerm(LossKind.HINGE, kernel, null, true, false),
        new Settings.Shrinkage(Penalty.L1, 1, null, false, false),
        new Settings.Method(
            Settings.Solver.LINEARIZED, Settings.Preconditioner.NONE, 1.0, Settings.Init.LOCAL),
        new Settings.Stop(rounds, 0));
  }

  static PathSettings path(PathSettings.Selection selection, int roundBudget) {
    return Paths.of(selection, null, null, null, PathSettings.Score.LOGLOSS, roundBudget);
  }

  /** The whole path within the budget. */
  static Outcome fitDefault(Sites sites, double elasticNetParam, PathSettings.Selection selection) {
    Settings.DataTerm loss =
        new Settings.DataTerm(
            LossKind.HINGE,
            Methods.DEFAULTS.loss().kernel(),
            null,
            true,
            selection == PathSettings.Selection.CV);
    return sites.fit(defaults(Penalty.L1, elasticNetParam).with(loss), path(selection, ROUNDS));
  }

  /** The budget is for each value, as if all shared their supersteps: none starts from another. */
  static Outcome fitAlgorithm1(Sites sites, Kernel kernel) {
    return sites.fit(
        algorithm1(kernel, ROUNDS), path(PathSettings.Selection.BIC, Integer.MAX_VALUE));
  }

  /** The paper's five methods and the default solver, each one's estimates. */
  static Map<String, List<double[]>> compare(Sites sites) {
    Map<String, List<double[]>> estimates = new LinkedHashMap<>();
    Competitors.Tuned pooled = Competitors.pooled(sites.pooled());
    List<double[]> local = Competitors.local(sites);
    estimates.put(POOLED, List.of(pooled.beta()));
    estimates.put(LOCAL, local);
    estimates.put(AVERAGE, Competitors.average(sites.network(), local, ROUNDS));
    estimates.put(SUBGRADIENT, Competitors.subgradient(sites, local, pooled.lambda(), ROUNDS));
    Outcome published = fitAlgorithm1(sites, Kernel.EPANECHNIKOV);
    estimates.put(ALGORITHM_1, ownEstimates(published));
    estimates.put(ALGORITHM_1 + THRESHOLDED, thresholded(ownEstimates(published), published));
    Outcome ours = fitDefault(sites, 1, PathSettings.Selection.BIC);
    estimates.put(DEFAULT, model(ours));
    estimates.put(DEFAULT + THRESHOLDED, thresholded(model(ours), ours));
    estimates.put(DEFAULT + ", nodes' own", ownEstimates(ours));
    return estimates;
  }

  public static List<double[]> model(Outcome outcome) {
    double[] beta = dense(outcome.model().coefficients(), outcome);
    beta[0] += outcome.calibrations().get(outcome.chosen()).shift();
    return List.of(beta);
  }

  private static List<double[]> ownEstimates(Outcome outcome) {
    return outcome.nodes().stream().map(node -> dense(node.estimate(), outcome)).toList();
  }

  static double[] dense(Coefficients coefficients, Outcome outcome) {
    return coefficients.on(IntStream.range(0, outcome.scaling().features()).toArray());
  }

  /** Theorem 4's last soft threshold, at lambda. The studies' features have a spread of about 1. */
  static List<double[]> thresholded(List<double[]> estimates, Outcome outcome) {
    return estimates.stream()
        .map(
            beta ->
                IntStream.range(0, beta.length)
                    .mapToDouble(
                        j ->
                            j == 0
                                ? beta[0]
                                : ElasticNet.softThreshold(beta[j], outcome.model().regParam()))
                    .toArray())
        .toList();
  }
}
