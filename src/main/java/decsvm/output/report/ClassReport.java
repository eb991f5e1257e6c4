package decsvm.output.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.core.problem.Coefficients;
import decsvm.core.selection.Outcome;
import decsvm.metrics.Quality;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.ml.Hyperplane;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A fit of three or more classes, as a short table, as JSON and as a page. */
record ClassReport(FitReport common) {
  private static final int FEATURES_PRINTED = 4;
  private static final int FEATURES_DRAWN = 30;

  private List<String> classes() {
    return common.preparation().labels().classes();
  }

  private Outcome outcome() {
    return common.fitted().outcome();
  }

  private ClassFigures figures(Quality quality) {
    return new ClassFigures(classes(), quality);
  }

  /** By class, the largest for a standard deviation first. */
  private List<List<DeCSVMTrainingSummary.KeptFeature>> kept() {
    Coefficients all = outcome().model().coefficients();
    int count = classes().size();
    List<List<DeCSVMTrainingSummary.KeptFeature>> byClass =
        Stream.<List<DeCSVMTrainingSummary.KeptFeature>>generate(ArrayList::new)
            .limit(count)
            .toList();
    for (int at = 0; at < all.features().length; at++) {
      int index = all.features()[at];
      double value = all.values()[at + 1];
      byClass
          .get(index % count)
          .add(
              new DeCSVMTrainingSummary.KeptFeature(
                  index / count,
                  common.fitted().featureNames().apply(index / count),
                  value,
                  outcome().scaling().standardized(count + index, value)));
    }
    byClass.forEach(
        own -> own.sort(Comparator.comparingDouble(feature -> -Math.abs(feature.standardized()))));
    return byClass;
  }

  public ObjectNode json() {
    Hyperplane plane = common.fitted().model().hyperplane();
    double factor = outcome().calibrations().get(outcome().chosen()).sigmoid().slope();
    ObjectNode json =
        common
            .ofAnyModel()
            .put("logLoss", outcome().training().logLoss())
            .put("scoreFactor", factor);
    json.set("classes", Json.of(classes()));
    ObjectNode intercepts = json.putObject("classIntercepts");
    ObjectNode coefficients = json.putObject("classCoefficients");
    List<List<DeCSVMTrainingSummary.KeptFeature>> kept = kept();
    for (int at = 0; at < kept.size(); at++) {
      intercepts.put(classes().get(at), plane.classIntercepts()[at] / factor);
      ObjectNode own = coefficients.putObject(classes().get(at));
      kept.get(at).forEach(feature -> own.put(feature.name(), feature.coefficient()));
    }
    common.qualities().forEach((rows, quality) -> json.set(rows, figures(quality).json()));
    return json;
  }

  public String text() {
    TextTable table = new TextTable("class", "features", "those that speak most for it");
    List<List<DeCSVMTrainingSummary.KeptFeature>> kept = kept();
    for (int at = 0; at < kept.size(); at++) {
      table.add(
          classes().get(at),
          kept.get(at).size(),
          kept.get(at).stream()
              .limit(FEATURES_PRINTED)
              .map(feature -> (feature.coefficient() > 0 ? "high " : "low ") + feature.name())
              .collect(Collectors.joining(", ")));
    }
    return figures(common.shown()).text(common.rowsShown() + " ")
        + "\n"
        + table.plain()
        + "\n"
        + new FitText(common).accounts();
  }

  public String html() throws IOException {
    ObjectNode data =
        Json.object()
            .put("label", common.preparation().labels().column())
            .put("rowsShown", common.rowsShown())
            .put("recipe", common.fitted().recipe());
    List<DeCSVMTrainingSummary.KeptFeature> drawn =
        common.fitted().keptFeatures().stream().limit(FEATURES_DRAWN).toList();
    data.set(
        "features", Json.of(drawn.stream().map(DeCSVMTrainingSummary.KeptFeature::name).toList()));
    data.set(
        "effects",
        Json.of(
            kept().stream()
                .map(
                    own ->
                        drawn.stream()
                            .map(
                                feature ->
                                    own.stream()
                                        .filter(each -> each.index() == feature.index())
                                        .mapToDouble(
                                            DeCSVMTrainingSummary.KeptFeature::standardized)
                                        .sum())
                            .toList())
                .toList()));
    return figures(common.shown()).html(data.set("warnings", Json.of(common.notes())));
  }
}
