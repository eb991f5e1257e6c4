package decsvm.tables.preparation;

import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts the rows that cannot be used: those of totals, and those with no label. */
public final class LeftOut implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ArrayList<String> totals = new ArrayList<>();
  private long unlabelled;
  private @Nullable String firstUnlabelled;

  /**
   * Whether the row is left out.
   *
   * @param label its column, or -1 where none is needed
   */
  boolean takes(Header header, Entry row, int label, Gaps gaps) {
    if (row.isTotals()) {
      return totals.add(header.at(row));
    }
    if (label < 0 || !gaps.has(row.cells()[label])) {
      return false;
    }
    firstUnlabelled = unlabelled++ == 0 ? header.at(row) : firstUnlabelled;
    return true;
  }

  long totals() {
    return totals.size();
  }

  long unlabelled() {
    return unlabelled;
  }

  void merge(LeftOut other) {
    totals.addAll(other.totals);
    unlabelled += other.unlabelled;
    firstUnlabelled = firstUnlabelled != null ? firstUnlabelled : other.firstUnlabelled;
  }

  void tell(Consumer<String> notes) {
    totals.forEach(place -> notes.accept(place + " is a row of totals, and is left out"));
    if (unlabelled > 0) {
      notes.accept(
          "left out "
              + unlabelled
              + (unlabelled == 1 ? " row" : " rows")
              + " where the label is missing, the first at "
              + firstUnlabelled);
    }
  }
}
