package decsvm.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows under headings, for a terminal or for Markdown. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(List<String> headings) {
    add(headings);
  }

  public TextTable(String... headings) {
    this(List.of(headings));
  }

  public void add(List<String> cells) {
    // A name from a file must not be able to steer the terminal.
    rows.add(cells.stream().map(cell -> cell.replaceAll("\\p{Cc}", " ")).toList());
  }

  public void add(Object... cells) {
    add(Arrays.stream(cells).map(String::valueOf).toList());
  }

  /** In aligned columns. */
  public String plain() {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                        .mapToObj(at -> row.get(at) + " ".repeat(widths[at] - row.get(at).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing()
                    + "\n")
        .collect(Collectors.joining());
  }

  public String markdown() {
    List<List<String>> ruled = new ArrayList<>(rows);
    ruled.add(1, Collections.nCopies(rows.get(0).size(), "---"));
    return ruled.stream()
        .map(
            row ->
                row.stream()
                    .map(cell -> cell.replace("|", "\\|"))
                    .collect(Collectors.joining(" | ", "| ", " |\n")))
        .collect(Collectors.joining());
  }
}
