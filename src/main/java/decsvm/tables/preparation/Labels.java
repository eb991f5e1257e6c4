package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.core.loss.Classes;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.NumberStyle;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which of the user's label values are which class.
 *
 * @param restIsNegative whether a value not seen in training counts as negative, as it does where
 *     the user named the positive ones
 * @param classes all, if there are three or more; the first is then the negative one for whatever
 *     knows only two
 * @param declared whether a dictionary lists them, so that a row with another label is left out
 * @param blankIsNegative whether the label is a flag that is set or blank
 */
public record Labels(
    String column,
    List<String> positives,
    List<String> negatives,
    boolean restIsNegative,
    List<String> classes,
    boolean declared,
    boolean blankIsNegative)
    implements Serializable {
  public Labels {
    classes = Objects.requireNonNullElse(classes, List.of());
  }

  public Labels(
      String column, List<String> positives, List<String> negatives, boolean restIsNegative) {
    this(column, positives, negatives, restIsNegative, List.of(), false, false);
  }

  Labels asDeclared() {
    return new Labels(column, positives, negatives, restIsNegative, classes, true, blankIsNegative);
  }

  /** What stands for a blank flag. */
  static String blank(List<String> stated) {
    return "not " + String.join(" or ", stated);
  }

  /** Of two classes that are value labels, the larger code is the positive one. */
  Labels byCodes(Map<String, Double> codes) {
    boolean reversed =
        classes.isEmpty()
            && !restIsNegative
            && codes.getOrDefault(key(positives.get(0)), Double.NaN)
                < codes.getOrDefault(key(negatives.get(0)), Double.NaN);
    return reversed
        ? new Labels(column, /* positives= */ negatives, /* negatives= */ positives, false)
        : this;
  }

  /** A word such as pending among numbers is more likely no outcome than a negative one. */
  void requireLikeTheOthers(String label) {
    if (!declared
        && !blankIsNegative
        && !NumberStyle.looksNumeric(key(label))
        && positives.stream().map(Labels::key).allMatch(NumberStyle::looksNumeric)
        && negatives.stream().map(Labels::key).anyMatch(NumberStyle::looksNumeric)) {
      throw new BadInputException(
          "the label column "
              + Cells.quote(column)
              + " has the word "
              + Cells.quote(label)
              + " among numbers. To leave those rows out, name it in --missing; to count them,"
              + " recode it with --mapping");
    }
  }

  /** Each value is a class. Two are a positive and a negative one, as ever. */
  static Labels ofEach(String column, Values found) {
    List<String> words = found.sorted(Labels::key).stream().map(Values.Value::word).toList();
    if (words.size() > Limits.CLASSES) {
      throw new BadInputException(
          "the label column "
              + Cells.quote(column)
              + " has "
              + words.size()
              + " values; the limit is "
              + Limits.CLASSES
              + " classes");
    }
    return words.size() < 3 ? of(column, found, List.of()) : ofClasses(column, words);
  }

  public static Labels ofClasses(String column, List<String> words) {
    return new Labels(
        column,
        List.copyOf(words.subList(1, words.size())),
        List.of(words.get(0)),
        false,
        words,
        false,
        false);
  }

  /** As the rows are encoded. Empty for two classes. */
  public Optional<Classes> numbered() {
    return classes.isEmpty()
        ? Optional.empty()
        : Optional.of(new Classes(IntStream.range(0, classes.size()).toArray()));
  }

  /** Some exports end each row with a full stop, which is no part of the label. */
  static String key(String cell) {
    String tidy = Cells.tidy(cell);
    return Cells.nameKey(
        tidy.length() > 1 && tidy.endsWith(".") ? tidy.substring(0, tidy.length() - 1) : tidy);
  }

  /** Of what --positive lists, where a value may itself hold a comma. */
  static Set<String> keysOf(List<String> stated) {
    return stated.stream()
        .flatMap(each -> Stream.concat(Stream.of(each), Stream.of(each.split(",", -1))))
        .map(Labels::key)
        .collect(Collectors.toSet());
  }

  static Labels of(String column, Values found, List<String> stated) {
    List<Values.Value> values = found.sorted(Labels::key);
    List<String> words = values.stream().map(Values.Value::word).toList();
    String seen = "the label column " + Cells.quote(column) + " has ";
    if (values.size() == 1) {
      throw new BadInputException(
          seen + "only one class: every row is " + Cells.quote(words.get(0)));
    }
    if (stated.isEmpty()) {
      if (values.size() > 2) {
        throw new BadInputException(
            seen
                + "more than two classes ("
                + Words.list(words)
                + "); name the positive ones with --positive, or fit them all with --multiclass");
      }
      return new Labels(column, List.of(words.get(1)), List.of(words.get(0)), false);
    }
    Set<String> known = values.stream().map(Values.Value::key).collect(Collectors.toSet());
    // A value may itself hold a comma.
    List<String> wanted =
        stated.stream()
            .flatMap(
                each ->
                    known.contains(key(each)) ? Stream.of(each) : Stream.of(each.split(",", -1)))
            .map(Labels::key)
            .toList();
    for (String key : wanted) {
      if (!known.contains(key)) {
        throw new BadInputException(
            "--positive " + Cells.quote(key) + " never occurs: " + seen + Words.list(words));
      }
    }
    Map<Boolean, List<String>> sides =
        words.stream().collect(Collectors.partitioningBy(word -> wanted.contains(key(word))));
    List<String> negatives = sides.getOrDefault(false, List.of());
    if (negatives.isEmpty()) {
      throw new BadInputException(
          "--positive names every value of "
              + Cells.quote(column)
              + ", which leaves only one class");
    }
    return new Labels(
        column,
        sides.getOrDefault(true, List.of()),
        negatives,
        true,
        List.of(),
        false,
        negatives.equals(List.of(blank(stated))));
  }

  /** The class, for a person to read. */
  public String phrase(boolean positive) {
    return positives.size() == 1 || (!positive && negatives.size() == 1)
        ? word(positive)
        : (positive ? "any of " : "none of ") + Words.list(positives);
  }

  /** The class in the user's own words, as predictions and JSON spell it. */
  public String word(boolean positive) {
    if (positive) {
      return String.join(" or ", positives);
    }
    return negatives.size() > 1 ? "not " + word(true) : negatives.get(0);
  }

  /** The class at this place, as predictions spell it. The negative one of two is first. */
  public String word(int place) {
    return classes.isEmpty() ? word(place > 0) : classes.get(place);
  }

  Set<String> keys(boolean positive) {
    return (positive ? positives : negatives).stream().map(Labels::key).collect(Collectors.toSet());
  }

  /** 1 or 0, or the number of its class, by the key of each label. */
  Map<String, Double> numbers(UnaryOperator<String> keyOf) {
    Map<String, Double> numbers = new HashMap<>();
    positives.forEach(
        word -> numbers.put(keyOf.apply(word), classes.isEmpty() ? 1.0 : classes.indexOf(word)));
    negatives.forEach(word -> numbers.put(keyOf.apply(word), 0.0));
    return numbers;
  }
}
