package decsvm.tables.readers;

import decsvm.store.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** A table's files, from which Parquet's columns can be copied in their own types. */
public final class Originals implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ArrayList<DataFile> files;
  private final ArrayList<List<String>> parquetColumns;

  Originals(List<DataFile> files, List<List<String>> parquetColumns) {
    this.files = new ArrayList<>(files);
    this.parquetColumns = new ArrayList<>(parquetColumns);
  }

  public long bytes() {
    return files.stream().mapToLong(DataFile::length).sum();
  }

  public boolean areParquet() {
    return parquetColumns.stream().noneMatch(List::isEmpty);
  }

  private Optional<Type> field(MessageType schema, int source, String column) {
    List<String> own = parquetColumns.get(source);
    // Parquet's writer marks an INTERVAL as a column of nulls, so that is repeated as text.
    return schema.getFields().stream()
        .filter(
            field -> own.contains(Cells.tidy(field.getName())) && !ParquetRows.isInterval(field))
        .filter(
            field ->
                own.contains(column)
                    ? Cells.tidy(field.getName()).equals(column)
                    : Cells.key(field.getName()).equals(Cells.key(column)))
        .findFirst();
  }

  private FileMetaData footer(int source, Storage storage) throws IOException {
    try (ParquetFileReader reader = ParquetSheet.reader(files.get(source), storage)) {
      return reader.getFileMetaData();
    }
  }

  /**
   * Of these columns, those with one type in all files that have them, each with the first such
   * file.
   */
  public Map<String, Integer> typed(
      List<String> columns, Header header, Storage storage, Consumer<String> notes)
      throws IOException {
    Map<String, Set<Optional<Type>>> types = new LinkedHashMap<>();
    Map<String, Integer> first = new HashMap<>();
    for (int source = 0; source < files.size(); source++) {
      MessageType schema =
          parquetColumns.get(source).isEmpty()
              ? new MessageType("none")
              : footer(source, storage).getSchema();
      for (String column : columns) {
        if (!header.sources().get(source).lacks().contains(header.find(column))) {
          types
              .computeIfAbsent(column, unused -> new HashSet<>())
              .add(field(schema, source, column).map(type -> nullable(type, column)));
          first.putIfAbsent(column, source);
        }
      }
    }
    types.forEach(
        (column, found) -> {
          if (found.size() > 1) {
            notes.accept(
                "the files differ in the type of "
                    + Cells.quote(column)
                    + ", so it is written as text");
          }
          if (found.size() > 1 || found.contains(Optional.empty())) {
            first.remove(column);
          }
        });
    return first;
  }

  /**
   * The types of what {@link #typed} found. Parquet's types cannot be shipped, so each task asks.
   */
  public Map<String, Type> types(Map<String, Integer> typed, Storage storage) throws IOException {
    Map<String, Type> types = new HashMap<>();
    for (int source : new HashSet<>(typed.values())) {
      MessageType schema = footer(source, storage).getSchema();
      typed.forEach(
          (column, from) -> {
            if (from == source) {
              types.put(column, nullable(field(schema, source, column).orElseThrow(), column));
            }
          });
    }
    return types;
  }

  /** Spark's notes on the calendar that old dates are in, which hold for a copy too. */
  public Map<String, String> calendar(Storage storage) throws IOException {
    Map<String, String> notes =
        new HashMap<>(areParquet() ? footer(0, storage).getKeyValueMetaData() : Map.of());
    notes
        .keySet()
        .removeIf(key -> !key.matches("org\\.apache\\.spark\\.(version|legacy.*|timeZone)"));
    return notes;
  }

  private static Type nullable(Type type, String name) {
    Type.Repetition repetition =
        type.isRepetition(Type.Repetition.REPEATED)
            ? Type.Repetition.REPEATED
            : Type.Repetition.OPTIONAL;
    return type.isPrimitive()
        ? Types.primitive(type.asPrimitiveType().getPrimitiveTypeName(), repetition)
            .as(type.getLogicalTypeAnnotation())
            .length(type.asPrimitiveType().getTypeLength())
            .named(name)
        : Types.buildGroup(repetition)
            .as(type.getLogicalTypeAnnotation())
            .addFields(type.asGroupType().getFields().toArray(Type[]::new))
            .named(name);
  }

  /**
   * Gives each row as a record of the schema, with its typed columns filled in. Rows must come in
   * order.
   */
  public final class Copier implements Closeable {
    private final MessageType schema;
    private final Set<String> typed;
    private final Storage storage;
    private int source = -1;
    private @Nullable ParquetFileReader reader;
    private MessageType asked;
    private @Nullable RecordReader<Group> records;
    private long read;
    private int nextGroup;
    private long endOfGroup;

    public Copier(MessageType schema, Set<String> typed, Storage storage) {
      this.schema = schema;
      this.asked = schema;
      this.typed = typed;
      this.storage = storage;
    }

    public Group copy(int from, long line) throws IOException {
      if (from != source) {
        open(from);
      }
      ParquetFileReader file = reader;
      if (file == null) {
        return new SimpleGroup(schema);
      }
      while (line > endOfGroup) {
        read = endOfGroup;
        endOfGroup += file.getRowGroups().get(nextGroup++).getRowCount();
        if (line <= endOfGroup) {
          records =
              new ColumnIOFactory()
                  .getColumnIO(asked, file.getFileMetaData().getSchema())
                  .getRecordReader(
                      file.readRowGroup(nextGroup - 1), new GroupRecordConverter(asked));
        }
      }
      Group record;
      do {
        record = Objects.requireNonNull(records).read();
      } while (++read < line);
      return record;
    }

    private void open(int from) throws IOException {
      close();
      source = from;
      endOfGroup = 0;
      nextGroup = 0;
      if (typed.isEmpty() || parquetColumns.get(from).isEmpty()) {
        return;
      }
      ParquetFileReader file = ParquetSheet.reader(files.get(from), storage);
      reader = file;
      MessageType own = file.getFileMetaData().getSchema();
      // Fields are written by their place, so one that is not to be read takes a name that no file
      // has.
      asked =
          new MessageType(
              "asked",
              schema.getFields().stream()
                  .map(
                      type ->
                          field(own, from, type.getName())
                              .filter(found -> typed.contains(type.getName()))
                              .orElse(nullable(type, "\0" + type.getName())))
                  .toList());
      List<Type> present =
          asked.getFields().stream().filter(type -> own.containsField(type.getName())).toList();
      file.setRequestedSchema(new MessageType("present", present));
      if (present.isEmpty()) {
        close();
      }
    }

    @Override
    public void close() throws IOException {
      if (reader != null) {
        reader.close();
        reader = null;
      }
    }
  }
}
