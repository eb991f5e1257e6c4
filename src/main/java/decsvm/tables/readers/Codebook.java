package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/**
 * A small table that describes another: a line for each of its columns.
 *
 * @param lines their cells, in the order that was asked for, and empty where the file lacks one
 */
public record Codebook(
    String shownAs, List<String[]> lines, NumberStyle numbers, Consumer<String> notes) {
  /**
   * Reads one in any format.
   *
   * @param headings the first is required
   * @param form how to write one, in words that follow "is not"
   */
  public static Codebook read(
      SparkSession spark, String path, List<String> headings, String form, Consumer<String> notes) {
    Table table =
        new DataFiles(
                spark, new ReadOptions(null, null, null, null, true, false, Gaps.USUAL), notes)
            .open(List.of(path), headings, Mapping.NONE, new ValueLabels(), true);
    Header header = table.header();
    int[] places = headings.stream().mapToInt(header::find).toArray();
    List<String> others =
        header.columns().stream()
            .filter(
                name -> !headings.contains(Cells.key(name)) && !header.hints().containsKey(name))
            .map(Cells::quote)
            .toList();
    List<String> lacking = headings.stream().filter(name -> header.find(name) < 0).toList();
    if (places[0] < 0
        || Set.copyOf(header.columns().stream().map(Cells::key).toList()).size()
            < header.columns().size()) {
      throw new BadInputException(path + " is not " + form);
    }
    if (!others.isEmpty() && !lacking.isEmpty()) {
      notes.accept(
          path
              + " has no column "
              + Words.list(lacking)
              + ", and its "
              + Words.list(others)
              + " is not read");
    }
    return new Codebook(
        path,
        table
            .rows()
            .map(
                row ->
                    Arrays.stream(places)
                        .mapToObj(at -> at < 0 ? "" : unguarded(Cells.tidy(row.cells()[at])))
                        .toArray(String[]::new))
            .collect(),
        header.sources().get(0).numbers(),
        notes);
  }

  /** Without the apostrophe that keeps a spreadsheet from running a cell as a formula. */
  private static String unguarded(String cell) {
    return cell.replaceFirst("^'(?=[=+@-])", "");
  }

  public String where(String[] line) {
    return shownAs + ": the column " + Cells.quote(line[0]);
  }

  /** NaN if the cell is none. */
  public double number(String cell) {
    double plain = NumberStyle.UNKNOWN.parse(cell);
    return Double.isNaN(plain) ? numbers.parse(cell) : plain;
  }

  /**
   * A list with bars between. With no bar, semicolons or commas are taken for them, with a note.
   */
  public List<String> list(String[] line, int at) {
    String cell = Cells.isGap(line[at]) ? "" : line[at];
    String separator = Stream.of("|", ";", ",").filter(cell::contains).findFirst().orElse("|");
    if (!separator.equals("|")) {
      notes.accept(
          where(line)
              + " has "
              + Cells.quote(cell)
              + ", which is read as a list; put | between values, or after a single one");
    }
    return Arrays.stream(cell.split(Pattern.quote(separator), -1))
        .map(Cells::tidy)
        .filter(value -> !value.isEmpty())
        .toList();
  }
}
