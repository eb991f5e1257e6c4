package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.Words;
import decsvm.metrics.Quality;
import decsvm.ml.DeCSVM;
import decsvm.ml.FitParams;
import decsvm.ml.Fitted;
import decsvm.output.report.FitReport;
import decsvm.output.report.FitText;
import decsvm.tables.preparation.ColumnSummary;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Profile;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Shaping;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What train and site share: their flags, reading the rows, and telling the result. */
final class TrainingJob {
  private static final Flag LABEL =
      Flag.of(
          "label", "COL", "the column to predict, by name or by number from 1 (default: label)");
  private static final Flag POSITIVE =
      Flag.several(
          "positive",
          "VALUE,...",
          "the label values of the positive class (default: the larger number, or the later word)");
  private static final Flag IGNORE = Flag.several("ignore", "COL,...", "columns to leave out");
  private static final Flag CATEGORICAL =
      Flag.several(
          "categorical", "COL,...", "columns to one-hot encode although they hold numbers");
  private static final Flag WEIGHT = Flag.of("weight", "COL", "the column of row weights");
  private static final Flag GROUP =
      Flag.of(
          "group",
          "COL",
          "the column whose rows with one value, such as a patient's visits, stay in one fold");
  private static final Flag CURVES =
      Flag.toggle(
          "curves",
          "let each number bend at a few knots, so that risk can rise at both of its ends");
  private static final Flag GAPS =
      Flag.of(
          "gaps",
          "NAME",
          "fill a gap with the mean, or also mark it with a feature; auto is mark under cv"
              + " (default: auto)");
  static final Flag EDGES = Flag.of("edges", "FILE", "your own graph, as an edge list or GraphML");
  private static final Flag TEST =
      Flag.several("test", "PATH...", "held-out rows to score the model on");
  private static final Flag REPORT = Flag.of("report", "FILE", "write the result as one HTML page");

  private final Arguments arguments;
  private final Session session;
  private final ReadOptions options;
  private final @Nullable Path modelFolder;
  private final @Nullable Path reportFile;
  private List<String> dataNotes = List.of();
  private long start;

  /** Checks the outputs before any work. */
  TrainingJob(Arguments arguments, Session session) throws IOException {
    this.arguments = arguments;
    this.session = session;
    this.options = DataFlags.options(arguments, false, Gaps.USUAL);
    this.modelFolder =
        arguments.has(SavedModel.MODEL) ? SavedModel.target(arguments, session) : null;
    this.reportFile =
        arguments.has(REPORT)
            ? session.outputFile(
                arguments.require(REPORT), arguments, arguments.all(DataFlags.DATA))
            : null;
  }

  static List<Flag> flags(Flag... own) {
    Flag[] shared = {
      LABEL,
      POSITIVE,
      IGNORE,
      CATEGORICAL,
      WEIGHT,
      GROUP,
      CURVES,
      GAPS,
      PrivateJob.EPSILON,
      PrivateJob.DELTA,
      PrivateJob.DICTIONARY,
      EDGES,
      TEST,
      SavedModel.MODEL,
      REPORT,
      Session.JSON,
      Session.OVERWRITE
    };
    return Stream.concat(
            DataFlags.around(Stream.of(own, shared).flatMap(Arrays::stream).toArray(Flag[]::new))
                .stream(),
            ParamFlags.flags().stream())
        .toList();
  }

  Roles roles(@Nullable String node, DeCSVM estimator) {
    return new Roles(
        arguments.find(LABEL).orElse("label"),
        arguments.all(POSITIVE),
        node,
        arguments.find(WEIGHT).orElse(null),
        arguments.commaSeparated(IGNORE),
        arguments.commaSeparated(CATEGORICAL),
        arguments.find(GROUP).orElse(null),
        Shaping.of(
            arguments.isOn(CURVES),
            arguments
                .parsed(
                    GAPS, "auto, fill or mark", word -> Words.choice(Shaping.GapPolicy.class, word))
                .orElse(Shaping.GapPolicy.AUTO),
            new FitParams(estimator).path().crossValidates()));
  }

  ReadOptions options() {
    return options;
  }

  Table open(List<String> expectedNames, Consumer<String> notes) {
    return new DataFiles(session.spark(), options, notes)
        .open(arguments.all(DataFlags.DATA), expectedNames);
  }

  Survey survey(Roles roles) {
    return new Survey(open(roles.names(), session::warn), roles, options, session::warn);
  }

  Optional<Quality> saveAndTest(SavedModel saved) throws IOException {
    if (modelFolder != null) {
      saved.save(modelFolder, session.storage());
    }
    return arguments
        .find(TEST)
        .map(given -> saved.evaluate(arguments.all(TEST), arguments, session));
  }

  void beginFit(Survey survey, Preparation preparation) {
    session.say("read " + survey.rows() + " rows with " + preparation.width() + " features");
    dataNotes = session.warnings();
    start = System.nanoTime();
  }

  /**
   * @param more further keys for the JSON
   */
  void finish(Fitted fitted, Preparation preparation, Profile profile, ObjectNode more)
      throws IOException {
    double seconds = (System.nanoTime() - start) / 1e9;
    SavedModel saved = new SavedModel(fitted.model(), preparation);
    fitted.warnings().forEach(session::warn);
    Quality heldOut = saveAndTest(saved).orElse(null);
    FitReport report =
        new FitReport(
            fitted,
            preparation,
            ColumnSummary.of(preparation, profile),
            heldOut,
            seconds,
            dataNotes,
            session.warnings());
    if (reportFile != null) {
      session.write(reportFile, report.html());
    }
    session.print(
        arguments.isOn(Session.JSON)
            ? report.json().setAll(more) + "\n"
            : new FitText(report).text());
  }
}
