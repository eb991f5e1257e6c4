package decsvm.output.export;

import decsvm.BadInputException;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.ModelAccess;
import decsvm.tables.preparation.Labels;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.readers.Cells;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.RFormulaModel;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.TrainValidationSplitModel;

/**
 * Our model, and the stages of Spark's before it, if any.
 *
 * @param words for the classes, from an IndexToString after the model; or none
 */
public record FittedPipeline(List<Transformer> stages, DeCSVMModel model, List<String> words) {
  public static FittedPipeline of(Transformer fitted) {
    List<Transformer> all = flat(fitted).toList();
    List<String> words = List.of();
    if (all.size() > 1 && all.get(all.size() - 1) instanceof IndexToString naming) {
      words = naming.isDefined(naming.labels()) ? List.of(naming.getLabels()) : words;
      all = all.subList(0, all.size() - 1);
    }
    Transformer last = all.isEmpty() ? fitted : all.get(all.size() - 1);
    if (!(last instanceof DeCSVMModel model)) {
      throw new BadInputException(
          "the pipeline must end in a DeCSVMModel, and ends in " + last.getClass().getSimpleName());
    }
    List<Transformer> stages = all.subList(0, all.size() - 1);
    if (!stages.isEmpty() && ModelAccess.inputs(model).preparation() != null) {
      throw new BadInputException(
          "a model from the command line prepares rows itself; give it with no stage before it");
    }
    if (!model.interceptsBySite().isEmpty()
        && stages.stream()
            .anyMatch(stage -> columns(stage, "outputCol").contains(model.getNodeCol()))) {
      throw new BadInputException(
          "with siteIntercepts, nodeCol must be a raw column, and a stage makes "
              + Cells.quote(model.getNodeCol()));
    }
    return new FittedPipeline(stages, model, words);
  }

  private static Stream<Transformer> flat(Transformer stage) {
    if (stage instanceof CrossValidatorModel tuned) {
      return flat(tuned.bestModel());
    }
    if (stage instanceof TrainValidationSplitModel tuned) {
      return flat(tuned.bestModel());
    }
    return stage instanceof PipelineModel pipeline
        ? Arrays.stream(pipeline.stages()).flatMap(FittedPipeline::flat)
        : Stream.of(stage);
  }

  /** What a param such as inputCol names, or else its plural does. */
  public static List<String> columns(Transformer stage, String param) {
    if (stage.hasParam(param + "s") && stage.isSet(stage.getParam(param + "s"))) {
      return List.of((String[]) stage.getOrDefault(stage.getParam(param + "s")));
    }
    return stage.hasParam(param) && stage.isDefined(stage.getParam(param))
        ? List.of((String) stage.getOrDefault(stage.getParam(param)))
        : List.of();
  }

  /** The command line's own, or else one that takes the stages' vectors. */
  public Preparation preparation() {
    Preparation own = ModelAccess.inputs(model).preparation();
    if (own != null) {
      return own;
    }
    Set<String> known = new LinkedHashSet<>(ModelAccess.inputs(model).columnTypes().keySet());
    stages.forEach(stage -> columns(stage, "outputCol").forEach(known::remove));
    Labels labels = labels();
    known.add(labels.column());
    return Preparation.ofVectors(model.numFeatures(), List.copyOf(known), labels);
  }

  /** In their own words, if a StringIndexer or an RFormula numbered them. */
  private Labels labels() {
    int classes = model.numClasses();
    String column = model.getLabelCol();
    List<String> known = words;
    for (Transformer outer : stages) {
      if (outer instanceof RFormulaModel formula
          && formula.getLabelCol().equals(model.getLabelCol())) {
        column = formula.resolvedFormula().label();
      }
      for (Transformer stage :
          flat(outer instanceof RFormulaModel formula ? formula.pipelineModel() : outer).toList()) {
        int at = columns(stage, "outputCol").indexOf(model.getLabelCol());
        if (at >= 0 && stage instanceof StringIndexerModel indexer) {
          column = columns(stage, "inputCol").get(at);
          known = List.of(indexer.labelsArray()[at]);
        }
      }
    }
    if (known.size() >= classes) {
      return classes > 2
          ? Labels.ofClasses(column, List.copyOf(known.subList(0, classes)))
          : new Labels(column, List.of(known.get(1)), List.of(known.get(0)), false);
    }
    return classes > 2
        ? Labels.ofClasses(column, IntStream.range(0, classes).mapToObj(Integer::toString).toList())
        : new Labels(column, List.of("1"), List.of("0", "-1"), false);
  }

  /** For a reader, also where a stage has dropped them, as scalers do. */
  public IntFunction<String> featureNames() {
    if (!model.featureNames().isEmpty()) {
      return model.featureNames()::get;
    }
    try {
      List<Slot> slots = Folding.of(stages, model);
      return index ->
          slots.get(index).name()
              + (slots.get(index).slope() == 1 && slots.get(index).offset() == 0
                  ? ""
                  : " (scaled)");
    } catch (BadInputException unfoldable) {
      return index -> "feature " + index;
    }
  }

  /** With the stages folded in. */
  public Scorecard scorecard() {
    Scorecard card = Scorecard.of(preparation(), model);
    return stages.isEmpty() ? card : card.with(Folding.of(stages, model)::get);
  }
}
