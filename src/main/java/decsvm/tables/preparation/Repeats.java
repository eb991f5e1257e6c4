package decsvm.tables.preparation;

import decsvm.core.rows.Example;
import decsvm.store.Fold;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.Table;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sample of a column's distinct values, with the rows and the labels of each. It finds the column
 * that names a person who has several rows.
 */
public final class Repeats implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SAMPLED = 200;
  private static final int LEAST_VALUES = 15;
  private static final int MOST_ROWS_EACH = 100;
  private static final Pattern PERSON =
      Pattern.compile(
          "(?i)(.*["
              + " _.-])?(id|uuid|mrn|pid|u?subjid|(patient|pat|pt|subject|subj|person|participant|individual|customer|client|user|member|donor|household|family)["
              + " _.-]?(id|key|no|nr|nbr|num|number|code|name)?)|id[ _.-].*|(?-i:.*[a-z]I[dD])");

  /** By hash, of which the least are kept: the rows of each label. */
  private final TreeMap<Long, HashMap<String, Long>> sample = new TreeMap<>();

  private long bar = Long.MAX_VALUE;

  /**
   * The first column that is plainly an id that repeats. Only a table with such a name takes a
   * pass.
   *
   * @param taken names of columns that have another role
   */
  public static Optional<String> find(Table table, Gaps gaps, List<String> taken) {
    Header header = table.header();
    Set<String> keys = taken.stream().map(Cells::key).collect(Collectors.toSet());
    int[] suspects =
        IntStream.range(0, header.columns().size())
            .filter(
                at ->
                    namesPeople(header.columns().get(at))
                        && !keys.contains(Cells.key(header.columns().get(at)))
                        && !keys.contains("" + (at + 1)))
            .toArray();
    if (suspects.length == 0) {
      return Optional.empty();
    }
    Repeats[] samples =
        new Fold<Entry, Repeats[]>(
                () -> Stream.generate(Repeats::new).limit(suspects.length).toArray(Repeats[]::new),
                (all, row) ->
                    IntStream.range(0, row.isTotals() ? 0 : all.length)
                        .filter(at -> !gaps.has(row.cells()[suspects[at]]))
                        .forEach(
                            at ->
                                all[at].add(
                                    Example.mix(
                                        Cells.codeKey(row.cells()[suspects[at]]).hashCode()),
                                    "",
                                    1)),
                (all, more) -> {
                  IntStream.range(0, all.length).forEach(at -> all[at].merge(more[at]));
                  return all;
                })
            .inOrder(table.rows());
    return IntStream.range(0, samples.length)
        .filter(at -> samples[at].recur())
        .mapToObj(at -> header.columns().get(suspects[at]))
        .findFirst();
  }

  public static String groupedBy(String column) {
    return "the column "
        + Cells.quote(column)
        + " is an id that repeats, so the rows with one value count as one person; --ignore "
        + column
        + " undoes that";
  }

  static boolean namesPeople(String column) {
    return PERSON.matcher(column).matches();
  }

  void add(long hash, String label, long rows) {
    if (hash <= bar) {
      sample.computeIfAbsent(hash, unused -> new HashMap<>()).merge(label, rows, Long::sum);
      if (sample.size() > SAMPLED) {
        sample.pollLastEntry();
        bar = sample.lastKey();
      }
    }
  }

  void merge(Repeats other) {
    other.sample.forEach((hash, labels) -> labels.forEach((label, rows) -> add(hash, label, rows)));
  }

  private static long rows(Map<String, Long> byLabel) {
    return byLabel.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Many values, with a few rows each. */
  boolean recur() {
    long rows = sample.values().stream().mapToLong(Repeats::rows).sum();
    return sample.size() >= LEAST_VALUES
        && rows >= 1.05 * sample.size()
        && rows <= (long) MOST_ROWS_EACH * sample.size();
  }

  /** Whether the rows of one value share their label far more often than any two rows do. */
  boolean shareLabels() {
    Map<String, Long> all = new HashMap<>();
    sample
        .values()
        .forEach(labels -> labels.forEach((label, rows) -> all.merge(label, rows, Long::sum)));
    double total = (double) rows(all);
    List<HashMap<String, Long>> repeated =
        sample.values().stream().filter(labels -> rows(labels) > 1).toList();
    double mixedByChance =
        repeated.stream()
            .mapToDouble(
                labels ->
                    1
                        - all.values().stream()
                            .mapToDouble(rows -> Math.pow(rows / total, (double) rows(labels)))
                            .sum())
            .sum();
    return mixedByChance >= LEAST_VALUES
        && repeated.stream().filter(labels -> labels.size() > 1).count() <= 0.1 * mixedByChance;
  }
}
