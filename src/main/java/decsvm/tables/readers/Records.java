package decsvm.tables.readers;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import decsvm.BadInputException;
import decsvm.Limits;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Splits lines into cells, joins those that a quoted cell spans, and skips blank rows. */
final class Records implements Iterator<Records.Row> {
  /** Stands for runs of spaces. */
  static final char SPACES = ' ';

  private static final String[] DIGITS = "0123456789".split("");

  /** The cells of the row that starts at this line. */
  record Row(long line, String[] cells) {
    long filled() {
      return Arrays.stream(cells).filter(cell -> !Cells.tidy(cell).isEmpty()).count();
    }
  }

  private final TextFile file;
  private final Iterator<TextFile.Line> lines;
  private final char separator;
  private final CsvParser parser;
  private @Nullable Row ahead;

  private final boolean keepsSpaces;

  Records(TextFile file, Iterator<TextFile.Line> lines, char separator) {
    this(file, lines, separator, false);
  }

  Records(TextFile file, Iterator<TextFile.Line> lines, char separator, boolean keepsSpaces) {
    this.keepsSpaces = keepsSpaces;
    this.file = file;
    this.lines = lines;
    this.separator = separator;
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(separator);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.trimValues(!keepsSpaces);
    settings.setMaxColumns(Limits.TABLE_COLUMNS + 1);
    settings.setMaxCharsPerColumn(-1);
    settings.setNullValue("");
    settings.setEmptyValue(separator == SPACES ? " " : "");
    settings.setInputBufferSize(1 << 14);
    parser = new CsvParser(settings);
  }

  /**
   * Whether a quoted cell is open at the end of the line. A quote inside a bare cell opens none.
   */
  static boolean endsInQuotes(String line, char separator, boolean startsInQuotes) {
    if (line.indexOf('"') < 0) {
      return startsInQuotes;
    }
    boolean quoted = startsInQuotes;
    boolean mayOpen = !quoted;
    for (int at = 0; at < line.length(); at++) {
      char next = line.charAt(at);
      if (next == '"' && (quoted || mayOpen)) {
        // A doubled quote closes and at once reopens.
        quoted = !quoted;
        mayOpen = true;
      } else if (!quoted) {
        mayOpen = next == separator || (mayOpen && next == ' ');
      }
    }
    return quoted;
  }

  @Override
  public boolean hasNext() {
    while (ahead == null && lines.hasNext()) {
      TextFile.Line first = lines.next();
      String[] cells = split(first.number(), joined(first));
      boolean blank =
          (cells.length == 0 || Cells.tidy(cells[0]).isEmpty())
              && Arrays.stream(cells).allMatch(cell -> Cells.tidy(cell).isEmpty());
      ahead = blank ? null : new Row(first.number(), cells);
    }
    return ahead != null;
  }

  private String joined(TextFile.Line first) {
    if (!endsInQuotes(first.text(), separator, false)) {
      return first.text();
    }
    StringBuilder text = new StringBuilder(first.text());
    for (boolean open = true; open; ) {
      if (!lines.hasNext() || text.length() > Limits.LINE_BYTES) {
        throw new BadInputException(
            file.at(first.number()) + ": a quote is opened and never closed");
      }
      String more = lines.next().text();
      text.append('\n').append(more);
      open = endsInQuotes(more, separator, true);
    }
    return text.toString();
  }

  /** Most lines have no quotes, and need no parser. */
  static String[] splitUnquoted(String text, char separator) {
    int count = 1;
    for (int at = 0; at < text.length(); at++) {
      count += text.charAt(at) == separator ? 1 : 0;
    }
    String[] cells = new String[count];
    for (int cell = 0, start = 0; cell < count; cell++) {
      int end = cell == count - 1 ? text.length() : text.indexOf(separator, start);
      int digit = end == start + 1 ? text.charAt(start) - '0' : -1;
      cells[cell] =
          digit >= 0 && digit < DIGITS.length ? DIGITS[digit] : text.substring(start, end).trim();
      start = end + 1;
    }
    return cells;
  }

  private String[] split(long line, String text) {
    try {
      String[] cells =
          separator == SPACES
              ? parser.parseLine(text.replace('\t', ' '))
              : text.indexOf('"') < 0 && !keepsSpaces
                  ? splitUnquoted(text, separator)
                  : parser.parseLine(text);
      if (cells != null && cells.length > Limits.TABLE_COLUMNS) {
        throw tooWide(line);
      }
      return cells == null
          ? new String[0]
          : separator == SPACES
              ? Arrays.stream(cells).filter(cell -> !cell.isEmpty()).toArray(String[]::new)
              : cells;
    } catch (TextParsingException overflow) {
      throw tooWide(line);
    }
  }

  private BadInputException tooWide(long line) {
    return new BadInputException(
        file.at(line)
            + " has more than the limit of "
            + Limits.TABLE_COLUMNS
            + " columns; use LIBSVM for wide data");
  }

  @Override
  public Row next() {
    Row row = hasNext() ? ahead : null;
    if (row == null) {
      throw new NoSuchElementException();
    }
    ahead = null;
    return row;
  }
}
