package decsvm.tables.preparation;

import decsvm.Limits;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.NumberStyle;
import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The distinct values of a column, up to the limit on categories, and how each is spelled. */
final class Values implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Counts by tidied spelling. Different spellings of one value are merged when they are read. */
  private final HashMap<String, Long> spellings = new HashMap<>();

  private boolean overflowed;

  /** A value under its most frequent spelling. */
  record Value(String key, String word, long count) {}

  void add(String cell) {
    add(Cells.tidy(cell), 1);
  }

  void add(String spelling, long count) {
    if (spellings.size() < 2 * Limits.CATEGORIES || spellings.containsKey(spelling)) {
      spellings.merge(spelling, count, Long::sum);
    } else {
      overflowed = true;
    }
  }

  void merge(Values other) {
    overflowed |= other.overflowed;
    other.spellings.forEach(this::add);
  }

  Map<String, Long> spellings() {
    return spellings;
  }

  boolean isPastLimit() {
    return overflowed || sorted(Cells::codeKey).size() > Limits.CATEGORIES;
  }

  /** The first few sets of values that differ only in their letters' width or in a last stop. */
  static List<List<String>> lookalikes(List<Value> values) {
    Map<String, List<String>> byLook = new LinkedHashMap<>();
    for (Value value : values) {
      String look = Normalizer.normalize(value.key(), Normalizer.Form.NFKC);
      byLook
          .computeIfAbsent(look.replaceFirst("[.,;]$", ""), unused -> new ArrayList<>())
          .add("'" + value.word() + "'");
    }
    return byLook.values().stream().filter(alike -> alike.size() > 1).limit(3).toList();
  }

  /** Numbers by size, then words by alphabet. */
  List<Value> sorted(UnaryOperator<String> keyOf) {
    Map<String, Value> byKey = new HashMap<>();
    spellings.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .forEach(
            spelling -> {
              String key = keyOf.apply(spelling.getKey());
              byKey.merge(
                  key,
                  new Value(key, spelling.getKey(), spelling.getValue()),
                  (first, other) -> new Value(key, first.word(), first.count() + other.count()));
            });
    return byKey.values().stream()
        .sorted(
            Comparator.<Value>comparingDouble(value -> NumberStyle.POINT.parse(value.key()))
                .thenComparing(Value::key))
        .toList();
  }
}
