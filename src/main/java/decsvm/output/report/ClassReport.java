package decsvm.output.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.core.problem.Coefficients;
import decsvm.core.selection.Outcome;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.ml.Hyperplane;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fit of three or more classes, as a short table, as JSON and as a page.
 *
 * @param heldOut null if there were no test rows
 */
public record ClassReport(FitReport common, @Nullable ClassFigures heldOut) {
  private static final int FEATURES_PRINTED = 4;
  private static final int FEATURES_DRAWN = 30;

  private List<String> classes() {
    return common.preparation().labels().classes();
  }

  private Outcome outcome() {
    return common.fitted().outcome();
  }

  private ClassFigures training() {
    return new ClassFigures(
        classes(),
        outcome().training().rows(),
        outcome().training().confusion(),
        outcome().classLogLosses()[0]);
  }

  private Optional<ClassFigures> crossValidated() {
    return Optional.ofNullable(outcome().crossValidated())
        .map(
            folds ->
                new ClassFigures(
                    classes(), folds.rows(), folds.confusion(), outcome().classLogLosses()[1]));
  }

  private ClassFigures shown() {
    return heldOut != null ? heldOut : crossValidated().orElseGet(this::training);
  }

  private String rowsShown() {
    return heldOut != null ? "held-out" : common.rowsShown();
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
    ObjectNode json =
        common
            .ofAnyModel()
            .put("logLoss", training().logLoss())
            .put("scoreFactor", plane.requireSigmoid().slope());
    json.set("classes", Json.of(classes()));
    ObjectNode intercepts = json.putObject("classIntercepts");
    ObjectNode coefficients = json.putObject("classCoefficients");
    List<List<DeCSVMTrainingSummary.KeptFeature>> kept = kept();
    for (int at = 0; at < kept.size(); at++) {
      intercepts.put(classes().get(at), plane.classIntercepts()[at]);
      ObjectNode own = coefficients.putObject(classes().get(at));
      kept.get(at).forEach(feature -> own.put(feature.name(), feature.coefficient()));
    }
    json.set("training", training().json());
    crossValidated().ifPresent(figures -> json.set("crossValidated", figures.json()));
    return heldOut == null ? json : json.set("test", heldOut.json());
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
    return shown().text(rowsShown() + " ")
        + "\n"
        + table.plain()
        + "\n"
        + new FitText(common).accounts();
  }

  public String html() throws IOException {
    ObjectNode data =
        Json.object()
            .put("label", common.preparation().labels().column())
            .put("rowsShown", rowsShown())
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
    return shown().html(data.set("warnings", Json.of(common.notes())));
  }
}
