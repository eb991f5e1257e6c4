package decsvm.tables.readers;

import decsvm.store.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * One file, opened as a table. A new format is a new one of these, and a line in {@link Formats}.
 */
interface Sheet extends Serializable {
  /** A run of rows that one task reads. */
  interface Piece extends Serializable {
    Iterator<Entry> entries(Storage storage) throws IOException;
  }

  List<String> columns();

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
}
