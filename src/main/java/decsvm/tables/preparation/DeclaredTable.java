package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.core.rows.Example;
import decsvm.store.Parcel;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;

/** A table as a dictionary declares it. Nothing here is learnt from the rows. */
public final class DeclaredTable {
  private final Table table;
  private final Header header;
  private final Roles roles;
  private final Dictionary dictionary;
  private final ReadOptions options;

  /** It gives NaN for a missing value. */
  private final Preparation unfilled;

  /** By feature, its index in an encoded row. */
  private final int[] places;

  public DeclaredTable(Table table, Roles roles, ReadOptions options) {
    this.table = table;
    this.header = table.header();
    this.roles = roles;
    this.options = options;
    this.dictionary = chosen(Objects.requireNonNull(roles.dictionary()), roles.predictors());
    boolean vectors = header.hasVectors();
    List<Preparation.Feature> features =
        dictionary.columns().stream()
            .map(
                column ->
                    column.filledWith(
                        DoubleStream.generate(() -> Double.NaN)
                            .limit(column.means().length)
                            .toArray()))
            .toList();
    int[] indices = vectors ? features.stream().mapToInt(this::index).toArray() : new int[0];
    List<String> names =
        header.named() && !vectors
            ? Stream.concat(
                    features.stream().map(Preparation.Feature::column),
                    Stream.of(dictionary.labels().column()))
                .toList()
            : header.columns();
    this.unfilled =
        new Preparation(
                names,
                dictionary.labels(),
                null,
                vectors ? List.of() : features,
                Arrays.stream(indices).max().orElse(-1) + 1,
                options.zeroBased() ? 0 : 1,
                options.zeroBased(),
                options.gaps().words(),
                List.of(),
                Map.of(),
                true)
            .interacting(roles.shaping().interactions());
    this.places = vectors ? indices : IntStream.range(0, unfilled.width()).toArray();
  }

  private static Dictionary chosen(Dictionary all, List<String> predictors) {
    List<String> keys = all.columns().stream().map(column -> Cells.key(column.column())).toList();
    List<String> unlisted =
        predictors.stream()
            .filter(name -> !keys.contains(Cells.key(name)))
            .map(Cells::quote)
            .toList();
    if (!unlisted.isEmpty()) {
      throw new BadInputException(
          "--columns names "
              + Words.list(unlisted)
              + ", which has another role or is not in the dictionary");
    }
    List<String> wanted = predictors.stream().map(Cells::key).distinct().toList();
    return new Dictionary(
        wanted.isEmpty()
            ? all.columns()
            : wanted.stream().map(key -> all.columns().get(keys.indexOf(key))).toList(),
        all.labels(),
        all.others());
  }

  /** For vectors, a column is named by its index. */
  private int index(Preparation.Feature column) {
    int index = NumberUtils.toInt(column.column(), -1) - (options.zeroBased() ? 0 : 1);
    if (index < 0 || index >= Limits.FEATURES || column.range().length == 0) {
      throw new BadInputException(
          "the data holds feature vectors, so the dictionary must name each feature by its index"
              + " and give its range; it has "
              + Cells.quote(column.column()));
    }
    return index;
  }

  public Dictionary dictionary() {
    return dictionary;
  }

  /** Where the model has each feature. */
  public int[] places() {
    return places.clone();
  }

  public IntFunction<String> names() {
    IntFunction<String> names = unfilled.names();
    return feature -> names.apply(places[feature]);
  }

  /**
   * What the dictionary allows each feature to be.
   *
   * @param sites how many have an intercept, or 0
   */
  public Ranges ranges(int sites) {
    List<Ranges.Span> spans = new ArrayList<>();
    List<double[]> ends = new ArrayList<>();
    BiConsumer<double[], Integer> add =
        (range, features) -> {
          spans.add(new Ranges.Span(ends.size(), ends.size() + features, range.length > 0));
          ends.addAll(
              Collections.nCopies(features, range.length > 0 ? range : new double[] {0, 1}));
        };
    dictionary.columns().forEach(column -> add.accept(column.range(), column.means().length));
    for (int[] both : unfilled.products()) {
      DoubleSummaryStatistics corners =
          Arrays.stream(ends.get(both[0]))
              .flatMap(left -> Arrays.stream(ends.get(both[1])).map(right -> left * right))
              .summaryStatistics();
      add.accept(new double[] {corners.getMin(), corners.getMax()}, 1);
    }
    if (sites > 1) {
      add.accept(new double[0], sites - 1);
    }
    return new Ranges(
        spans,
        ends.stream().mapToDouble(range -> range[0]).toArray(),
        ends.stream().mapToDouble(range -> range[1]).toArray(),
        unfilled.products(),
        sites);
  }

  /** For the finished model, whose missing values become these means of the features. */
  public Preparation filledWith(double[] means) {
    return unfilled.with(
        IntStream.range(0, unfilled.features().size())
            .mapToObj(
                at ->
                    unfilled
                        .features()
                        .get(at)
                        .filledWith(
                            Arrays.copyOfRange(
                                means, unfilled.firstOf(at), unfilled.firstOf(at + 1))))
            .toList());
  }

  /**
   * The sites of a table that holds them all: its files, or what the dictionary lists for its node
   * column.
   */
  public List<String> sites() {
    String node = roles.node();
    List<String> sites =
        node == null
            ? header.sources().stream().map(Header.Source::site).distinct().toList()
            : dictionary.valuesOf(node);
    if (sites.size() < 2) {
      throw new BadInputException(
          "--site-intercepts needs sites: give a file for each, or name their column with --node"
              + " and list its values in the dictionary");
    }
    return sites;
  }

  /** A row whose label or site is not declared is left out in silence. */
  private JavaRDD<Parcel<Example>> rows(List<String> sites, int own) {
    Header shipped = header;
    int[] indices = places;
    Encoder encoder = new Encoder(unfilled, header, true, feature -> true);

    Gaps gaps = options.gaps();
    int person = roles.group() == null ? -1 : header.require(roles.group(), "--group");
    int node = roles.node() == null ? -1 : header.require(roles.node(), "--node");

    ArrayList<String> siteKeys = new ArrayList<>(sites.stream().map(Cells::codeKey).toList());
    return table
        .rows()
        .mapPartitions(part -> encoder.encode(part, Encoder.Counts.ofTraining()))
        .flatMap(
            row -> {
              String[] cells = row.entry().cells();
              int site =
                  own >= 0 || siteKeys.isEmpty()
                      ? Math.max(0, own)
                      : siteKeys.indexOf(
                          Cells.codeKey(
                              node < 0
                                  ? shipped.sources().get(row.entry().source()).site()
                                  : cells[node]));
              Vector features = row.features();
              double[] values = new double[indices.length + Math.max(0, siteKeys.size() - 1)];
              Arrays.setAll(
                  values,
                  j ->
                      j < indices.length
                          ? features.apply(indices[j])
                          : j - indices.length + 1 == site ? 1 : 0);
              Example example = Example.dense(row.example().label(), values);
              return Stream.of(
                      new Parcel<>(
                          person < 0 || gaps.has(cells[person])
                              ? example
                              : example.in(Cells.codeKey(cells[person]))))
                  .filter(kept -> site >= 0)
                  .iterator();
            });
  }

  /** Exact counts, for this site's eyes alone. */
  public Incomplete incomplete() {
    int[] firsts =
        ranges(0).columns().stream()
            .limit(dictionary.columns().size())
            .mapToInt(Ranges.Span::first)
            .toArray();
    return !roles.shaping().dropsGaps()
        ? Incomplete.NONE
        : Incomplete.of(
            rows(List.of(), -1),
            dictionary.columns().stream().map(Preparation.Feature::column).toList(),
            (row, at) -> Double.isNaN(row.content().values()[firsts[at]]));
  }

  /** An id that repeats, but that no role names. */
  public Optional<String> unstatedPeople() {
    return roles.group() != null
        ? Optional.empty()
        : Repeats.find(table, options.gaps(), roles.names());
  }

  public Preparation unfilled() {
    return unfilled;
  }

  /**
   * Each person's rows, and alone each row that names no person.
   *
   * @param sites those that have an intercept, or none
   * @param own the one that all rows are at, or -1 if each row says
   */
  public JavaRDD<Parcel<List<Example>>> units(List<String> sites, int own) {
    boolean drops = roles.shaping().dropsGaps();
    JavaRDD<Parcel<Example>> rows =
        rows(sites, own)
            .filter(
                row -> !drops || Arrays.stream(row.content().values()).noneMatch(Double::isNaN));
    JavaRDD<Parcel<List<Example>>> alone =
        rows.filter(row -> row.content().group() == Example.ALONE)
            .map(row -> new Parcel<>(List.of(row.content())));
    return roles.group() == null
        ? alone
        : alone.union(
            rows.filter(row -> row.content().group() != Example.ALONE)
                .groupBy(row -> row.content().group())
                .values()
                .map(
                    some ->
                        new Parcel<>(
                            IteratorUtils.toList(some.iterator()).stream()
                                .map(Parcel::content)
                                .toList())));
  }

  /** Exact counts of what the dictionary does not cover. They are for this site's eyes alone. */
  public List<String> uncovered() {
    return new Coverage(dictionary, header, options.gaps()).findings(table);
  }
}
