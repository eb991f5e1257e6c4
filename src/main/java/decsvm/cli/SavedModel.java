package decsvm.cli;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.metrics.Quality;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.ModelAccess;
import decsvm.ml.internal.Inputs;
import decsvm.ml.internal.ModelFiles;
import decsvm.ml.internal.StageFile;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.output.export.FittedPipeline;
import decsvm.output.export.Scorecard;
import decsvm.store.Storage;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Repeats;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.NumberStyle;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.PipelineModel;

/** A model with its preparation. The folder is also an ordinary saved {@link DeCSVMModel}. */
record SavedModel(FittedPipeline pipeline, Preparation preparation) {
  SavedModel(DeCSVMModel model, Preparation preparation) {
    this(FittedPipeline.of(ModelAccess.with(model, Inputs.of(preparation))), preparation);
  }

  DeCSVMModel model() {
    return pipeline.model();
  }

  static final Option<String> RISK =
      Option.flag(
          "risk",
          Type.TEXT,
          "P",
          null,
          "predict the positive class from this probability up, such as 0.1");

  static SavedModel load(Arguments arguments, Session session) throws IOException {
    Path folder = Storage.path(arguments.get(Options.MODEL));
    Storage storage = session.storage();
    // A CrossValidatorModel keeps its choice here.
    folder = storage.exists(new Path(folder, "bestModel")) ? new Path(folder, "bestModel") : folder;
    FittedPipeline pipeline =
        FittedPipeline.of(
            storage.exists(new Path(folder, "stages"))
                ? pipeline(folder, session)
                : ModelFiles.model(
                    StageFile.read(storage, folder, DeCSVMModel.class), folder, session::spark));
    return new SavedModel(pipeline, pipeline.preparation());
  }

  private static PipelineModel pipeline(Path folder, Session session) {
    StageFile.read(session.storage(), folder, PipelineModel.class);
    try {
      return PipelineModel.load(folder.toString());
    } catch (Exception failure) {
      throw new BadInputException("cannot read the pipeline " + folder + ": " + failure, failure);
    }
  }

  /** Checks, before training, that saving would replace nothing but a model. */
  static Path target(Option<String> flag, Arguments arguments, Session session) throws IOException {
    Path folder = session.outputs(arguments).folder(flag);
    Storage storage = session.storage();
    if (storage.exists(folder)
        && !storage.exists(new Path(folder, "metadata"))
        && storage.of(folder).listStatus(folder).length > 0) {
      throw new BadInputException(
          arguments.get(flag) + " is not a saved model, so --overwrite will not replace it");
    }
    return folder;
  }

  void save(Path folder, Storage storage) throws IOException {
    StageFile.write(storage, folder, ModelFiles.describe(model()));
  }

  /** A table to score, and how to encode it. */
  record Input(Table table, Encoder encoder, RowScorer scorer) {}

  Scorecard scorecard() {
    return Scorecard.of(preparation, model());
  }

  Input open(List<String> paths, boolean labelled, Arguments arguments, Session session) {
    ReadOptions options = DataFlags.options(arguments, preparation.zeroBased(), preparation.gaps());
    Table table =
        new DataFiles(
                session.spark(),
                pipeline.stages().isEmpty() ? options : options.untrimmed(),
                session::warn)
            .open(
                paths,
                preparation.columns(),
                DataFlags.mapping(arguments, options, false, session),
                preparation.reading());

    Preparation used =
        arguments.has(Options.MISSING) ? preparation.with(options.gaps()) : preparation;
    table = PipelineRows.through(pipeline, table, used.gaps(), session);
    return new Input(
        table,
        new Encoder(used, table.header(), labelled, model().hyperplane().inUse()::get),
        RowScorer.of(scorecard(), table, session));
  }

  /** The margin above which the positive class is predicted: the model's own, or that of --risk. */
  double threshold(Arguments arguments) {
    if (!arguments.has(RISK)) {
      return model().marginThreshold();
    }
    String expected = "a probability above 0 and below 1, such as 0.1 or 10%";
    double risk = NumberStyle.POINT.parse(arguments.get(RISK));
    if (!(risk > 0 && risk < 1)) {
      throw new BadInputException(
          "--risk takes " + expected + ", not " + Cells.quote(arguments.get(RISK)));
    }
    return model().hyperplane().requireSigmoid().thresholdFor(risk);
  }

  Quality evaluate(List<String> paths, Arguments arguments, Session session) {
    Input input = open(paths, true, arguments, session);
    Optional<String> absent =
        arguments.find(Options.GROUP).filter(name -> input.table().header().find(name) < 0);
    absent.ifPresent(
        name ->
            session.warn(
                "the test rows have no column "
                    + Cells.quote(name)
                    + ", so their intervals count each row as a person"));
    return Scored.of(
            this,
            input,
            threshold(arguments),
            -1,
            absent.isPresent() ? -1 : group(input, arguments, session),
            session)
        .all();
  }

  /** The column that names each row's person: that of --group, or an id that repeats; or -1. */
  int group(Input input, Arguments arguments, Session session) {
    return arguments
        .find(Options.GROUP)
        .or(
            () -> {
              Optional<String> id =
                  Repeats.find(
                      input.table(),
                      preparation.gaps(),
                      Stream.concat(
                              arguments.get(Options.IGNORE).stream(),
                              preparation.features().stream().map(Preparation.Feature::column))
                          .toList());
              id.map(Repeats::groupedBy).ifPresent(session::warn);
              return id;
            })
        .map(name -> input.table().header().require(name, "--group"))
        .orElse(-1);
  }

  /** Refuses these flags, if the model has more than two classes. */
  void requireTwoClassesFor(Arguments arguments, Option<?>... flags) {
    requireTwoClassesFor(
        Arrays.stream(flags).filter(arguments::has).map(flag -> "--" + flag.name()).toList());
  }

  void requireTwoClassesFor(List<String> given) {
    if (model().numClasses() > 2 && !given.isEmpty()) {
      throw new BadInputException(
          Words.list(given)
              + " applies only to two classes, and this model has "
              + model().numClasses());
    }
  }

  void warnIfNoProbability(Session session) {
    if (!model().hasProbability()) {
      session.warn(
          "this model was saved in format 1, which has no probabilities; train it again to get"
              + " them");
    }
  }
}
