package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file: plain columns, and perhaps one of ML vectors. It is read without Spark SQL, which
 * refuses some ordinary types and takes a path for a pattern.
 *
 * @param vector the name of the column that holds the features, if any
 * @param groups the rows and the bytes of each row group
 */
record ParquetSheet(
    DataFile file,
    List<String> columns,
    @Nullable String vector,
    List<long[]> groups,
    Map<String, Header.Hint> hints)
    implements Sheet {
  static ParquetSheet open(DataFile file, Opening opening) {
    try (ParquetFileReader reader = reader(file, opening.storage())) {
      List<Type> fields = reader.getFileMetaData().getSchema().getFields();
      List<String> vectors =
          fields.stream().filter(ParquetRows::isVector).map(Type::getName).toList();
      if (vectors.size() > 1 && !vectors.contains("features")) {
        throw new BadInputException(
            file.shownAs()
                + " has several vector columns, and none is named 'features': "
                + Words.list(vectors));
      }
      List<long[]> groups = new ArrayList<>();
      for (BlockMetaData group : reader.getRowGroups()) {
        groups.add(new long[] {group.getRowCount(), group.getCompressedSize()});
        group.getColumns().stream()
            .map(column -> column.getCodec().name())
            .filter(codec -> codec.matches("BROTLI|LZO"))
            .findFirst()
            .ifPresent(
                codec -> {
                  throw new BadInputException(
                      file.shownAs()
                          + " is compressed with "
                          + codec
                          + ", a codec that Spark does not ship; write it with snappy, gzip or"
                          + " zstd");
                });
      }
      // pandas stores its index under this name.
      Map<String, Header.Hint> hints =
          new HashMap<>(Map.of("__index_level_0__", Header.Hint.ROW_NAMES));
      return new ParquetSheet(
          file,
          fields.stream()
              .filter(field -> !ParquetRows.isVector(field))
              .flatMap(field -> ParquetRows.names(field, Cells.tidy(field.getName()), hints))
              .toList(),
          vectors.isEmpty() ? null : vectors.size() == 1 ? vectors.get(0) : "features",
          groups,
          hints);
    } catch (IOException | RuntimeException failure) {
      throw file.unreadable(failure);
    }
  }

  static ParquetFileReader reader(DataFile file, Storage storage) throws IOException {
    // Hadoop's own way in would look for a checksum file, whose name cannot hold a colon.
    InputFile input =
        new InputFile() {
          @Override
          public long getLength() {
            return file.length();
          }

          @Override
          public SeekableInputStream newStream() throws IOException {
            return HadoopStreams.wrap(storage.of(file.location()).open(file.location()));
          }

          @Override
          public String toString() {
            return file.shownAs();
          }
        };
    return ParquetFileReader.open(input, HadoopReadOptions.builder(storage.conf()).build());
  }

  @Override
  public List<String> parquetColumns() {
    return columns;
  }

  @Override
  public boolean hasVectors() {
    return vector != null;
  }

  @Override
  public boolean isText() {
    return false;
  }

  @Override
  public List<Piece> pieces(Cutter cutter) {
    List<Piece> pieces = new ArrayList<>();
    long rows = 0;
    for (int to = 0; to < groups.size(); ) {
      int from = to;
      long before = rows;
      for (long bytes = 0; to < groups.size() && bytes < cutter.pieceBytes(); to++) {
        rows += groups.get(to)[0];
        bytes += groups.get(to)[1];
      }
      long after = rows;
      pieces.add(storage -> new Rows(storage, from, before, after));
    }
    return pieces;
  }

  private final class Rows implements Iterator<Entry> {
    private final ParquetFileReader reader;
    private final long last;
    private long number;
    private long leftInGroup;
    private @Nullable RecordReader<Entry> records;

    Rows(Storage storage, int firstGroup, long before, long last) throws IOException {
      this.reader = reader(file, storage);
      this.number = before;
      this.last = last;
      Cutter.closeWithTask(reader);
      IntStream.range(0, firstGroup).forEach(group -> reader.skipNextRowGroup());
    }

    @Override
    public boolean hasNext() {
      return number < last;
    }

    @Override
    public Entry next() {
      if (leftInGroup == 0) {
        MessageType schema = reader.getFileMetaData().getSchema();
        try {
          PageReadStore group = reader.readNextRowGroup();
          leftInGroup = group.getRowCount();
          records =
              new ColumnIOFactory()
                  .getColumnIO(schema)
                  .getRecordReader(group, new ParquetRows(schema, vector));
        } catch (IOException failure) {
          throw new UncheckedIOException(failure);
        }
      }
      Entry row = Objects.requireNonNull(records).read();
      leftInGroup--;
      number++;
      if (vector != null && row.vector() == null) {
        throw new BadInputException(
            file.shownAs() + ", row " + number + ": the feature vector is null");
      }
      return new Entry(
          0, number, row.cells().length == 0 ? new String[] {""} : row.cells(), row.vector());
    }
  }
}
