package decsvm.tables.readers;

import com.fasterxml.jackson.core.io.NumberInput;
import decsvm.Words;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How a file writes its numbers. */
public enum NumberStyle {
  /** 1,234.5 */
  POINT,
  /** 1.234,5 */
  COMMA,
  /** No cell has shown it yet, so only those that can mean just one thing are read. */
  UNKNOWN;

  private static final String EXPONENT = "(?:[eE][+-]?\\d+)?";
  private static final Pattern WITH_POINT =
      Pattern.compile(
          "[+-]?(?:(?:\\d+|[1-9]\\d{0,2}(?:[, '’]\\d{3})+)(?:\\.\\d*)?|\\.\\d+)" + EXPONENT);
  private static final Pattern WITH_COMMA =
      Pattern.compile(
          "[+-]?(?:(?:\\d+|[1-9]\\d{0,2}(?:[. '’]\\d{3})+)(?:,\\d*)?|,\\d+)" + EXPONENT);
  private static final Pattern CURRENCY = Pattern.compile("^([+-]?)[$€£¥] ?| ?[$€£¥]$");

  /** As ledgers have them: (3) or 3.50-. With no decimals, 3- may be a grade. */
  private static final Pattern BOOKED_NEGATIVE = Pattern.compile("^(?:\\((.*)\\)|(.*[.,]\\d+)-)$");

  private static final int LONGEST = 400;
  private static final int EXACT_DIGITS = 15;

  /** The cell's value, or NaN if it is not a finite number in this style. */
  public double parse(String cell) {
    double quick =
        cell.length() > EXACT_DIGITS + 2
            ? Double.NaN
            : quickly(cell, this == COMMA ? ',' : this == POINT ? '.' : '0');
    if (!Double.isNaN(quick) || cell.isEmpty() || Character.isLetter(cell.charAt(0))) {
      return quick;
    }
    if (this == UNKNOWN) {
      double point = POINT.parse(cell);
      double comma = COMMA.parse(cell);
      return Double.isNaN(point)
          ? comma
          : Double.isNaN(comma) || comma == point ? point : Double.NaN;
    }
    double value =
        this == POINT && isPlain(cell)
            ? NumberInput.parseDouble(cell, true)
            : parseDecorated(Cells.tidy(cell));
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** As a cell that this style reads back. */
  public String write(double value) {
    BigDecimal exact =
        Double.isFinite(value)
            ? BigDecimal.valueOf(value)
            : BigDecimal.TEN.scaleByPowerOfTen(LONGEST);
    return Stream.of(Words.number(value), Words.number(value).replace('.', ','))
        .filter(cell -> parse(cell) == value)
        .findFirst()
        .orElse(exact.unscaledValue() + "e" + -exact.scale());
  }

  /** The number in a limit such as {@code > 89} or {@code <0.4}, or NaN if the cell is none. */
  public double limit(String cell) {
    String text = cell.strip();
    return text.isEmpty() || "<>≤≥".indexOf(text.charAt(0)) < 0
        ? Double.NaN
        : parse(text.replaceFirst("^.=?", "").strip());
  }

  /**
   * Up to 15 digits are exact in a double, and so is the power of ten, so one division rounds as
   * parseDouble does.
   */
  private static double quickly(String cell, char mark) {
    long whole = 0;
    int digits = 0;
    double scale = 0;
    boolean negative = cell.startsWith("-");
    for (int at = negative ? 1 : 0; at < cell.length(); at++) {
      char next = cell.charAt(at);
      if (next >= '0' && next <= '9') {
        whole = whole * 10 + (next - '0');
        digits++;
        scale *= 10;
      } else if (next == mark && scale == 0) {
        scale = 1;
      } else {
        return Double.NaN;
      }
    }
    double value =
        digits == 0 || digits > EXACT_DIGITS ? Double.NaN : (double) whole / Math.max(1, scale);
    return negative ? -value : value;
  }

  /**
   * Digits with at most a sign, a point and an exponent: nearly every cell, and much faster than a
   * pattern.
   */
  static boolean isPlain(String cell) {
    int start = cell.startsWith("-") ? 1 : 0;
    int end = pastDigits(cell, start);
    boolean hasPoint = cell.startsWith(".", end);
    end = hasPoint ? pastDigits(cell, end + 1) : end;
    boolean hasDigits = end - start > (hasPoint ? 1 : 0);
    if (end == cell.length() || !hasDigits) {
      return hasDigits;
    }
    int exponent = end + (cell.startsWith("-", end + 1) || cell.startsWith("+", end + 1) ? 2 : 1);
    return "eE".indexOf(cell.charAt(end)) >= 0
        && exponent < cell.length()
        && pastDigits(cell, exponent) == cell.length();
  }

  static int pastDigits(String cell, int start) {
    int at = start;
    while (at < cell.length() && (char) (cell.charAt(at) - '0') <= 9) {
      at++;
    }
    return at;
  }

  private double parseDecorated(String cell) {
    if (cell.length() > LONGEST) {
      return Double.NaN;
    }
    String text = BOOKED_NEGATIVE.matcher(cell).replaceFirst("-$1$2").replace('−', '-');
    boolean percent = text.endsWith("%");
    text =
        percent
            ? text.substring(0, text.length() - 1).strip()
            : CURRENCY.matcher(text).replaceFirst("$1");
    if (!(this == POINT ? WITH_POINT : WITH_COMMA).matcher(text).matches()) {
      return Double.NaN;
    }
    String digits =
        text.replace(this == POINT ? "," : ".", "")
            .replace(" ", "")
            .replace("'", "")
            .replace("’", "")
            .replace(',', '.');
    return Double.parseDouble(digits) / (percent ? 100 : 1);
  }

  /** Whether the cell is a number in either style. */
  public static boolean looksNumeric(String cell) {
    return !Double.isNaN(POINT.parse(cell)) || !Double.isNaN(COMMA.parse(cell));
  }

  /** The style of most of the cells that show one. */
  static NumberStyle of(Stream<String> cells, char separator) {
    int lead =
        cells
            .mapToInt(
                cell ->
                    Boolean.compare(
                        Double.isNaN(COMMA.parse(cell)), Double.isNaN(POINT.parse(cell))))
            .sum();
    return lead > 0 ? POINT : lead < 0 ? COMMA : separator == ';' ? UNKNOWN : POINT;
  }
}
