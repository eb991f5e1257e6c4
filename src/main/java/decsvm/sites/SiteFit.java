package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.admm.Node;
import decsvm.core.graph.Network;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Folds;
import decsvm.core.selection.HyperparameterSearch;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.PathSettings;
import decsvm.core.selection.Progress;
import decsvm.core.selection.Training;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Population;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Precision;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Update;
import decsvm.inference.FeatureLayout;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.Evidence;
import decsvm.ml.internal.FitParams;
import decsvm.ml.internal.Fitted;
import decsvm.ml.internal.SiteMap;
import decsvm.plan.ExactFit;
import decsvm.plan.Plan;
import decsvm.spark.Scope;
import decsvm.tables.preparation.Preparation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** A whole fit at one site, once the sites have agreed on their features. */
public final class SiteFit {
  /** A larger Hessian would cost more mail than the steps that it saves: this one is 0.5 MB. */
  private static final int MOST_FEATURES_IN_A_STEP = 500;

  private final Agreement agreement;
  private final DeCSVM params;
  private final Network graph;
  private final Consumer<Progress> progress;
  private final Consumer<String> notes;
  private final Settings settings;
  private final PathSettings path;
  private double provedGap = Double.NaN;

  /** Throws, before any further sum, whatever the fit would refuse. */
  public SiteFit(
      Agreement agreement, DeCSVM params, Consumer<Progress> progress, Consumer<String> notes) {
    this.agreement = agreement;
    this.params = params;
    this.graph = agreement.secureSum().post().graph();
    this.progress = progress;
    this.notes = notes;
    Settings asked =
        Agreement.ofAll(
            () ->
                new FitParams(params)
                    .settings(
                        agreement.preparation().names(),
                        agreement.preparation().width(),
                        graph.size(),
                        0,
                        agreement.preparation().labels().numbered().orElse(null)));
    this.settings =
        asked.with(
            new Settings.Stop(
                Math.min(asked.stop().maxIter(), agreement.allowance().mostExactGradients()),
                asked.stop().tol()));
    this.path = withLargeFolds(new FitParams(params).path());
    if (settings.classes() == null) {
      Agreement.ofAll(() -> problem(settings, agreement.census(), null));
    }
  }

  private PathSettings withLargeFolds(PathSettings asked) {
    long most = agreement.crowd().mostFolds();
    if (!asked.crossValidates() || asked.folds() <= most) {
      return asked;
    }
    String why =
        agreement.crowd().people()
            + " people at the other sites are too few for "
            + asked.folds()
            + " folds";
    if (agreement.waivers().smallFolds()) {
      notes.accept(why + "; a fold of a few people may give their rows away");
      return asked;
    }
    notes.accept(
        why
            + ", so "
            + (most < 2 ? "bic chooses regParam" : "there are " + most)
            + ". Every site would have to give --num-folds on its own command line to pass this"
            + " limit");
    return most < 2
        ? asked.with(PathSettings.Selection.BIC, null)
        : asked.with(asked.selection(), (int) most);
  }

  /** Of all sites' mail. */
  public long bytesSent() {
    return agreement.door().account().bytes();
  }

  /** The share of its objective by which the model may be above the minimum; NaN under ADMM. */
  public double provedGap() {
    return provedGap;
  }

  private Precision precision(int mostMatrixFeatures) {
    double rowsOfOne = (double) agreement.census().rows() / agreement.census().people().all();
    return new Precision(
        rowsOfOne * Noise.ROWS * agreement.crowd().noiseFactor(),
        rowsOfOne * Noise.COUNTS,
        Math.min(mostMatrixFeatures, agreement.crowd().mostMatrixFeatures()));
  }

  private Problem problem(Settings objective, Population census, @Nullable Double regParam) {
    return new Problem(
        objective,
        census,
        graph,
        Objects.requireNonNullElse(regParam, 0.0),
        precision(params.getIntervals() ? Integer.MAX_VALUE : MOST_FEATURES_IN_A_STEP));
  }

  public Fitted run() {
    Preparation preparation = agreement.preparation();
    JavaRDD<Arrival> encoded = agreement.survey().encode(preparation);
    try (Scope scope = new Scope(encoded.context(), params.uid())) {
      SiteRows rows =
          SiteRows.of(
              scope,
              encoded,
              preparation.width(),
              new Folds(path.folds(), params.getSeed()),
              agreement.secureSum());
      SiteTrips trips = new SiteTrips(agreement, rows, encoded);
      return settings.method().solver() == Settings.Solver.TOTALS ? byPlan(trips) : byAdmm(trips);
    }
  }

  /** More classes take one more trip, for their sums. */
  private Population census(SiteTrips trips) {
    return agreement
        .census()
        .withSumsOf(settings.classes(), new Sums(trips.engine(), new Ledger()));
  }

  private Plan plan(SiteTrips trips, Settings objective, PathSettings values, Runnable alongside) {
    return new Plan(
        trips,
        census(trips),
        census -> problem(objective, census, values.regParam()),
        values,
        new Plan.Wanted(
            params.getIntervals(),
            new FitParams(params).validatesBySite() ? graph.size() : 0,
            new FeatureLayout(
                agreement.preparation().names(),
                agreement.preparation().levels(),
                agreement.preparation().curves())),
        alongside,
        progress);
  }

  private Fitted byPlan(SiteTrips trips) {
    Plan plan =
        plan(
            trips,
            HyperparameterSearch.first(settings, new FitParams(params).path()),
            path,
            agreement::shareWarnings);
    ExactFit fit = plan.fit(params.getThreshold());
    provedGap = fit.provedGap();
    if (!fit.result().converged()) {
      notes.accept(
          Words.format(
              "the fit ended after %s%s. Its objective is proved to be within %.2g%% of the"
                  + " minimum",
              Words.count(Math.max(1, settings.stop().maxIter()), "exact gradient"),
              settings.stop().maxIter() < params.getMaxIter()
                  ? ", which is the sites' limit unless each gives --max-iter on its own command"
                      + " line"
                  : "",
              100 * provedGap));
    }
    Scoring scoring =
        fit.choice().scoring(Update.NO_PARENT, fit.result().solution(), params.getThreshold());
    return fitted(
        trips,
        fit.choice()
            .outcome(
                path.selection(),
                fit.result(),
                fit.scores(),
                trips.engine().reports(Update.NO_PARENT, scoring),
                plan.ledger(),
                params.getThreshold()),
        evidence(plan));
  }

  /** ADMM asks for whatever it needs. Intervals and validation then follow a plan of their own. */
  private Fitted byAdmm(SiteTrips trips) {
    agreement.shareWarnings();
    Population census =
        path.crossValidates() && settings.classes() != null
            ? Plan.evenlyDealt(agreement.census(), path.folds())
            : path.crossValidates()
                ? Plan.dealt(trips, problem(settings, agreement.census(), null), path.folds())
                : agreement.census();
    Engine engine = new SiteEngine(agreement, trips.rows(), census, Door.NOBODY);
    Training training =
        new Training(
            settings,
            path,
            graph,
            agreement.preparation().width(),
            precision(
                settings.method().preconditioner() == Settings.Preconditioner.GRAM
                    ? Integer.MAX_VALUE
                    : 0));
    Outcome outcome = training.run(engine, params.getThreshold(), progress);
    if (!params.getIntervals() && !new FitParams(params).validatesBySite()) {
      return fitted(trips, outcome, Evidence.NONE);
    }
    Settings chosen = outcome.problem().settings();
    Plan plan =
        plan(
            trips,
            chosen.with(
                new Settings.Method(
                    Settings.Solver.TOTALS,
                    Settings.Preconditioner.AUTO,
                    null,
                    Settings.Init.ZERO)),
            new FitParams(new DeCSVM().setRegParam(outcome.model().regParam())).path(),
            () -> {});
    plan.finish();
    outcome
        .nodes()
        .forEach(
            node ->
                Arrays.setAll(
                    node.traffic().bytes(),
                    at -> agreement.door().account().of(node.node()).bytes()[at]));
    return fitted(trips, outcome, evidence(plan));
  }

  private Evidence evidence(Plan plan) {
    return new Evidence(plan.intervals(), Map.of(), plan.intervals().notes())
        .validated(
            new FitParams(params).validatesBySite() ? graph.names() : List.of(),
            name ->
                Optional.ofNullable(plan.figures().get(graph.names().indexOf(name)))
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                "the other sites have too few rows of one class")));
  }

  private Fitted fitted(SiteTrips trips, Outcome outcome, Evidence evidence) {
    Node own = trips.rows().node();
    SiteMap map =
        new SiteMap(
            graph,
            IntStream.range(0, graph.size()).map(site -> 1).toArray(),
            site -> site == own.id() ? own.rows().intake().rows() : SiteMap.UNTOLD);
    return new Fitted(
        params, outcome, Aggregation.EDGES, map, agreement.preparation().names(), evidence);
  }
}
