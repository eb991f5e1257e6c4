package decsvm.ml;

import com.fasterxml.jackson.databind.ObjectMapper;
import decsvm.ml.internal.Evidence;
import decsvm.ml.internal.ModelFiles;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/** A model and its summary's main figures as JSON, which is how Python reads them in one call. */
public final class Description {
  /**
   * Spark Connect's server lets a client call only the methods on its own list, and transform is
   * one. So a frame with no column but one of these is answered with that part of the description.
   */
  private static final List<String> REQUESTS = List.of("decsvm:model", "decsvm:summary");

  private Description() {}

  static boolean isRequest(Dataset<?> data) {
    return data.columns().length == 1 && REQUESTS.contains(data.columns()[0]);
  }

  static Dataset<Row> answer(DeCSVMModel model, Dataset<?> request) {
    return request
        .sparkSession()
        .createDataset(List.of(of(model, request.columns()[0])), Encoders.STRING())
        .toDF();
  }

  /** The summary names every feature, so it is built only when asked for. */
  public static String of(DeCSVMModel model, String request) {
    return request.equals(REQUESTS.get(0))
        ? ModelFiles.describe(model.hyperplane())
            .put("hasSummary", model.hasSummary())
            .putPOJO("featureNames", model.featureNames())
            .toString()
        : of(model.summary());
  }

  private static String of(DeCSVMTrainingSummary summary) {
    Map<String, Object> figures = summary.fitted().figures();
    figures.put("numRows", summary.numRows());
    figures.put("totalIterations", summary.totalIterations());
    figures.put("probes", summary.probes());
    figures.put("tau", summary.tau());
    figures.put("selectedIndex", summary.selectedIndex());
    figures.put("warnings", summary.warnings());
    figures.put("edges", summary.edges());
    figures.put("objectiveHistory", summary.objectiveHistory());
    figures.put("disagreementHistory", summary.disagreementHistory());
    figures.put("featureNames", summary.featureNames());
    figures.put(
        "keptFeatures",
        summary.keptFeatures().stream()
            .map(
                kept -> List.of(kept.index(), kept.name(), kept.coefficient(), kept.standardized()))
            .toList());
    figures.put(
        "path",
        summary.path().stream()
            .map(
                point ->
                    List.of(
                        point.regParam(),
                        point.featuresKept(),
                        point.objective(),
                        point.converged(),
                        point.score(),
                        point.standardError(),
                        point.heldOutAccuracy()))
            .toList());
    if (summary.fitted().outcome().problem().loss().scores() == 1) {
      figures.put("trainingFigures", Evidence.describe(summary.trainingFigures()));
      summary
          .crossValidatedFigures()
          .ifPresent(folds -> figures.put("crossValidatedFigures", Evidence.describe(folds)));
    }
    figures.put("accuracy", summary.fitted().outcome().training().accuracy());
    return new ObjectMapper().valueToTree(figures).toString();
  }
}
