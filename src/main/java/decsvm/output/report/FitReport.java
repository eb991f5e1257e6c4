package decsvm.output.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.Words;
import decsvm.core.problem.Curve;
import decsvm.core.selection.Outcome;
import decsvm.metrics.Quality;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.Fit;
import decsvm.ml.internal.FitParams;
import decsvm.ml.internal.Fitted;
import decsvm.ml.internal.SiteMap;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Rules;
import decsvm.options.Type;
import decsvm.output.export.Scorecard;
import decsvm.tables.preparation.PatientTable;
import decsvm.tables.preparation.Preparation;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.ml.param.Param;
import org.jspecify.annotations.Nullable;

/**
 * One fit, told three ways: as a short table, as JSON and as a page.
 *
 * @param heldOut null if there were no test rows
 * @param dataNotes what reading and checking the data had to say
 * @param notes those, and all other warnings
 */
public record FitReport(
    Fitted fitted,
    Preparation preparation,
    List<List<String>> flow,
    List<PatientTable> patients,
    @Nullable Quality heldOut,
    double fitSeconds,
    List<String> dataNotes,
    List<String> notes) {

  private static final int PATHS_DRAWN = 40;
  private static final int MOST_IN_EQUATION = 2000;

  private Outcome outcome() {
    return fitted.outcome();
  }

  String choice() {
    return fitted.params().isSet(fitted.params().regParam()) ? "given" : "chosen by " + selection();
  }

  /** Too few rows to cross-validate leave the choice to BIC. */
  private String selection() {
    return new FitParams(fitted.params()).path().crossValidates()
            && outcome().crossValidated() == null
        ? "bic"
        : fitted.params().getSelection();
  }

  /** Training figures flatter, so they are shown only if there are no others. */
  Quality shown() {
    return heldOut != null
        ? heldOut
        : Objects.requireNonNullElse(outcome().crossValidated(), outcome().training());
  }

  String rowsShown() {
    return heldOut != null
        ? "held-out"
        : outcome().crossValidated() != null ? "cross-validated" : "training";
  }

  /** A sigmoid or an intercept that was fitted to some rows is ideal on those by construction. */
  boolean showsCalibration() {
    return heldOut != null;
  }

  String equation() {
    return new Equation(Scorecard.of(preparation, fitted.model()), fitted.featureNames()).text();
  }

  /** What a model of any number of classes has. */
  ObjectNode ofAnyModel() {
    ObjectNode json =
        Json.object()
            .put("rows", outcome().training().rows())
            .put("features", fitted.features())
            .put("nodes", fitted.map().graph().size())
            .put("edges", fitted.map().graph().edgeCount());
    fitted.figures().forEach((name, figure) -> json.set(name, Json.of(figure)));
    json.put("fitSeconds", Json.finite(fitSeconds))
        .put("accuracy", Json.finite(outcome().training().accuracy()))
        .set("limits", Json.of(preparation.limits()));
    ArrayNode path = json.putArray("path");
    outcome()
        .path()
        .forEach(
            point ->
                path.addObject()
                    .put("regParam", point.regParam())
                    .put("featuresKept", point.featuresKept())
                    .put("objective", point.objective())
                    .put("score", Json.finite(point.score()))
                    .put("standardError", point.standardError()));
    return json.set("warnings", Json.of(notes));
  }

  /** By their keys in the JSON. */
  Map<String, Quality> qualities() {
    Map<String, Quality> all = new LinkedHashMap<>(Map.of("training", outcome().training()));
    Optional.ofNullable(outcome().crossValidated())
        .ifPresent(quality -> all.put("crossValidated", quality));
    Optional.ofNullable(heldOut).ifPresent(quality -> all.put("test", quality));
    return all;
  }

  private boolean hasMoreClasses() {
    return outcome().problem().loss().scores() > 1;
  }

  public String text() {
    return hasMoreClasses() ? new ClassReport(this).text() : new FitText(this).text();
  }

  public ObjectNode json() {
    if (hasMoreClasses()) {
      return new ClassReport(this).json();
    }
    ObjectNode json =
        ofAnyModel()
            .put("positive", preparation.labels().word(true))
            .put("negative", preparation.labels().word(false))
            .put("intercept", fitted.model().intercept());
    ObjectNode coefficients = json.putObject("coefficients");
    fitted
        .keptFeatures()
        .forEach(feature -> coefficients.put(feature.name(), feature.coefficient()));
    Sigmoid sigmoid = fitted.model().hyperplane().requireSigmoid();
    json.put("sigmoidSlope", sigmoid.slope())
        .put("sigmoidOffset", sigmoid.offset())
        .put("equation", fitted.keptFeatures().size() > MOST_IN_EQUATION ? null : equation());

    qualities().forEach((rows, quality) -> json.set(rows, Json.of(quality)));
    return json.put(
            "group",
            fitted.params().isSet(fitted.params().groupCol())
                ? fitted.params().getGroupCol()
                : null)
        .set("references", Json.of(preparation.references()));
  }

  public String html() throws IOException {
    if (hasMoreClasses()) {
      return new ClassReport(this).html();
    }
    ObjectNode data =
        json()
            .put("label", preparation.labels().column())
            .put("choice", choice())
            .put("selection", selection())
            .put("positive", preparation.labels().phrase(true))
            .put("negative", preparation.labels().phrase(false))
            .put("scoring", fitted.params().getScoring())
            .put("rowsShown", rowsShown());
    data.put("showsCalibration", showsCalibration())
        .set("metrics", EvaluationReport.charted(shown()));
    data.set("flow", Json.of(flow));
    data.set("patients", Json.of(patients));
    data.set("curves", curves());
    data.put("intervalsFrom", fitted.evidence().intervals().method().inWords);
    data.set("dataNotes", Json.of(dataNotes));
    data.set("objectiveHistory", Json.of(outcome().fit().history().objective()));
    data.set("outages", Json.of(new FitParams(fitted.params()).outages()));
    data.set("kept", Json.of(fitted.keptFeatures()));
    data.set("paths", coefficientPaths());
    ArrayNode sites = data.putArray("sites");
    fitted
        .sites()
        .forEach(
            site ->
                sites
                    .addObject()
                    .put("name", site.name())
                    .put("rows", site.rows() == SiteMap.UNTOLD ? null : (Long) site.rows())
                    .put("accuracy", Json.finite(site.accuracy()))
                    .put("positiveShare", Json.finite(site.positiveShare())));
    return Page.render(
        "report",
        data.set("settings", settings()),
        "model",
        "quality",
        "forest",
        "report",
        "evidence");
  }

  /** For each column that bends, its part of the margin against that at its mean. */
  private JsonNode curves() {
    ArrayNode curves = Json.object().arrayNode();
    double[] all =
        preparation.curves().isEmpty() ? new double[0] : fitted.model().coefficients().toArray();
    for (Curve curve : preparation.curves()) {
      DoubleUnaryOperator part =
          x ->
              all[curve.first()] * x
                  + IntStream.range(0, curve.knots().length)
                      .mapToDouble(
                          knot ->
                              all[curve.lesser(knot)] * Math.min(x, curve.knots()[knot])
                                  + all[curve.greater(knot)] * Math.max(x, curve.knots()[knot]))
                      .sum();
      if (fitted.evidence().intervals().bands().containsKey(curve.first())
          || IntStream.range(0, all.length).anyMatch(j -> curve.has(j) && all[j] != 0)) {
        curves
            .addObject()
            .put("name", fitted.featureNames().apply(curve.first()))
            .set(
                "points",
                Json.of(
                    Arrays.stream(curve.places())
                        .mapToObj(
                            x ->
                                new double[] {
                                  x, part.applyAsDouble(x) - part.applyAsDouble(curve.reference())
                                })
                        .toList()));
      }
    }
    return curves;
  }

  /** Of the features that enter first, each one's effect at each value of regParam. */
  private JsonNode coefficientPaths() {
    ArrayNode paths = Json.object().arrayNode();
    outcome().path().stream()
        .flatMapToInt(point -> Arrays.stream(point.coefficients().features()))
        .distinct()
        .limit(PATHS_DRAWN)
        .forEach(
            feature ->
                paths
                    .addObject()
                    .put("name", fitted.featureNames().apply(feature))
                    .set(
                        "values",
                        Json.of(
                            outcome().path().stream()
                                .mapToDouble(
                                    point ->
                                        outcome()
                                            .scaling()
                                            .standardized(
                                                feature,
                                                point.coefficients().on(new int[] {feature})[1]))
                                .toArray())));
    return paths;
  }

  private ObjectNode settings() {
    DeCSVM params = fitted.params();
    ObjectNode settings = Json.object();
    Rules rules = Fit.rules(params);
    for (Option<?> option : Options.in(Place.STAGE, Place.TRAIN)) {
      Param<Object> param = params.getParam(option.key());
      if (params.isDefined(param) && rules.isInForce(option)) {
        Object value = params.getOrDefault(param);
        settings.put(
            param.name(),
            value instanceof double[] values
                ? Words.list(Arrays.stream(values).boxed().toList())
                : String.join(", ", Type.typed(value)));
      }
    }
    settings
        .put("aggregation", Words.of(fitted.aggregation()))
        .put("classWeight", fitted.classWeight())
        .put("elasticNetParam", Double.toString(fitted.elasticNetParam()));
    return params.isSet(params.edges()) ? settings.put("topology", "own graph") : settings;
  }
}
