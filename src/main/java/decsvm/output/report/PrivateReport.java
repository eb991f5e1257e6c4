package decsvm.output.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.Words;
import decsvm.core.loss.LossKind;
import decsvm.inference.Intervals;
import decsvm.metrics.Quality;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.ml.internal.Evidence;
import decsvm.output.export.Scorecard;
import decsvm.privacy.Budget;
import decsvm.privacy.NoisyFigures;
import decsvm.privacy.PrivateFit;
import decsvm.tables.preparation.Preparation;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A private fit, told as text, as JSON and as a page.
 *
 * @param unit what the guarantee is for: row or person
 * @param spent the epsilon of all the private runs of this site, or NaN where that is not kept
 * @param heldOut null if there were no test rows
 */
public record PrivateReport(
    DeCSVMModel model,
    Preparation preparation,
    IntFunction<String> names,
    PrivateFit.Result result,
    Budget budget,
    String unit,
    String guarantee,
    double spent,
    @Nullable Quality heldOut,
    List<String> warnings) {
  /** The most influential first. */
  private List<DeCSVMTrainingSummary.KeptFeature> kept() {
    double[] beta = result.beta();
    return IntStream.range(1, beta.length)
        .filter(j -> beta[j] != 0)
        .mapToObj(
            j ->
                new DeCSVMTrainingSummary.KeptFeature(
                    j - 1, names.apply(j - 1), beta[j], beta[j] * result.spreads()[j - 1]))
        .sorted(Comparator.comparingDouble(feature -> -Math.abs(feature.standardized())))
        .toList();
  }

  private boolean isLogOdds() {
    return Words.choice(LossKind.class, model.getLoss()) == LossKind.LOGISTIC;
  }

  private String equation() {
    return new Equation(Scorecard.of(preparation, model), preparation.names()).text();
  }

  public ObjectNode json() {
    NoisyFigures figures = result.figures();
    ObjectNode json =
        Json.object()
            .put("rows", figures.units())
            .put("features", preparation.width())
            .put("loss", model.getLoss())
            .put("regParam", result.regParam())
            .put("positive", preparation.labels().word(true))
            .put("negative", preparation.labels().word(false))
            .put("intercept", model.intercept());
    ObjectNode coefficients = json.putObject("coefficients");
    kept().forEach(feature -> coefficients.put(feature.name(), feature.coefficient()));
    json.put("equation", equation());
    if (model.getSiteIntercepts()) {
      json.set("siteIntercepts", Json.of(model.interceptsBySite()));
    }
    if (model.getIntervals()) {
      json.set("intervals", Json.of(Evidence.describe(result.intervals(), names, isLogOdds())));
      json.put("intervalMethod", Words.of(Intervals.Method.PRIVATE));
    }
    json.set("references", Json.of(preparation.references()));
    json.putObject("privacy")
        .put("epsilon", budget.epsilon())
        .put("delta", budget.delta())
        .put("unit", unit)
        .put("totalEpsilon", Json.finite(spent))
        .set("notCovered", Json.of(heldOut == null ? List.of() : List.of("test")));
    if (heldOut != null) {
      json.set("test", Json.of(heldOut));
    }
    json.putObject("noisy")
        .put("auc", figures.auc())
        .put("positiveShare", figures.positiveShare())
        .put("rowsNoise", figures.countNoise());
    return json.set("warnings", Json.of(warnings));
  }

  public String text() {
    TextTable facts =
        new TextTable(
            "positive class",
            preparation.labels().column() + " = " + preparation.labels().phrase(true));
    facts.add(
        unit.equals("row") ? "rows" : "people",
        "about " + result.figures().units() + ", with noise");
    facts.add("predicted positive", QualityText.cut(model.getThreshold(), result.sigmoid()));
    facts.add("training auc", Words.format("about %.2f, with noise", result.figures().auc()));
    if (heldOut != null) {
      QualityText.addTo(facts, "held-out ", heldOut);
    }
    String accounts =
        guarantee
            + (Double.isNaN(spent)
                ? ""
                : Words.format(
                    "In all its private runs, this site's data has now spent epsilon %.3g.%n",
                    spent))
            + (heldOut == null
                ? ""
                : "The held-out figures are exact, and are not covered: they tell of the rows of"
                    + " --test.\n");
    return Stream.of(
            facts.plain(),
            FitText.features(kept(), model),
            FitText.equation(kept().size(), this::equation),
            FitText.intervals(
                result.intervals(),
                Intervals.Method.PRIVATE,
                preparation.references(),
                names,
                isLogOdds()),
            accounts)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  public String html() throws IOException {
    ObjectNode data =
        json()
            .put("label", preparation.labels().column())
            .put("positive", preparation.labels().phrase(true))
            .put("rowsShown", "training")
            .put("guarantee", guarantee)
            .put("intervalsFrom", Intervals.Method.PRIVATE.inWords);
    data.set("curve", Json.of(result.figures().curve()));
    return Page.render("private", data.set("kept", Json.of(kept())), "model", "forest", "private");
  }
}
