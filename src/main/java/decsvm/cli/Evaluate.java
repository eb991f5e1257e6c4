package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.Words;
import decsvm.metrics.Quality;
import decsvm.ml.internal.Evidence;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.output.report.ClassFigures;
import decsvm.output.report.EvaluationReport;
import decsvm.output.report.Json;
import decsvm.output.report.QualityText;
import decsvm.output.report.TextTable;
import decsvm.tables.preparation.Labels;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/** Scores a saved model on labelled rows. */
final class Evaluate implements Command {
  private static final Option<String> BY =
      Option.flag(
          "by", Type.TEXT, "COL", null, "give the figures for each value of this column too");

  private static final Option<String> AGAINST =
      Option.flag(
          "against",
          Type.TEXT,
          "COL",
          null,
          "compare the model's AUC with that of the score in this column");

  @Override
  public String usage() {
    return "evaluate --model DIR --data PATH";
  }

  @Override
  public String purpose() {
    return "Score a saved model on labelled rows.";
  }

  @Override
  public List<Option<?>> flags() {
    return DataFlags.around(
        Options.MODEL,
        BY,
        AGAINST,
        Options.GROUP,
        Options.IGNORE,
        SavedModel.RISK,
        Options.JSON,
        Options.REPORT,
        Options.OVERWRITE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    arguments.get(Options.DATA);
    Path page =
        arguments.has(Options.REPORT) ? session.outputs(arguments).file(Options.REPORT) : null;
    SavedModel saved = SavedModel.load(arguments, session);
    saved.requireTwoClassesFor(arguments, BY, AGAINST, Options.GROUP, SavedModel.RISK);
    SavedModel.Input input = saved.open(arguments.get(Options.DATA), true, arguments, session);
    if (saved.model().numClasses() > 2) {
      ClassFigures figures =
          new ClassFigures(
              saved.preparation().labels().classes(),
              Scored.of(saved, input, 0, -1, -1, session).all());
      if (page != null) {
        session.write(
            page,
            figures.html(
                Json.object()
                    .put("label", saved.preparation().labels().column())
                    .put("rowsShown", "validation")
                    .set("warnings", Json.of(session.warnings()))));
      }
      session.print(
          arguments.get(Options.JSON)
              ? figures.json().set("warnings", Json.of(session.warnings())) + "\n"
              : figures.text(""));
      return;
    }
    int group = saved.group(input, arguments, session);
    Scored scored =
        Scored.of(
            saved,
            input,
            saved.threshold(arguments),
            arguments.find(BY).map(name -> input.table().header().require(name, "--by")).orElse(-1),
            group,
            session);
    Optional<Comparison> against =
        arguments.find(AGAINST).map(name -> Comparison.of(saved, input, name, group, session));
    Quality metrics = scored.all();
    if (metrics.neverPredicts(true) || metrics.neverPredicts(false)) {
      session.warn(
          "the model never predicts "
              + saved.preparation().labels().phrase(metrics.neverPredicts(true))
              + " on these rows; "
              + (saved.model().coefficients().numNonzeros() == 0
                  ? "it keeps no feature, so train it again with --class-weight balanced or no"
                      + " --reg-param"
                  : "rank rows by their probability, or choose a --risk"));
    }
    Labels labels = saved.preparation().labels();
    ObjectNode json = Json.of(metrics).put("positive", labels.word(true));
    if (arguments.has(BY)) {
      json.set(
          "by",
          Json.of(
              scored.subgroups().entrySet().stream()
                  .map(part -> Evidence.describe("value", part.getKey(), part.getValue()))
                  .toList()));
    }
    against.ifPresent(comparison -> json.set("against", comparison.json()));
    json.set("warnings", Json.of(session.warnings()));
    if (page != null) {
      saved.model().hyperplane().requireSigmoid();
      session.write(
          page,
          EvaluationReport.html(
              saved.scorecard(),
              metrics,
              json.deepCopy()
                  .put("comparison", against.map(Comparison::inWords).orElse(""))
                  .put("byColumn", arguments.find(BY).orElse(""))));
    }
    if (arguments.get(Options.JSON)) {
      session.print(json + "\n");
      return;
    }
    TextTable figures = new TextTable("rows", Long.toString(metrics.rows()));
    figures.add("positive class", labels.column() + " = " + labels.phrase(true));
    QualityText.addTo(figures, "", metrics);
    figures.add("average precision", QualityText.share(metrics.ranking().averagePrecision()));
    figures.add("log loss", QualityText.share(metrics.logLoss()));
    TextTable confusion =
        new TextTable("", "predicted " + labels.phrase(false), "predicted " + labels.phrase(true));
    for (int truth = 0; truth < 2; truth++) {
      confusion.add(
          "is " + labels.phrase(truth == 1),
          Words.number(metrics.confusion()[truth][0]),
          Words.number(metrics.confusion()[truth][1]));
    }
    session.print(
        figures.plain()
            + "\n"
            + confusion.plain()
            + arguments
                .find(BY)
                .map(name -> "\n" + QualityText.byPart(name, scored.subgroups()).plain())
                .orElse("")
            + against.map(comparison -> "\n" + comparison.inWords() + "\n").orElse(""));
  }
}
