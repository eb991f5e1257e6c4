package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.metrics.Figures;
import decsvm.metrics.Quality;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.ml.Hyperplane;
import decsvm.ml.ModelAccess;
import decsvm.ml.internal.Evidence;
import decsvm.ml.internal.ModelFiles;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.output.export.FittedPipeline;
import decsvm.output.report.Json;
import decsvm.output.report.QualityText;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;

/** Fits a saved model's intercept, and perhaps its slope, to a new site's rows. */
final class Recalibrate implements Command {
  private static final Option<String> OUTPUT =
      Option.flag("output", Type.TEXT, "DIR", null, "where to save the new model");
  private static final Option<Boolean> SLOPE =
      Option.flag("slope", Type.SWITCH, "", false, "fit the slope of the log odds too");

  @Override
  public String usage() {
    return "recalibrate --model DIR --data PATH --output DIR";
  }

  @Override
  public String purpose() {
    return "Fit a saved model's risks to a new site's rows.";
  }

  @Override
  public List<Option<?>> flags() {
    return DataFlags.around(
        Options.MODEL,
        OUTPUT,
        SLOPE,
        Options.GROUP,
        Options.IGNORE,
        Options.JSON,
        Options.OVERWRITE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    arguments.get(Options.DATA);
    Path output = SavedModel.target(OUTPUT, arguments, session);
    SavedModel saved = SavedModel.load(arguments, session);
    saved.requireTwoClassesFor(List.of("recalibrate"));
    if (!saved.pipeline().stages().isEmpty()) {
      throw new BadInputException("recalibrate takes a lone model, and not a pipeline");
    }
    Hyperplane old = saved.model().hyperplane();
    Sigmoid sigmoid = old.requireSigmoid();
    SavedModel.Input input = saved.open(arguments.get(Options.DATA), true, arguments, session);
    int group = saved.group(input, arguments, session);
    // The new model is for one site, and starts from that site's own intercept.
    double level = input.scorer().onlyLevel(input.table());
    Quality before = Scored.of(saved, input, 0, -1, group, session).all();
    Sigmoid fitted = fit(before, sigmoid, arguments.get(SLOPE));

    // The sigmoid stays, so that a margin means the same risk as before.
    DeCSVM params = saved.model().copyValues(new DeCSVM(saved.model().uid()), ParamMap.empty());
    params.clear(params.siteIntercepts());
    params.clear(params.siteSpread());
    SparseVector kept = old.coefficients().toSparse();
    double shift = (fitted.logOdds(sigmoid.offset()) - sigmoid.offset()) / sigmoid.slope();
    new SavedModel(
            FittedPipeline.of(
                ModelAccess.with(
                    ModelFiles.model(
                        params,
                        new Hyperplane(
                            Vectors.sparse(
                                    kept.size(),
                                    kept.indices(),
                                    Dense.scaled(fitted.slope(), kept.values()))
                                .compressed(),
                            fitted.slope() * (old.intercept() + level) + shift,
                            old.negativeLabel(),
                            old.regParam(),
                            sigmoid)),
                    ModelAccess.inputs(saved.model()))),
            saved.preparation())
        .save(output, session.storage());

    Quality after =
        new Quality(
            before.rows(),
            before.confusion(),
            before.ranking(),
            new Sigmoid(fitted.slope() * sigmoid.slope(), fitted.logOdds(sigmoid.offset())),
            before.people());
    Map<String, Figures> figures = new LinkedHashMap<>();
    figures.put("before", Figures.of(before));
    figures.put("after", Figures.of(after));
    ObjectNode json =
        Json.object()
            .put("rows", before.rows())
            .put("slope", fitted.slope())
            .put("intercept", fitted.offset())
            .put("marginShift", shift);
    figures.forEach((when, each) -> json.set(when, Json.of(Evidence.describe(each))));
    session.print(
        arguments.get(Options.JSON)
            ? json.set("warnings", Json.of(session.warnings())) + "\n"
            : QualityText.byPart("", figures).plain()
                + Words.format(
                    "%nThe new log odds are %.4f times the old, plus %.4f; so the new margins are"
                        + " %.4f times the old, plus %.4f. What was fitted to these rows is ideal"
                        + " on them, so judge the new model on others.%n",
                    fitted.slope(), fitted.offset(), fitted.slope(), shift));
  }

  /** A logistic regression of the label on the model's log odds. */
  private static Sigmoid fit(Quality quality, Sigmoid sigmoid, boolean withSlope) {
    Figures figures = Figures.of(quality);
    if (Double.isNaN(figures.calibrationIntercept())) {
      throw new BadInputException("the rows are all of one class, so no intercept fits them");
    }
    if (withSlope && !(figures.calibrationSlope() > 0)) {
      throw new BadInputException(
          "--slope has no usable answer: on these rows the model "
              + (Double.isNaN(figures.calibrationSlope())
                  ? "parts the classes wholly, or gives all one risk"
                  : "ranks no better than chance"));
    }
    double slope = withSlope ? figures.calibrationSlope() : 1;
    // At the best slope, the best intercept is the calibration intercept of the scaled log odds.
    Sigmoid scaled = new Sigmoid(slope * sigmoid.slope(), slope * sigmoid.offset());
    return new Sigmoid(
        slope,
        Figures.of(new Quality(quality.rows(), quality.confusion(), quality.ranking(), scaled))
            .calibrationIntercept());
  }
}
