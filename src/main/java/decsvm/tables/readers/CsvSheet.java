package decsvm.tables.readers;

import decsvm.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.collections4.IteratorUtils;

/** A delimited table. */
record CsvSheet(TextFile file, char separator, Grid grid, boolean keepsSpaces)
    implements Grid.Holder, Cutter.Parser {
  /** Of those that fit equally, the earlier wins: commas may be decimal marks, and spaces text. */
  private static final String SEPARATORS = "\t;|, ";

  private static final int HEADER_WITHIN = 20;
  private static final Pattern EXCEL_HINT =
      Pattern.compile("\"?sep=(.)\"?", Pattern.CASE_INSENSITIVE);

  static CsvSheet open(TextFile file, List<TextFile.Line> sample, Opening opening) {
    Character stated = opening.options().separator();
    char separator = stated != null ? stated : separator(file, sample, opening.expectedNames());
    return new CsvSheet(
        file,
        separator,
        new TableTop(file.shownAs(), "line", opening)
            .grid(rows(file, sample, separator), separator),
        opening.options().keepsSpaces());
  }

  private static char separator(
      TextFile file, List<TextFile.Line> sample, Set<String> expectedNames) {
    Matcher hint = EXCEL_HINT.matcher(sample.isEmpty() ? "" : sample.get(0).text().stripLeading());
    if (hint.matches()) {
      return hint.group(1).charAt(0);
    }
    char best = ',';
    double bestFit = 0;
    for (int at = 0; at < SEPARATORS.length(); at++) {
      char candidate = SEPARATORS.charAt(at);
      if (sample.stream().anyMatch(line -> line.text().indexOf(candidate) >= 0)
          && (candidate != Records.SPACES || bestFit < 0.5)) {
        List<Records.Row> rows = rows(file, sample, candidate);
        int width = TableTop.usualWidth(rows);
        double fit =
            width < 2
                ? 0
                : (double) rows.stream().filter(row -> row.cells().length == width).count()
                    / rows.size();
        // Cells may hold another separator, but only the right one brings out a name that is
        // expected.
        boolean named =
            rows.stream()
                .limit(HEADER_WITHIN)
                .filter(row -> row.cells().length == width)
                .flatMap(row -> Arrays.stream(row.cells()))
                .anyMatch(
                    cell ->
                        !NumberStyle.looksNumeric(cell) && expectedNames.contains(Cells.key(cell)));
        fit *= named ? 2 : 1;
        // Decimal commas can happen to cut every line of data alike, so a rival must do clearly
        // better.
        if (fit > bestFit * 1.25) {
          best = candidate;
          bestFit = fit;
        }
      }
    }
    return best;
  }

  private static List<Records.Row> rows(TextFile file, List<TextFile.Line> sample, char separator) {
    List<Records.Row> rows = new ArrayList<>();
    try {
      new Records(file, sample.iterator(), separator).forEachRemaining(rows::add);
    } catch (BadInputException cut) {
      // The sample may end inside a quoted cell; a real fault is met again when the file is read.
      if (rows.isEmpty() && separator != Records.SPACES) {
        throw cut;
      }
    }
    return rows;
  }

  @Override
  public List<Piece> pieces(Cutter cutter) {
    return cutter.lines(file, this);
  }

  @Override
  public boolean runsOn(String line) {
    return Records.endsInQuotes(line, separator, false);
  }

  @Override
  public Iterator<Entry> entries(Iterator<TextFile.Line> lines) {
    return grid.entries(
        new Records(
            file,
            IteratorUtils.filteredIterator(lines, line -> line.number() >= grid.firstLine()),
            separator,
            keepsSpaces && separator != Records.SPACES),
        file::at);
  }
}
