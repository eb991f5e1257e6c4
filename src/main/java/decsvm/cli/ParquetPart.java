package decsvm.cli;

import decsvm.store.Storage;
import decsvm.tables.readers.Originals;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/**
 * Writes one task's predictions as Parquet. Spark's writer would take only the types that Spark
 * has.
 *
 * @param texts how many of the first columns are not numbers
 * @param typed as {@link Originals#typed} gives them
 */
record ParquetPart(List<String> columns, int texts, Originals files, Map<String, Integer> typed)
    implements Output.TaskWriter<Prediction> {
  @Override
  public void write(Iterator<Prediction> rows, OutputStream out, Storage storage)
      throws IOException {
    Map<String, Type> types = files.types(typed, storage);
    MessageType schema =
        new MessageType(
            "predictions",
            IntStream.range(0, columns.size())
                .mapToObj(at -> types.getOrDefault(columns.get(at), plain(at)))
                .toList());
    try (Originals.Copier copier = files.new Copier(schema, typed.keySet(), storage);
        ParquetWriter<Group> writer =
            ExampleParquetWriter.builder(new Counted(out))
                .withConf(storage.conf())
                .withType(schema)
                .withExtraMetaData(files.calendar(storage))
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .build()) {
      while (rows.hasNext()) {
        Prediction row = rows.next();
        Group record = copier.copy(row.source(), row.line());
        for (int at = 0; at < columns.size(); at++) {
          Object cell = row.cells().get(at);
          if (cell instanceof Double number) {
            record.add(at, number.doubleValue());
          } else if (!typed.containsKey(columns.get(at)) && !cell.equals("")) {
            record.add(at, cell.toString());
          }
        }
        writer.write(record);
      }
    }
  }

  private Type plain(int at) {
    return (at < texts
            ? Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType())
            : Types.optional(PrimitiveTypeName.DOUBLE))
        .named(columns.get(at));
  }

  /** Hadoop's own way out would add a checksum file, and ignore the user's umask. */
  private static final class Counted extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    Counted(OutputStream out) {
      this.out = out;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      out.write(bytes, from, length);
      position += length;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
