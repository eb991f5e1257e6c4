package decsvm.output.report;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;

/** The CSV that this project writes. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("(?s)(?:[\\t\\r]|\\s*[=+@-]).*");
  private static final Pattern NUMBER =
      Pattern.compile("\\s*[+-]?\\d*[.,]?\\d+(?:[eE][+-]?\\d+)?\\s*");

  private Csv() {}

  /**
   * With its line end. A cell that a spreadsheet would run as a formula gets an apostrophe first.
   */
  public static String line(List<String> cells) {
    return cells.stream()
        .map(
            cell ->
                FORMULA.matcher(cell).matches() && !NUMBER.matcher(cell).matches()
                    ? "'" + cell
                    : cell)
        .map(Csv::quoted)
        .collect(Collectors.joining(",", "", "\n"));
  }

  /** Some spreadsheets split at semicolons and tabs, which could expose a formula inside a cell. */
  private static String quoted(String cell) {
    return cell.contains(";") || cell.contains("\t")
        ? '"' + cell.replace("\"", "\"\"") + '"'
        : StringEscapeUtils.escapeCsv(cell);
  }

  /** Reads back a small file of such lines. */
  public static List<String[]> parse(byte[] content) {
    return new CsvParser(new CsvParserSettings())
        .parseAll(new ByteArrayInputStream(content), StandardCharsets.UTF_8);
  }
}
