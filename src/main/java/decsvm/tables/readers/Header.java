package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A table's columns, and the files that it came from.
 *
 * @param named false if the columns are only numbered
 * @param hasVectors whether the features come as vectors, not as columns
 * @param hints what the files themselves say of some columns, by name
 * @param firstRows a few, if the columns are only numbered
 * @param valueLabels by column, the words that stand in its cells for codes
 */
public record Header(
    List<String> columns,
    boolean named,
    boolean hasVectors,
    List<Source> sources,
    Map<String, Hint> hints,
    List<String[]> firstRows,
    Map<String, Map<String, String>> valueLabels)
    implements Serializable {
  static final String SAMPLES_ARE_ROWS =
      "Samples must be rows, so transpose a table that has a column for each sample";

  private static final int WIDE = 20;
  private static final Pattern TURNED =
      Pattern.compile(
          "(?i).*(gene|probe|feature|variable|marker|id_ref|otu|taxon|protein|row name).*");

  /** What a file can say of a column. */
  public enum Hint {
    ROW_NAMES,
    CODES,
    DATES,
    WEIGHTS,
    /** Its fields are columns too. */
    STRUCT,
    /** It is part of a struct. */
    FIELD
  }

  /**
   * One file.
   *
   * @param site its name as a node
   * @param isText false where there are rows and no lines
   * @param lacks the table's columns that it does not have, whose cells are empty
   */
  public record Source(
      String shownAs, String site, boolean isText, NumberStyle numbers, Set<Integer> lacks)
      implements Serializable {}

  /** The column with this name, as {@link Names} matches it, or -1. */
  public int find(String name) {
    String key = Cells.key(name);
    int[] alike =
        IntStream.range(0, columns.size())
            .filter(at -> Cells.key(columns.get(at)).equals(key))
            .toArray();
    return Arrays.stream(alike)
        .filter(at -> alike.length == 1 || Cells.tidy(columns.get(at)).equals(Cells.tidy(name)))
        .findFirst()
        .orElse(-1);
  }

  /** The column that a flag names, by name or else by number from 1. */
  public int require(String name, String flag) {
    int at = find(name);
    if (at < 0 && name.matches("[1-9]\\d{0,8}") && Integer.parseInt(name) <= columns.size()) {
      return Integer.parseInt(name) - 1;
    }
    if (at < 0) {
      List<String> top = named || firstRows.isEmpty() ? columns : List.of(firstRows.get(0));
      boolean wordsOnTop =
          !named
              && !top.stream()
                  .allMatch(cell -> Cells.isGap(cell) || NumberStyle.looksNumeric(cell));
      String known =
          named
              ? "its columns are " + Words.list(columns)
              : wordsOnTop
                  ? "its columns begin "
                      + Words.list(top)
                      + ". That line is read as a row, so name a column by number, 1 to "
                      + columns.size()
                      + ", or pass --header"
                  : "it has no header, so name a column by number, 1 to " + columns.size();
      boolean perhapsTurned =
          flag.equals("--label")
              && (wordsOnTop || columns.size() > WIDE || TURNED.matcher(columns.get(0)).matches());
      throw new AbsentColumn(
          name,
          sources.get(0).shownAs()
              + " has no column "
              + Cells.quote(name)
              + " for "
              + flag
              + "; "
              + known
              + (perhapsTurned ? ". " + SAMPLES_ARE_ROWS : ""));
    }
    return at;
  }

  /** Columns that are not used may differ from file to file. */
  public void requireEverywhere(IntPredicate used) {
    for (Source source :
        sources.stream()
            .sorted(
                Comparator.comparingInt(
                    each ->
                        each.lacks().stream()
                            .filter(used::test)
                            .min(Comparator.naturalOrder())
                            .orElse(0)))
            .toList()) {
      List<Integer> lacking = source.lacks().stream().filter(used::test).sorted().toList();
      if (!lacking.isEmpty()) {
        throw new BadInputException(
            "the files differ in their columns: unlike "
                + sources.stream()
                    .filter(other -> !other.lacks().contains(lacking.get(0)))
                    .findFirst()
                    .orElseThrow()
                    .shownAs()
                + ", "
                + source.shownAs()
                + " lacks "
                + Words.list(lacking.stream().map(columns::get).toList())
                + "; add it there, or train with --ignore");
      }
    }
  }

  public String at(Entry row) {
    Source source = sources.get(row.source());
    return source.shownAs()
        + (row.line() == 0 ? "" : (source.isText() ? ", line " : ", row ") + row.line());
  }

  public String at(Entry row, int column) {
    return at(row) + ", column " + (named ? Cells.quote(columns.get(column)) : column + 1);
  }

  /** The cell's value, or NaN if it is not a number. */
  public double parse(Entry row, int column) {
    double known = row.number(column);
    return Double.isNaN(known)
        ? sources.get(row.source()).numbers().parse(row.cells()[column])
        : known;
  }

  /**
   * The row with the numbers of these columns in place of their text, which takes far more room.
   */
  public Entry parsed(Entry row, int[] columns) {
    if (row.isTotals() || columns.length == 0) {
      return row;
    }
    NumberStyle style = sources.get(row.source()).numbers();
    String[] cells = row.cells().clone();
    double[] numbers = new double[cells.length];
    Arrays.fill(numbers, Double.NaN);
    for (int at : columns) {
      numbers[at] = style.parse(cells[at]);
      // A long id would lose its last digits.
      cells[at] = Math.abs(numbers[at]) < 0x1p53 ? "" : cells[at];
    }
    return new Entry(row.source(), row.line(), cells, row.vector(), numbers);
  }

  /** Like {@link #parse}, but a limit such as {@code > 89} is read as its number. */
  public double measure(Entry row, int column) {
    double value = parse(row, column);
    return Double.isNaN(value)
        ? sources.get(row.source()).numbers().limit(row.cells()[column])
        : value;
  }

  public double requireNumber(Entry row, int column) {
    double value = parse(row, column);
    if (Double.isNaN(value)) {
      throw new BadInputException(notANumber(row, column));
    }
    return value;
  }

  public String notANumber(Entry row, int column) {
    String cell = row.cells()[column];
    String cause =
        NumberStyle.looksNumeric(cell)
            ? " depends on whether the decimal mark is a point or a comma; say which with --decimal"
            : " is not a finite number";
    return at(row, column) + ": " + Cells.quote(cell) + cause;
  }
}
