package decsvm;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** How names and numbers are spelled in params and messages, alike in every locale. */
public final class Words {
  /** What stands for a gap in a table, unless the user says. */
  public static final List<String> USUAL_GAPS =
      List.of("?", "na", "n/a", "#n/a", "null", ".", "nan", "<na>", "\\n");

  private static final int LISTED = 12;

  private Words() {}

  /** {@code ERDOS_RENYI} is spelled {@code erdos-renyi}. */
  public static String of(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** regParam is spelled reg-param. */
  public static String kebab(String name) {
    return name.replaceAll("([a-z])([A-Z])", "$1-$2").toLowerCase(Locale.ROOT);
  }

  public static List<String> choices(Class<? extends Enum<?>> type) {
    return Arrays.stream(type.getEnumConstants()).map(Words::of).toList();
  }

  public static <E extends Enum<E>> E choice(Class<E> type, String word) {
    for (E choice : type.getEnumConstants()) {
      if (of(choice).equalsIgnoreCase(word)) {
        return choice;
      }
    }
    throw new BadInputException("'" + word + "' is not one of " + list(choices(type)));
  }

  /** A comma-separated list, cut short where it would swamp a message. */
  public static String list(Collection<?> items) {
    String head =
        items.stream().limit(LISTED).map(String::valueOf).collect(Collectors.joining(", "));
    return items.size() <= LISTED ? head : head + " and " + (items.size() - LISTED) + " more";
  }

  /** As "1 row" and "2 rows". */
  public static String count(long count, String thing) {
    return count + " " + thing + (count == 1 ? "" : "s");
  }

  /** As "49 MB". */
  public static String bytes(long bytes) {
    return bytes < 1000
        ? count(bytes, "byte")
        : bytes < 1_000_000
            ? format("%.0f kB", bytes / 1e3)
            : format(bytes < 10_000_000 ? "%.1f MB" : "%.0f MB", bytes / 1e6);
  }

  /** Whole numbers lose their ".0". */
  public static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on a cluster's class path.
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** Follows the place of bytes that are no text in this encoding. */
  public static String notIn(String encoding) {
    return " is not "
        + encoding
        + ". Save the file as UTF-8, or name the data's --encoding: usually windows-1252 (Western),"
        + " windows-1251 (Cyrillic), gbk (Chinese), cp932 (Japanese) or cp949 (Korean)";
  }
}
