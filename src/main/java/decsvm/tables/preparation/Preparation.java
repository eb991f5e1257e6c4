package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.core.problem.Curve;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.Names;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.ValueLabels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a raw table becomes labelled feature vectors. It is saved with a model.
 *
 * @param columns all that the training table had, to place those of a file with no header
 * @param features empty where the features come as vectors
 * @param vectorWidth their length then, and otherwise 0
 * @param firstIndex the index that a vector's first feature is named with
 * @param zeroBased whether the user said that LIBSVM indices start at 0
 * @param gapMarkers null in a model of format 1, which keeps that format's markers and merges codes
 *     that are equal as numbers
 * @param products for each of the last features, the two that it is the product of
 * @param valueLabels by column, the word that each code stands for
 * @param textNames false before format 5, where sites and classes that are equal as numbers are one
 */
public record Preparation(
    List<String> columns,
    Labels labels,
    @Nullable String weight,
    List<Feature> features,
    int vectorWidth,
    int firstIndex,
    boolean zeroBased,
    @Nullable List<String> gapMarkers,
    List<int[]> products,
    Map<String, Map<String, String>> valueLabels,
    boolean textNames)
    implements Serializable {
  public Preparation {
    valueLabels = Objects.requireNonNullElse(valueLabels, Map.of());
    products = Objects.requireNonNullElse(products, List.of());
  }

  private static final int CURVE_STEPS = 12;
  private static final Gaps FORMAT_1_GAPS = Gaps.of(List.of("?", "na", "n/a", "#n/a", "null"));

  /**
   * A column that feeds the model.
   *
   * @param categories empty for a numeric column, which makes one feature; a text column makes one
   *     for each, or for each but the first, which is then its reference level
   * @param means of those features over all nodes, which fill a gap or an unlisted category
   * @param knots for each, a number makes two more features: min(x, knot) and max(x, knot)
   * @param marksGaps whether a last feature is 1 where the cell is a gap
   * @param range the least and the greatest that a number is clipped to, or empty
   * @param bulk the limits of the bulk of training's numbers, or empty where those were not looked
   *     at
   * @param declared whether a dictionary describes it, so that any other cell is a missing value
   */
  public record Feature(
      String column,
      List<String> categories,
      double[] means,
      boolean idLike,
      double[] knots,
      boolean marksGaps,
      double[] range,
      double[] bulk,
      boolean declared)
      implements Serializable {
    /** Formats 1 and 2 have no knots and no range, and format 3 has no bulk. */
    public Feature {
      knots = Objects.requireNonNullElse(knots, new double[0]);
      range = Objects.requireNonNullElse(range, new double[0]);
      bulk = Objects.requireNonNullElse(bulk, new double[0]);
      // Before format 5, only a range with no bulk shows it.
      declared |= range.length > 0 && bulk.length == 0;
    }

    public Feature(String column, List<String> categories, double[] means, boolean idLike) {
      this(
          column,
          categories,
          means,
          idLike,
          new double[0],
          false,
          new double[0],
          new double[0],
          false);
    }

    Feature within(double[] clippedTo, double[] usual) {
      return new Feature(
          column, categories, means, idLike, knots, marksGaps, clippedTo, usual, declared);
    }

    Feature asDeclared() {
      return new Feature(column, categories, means, idLike, knots, marksGaps, range, bulk, true);
    }

    Feature filledWith(double[] others) {
      return new Feature(
          column, categories, others, idLike, knots, marksGaps, range, bulk, declared);
    }

    Feature marked(boolean marked) {
      return new Feature(column, categories, means, idLike, knots, marked, range, bulk, declared);
    }

    Feature bentAt(double[] places) {
      return new Feature(
          column, categories, means, idLike, places, marksGaps, range, bulk, declared);
    }

    public int width() {
      return means.length + 2 * knots.length + (marksGaps ? 1 : 0);
    }

    public double clipped(double number) {
      return range.length == 0 ? number : Math.max(range[0], Math.min(range[1], number));
    }

    /** A number's feature of this place: itself, and then its two for each knot. */
    public double bent(int place, double number) {
      return place == 0
          ? number
          : place % 2 == 1
              ? Math.min(number, knots[place / 2])
              : Math.max(number, knots[place / 2 - 1]);
    }

    Stream<String> names() {
      Stream<String> own =
          categories.isEmpty()
              ? Stream.concat(
                  Stream.of(column),
                  Arrays.stream(knots)
                      .boxed()
                      .flatMap(
                          knot ->
                              Stream.of("min", "max")
                                  .map(
                                      side ->
                                          side + "(" + column + ", " + Words.number(knot) + ")")))
              : categories.stream().skip(implied()).map(category -> column + "=" + category);
      return Stream.concat(own, Stream.of(column + " is missing").filter(name -> marksGaps));
    }

    /** How many leading categories have no feature of their own. */
    public int implied() {
      return Math.max(0, categories.size() - means.length);
    }
  }

  /**
   * @param weight its column in the header, or -1
   */
  static Preparation of(
      Header header,
      Labels labels,
      int weight,
      List<Feature> features,
      int vectorWidth,
      ReadOptions options) {
    return new Preparation(
        header.columns(),
        labels,
        weight < 0 ? null : header.columns().get(weight),
        features,
        vectorWidth,
        header.sources().get(0).isText() && !options.zeroBased() ? 1 : 0,
        options.zeroBased(),
        options.gaps().words(),
        List.of(),
        header.valueLabels(),
        true);
  }

  /** For a model that was fitted to vectors through the API. */
  public static Preparation ofVectors(int width, List<String> columns, Labels labels) {
    return new Preparation(
        columns, labels, null, List.of(), width, 1, false, null, List.of(), Map.of(), true);
  }

  public Gaps gaps() {
    return gapMarkers == null ? FORMAT_1_GAPS : Gaps.of(gapMarkers);
  }

  /** Equal for cells that are the same category. */
  public String categoryKey(String cell) {
    return gapMarkers == null ? Cells.numberKey(cell) : Cells.codeKey(cell);
  }

  public Preparation with(List<Feature> others) {
    return new Preparation(
        columns,
        labels,
        weight,
        others,
        vectorWidth,
        firstIndex,
        zeroBased,
        gapMarkers,
        products,
        valueLabels,
        textNames);
  }

  public int width() {
    return vectorWidth + features.stream().mapToInt(Feature::width).sum() + products.size();
  }

  /** The index of the first feature of the column at this place. */
  public int firstOf(int place) {
    return features.stream().limit(place).mapToInt(Feature::width).sum();
  }

  /**
   * With the products of these pairs of columns, each written as A:B. A column takes part with its
   * number, or with each category but its reference level.
   */
  Preparation interacting(List<String> pairs) {
    List<int[]> all = new ArrayList<>();
    for (String pair : pairs) {
      List<int[]> sides =
          Arrays.stream(pair.split(":", -1)).map(name -> mainFeatures(name, pair)).toList();
      if (sides.size() != 2
          || (Arrays.equals(sides.get(0), sides.get(1)) && sides.get(0).length > 1)) {
        throw new BadInputException(
            "--interact takes pairs of columns, as in age:sex, not " + Cells.quote(pair));
      }
      Arrays.stream(sides.get(0))
          .forEach(
              left ->
                  Arrays.stream(sides.get(1)).forEach(right -> all.add(new int[] {left, right})));
      if (all.size() > Limits.TABLE_COLUMNS) {
        throw new BadInputException(
            "--interact makes more than the limit of " + Limits.TABLE_COLUMNS + " products");
      }
    }
    if (all.stream().map(both -> Set.copyOf(List.of(both[0], both[1]))).distinct().count()
        < all.size()) {
      throw new BadInputException("--interact names a pair twice");
    }
    return new Preparation(
        columns,
        labels,
        weight,
        features,
        vectorWidth,
        firstIndex,
        zeroBased,
        gapMarkers,
        all,
        valueLabels,
        textNames);
  }

  private int[] mainFeatures(String column, String pair) {
    Names names = new Names(List.of(columns));
    int place =
        features.stream()
            .map(feature -> names.key(feature.column()))
            .toList()
            .indexOf(names.key(column));
    if (place < 0) {
      throw new BadInputException(
          "--interact "
              + pair
              + " names "
              + Cells.quote(column)
              + ", which is no column of the model");
    }
    Feature feature = features.get(place);
    return IntStream.range(0, feature.means().length).map(at -> firstOf(place) + at).toArray();
  }

  /** Each is drawn over its column's bulk, against its mean. */
  public List<Curve> curves() {
    List<Curve> curves = new ArrayList<>();
    int first = 0;
    for (Feature feature : features) {
      double[] knots = feature.knots();
      if (knots.length > 0) {
        double low = knots[0] >= 0 ? Math.max(0, feature.bulk()[0]) : feature.bulk()[0];
        DoubleStream even =
            IntStream.rangeClosed(0, CURVE_STEPS)
                .mapToDouble(step -> low + (feature.bulk()[1] - low) * step / CURVE_STEPS);
        curves.add(
            new Curve(
                first,
                knots,
                DoubleStream.concat(
                        even,
                        DoubleStream.concat(Arrays.stream(knots), Arrays.stream(feature.means())))
                    .sorted()
                    .distinct()
                    .toArray(),
                feature.means()[0]));
      }
      first += feature.width();
    }
    return curves;
  }

  /** Each feature's name: its column, column=category, or its index as written. */
  public IntFunction<String> names() {
    List<String> names = new ArrayList<>(features.stream().flatMap(Feature::names).toList());
    products.forEach(both -> names.add(names.get(both[0]) + ":" + names.get(both[1])));
    return index -> vectorWidth > 0 ? Integer.toString(index + firstIndex) : names.get(index);
  }

  public Preparation with(Gaps others) {
    return new Preparation(
        columns,
        labels,
        weight,
        features,
        vectorWidth,
        firstIndex,
        zeroBased,
        others.words(),
        products,
        valueLabels,
        textNames);
  }

  /** By column, for those whose numbers are held to any: the least and the greatest. */
  public Map<String, double[]> limits() {
    Map<String, double[]> limits = new LinkedHashMap<>();
    features.stream()
        .filter(feature -> feature.range().length > 0)
        .forEach(feature -> limits.put(feature.column(), feature.range()));
    return limits;
  }

  /** By text column, the category that the others are measured against, if one is. */
  public Map<String, String> references() {
    Map<String, String> references = new LinkedHashMap<>();
    features.stream()
        .filter(feature -> feature.implied() > 0)
        .forEach(feature -> references.put(feature.column(), feature.categories().get(0)));
    return references;
  }

  /** Equal for cells that name the same site or class. */
  public String nameKey(String cell) {
    return nameKey(cell, textNames);
  }

  public static String nameKey(String cell, boolean textNames) {
    return textNames ? Cells.nameKey(cell) : Cells.numberKey(cell);
  }

  /** The words that this column's codes stand for. */
  public Map<String, String> labelsOf(String column) {
    return valueLabels.getOrDefault(column, Map.of());
  }

  /** How rows to score are to be read. */
  public ValueLabels reading() {
    return reading(features, labels, valueLabels);
  }

  static ValueLabels reading(
      List<Feature> features, Labels labels, Map<String, Map<String, String>> valueLabels) {
    ValueLabels reading = new ValueLabels();
    features.forEach(
        feature ->
            reading.settle(
                feature.column(),
                feature.categories(),
                valueLabels.getOrDefault(feature.column(), Map.of())));
    return reading.settle(
        labels.column(),
        Stream.concat(labels.negatives().stream(), labels.positives().stream()).toList(),
        valueLabels.getOrDefault(labels.column(), Map.of()));
  }
}
