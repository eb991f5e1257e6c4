package decsvm.tables.readers;

import decsvm.Words;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** When two pieces of text are the same name or value. */
public final class Cells {
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\uFEFF\\u200B]+");
  private static final Pattern WHOLE_WITH_ZEROS = Pattern.compile("-?\\d+[.,]0+");

  private static final Pattern LEADING_ZERO = Pattern.compile("[+-]?0\\d");

  private Cells() {}

  /** Trimmed, with single spaces and composed accents. */
  public static String tidy(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) <= ' ' || text.charAt(at) > '~') {
        return Normalizer.normalize(
            SPACES.matcher(text).replaceAll(" ").strip(), Normalizer.Form.NFC);
      }
    }
    return text;
  }

  /** Equal for names that differ only in case or spacing. */
  public static String key(String text) {
    return tidy(text).toLowerCase(Locale.ROOT);
  }

  /**
   * For a site or a class. Like {@link #key}, and also equal for +1, 1 and 1.0; but 1.10 is not
   * 1.1, nor 01 1.
   */
  public static String nameKey(String text) {
    String number = numberKey(text);
    return number.indexOf('.') >= 0 || LEADING_ZERO.matcher(key(text)).lookingAt()
        ? key(text)
        : number;
  }

  /** Like {@link #key}, and also equal for all spellings of a number. */
  public static String numberKey(String text) {
    String key = key(text);
    double number = key.length() > 15 ? Double.NaN : NumberStyle.UNKNOWN.parse(key);
    return Double.isNaN(number) ? key : Words.number(number);
  }

  /**
   * Like {@link #key}, and also equal for 1 and 1.0. Codes such as 042 and 310.10 keep their
   * spelling.
   */
  public static String codeKey(String text) {
    String key = key(text);
    return key.endsWith("0") && WHOLE_WITH_ZEROS.matcher(key).matches()
        ? key.replaceAll("[.,].*", "")
        : key;
  }

  static boolean isGap(String text) {
    return Gaps.USUAL.has(text);
  }

  /** For a message: quoted, and cut short if long. */
  public static String quote(String text) {
    return "'"
        + (text.length() <= 60 ? text : text.substring(0, 57) + "...").replaceAll("\\p{Cntrl}", " ")
        + "'";
  }
}
