package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.metrics.Quality;
import decsvm.ml.internal.Fitted;
import decsvm.options.Choices;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.output.report.FitReport;
import decsvm.tables.preparation.Dictionary;
import decsvm.tables.preparation.PatientTable;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Profile;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Shaping;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.Table;
import decsvm.tables.readers.ValueLabels;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What train and site share: reading the rows, and telling the result. */
final class TrainingJob {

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
    if (arguments.get(Options.MULTICLASS)) {
      arguments.rules().requireNoneForTwoClasses(Place.TRAIN);
    }
    arguments.get(Options.DATA);
    this.options = DataFlags.options(arguments, false, Gaps.USUAL);
    this.modelFolder =
        arguments.has(Options.MODEL) ? SavedModel.target(Options.MODEL, arguments, session) : null;
    this.reportFile =
        arguments.has(Options.REPORT) ? session.outputs(arguments).file(Options.REPORT) : null;
  }

  /**
   * A cross-validated model with no intervals is tied to no one objective, so the defaults may do
   * more.
   */
  private Shaping shaping() {
    boolean intervals = arguments.get(Options.INTERVALS);
    boolean onlyPredicts = arguments.rules().crossValidates() && !intervals;
    Choices.Gaps gaps =
        arguments.get(Options.GAPS) != Choices.Gaps.AUTO
            ? arguments.get(Options.GAPS)
            : intervals ? Choices.Gaps.DROP : onlyPredicts ? Choices.Gaps.AUTO : Choices.Gaps.FILL;
    Choices.FarValues far = arguments.get(Options.FAR_VALUES);
    Function<Option<List<String>>, Stream<String>> names =
        option -> arguments.find(option).orElse(List.of()).stream();
    boolean references =
        intervals
            || arguments.find(Options.REG_PARAM).orElse(1.0) == 0
            || Stream.of(Options.INTERACT, Options.INCREASING, Options.DECREASING)
                .anyMatch(arguments::has);
    return new Shaping(
        arguments.get(Options.CURVES),
        gaps == Choices.Gaps.MARK
            ? 1
            : gaps == Choices.Gaps.AUTO ? Shaping.TELLING_GAPS : Long.MAX_VALUE,
        gaps == Choices.Gaps.DROP,
        onlyPredicts,
        references,
        Stream.of(Options.KEEP, Options.INCREASING, Options.DECREASING).flatMap(names).toList(),
        far == Choices.FarValues.CAP || (far == Choices.FarValues.AUTO && onlyPredicts),
        arguments.get(Options.INTERACT));
  }

  Roles roles(@Nullable String node) {
    return new Roles(
        arguments.get(Options.LABEL),
        arguments.get(Options.POSITIVE),
        node,
        arguments.find(Options.WEIGHT).orElse(null),
        arguments.get(Options.IGNORE),
        arguments.get(Options.CATEGORICAL),
        arguments.find(Options.GROUP).orElse(null),
        shaping(),
        null,
        arguments.get(Options.PREDICTORS),
        arguments.get(Options.MULTICLASS));
  }

  ReadOptions options() {
    return options;
  }

  Table open(Roles roles, Consumer<String> notes) {
    return new DataFiles(session.spark(), options, notes)
        .open(
            arguments.get(Options.DATA),
            roles.names(),
            DataFlags.mapping(arguments, options, true, session),
            roles.dictionary() == null ? new ValueLabels() : roles.dictionary().reading());
  }

  Survey survey(Roles stated) {
    Roles roles =
        arguments
            .find(Options.DICTIONARY)
            .map(path -> stated.with(Dictionary.read(session.spark(), path, stated, session::warn)))
            .orElse(stated);
    Table table = open(roles, session::warn);
    if (table.header().hasVectors() && arguments.get(Options.FAR_VALUES) == Choices.FarValues.CAP) {
      throw new BadInputException(
          "--far-values cap limits the columns of a table, but this data holds feature vectors");
    }
    return new Survey(table, roles, options, session::warn);
  }

  void save(SavedModel saved) throws IOException {
    if (modelFolder != null) {
      saved.save(modelFolder, session.storage());
    }
  }

  Optional<Quality> test(SavedModel saved) {
    return arguments
        .find(Options.TEST)
        .map(given -> saved.evaluate(arguments.get(Options.TEST), arguments, session));
  }

  /** A page that is made only if it was asked for. */
  interface Html {
    String make() throws IOException;
  }

  void writeReport(Html page) throws IOException {
    if (reportFile != null) {
      session.write(reportFile, page.make());
    }
  }

  void beginFit(Survey survey, Preparation preparation) {
    session.say("read " + survey.rows() + " rows with " + preparation.width() + " features");
    dataNotes = session.warnings();
    start = System.nanoTime();
  }

  /**
   * @param more further keys for the JSON
   */
  void finish(
      Fitted fitted,
      Preparation preparation,
      Profile profile,
      List<PatientTable> sites,
      ObjectNode more)
      throws IOException {
    double seconds = (System.nanoTime() - start) / 1e9;
    SavedModel saved = new SavedModel(fitted.model(), preparation);
    List<String> classes = preparation.labels().classes();
    fitted.warnings(classes::get).forEach(session::warn);
    save(saved);
    Quality heldOut = test(saved).orElse(null);
    FitReport report =
        new FitReport(
            fitted,
            preparation,
            PatientTable.flow(profile),
            Stream.concat(Stream.of(PatientTable.byOutcome(preparation, profile)), sites.stream())
                .filter(table -> !preparation.features().isEmpty())
                .toList(),
            heldOut,
            seconds,
            dataNotes,
            session.warnings());

    writeReport(report::html);
    session.print(arguments.get(Options.JSON) ? report.json().setAll(more) + "\n" : report.text());
  }
}
