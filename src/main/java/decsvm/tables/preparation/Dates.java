package decsvm.tables.preparation;

import decsvm.tables.readers.Cells;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Tells dates, times and durations, in their common spellings, from other text. */
final class Dates {
  private static final String DAY = "(?:0?[1-9]|[12]\\d|3[01])";
  private static final String MONTH = "(?:0?[1-9]|1[0-2])";
  private static final String YEAR = "[12]\\d{3}";
  private static final String NAME =
      "(?:jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\\.?";
  private static final String TIME =
      "\\d{1,2}:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[ap]m)?(?:"
          + " ?(?:z|[a-z]{3,4}|[+-]\\d\\d(?::?\\d\\d)?))?";
  private static final String DATE =
      String.join(
          "|",
          YEAR + "[-/.]" + MONTH + "[-/.]" + DAY,
          "(?:"
              + DAY
              + "[-/.] ?"
              + MONTH
              + "|"
              + MONTH
              + "[-/.]"
              + DAY
              + ")[-/.] ?(?:"
              + YEAR
              + "|\\d\\d)",
          YEAR + "[-/](?:0[1-9]|1[0-2])",
          MONTH + "/" + YEAR,
          DAY + "(?:st|nd|rd|th|\\.)?[-/ ]?" + NAME + "[-/, ]*(?:" + YEAR + "|\\d\\d)",
          NAME + "[-/ ](?:" + DAY + "(?:st|nd|rd|th)?[-/, ]+(?:" + TIME + " )?)?" + YEAR,
          YEAR + "[-/ ]" + NAME + "[-/ ]" + DAY,
          YEAR + "年" + MONTH + "月" + DAY + "日",
          "\\d{8}t\\d{4,6}z?");

  /** As pandas, PostgreSQL and ISO 8601 write one. */
  private static final String DURATION =
      "-?\\d+ days?(?:,? [+-]?"
          + TIME
          + ")?|-?\\d+:\\d\\d:\\d\\d(?:\\.\\d+)?|-?p(?:\\d+[ymwd])*t(?:[\\d.]+[hms])+";

  private static final Pattern DATE_OR_TIME =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?:"
              + DATE
              + ")(?:[ t:,]+"
              + TIME
              + ")?|"
              + TIME
              + "|"
              + DURATION);

  private Dates() {}

  static boolean isDate(String cell) {
    return cell.length() <= 60
        && StringUtils.containsAny(cell, "0123456789")
        && DATE_OR_TIME.matcher(Cells.key(cell)).matches();
  }

  /** As 20240131. */
  static boolean isDate(double number) {
    return number >= 1900_01_01
        && number <= 2099_12_31
        && number == Math.rint(number)
        && number % 100 >= 1
        && number % 100 <= 31
        && number % 10_000 > 100
        && number % 10_000 < 1300;
  }
}
