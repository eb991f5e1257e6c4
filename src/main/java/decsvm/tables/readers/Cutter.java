package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.store.Parcel;
import decsvm.store.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Cuts a large text file into pieces, for the executors to read. Spark's CSV reader would lose the
 * line numbers that errors need, and takes one dialect for all files.
 */
record Cutter(JavaSparkContext spark, SerializableConfiguration conf, long pieceBytes) {
  /** Spark's own setting for how much of a file one task reads. */
  private static final String PIECE_SIZE = "spark.sql.files.maxPartitionBytes";

  private static final long DEFAULT_PIECE_BYTES = 32L << 20;

  Cutter(JavaSparkContext spark, Storage storage) {
    this(
        spark,
        new SerializableConfiguration(storage.conf()),
        spark.getConf().getSizeAsBytes(PIECE_SIZE, DEFAULT_PIECE_BYTES));
  }

  /** How lines become rows. */
  interface Parser extends Serializable {
    Iterator<Entry> entries(Iterator<TextFile.Line> lines);

    /** Whether a row runs on past this line, so that the file cannot be cut between lines. */
    default boolean runsOn(String line) {
      return false;
    }
  }

  private record Range(TextFile file, Parser parser, long start, long end, long firstLine)
      implements Sheet.Piece {
    TextFile.Lines lines(Storage storage) throws IOException {
      TextFile.Lines lines = file.new Lines(storage, start, end, firstLine);
      closeWithTask(lines);
      return lines;
    }

    @Override
    public Iterator<Entry> entries(Storage storage) throws IOException {
      return parser.entries(lines(storage));
    }

    /** Gives -1 if the file has to be read in one piece. */
    long countLines(Storage storage) throws IOException {
      long count = 0;
      try {
        for (TextFile.Lines lines = lines(storage); lines.hasNext(); count++) {
          if (parser.runsOn(lines.next().text())) {
            return -1;
          }
        }
      } catch (BadInputException lineUnknownHere) {
        return -1;
      }
      return count;
    }
  }

  static void closeWithTask(Closeable resource) {
    TaskContext.get()
        .addTaskCompletionListener((TaskCompletionListener) task -> IOUtils.closeStream(resource));
  }

  <T> JavaRDD<T> spread(List<T> items) {
    return spark
        .parallelize(items.stream().map(Parcel::new).toList(), items.size())
        .map(Parcel::content);
  }

  /** Counts each piece's lines first, so that every row knows its line in the file. */
  List<Sheet.Piece> lines(TextFile file, Parser parser) {
    List<Sheet.Piece> whole = List.of(new Range(file, parser, 0, Long.MAX_VALUE, 1));
    if (!file.isSplittable() || file.length() <= pieceBytes) {
      return whole;
    }
    List<Range> ranges =
        LongStream.iterate(0, start -> start < file.length(), start -> start + pieceBytes)
            .mapToObj(start -> new Range(file, parser, start, start + pieceBytes, 1))
            .toList();
    SerializableConfiguration shipped = conf;
    List<Long> counts =
        spread(ranges).map(range -> range.countLines(new Storage(shipped.value()))).collect();
    if (counts.contains(-1L)) {
      return whole;
    }
    List<Sheet.Piece> pieces = new ArrayList<>();
    long line = 1;
    for (int at = 0; at < ranges.size(); line += counts.get(at++)) {
      if (counts.get(at) > 0) {
        pieces.add(new Range(file, parser, ranges.get(at).start(), ranges.get(at).end(), line));
      }
    }
    return pieces;
  }
}
