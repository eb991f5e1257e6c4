package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Words;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * How a site's own export becomes the study's table: columns renamed, recoded and converted.
 *
 * @param gaps are never multiplied
 * @param needsAll whether it is an error that no file has a line's column; rows to score may lack
 *     some
 */
public record Mapping(String shownAs, List<Line> lines, Gaps gaps, boolean needsAll)
    implements Serializable {
  public static final Mapping NONE = new Mapping("", List.of(), Gaps.USUAL, false);

  private static final String FORM =
      "a mapping, which is a table with the columns column, from, values and factor, and lines such"
          + " as sex,sesso,D=F|U=M, and sbp,PAS,,7.5006";

  /**
   * One column.
   *
   * @param values the new ones, by the old ones' keys
   */
  record Line(String column, String from, Map<String, String> values, double factor)
      implements Serializable {
    /**
     * A labelled code is recoded by itself or by its label, and otherwise becomes its label if all
     * codes have one.
     */
    Line through(Sheet.@Nullable Codes codes) {
      Map<String, String> all = new HashMap<>(values);
      if (codes != null && !values.isEmpty()) {

        codes
            .labels()
            .forEach(
                (code, label) ->
                    all.putIfAbsent(
                        code,
                        values.getOrDefault(
                            Cells.codeKey(label),
                            codes.used().stream()
                                    .allMatch(
                                        used -> used.isEmpty() || codes.labels().containsKey(used))
                                ? label
                                : code)));
      }
      return new Line(column, from, all, factor);
    }

    String apply(String cell, NumberStyle style, Gaps gaps) {
      String recoded = values.isEmpty() ? null : values.get(Cells.codeKey(cell));
      if (recoded != null || factor == 1 || gaps.has(cell)) {
        return Objects.requireNonNullElse(recoded, cell);
      }
      double number = style.parse(cell);
      String limit = Double.isNaN(number) ? cell.strip().substring(0, 1) : "";
      number = limit.isEmpty() ? number : style.limit(cell);
      // In decimals, so that 0.3 times 10 is 3.
      return Double.isNaN(number) || gaps.has(number)
          ? cell
          : limit
              + style.write(
                  BigDecimal.valueOf(number).multiply(BigDecimal.valueOf(factor)).doubleValue());
    }
  }

  public static Mapping read(
      SparkSession spark, String path, Gaps gaps, boolean needsAll, Consumer<String> notes) {
    Codebook book =
        Codebook.read(spark, path, List.of("column", "from", "values", "factor"), FORM, notes);
    List<Line> lines = new ArrayList<>();
    for (String[] cells : book.lines()) {
      double factor = Cells.isGap(cells[3]) ? 1 : book.number(cells[3]);
      Line line =
          new Line(cells[0], cells[1].isEmpty() ? cells[0] : cells[1], values(book, cells), factor);
      String fault =
          cells[0].isEmpty()
              ? "needs a name"
              : Double.isNaN(factor) || factor == 0
                  ? "has the factor "
                      + Cells.quote(cells[3])
                      + ", which must be a plain number other than 0"
                  : lines.stream()
                          .anyMatch(
                              other ->
                                  other.column.equals(line.column) || other.from.equals(line.from))
                      ? "is listed twice, or comes from the same column as another"
                      : "";
      if (!fault.isEmpty()) {
        throw new BadInputException(book.where(cells) + " " + fault);
      }
      lines.add(line);
    }
    return new Mapping(path, lines, gaps, needsAll);
  }

  private static Map<String, String> values(Codebook book, String[] cells) {
    Map<String, String> values = new HashMap<>();
    for (String pair : book.list(cells, 2)) {
      // The = of <=50K or >=65 is part of the value.
      String[] sides = pair.split("(?<![<>])=", -1);
      if (sides.length != 2 || values.put(Cells.codeKey(sides[0]), sides[1].strip()) != null) {
        throw new BadInputException(
            book.where(cells)
                + " has "
                + Cells.quote(pair)
                + "; list each value once, as old=new, with | between them");
      }
    }
    return values;
  }

  /** With each code that has a word replaced by it. */
  static Sheet named(Sheet sheet, ValueLabels labels, Gaps gaps) {
    Map<Integer, Line> byPlace = new HashMap<>();
    for (int at = 0; at < sheet.columns().size(); at++) {
      String column = sheet.columns().get(at);
      Map<String, String> words = new HashMap<>(labels.in(sheet, column));
      words.keySet().removeIf(gaps::has);
      if (!words.isEmpty()) {
        byPlace.put(at, new Line(column, column, words, 1));
      }
    }
    return byPlace.isEmpty() ? sheet : new Mapped(sheet, byPlace, gaps);
  }

  Stream<String> sources() {
    return lines.stream().map(Line::from);
  }

  /**
   * A file that lacks a line's column is left as it is, so files in both forms can be read
   * together.
   */
  List<Sheet> apply(List<Sheet> sheets, Consumer<String> notes) {
    if (lines.isEmpty()) {
      return sheets;
    }
    List<Sheet> mapped = new ArrayList<>();
    Set<Line> unused = new LinkedHashSet<>(lines);
    for (Sheet sheet : sheets) {
      Names names = new Names(List.of(sheet.columns()));
      List<String> keys = sheet.columns().stream().map(names::key).toList();
      Map<Integer, Line> byPlace = new HashMap<>();
      for (Line line : lines) {
        int at = keys.indexOf(names.key(line.from));
        if (at >= 0 && byPlace.put(at, line) != null) {
          throw new BadInputException(
              shownAs + " maps the column " + Cells.quote(line.from) + " twice");
        }
      }
      unused.removeAll(byPlace.values());
      byPlace.replaceAll((at, line) -> line.through(sheet.codes().get(sheet.columns().get(at))));
      Mapped one = new Mapped(sheet, byPlace, gaps);
      Names after = new Names(List.of(one.columns()));
      byPlace.values().stream()
          .filter(line -> after.hasTwin(line.column) && !names.hasTwin(line.from))
          .findFirst()
          .ifPresent(
              line -> {
                throw new BadInputException(
                    shownAs
                        + " makes the column "
                        + Cells.quote(line.column)
                        + ", which the data has already; map that one to another name");
              });
      mapped.add(one);
    }
    if (!unused.isEmpty()) {
      String fault =
          "the data has no column "
              + Words.list(unused.stream().map(line -> Cells.quote(line.from)).toList())
              + " for "
              + shownAs;
      if (needsAll) {
        throw new BadInputException(
            fault + "; its columns are " + Words.list(sheets.get(0).columns()));
      }
      notes.accept(fault);
    }
    return mapped;
  }

  /** Codes that match nothing are often those of a file that has labels in their place. */
  void warnOfIdleValues(Table table, Consumer<String> notes) {
    for (Line line : lines) {
      int at = table.header().find(line.column);
      HashSet<String> made = new HashSet<>(line.values.values());
      if (at >= 0
          && !made.isEmpty()
          && table
              .rows()
              .filter(row -> !row.isTotals() && made.contains(row.cells()[at]))
              .map(Entry::line)
              .isEmpty()) {
        notes.accept(
            "no cell of " + Cells.quote(line.from) + " holds a value that " + shownAs + " recodes");
      }
    }
  }

  private record Mapped(Sheet sheet, Map<Integer, Line> byPlace, Gaps gaps) implements Sheet {
    @Override
    public List<String> columns() {
      List<String> columns = new ArrayList<>(sheet.columns());
      byPlace.forEach((at, line) -> columns.set(at, line.column));
      return columns;
    }

    @Override
    public List<String> parquetColumns() {
      List<String> own = sheet.parquetColumns();
      return IntStream.range(0, own.size())
          .filter(at -> !byPlace.containsKey(at))
          .mapToObj(own::get)
          .toList();
    }

    @Override
    public Map<String, Codes> codes() {
      Map<String, Codes> codes = new HashMap<>(sheet.codes());
      byPlace.keySet().forEach(at -> codes.remove(sheet.columns().get(at)));
      byPlace.forEach(
          (at, line) ->
              Optional.ofNullable(sheet.codes().get(sheet.columns().get(at)))
                  .filter(own -> line.values.isEmpty() && line.factor == 1)
                  .ifPresent(own -> codes.put(line.column, own)));
      return codes;
    }

    /** Labels that are recoded may become numbers. */
    @Override
    public Map<String, Header.Hint> hints() {
      Map<String, Header.Hint> hints = new HashMap<>(sheet.hints());
      byPlace.keySet().forEach(at -> hints.remove(sheet.columns().get(at)));
      byPlace.forEach(
          (at, line) ->
              Optional.ofNullable(sheet.hints().get(sheet.columns().get(at)))
                  .filter(hint -> line.values.isEmpty())
                  .ifPresent(hint -> hints.put(line.column, hint)));
      return hints;
    }

    @Override
    public List<Piece> pieces(Cutter cutter) {
      return sheet.pieces(cutter).stream()
          .<Piece>map(
              piece ->
                  storage ->
                      IteratorUtils.transformedIterator(piece.entries(storage), this::mapped))
          .toList();
    }

    private Entry mapped(Entry row) {
      if (!row.isTotals()) {
        byPlace.forEach(
            (at, line) -> row.cells()[at] = line.apply(row.cells()[at], sheet.numbers(), gaps));
      }
      return row;
    }

    @Override
    public boolean named() {
      return sheet.named() || !columns().equals(sheet.columns());
    }

    @Override
    public boolean hasVectors() {
      return sheet.hasVectors();
    }

    @Override
    public boolean isText() {
      return sheet.isText();
    }

    @Override
    public NumberStyle numbers() {
      return sheet.numbers();
    }

    @Override
    public List<String[]> firstRows() {
      return sheet.firstRows();
    }
  }
}
