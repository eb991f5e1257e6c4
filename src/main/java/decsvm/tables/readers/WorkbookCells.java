package decsvm.tables.readers;

import decsvm.Words;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/**
 * Spells a worksheet's cells as text. A date is a number with a format, or the result of a formula.
 */
record WorkbookCells(boolean from1904) {
  /**
   * What is no part of a format's pattern: quoted text, colours and locales, escapes and padding.
   */
  private static final Pattern LITERALS =
      Pattern.compile("(?i)\"[^\"]*\"|\\[(?![hms]+])[^]]*]|[\\\\_*].|general|standard");

  private static final Pattern DATE_FORMAT = Pattern.compile("(?i)[^0#?]*[ymdhs].*");
  private static final double LAST_DAY = 2_958_466;

  /** The formats that Excel has built in for dates and times, the East Asian and Thai ones too. */
  private static boolean isBuiltInDate(int id) {
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58)
        || (id >= 71 && id <= 81);
  }

  String text(@Nullable Cell cell) {
    if (cell == null || cell.getValue() == null || cell.getType() == CellType.ERROR) {
      return cell != null && cell.getType() != CellType.EMPTY
          ? Objects.requireNonNullElse(cell.getRawValue(), "")
          : "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getValue().toString();
    }
    double value = number.doubleValue();
    boolean date =
        isBuiltInDate(Objects.requireNonNullElse(cell.getDataFormatId(), 0))
            || DATE_FORMAT
                .matcher(
                    LITERALS
                        .matcher(Objects.requireNonNullElse(cell.getDataFormatString(), ""))
                        .replaceAll(""))
                .matches();
    return date && Math.abs(value) < LAST_DAY ? date(value) : Words.number(value);
  }

  private String date(double days) {
    // Excel counts a 29 February 1900, which never was.
    LocalDateTime start =
        from1904
            ? LocalDateTime.of(1904, 1, 1, 0, 0)
            : LocalDateTime.of(1899, 12, days < 61 ? 31 : 30, 0, 0);
    LocalDateTime moment = start.plusSeconds(Math.round(days * 86_400));
    String time = moment.toLocalTime().toString();
    return days >= 0 && days < 1
        ? time
        : moment.toLocalDate() + (time.equals("00:00") ? "" : "T" + time);
  }
}
