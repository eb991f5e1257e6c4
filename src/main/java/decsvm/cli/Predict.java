package decsvm.cli;

import decsvm.ml.Hyperplane;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Type;
import decsvm.output.report.Csv;
import decsvm.output.report.QualityText;
import decsvm.store.Parcel;
import decsvm.store.Storage;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.preparation.Labels;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Originals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.util.CollectionAccumulator;

/** Writes a prediction for each row, beside the columns that say which row it is. */
final class Predict implements Command {
  private static final Option<String> OUTPUT =
      Option.flag(
          "output",
          Type.TEXT,
          "PATH",
          null,
          "a CSV file; or a folder of parts if it ends in / or .parquet");

  /** Past this, one task would take too long, and no spreadsheet would open the file. */
  private static final long LARGE_INPUT = 256L << 20;

  @Override
  public String usage() {
    return "predict --model DIR --data PATH --output PATH";
  }

  @Override
  public String purpose() {
    return "Label new rows with a saved model.";
  }

  @Override
  public List<Option<?>> flags() {
    return DataFlags.around(Options.MODEL, OUTPUT, SavedModel.RISK, Options.OVERWRITE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    arguments.get(Options.DATA);
    List<String> paths = arguments.get(Options.DATA);
    Path named = Storage.path(arguments.get(OUTPUT));
    boolean isEmptyFolder = session.isEmptyFolder(named);
    Path output = isEmptyFolder ? named : session.outputs(arguments).file(OUTPUT);
    SavedModel saved = SavedModel.load(arguments, session);
    saved.requireTwoClassesFor(arguments, SavedModel.RISK);
    SavedModel.Input input = saved.open(paths, false, arguments, session);
    Labels labels = saved.preparation().labels();
    CollectionAccumulator<Parcel<Encoder.Counts>> parts =
        session.spark().sparkContext().collectionAccumulator();
    JavaRDD<Prediction> predictions =
        input
            .table()
            .rows()
            .mapPartitions(
                new Predictions(
                    input.encoder(), input.scorer(), labels, saved.threshold(arguments), parts));
    saved.warnIfNoProbability(session);
    input.scorer().warnOfUnknownSites(input.table(), session);
    List<String> carried = input.encoder().carriedNames();
    List<String> columns =
        columns(
            carried,
            labels.classes().isEmpty()
                ? List.of("prediction", "margin", "probability")
                    .subList(0, saved.model().hasProbability() ? 3 : 2)
                : Stream.concat(
                        Stream.of("prediction"),
                        labels.classes().stream().map(name -> "probability_" + name))
                    .toList());
    Originals files = input.table().files();
    boolean folder = arguments.get(OUTPUT).endsWith("/") || isEmptyFolder;
    String top = Csv.line(columns);
    if (Output.isParquet(output)
        || (folder && files.areParquet() && !output.getName().endsWith(".csv"))) {
      Map<String, Integer> typed =
          files.typed(carried, input.table().header(), session.storage(), session::warn);
      Output.parts(
          predictions,
          new ParquetPart(columns, carried.size() + 1, files, typed),
          "parquet",
          output,
          session);
    } else if (folder || files.bytes() > LARGE_INPUT) {
      Output.parts(
          predictions.map(Prediction::csv),
          (lines, out, storage) -> Output.write(top, lines, out),
          "csv",
          output,
          session);
      session.say(arguments.get(OUTPUT) + " is a folder of CSV files, each with a header");
    } else {
      Output.text(top, predictions.map(Prediction::csv), output, session);
    }
    Encoder.Counts counts =
        parts.value().stream()
            .map(Parcel::content)
            .reduce(new Encoder.Counts(), Encoder.Counts::merge);
    counts.tell(saved.preparation(), session::warn);
    session.print(
        "wrote "
            + counts.rows()
            + " predictions to "
            + arguments.get(OUTPUT)
            + (labels.classes().isEmpty()
                ? "; a positive margin leans to "
                    + labels.phrase(true)
                    + ", and that is predicted "
                    + QualityText.cut(
                        saved.threshold(arguments), saved.model().hyperplane().sigmoid())
                : "")
            + "\n");
  }

  private record Predictions(
      Encoder encoder,
      RowScorer scorer,
      Labels labels,
      double threshold,
      CollectionAccumulator<Parcel<Encoder.Counts>> parts)
      implements FlatMapFunction<Iterator<Entry>, Prediction> {
    @Override
    public Iterator<Prediction> call(Iterator<Entry> rows) {
      Encoder.Counts counts = new Encoder.Counts();
      // The accumulator is sent when the task ends, and so holds the final counts.
      parts.add(new Parcel<>(counts));

      return IteratorUtils.transformedIterator(
          encoder.encode(rows, counts),
          row -> {
            List<Object> cells = new ArrayList<>(encoder.carried(row.entry()));
            double[] scores = scorer.scores(row);
            cells.add(labels.word(Hyperplane.predicted(scores, threshold)));
            if (scores.length == 1) {
              cells.add(scores[0]);
            }
            if (scorer.model().sigmoid() != null) {
              Arrays.stream(scorer.model().probabilities(scores))
                  .skip(scores.length == 1 ? 1 : 0)
                  .forEach(cells::add);
            }
            return new Prediction(row.entry().source(), row.entry().line(), cells);
          });
    }
  }

  /** The input may already have columns with the new ones' names. */
  private static List<String> columns(List<String> carried, List<String> added) {
    List<String> columns = new ArrayList<>(carried);
    Set<String> taken = carried.stream().map(Cells::key).collect(Collectors.toSet());
    for (String name : added) {
      columns.add(
          Stream.iterate(name, tried -> "new_" + tried)
              .filter(tried -> !taken.contains(Cells.key(tried)))
              .findFirst()
              .orElseThrow());
    }
    return columns;
  }
}
