package decsvm.options;

import decsvm.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.lang3.BooleanUtils;
import org.apache.commons.lang3.Validate;

/**
 * What an option's value is, and how it is read from text.
 *
 * @param expected in words that follow "takes"
 * @param parser of every value that was given; it throws if they cannot be read
 */
public record Type<T>(
    Form form, String expected, Function<List<String>, T> parser, Predicate<T> accepts) {
  /** The kinds of param that Spark has. */
  public enum Form {
    SWITCH,
    INT,
    LONG,
    NUMBER,
    NUMBERS,
    TEXT,
    TEXTS
  }

  public static final Type<Boolean> SWITCH =
      single(
          Form.SWITCH,
          "true or false",
          word -> BooleanUtils.toBoolean(word.toLowerCase(Locale.ROOT), "true", "false"));
  public static final Type<Integer> INT = single(Form.INT, "a whole number", Integer::valueOf);
  public static final Type<Integer> COUNT =
      single(
          Form.INT,
          "a whole number of at least 1",
          word -> {
            int count = Integer.parseInt(word);
            Validate.isTrue(count >= 1);
            return count;
          });
  public static final Type<Long> LONG = single(Form.LONG, "a whole number", Long::valueOf);
  public static final Type<Double> NUMBER = single(Form.NUMBER, "a number", Double::valueOf);
  public static final Type<double[]> NUMBERS =
      single(
          Form.NUMBERS,
          "numbers with commas between",
          list -> Arrays.stream(list.split(",", -1)).mapToDouble(Double::parseDouble).toArray());
  public static final Type<String> TEXT = text("text", word -> word);

  private static final Map<String, String> SPELLED_OUT =
      Map.of(
          "tab",
          "\t",
          "\\t",
          "\t",
          "space",
          " ",
          "comma",
          ",",
          "semicolon",
          ";",
          "point",
          ".",
          "dot",
          ".");
  static final Type<Character> CHARACTER = text("one character", Type::character);
  static final Type<Character> DECIMAL_MARK =
      text("point or comma", word -> ".,".charAt(".,".indexOf(character(word))));

  /** Each value as it stands, commas and all. */
  public static final Type<List<String>> TEXTS =
      new Type<>(Form.TEXTS, "text", List::copyOf, all -> true);

  /** With commas between them, or as several values. */
  public static final Type<List<String>> NAMES =
      new Type<>(
          Form.TEXTS,
          "names",
          values ->
              values.stream()
                  .flatMap(value -> Arrays.stream(value.split(",", -1)))
                  .map(String::strip)
                  .toList(),
          all -> true);

  private static <T> Type<T> single(Form form, String expected, Function<String, T> parser) {
    return new Type<>(form, expected, values -> parser.apply(values.get(0)), value -> true);
  }

  private static char character(String word) {
    String spelled = SPELLED_OUT.getOrDefault(word, word);
    Validate.isTrue(spelled.length() == 1);
    return spelled.charAt(0);
  }

  public static <T> Type<T> text(String expected, Function<String, T> parser) {
    return single(Form.TEXT, expected, parser);
  }

  public static <E extends Enum<E>> Type<E> choice(Class<E> choices) {
    return text(
        "one of " + Words.list(Words.choices(choices)), word -> Words.choice(choices, word));
  }

  public Type<T> where(Predicate<T> rule) {
    return new Type<>(form, expected, parser, rule);
  }

  /** As Spark holds it in a param. */
  public static Object toParam(Object value) {
    return value instanceof Enum<?> choice
        ? Words.of(choice)
        : value instanceof List<?> names ? names.toArray(new String[0]) : value;
  }

  /** The value of a param, as it would be typed. */
  public static List<String> typed(Object param) {
    return param instanceof String[] names
        ? List.of(names)
        : List.of(
            param instanceof double[] numbers
                ? Arrays.stream(numbers).mapToObj(Double::toString).collect(Collectors.joining(","))
                : param.toString());
  }
}
