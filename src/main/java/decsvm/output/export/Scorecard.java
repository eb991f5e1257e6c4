package decsvm.output.export;

import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.Hyperplane;
import decsvm.ml.ModelAccess;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Gaps;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SparseVector;
import org.jspecify.annotations.Nullable;

/**
 * A model as a sum with one term for each column that it uses.
 *
 * @param siteColumn null for a model that was fitted at a site, which takes every row for that
 *     site's
 * @param slots by index, where each feature comes from, if the model takes vectors
 * @param types by column, as Spark had them in training
 */
public record Scorecard(
    Preparation preparation,
    Hyperplane plane,
    double threshold,
    @Nullable String siteColumn,
    IntFunction<Slot> slots,
    Map<String, String> types) {
  public static Scorecard of(Preparation preparation, DeCSVMModel model) {
    List<String> names = ModelAccess.inputs(model).featureNames();
    IntFunction<String> indices = preparation.names();
    return new Scorecard(
        preparation,
        model.hyperplane(),
        model.marginThreshold(),
        model.isDefined(model.nodeCol()) && !model.getNodeCol().isEmpty()
            ? model.getNodeCol()
            : null,
        // An entry that a vector leaves out is 0, but a named column has nothing to fill a gap.
        index ->
            Slot.of(
                names.isEmpty()
                    ? Slot.Source.ofNumbers(indices.apply(index), 0, Double.NaN)
                    : Slot.Source.ofNumbers(names.get(index), Double.NaN, Double.NaN)),
        ModelAccess.inputs(model).columnTypes());
  }

  Scorecard with(IntFunction<Slot> others) {
    return new Scorecard(preparation, plane, threshold, siteColumn, others, types);
  }

  /** Of the features, by index. */
  public IntFunction<String> names() {
    return preparation.vectorWidth() > 0 ? index -> slots.apply(index).name() : preparation.names();
  }

  /** What a database may have made of a category that reads as true, and as false. */
  private static final List<List<String>> TRUTHS =
      List.of(
          List.of("true", "t", "yes", "y", "1", "1.0"),
          List.of("false", "f", "no", "n", "0", "0.0"));

  /**
   * One column's part of the margin.
   *
   * @param own the coefficients of its features
   * @param byKey for a column of categories: the part for each spelling that matches, in lower case
   * @param source null unless Spark's stages read the column. They match a category exactly as it
   *     is spelled, and its gap and unlisted are then parts of the margin, or NaN for no score.
   */
  public record Term(
      Preparation.Feature feature,
      double[] own,
      Map<String, Double> byKey,
      Slot.@Nullable Source source) {
    Term(Preparation.Feature feature, double[] own, Map<String, Double> byKey) {
      this(feature, own, byKey, null);
    }

    boolean isVerbatim() {
      return source != null;
    }

    /** The numbers that stand for a gap in this column alone. */
    double[] markers() {
      return source == null || Double.isNaN(source.marker())
          ? new double[0]
          : new double[] {source.marker()};
    }

    /** The part for the bucket that ends at this split. NaN gives no score. */
    double below(int split) {
      return byKey.getOrDefault(Integer.toString(split - 1), Double.NaN);
    }

    List<Double> splits() {
      return source == null ? List.of() : source.splits();
    }

    public String column() {
      return feature.column();
    }

    boolean isNumeric() {
      return byKey.isEmpty() || !splits().isEmpty();
    }

    /** The places of a number's features that have a coefficient. */
    int[] places() {
      return IntStream.rangeClosed(0, 2 * feature.knots().length)
          .filter(place -> own[place] != 0)
          .toArray();
    }

    /** The part for this number. */
    public double at(double number) {
      return Arrays.stream(places())
          .mapToDouble(place -> own[place] * feature.bent(place, feature.clipped(number)))
          .sum();
    }

    /**
     * The part for a category that is not listed, or for text among numbers. NaN gives no score.
     */
    double unlisted() {
      return source != null
          ? source.unlisted()
          : feature.declared() ? gap() : isNumeric() ? Double.NaN : filled();
    }

    private double filled() {
      return isNumeric() ? at(feature.means()[0]) : Dense.dot(feature.means(), own);
    }

    double gap() {
      return source != null
          ? source.gap()
          : filled() + (feature.marksGaps() ? own[own.length - 1] : 0);
    }
  }

  public List<Term> terms() {
    if (preparation.vectorWidth() > 0) {
      SparseVector kept = plane.coefficients().toSparse();
      Map<Slot.Source, List<Slot>> bySource = new LinkedHashMap<>();
      for (int at = 0; at < kept.indices().length; at++) {
        Slot slot = slots.apply(kept.indices()[at]).scaled(kept.values()[at], 0);
        bySource.computeIfAbsent(slot.source(), unused -> new ArrayList<>()).add(slot);
      }
      return bySource.values().stream().map(Scorecard::ofSlots).toList();
    }
    double[] all = plane.coefficients().toArray();
    List<Term> terms = new ArrayList<>();
    int first = 0;
    for (Preparation.Feature feature : preparation.features()) {
      double[] own = Arrays.copyOfRange(all, first, first + feature.width());
      first += own.length;
      if (Arrays.stream(own).anyMatch(value -> value != 0)) {
        terms.add(new Term(feature, own, byKey(feature, own)));
      }
    }
    return terms;
  }

  private static Term ofSlots(List<Slot> slots) {
    Slot.Source source = slots.get(0).source();
    DoubleUnaryOperator part = x -> slots.stream().mapToDouble(slot -> slot.at(x)).sum();
    List<String> levels = source.levels();
    Map<String, Double> byKey = new LinkedHashMap<>();
    IntStream.range(0, levels.size())
        .forEach(at -> byKey.put(levels.get(at), part.applyAsDouble(at)));
    if (!levels.isEmpty() && !Double.isNaN(source.marker())) {
      byKey.put(Words.number(source.marker()), part.applyAsDouble(source.gap()));
    }
    // Databases differ from Spark in how they spell a whole number or a truth.
    if (byKey.keySet().stream().allMatch(key -> key.matches("-?\\d+(\\.\\d+)?|true|false"))) {
      for (Map.Entry<String, Double> level : new LinkedHashMap<>(byKey).entrySet()) {
        String whole =
            level.getKey().replace("true", "1").replace("false", "0").replaceFirst("\\.0$", "");
        Stream.of(whole, whole + ".0")
            .filter(key -> !whole.contains("."))
            .forEach(key -> byKey.putIfAbsent(key, level.getValue()));
      }
    }
    return new Term(
        new Preparation.Feature(source.column(), List.of(), new double[1], false),
        new double[] {part.applyAsDouble(1)},
        byKey,
        new Slot.Source(
            source.column(),
            levels,
            part.applyAsDouble(source.gap()),
            part.applyAsDouble(source.unlisted()),
            source.marker(),
            source.splits()));
  }

  /**
   * * One for each of three or more classes, whose margins are the logarithms of their odds; or
   * none.
   */
  public List<Scorecard> ofClasses() {
    return IntStream.range(0, plane.classIntercepts().length)
        .mapToObj(
            place ->
                new Scorecard(
                    preparation,
                    plane.ofClass(place, plane.requireSigmoid().slope()),
                    0,
                    null,
                    slots,
                    types))
        .toList();
  }

  /** Of all its margins. */
  public List<Term> allTerms() {
    return (plane.classIntercepts().length == 0 ? Stream.of(this) : ofClasses().stream())
        .flatMap(each -> each.summands().stream())
        .flatMap(List::stream)
        .toList();
  }

  /** With what scaling stages add. */
  public double intercept() {
    SparseVector kept = plane.coefficients().toSparse();
    return plane.intercept()
        + IntStream.range(
                0,
                preparation.vectorWidth() > 0 && plane.classIntercepts().length == 0
                    ? kept.indices().length
                    : 0)
            .mapToDouble(at -> kept.values()[at] * slots.apply(kept.indices()[at]).offset())
            .sum()
        + (siteColumn == null
            ? plane.siteIntercepts().values().stream().mapToDouble(Double::doubleValue).sum()
            : 0);
  }

  /** The margin is the intercept plus, for each of these, the product of its one or two terms. */
  public List<List<Term>> summands() {
    List<List<Term>> summands = new ArrayList<>(terms().stream().map(List::of).toList());
    int first = preparation.width() - preparation.products().size();
    for (int at = 0; at < preparation.products().size(); at++) {
      int[] both = preparation.products().get(at);
      double coefficient = plane.coefficients().apply(first + at);
      if (coefficient != 0) {
        summands.add(List.of(ofFeature(both[0], coefficient), ofFeature(both[1], 1)));
      }
    }
    if (siteColumn != null && !plane.siteIntercepts().isEmpty()) {
      double[] levels =
          plane.siteIntercepts().values().stream().mapToDouble(Double::doubleValue).toArray();
      Preparation.Feature sites =
          new Preparation.Feature(
              siteColumn,
              List.copyOf(plane.siteIntercepts().keySet()),
              new double[levels.length],
              false);
      summands.add(List.of(new Term(sites, levels, byKey(sites, levels))));
    }
    return summands;
  }

  private Term ofFeature(int index, double coefficient) {
    int place = 0;
    int within = index;
    while (within >= preparation.features().get(place).width()) {
      within -= preparation.features().get(place++).width();
    }
    Preparation.Feature feature = preparation.features().get(place);
    double[] own = new double[feature.width()];
    own[within] = coefficient;
    return new Term(feature, own, byKey(feature, own));
  }

  /** What stands for a gap, in lower case. */
  List<String> gapWords() {
    return Stream.of(
            List.of(""),
            preparation.gaps().words(),
            Arrays.stream(preparation.gaps().numbers()).mapToObj(Double::toString).toList(),
            Gaps.ERRORS)
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  private Map<String, Double> byKey(Preparation.Feature feature, double[] own) {
    List<String> categories = feature.categories();
    IntToDoubleFunction part = at -> at < feature.implied() ? 0 : own[at - feature.implied()];
    Map<String, Double> byKey = new LinkedHashMap<>();
    IntStream.range(0, categories.size())
        .forEach(
            at -> byKey.put(preparation.categoryKey(categories.get(at)), part.applyAsDouble(at)));
    IntStream.range(0, categories.size())
        .forEach(
            at ->
                spellings(categories.get(at))
                    .forEach(spelling -> byKey.putIfAbsent(spelling, part.applyAsDouble(at))));
    preparation
        .labelsOf(feature.column())
        .forEach(
            (code, word) ->
                Optional.ofNullable(byKey.get(preparation.categoryKey(word)))
                    .ifPresent(
                        value ->
                            spellings(code)
                                .forEach(spelling -> byKey.putIfAbsent(spelling, value))));
    // A loader makes a BOOLEAN, or 1 and 0, only of a column that holds nothing else.
    if (categories.stream()
        .map(Cells::key)
        .allMatch(key -> TRUTHS.stream().anyMatch(words -> words.contains(key)))) {
      for (List<String> words : TRUTHS) {
        IntStream.range(0, categories.size())
            .filter(at -> words.contains(Cells.key(categories.get(at))))
            .findFirst()
            .ifPresent(
                at ->
                    Stream.of(words.get(0), words.get(4), words.get(5))
                        .forEach(spelling -> byKey.putIfAbsent(spelling, part.applyAsDouble(at))));
      }
    }
    return byKey;
  }

  /**
   * A code may be stored as a number, an accent as a letter and a mark, and SQLite lowers only
   * ASCII letters.
   */
  private List<String> spellings(String word) {
    String key = preparation.categoryKey(word);
    Stream<String> numbers =
        key.matches("[+-]?\\d{1,15}(\\.\\d+)?")
            ? Stream.of(
                Words.number(Double.parseDouble(key)),
                new BigDecimal(key).stripTrailingZeros().toPlainString()
                    + (key.contains(".") ? "" : ".0"))
            : Stream.empty();
    return Stream.concat(
            Stream.of(
                Cells.key(word),
                lowerEach(word),
                lowerEach(word.toUpperCase(Locale.ROOT)),
                Cells.key(word.toUpperCase(Locale.ROOT)),
                lowerAscii(word),
                lowerAscii(word.toUpperCase(Locale.ROOT))),
            numbers)
        .flatMap(
            spelling -> Stream.of(spelling, Normalizer.normalize(spelling, Normalizer.Form.NFD)))
        .distinct()
        .toList();
  }

  /** As DuckDB and PostgreSQL do, which know no final sigma, and drop the dot of İ. */
  private static String lowerEach(String word) {
    return word.codePoints()
        .map(Character::toLowerCase)
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }

  private static String lowerAscii(String word) {
    return Pattern.compile("[A-Z]+")
        .matcher(word)
        .replaceAll(letters -> letters.group().toLowerCase(Locale.ROOT));
  }
}
