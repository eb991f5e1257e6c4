package decsvm.tables.readers;

import decsvm.store.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * One file, opened as a table. A new format is a new one of these, and a line in {@link Formats}.
 */
interface Sheet extends Serializable {
  /** A run of rows that one task reads. */
  interface Piece extends Serializable {
    Iterator<Entry> entries(Storage storage) throws IOException;
  }

  /**
   * A column that has value labels.
   *
   * @param used the codes that its cells hold, or the first so many
   */
  record Codes(Map<String, String> labels, Set<String> used) implements Serializable {}

  List<String> columns();

  /** By column. The cells themselves hold the codes. */
  default Map<String, Codes> codes() {
    return Map.of();
  }

  /** Those that a Parquet file holds just as they are read. */
  default List<String> parquetColumns() {
    return List.of();
  }

  /** In order. Their entries have the file's own columns, and source 0. */
  List<Piece> pieces(Cutter cutter);

  default boolean named() {
    return true;
  }

  default boolean hasVectors() {
    return false;
  }

  default boolean isText() {
    return true;
  }

  default NumberStyle numbers() {
    return NumberStyle.POINT;
  }

  default Map<String, Header.Hint> hints() {
    return Map.of();
  }

  /** A few, if the columns have no names. */
  default List<String[]> firstRows() {
    return List.of();
  }

  /** Gives the cells of the next row, until there is none. */
  interface RowSource {
    Optional<String[]> next() throws IOException;
  }

  /** For a file that has rows and no lines. */
  static Iterator<Entry> numbered(RowSource rows) {
    return LongStream.iterate(1, number -> number + 1)
        .mapToObj(
            number -> {
              try {
                return rows.next().map(cells -> new Entry(0, number, cells, null));
              } catch (IOException failure) {
                throw new UncheckedIOException(failure.getMessage(), failure);
              }
            })
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .iterator();
  }
}
