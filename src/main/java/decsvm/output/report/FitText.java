package decsvm.output.report;

import decsvm.Words;
import decsvm.core.selection.Outcome;
import decsvm.inference.Intervals;
import decsvm.metrics.Interval;
import decsvm.metrics.Quality;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.ml.internal.Evidence;
import decsvm.ml.internal.Fitted;
import decsvm.tables.preparation.Labels;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One fit for a terminal: the result first, and the solver's accounts last. */
record FitText(FitReport report) {
  private static final int FEATURES_LISTED = 30;
  private static final int INTERVALS_LISTED = 60;

  public String text() {
    Fitted fitted = report.fitted();

    return Stream.of(
            result(),
            features(fitted.keptFeatures(), fitted.model()),
            equation(fitted.keptFeatures().size(), report::equation),
            intervals(
                fitted.evidence().intervals().all(),
                fitted.evidence().intervals().method(),
                report.preparation().references(),
                fitted.featureNames(),
                fitted.outcome().problem().loss().givesLogOdds()),
            sites(),
            accounts())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private String result() {
    Labels labels = report.preparation().labels();
    Quality training = report.fitted().outcome().training();
    TextTable facts =
        new TextTable("positive class", labels.column() + " = " + labels.phrase(true));
    QualityText.addTo(facts, report.rowsShown() + " ", report.shown(), report.showsCalibration());
    if (!report.rowsShown().equals("training")) {
      facts.add(
          "training accuracy",
          Words.format("%.4f on %d rows", training.accuracy(), training.rows()));
    }
    facts.add(
        "features kept",
        report.fitted().keptFeatures().size() + " of " + report.fitted().features());
    int capped = report.preparation().limits().size();
    if (capped > 0) {
      facts.add(
          "far values",
          "clipped in " + Words.count(capped, "column") + ", which --json and --report list");
    }
    facts.add(
        "predicted positive",
        QualityText.cut(
            report.fitted().threshold(), report.fitted().model().hyperplane().sigmoid()));
    return facts.plain();
  }

  static String equation(int features, Supplier<String> whole) {
    return features > FEATURES_LISTED
        ? "The whole risk equation is in --json and --report.\n"
        : whole.get();
  }

  static String features(List<DeCSVMTrainingSummary.KeptFeature> kept, DeCSVMModel model) {
    TextTable features = new TextTable("feature", "coefficient", "per std. dev.");
    kept.stream()
        .limit(FEATURES_LISTED)
        .forEach(
            feature ->
                features.add(
                    feature.name(),
                    Words.format("% .5g", feature.coefficient()),
                    Words.format("% .4f", feature.standardized())));
    if (kept.size() > FEATURES_LISTED) {
      features.add("(" + (kept.size() - FEATURES_LISTED) + " more; see --json)", "", "");
    }
    features.add("(intercept)", Words.format("% .5g", model.intercept()), "");
    model
        .interceptsBySite()
        .forEach(
            (site, level) -> features.add("(at " + site + ")", Words.format("% .5g", level), ""));
    return features.plain();
  }

  /** In the columns' order, unless only the surest can be listed. */
  static String intervals(
      List<Interval> all,
      Intervals.Method method,
      Map<String, String> references,
      IntFunction<String> names,
      boolean odds) {
    DoubleUnaryOperator shown = value -> odds ? Math.exp(value) : value;
    TextTable table =
        new TextTable("feature", odds ? "odds ratio" : "estimate", "95% interval", "p");
    Map<String, String> unlisted = new LinkedHashMap<>(references);
    all.stream()
        .sorted(Comparator.comparingDouble(Interval::p))
        .limit(INTERVALS_LISTED)
        .sorted(Comparator.comparingInt(Interval::feature))
        .forEach(
            each -> {
              String name = names.apply(each.feature());
              unlisted.keySet().stream()
                  .filter(column -> name.startsWith(column + "="))
                  .findFirst()
                  .ifPresent(
                      column ->
                          table.add(
                              column + "=" + unlisted.remove(column),
                              (odds ? " 1" : " 0") + " (reference)",
                              "",
                              ""));
              table.add(
                  name,
                  Words.format("% .4g", shown.applyAsDouble(each.estimate())),
                  Words.format(
                      "% .4g to %.4g",
                      shown.applyAsDouble(each.lower()), shown.applyAsDouble(each.upper())),
                  each.p() < 1e-4 ? "<0.0001" : Words.format("%.4f", each.p()));
            });
    if (all.size() > INTERVALS_LISTED) {
      table.add("(" + (all.size() - INTERVALS_LISTED) + " more; see --json)", "", "", "");
    }
    return all.isEmpty()
        ? ""
        : table.plain()
            + (odds
                ? "Each is for one unit of the feature."
                : "Each is the change in the margin for one unit of the feature, and not an odds"
                    + " ratio.")
            + "\nThey come from "
            + method.inWords
            + ".\n";
  }

  private String sites() {
    Evidence evidence = report.fitted().evidence();
    TextTable across =
        new TextTable(
            "across sites", "random-effects mean", "95% interval", "to expect at a new site");
    evidence
        .acrossSites()
        .forEach(
            (name, each) ->
                across.add(
                    Words.kebab(name).replace('-', ' '),
                    QualityText.figure(each.estimate()),
                    QualityText.range(each.lower(), each.upper()),
                    QualityText.range(each.newSiteLower(), each.newSiteUpper())));
    return evidence.sites().isEmpty()
        ? ""
        : QualityText.byPart("site held out", evidence.sites()).plain() + "\n" + across.plain();
  }

  String accounts() {
    Fitted fitted = report.fitted();
    Outcome outcome = fitted.outcome();
    TextTable facts =
        new TextTable(
            "regParam", Words.format("%.4g, %s", outcome.model().regParam(), report.choice()));
    facts.add("objective", Words.format("%.6f", outcome.model().objective()));
    facts.add(
        "network",
        Words.count(fitted.map().graph().size(), "node")
            + ", "
            + Words.count(fitted.map().graph().edgeCount(), "edge"));

    facts.add(
        "traffic",
        Words.bytes(outcome.bytesSent())
            + " along edges, "
            + Words.bytes(outcome.ledger().bytesSummed())
            + " summed by Spark");
    if (fitted.messagesLost() > 0) {
      facts.add("messages lost", fitted.messagesLost());
    }
    facts.add(
        "rounds",
        outcome.rounds()
            + ", "
            + outcome.ledger().admmRounds()
            + " of them ADMM"
            + (outcome.model().converged() ? ", converged" : ", not converged"));
    return facts.plain();
  }
}
