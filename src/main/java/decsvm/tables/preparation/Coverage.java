package decsvm.tables.preparation;

import decsvm.Words;
import decsvm.store.Fold;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The labels and cells of a table that a dictionary does not cover. */
public final class Coverage implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Header header;
  private final Gaps gaps;
  private final int label;
  private final HashSet<String> labels;
  private final ArrayList<Preparation.Feature> columns;
  private final int[] places;
  private final ArrayList<Set<String>> words = new ArrayList<>();

  public Coverage(Dictionary dictionary, Header header, Gaps gaps) {
    this.header = header;
    this.gaps = gaps;
    this.label = dictionary.labelColumn(header);
    this.labels = new HashSet<>(dictionary.labels().numbers(Labels::key).keySet());
    this.columns = new ArrayList<>(header.hasVectors() ? List.of() : dictionary.columns());
    this.places = header.hasVectors() ? new int[0] : dictionary.places(header);
    columns.forEach(
        column ->
            words.add(new HashSet<>(column.categories().stream().map(Cells::codeKey).toList())));
  }

  private boolean coversLabel(Entry row) {
    return labels.contains(Labels.key(row.cells()[label])) || gaps.has(row.cells()[label]);
  }

  private boolean covers(Entry row, int at) {
    String cell = row.cells()[places[at]];
    double number = header.measure(row, places[at]);
    return (words.get(at).isEmpty()
            ? columns.get(at).clipped(number) == number
            : words.get(at).contains(Cells.codeKey(cell)))
        || gaps.has(cell)
        || gaps.has(number);
  }

  /** The rows that are covered, with each number in its range and any other such cell empty. */
  Table held(Table table) {
    return new Table(
        header,
        table
            .rows()
            .filter(row -> row.isTotals() || coversLabel(row))
            .map(
                row -> {
                  String[] cells = row.cells().clone();
                  for (int at = 0; at < places.length && !row.isTotals(); at++) {
                    if (!covers(row, at)) {
                      double number =
                          words.get(at).isEmpty() ? header.measure(row, places[at]) : Double.NaN;
                      cells[places[at]] =
                          Double.isNaN(number)
                              ? ""
                              : header
                                  .sources()
                                  .get(row.source())
                                  .numbers()
                                  .write(columns.get(at).clipped(number));
                    }
                  }
                  return new Entry(row.source(), row.line(), cells, row.vector());
                }));
  }

  /** A sentence for each kind that there is. */
  public List<String> findings(Table table) {
    // All rows, those with an undeclared label, and for each column its undeclared cells.
    long[] counts =
        Fold.<Entry>counting(
                2 + places.length,
                (sum, row) -> {
                  sum[0]++;
                  sum[1] += coversLabel(row) ? 0 : 1;
                  IntStream.range(0, places.length)
                      .filter(at -> !covers(row, at))
                      .forEach(at -> sum[2 + at]++);
                })
            .inOrder(table.rows().filter(row -> !row.isTotals()));
    List<String> cells =
        IntStream.range(0, places.length)
            .filter(at -> counts[2 + at] > 0)
            .mapToObj(at -> Cells.quote(columns.get(at).column()) + " (" + counts[2 + at] + ")")
            .toList();
    List<String> findings = new ArrayList<>();
    if (counts[1] > 0) {
      findings.add(
          "the dictionary does not cover the label of "
              + counts[1]
              + " of these "
              + counts[0]
              + " rows, which a fit leaves out");
    }
    if (!cells.isEmpty()) {
      findings.add(
          "the dictionary does not cover "
              + Words.count(Arrays.stream(counts).skip(2).sum(), "cell")
              + " here, which a fit clips or reads as gaps: "
              + Words.list(cells));
    }
    return findings;
  }
}
