package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.rows.Example;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Applies a preparation to a table whose columns may come in any order. */
public final class Encoder implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A row as the model takes it, with the label 0 or 1. */
  public record Encoded(Entry entry, Example example) {
    public Vector features() {
      return vector(example);
    }
  }

  public static Vector vector(Example row) {
    int[] indices = row.indices();
    return indices == null
        ? Vectors.dense(row.values())
        : Vectors.sparse(row.width(), indices, row.values());
  }

  /** What was filled in or left out. Two of these merge. */
  public static final class Counts implements Serializable {
    private static final long serialVersionUID = 1L;
    private final LeftOut leftOut = new LeftOut();
    private final @Nullable Drift drift;
    private long rows;
    private long gaps;
    private long unseen;
    private long limits;
    private long fullStops;
    private long newLabels;
    private long undeclared;

    /** For rows to score, whose numbers are compared with training's. */
    public Counts() {
      this(new Drift());
    }

    private Counts(@Nullable Drift drift) {
      this.drift = drift;
    }

    static Counts ofTraining() {
      return new Counts(null);
    }

    public long rows() {
      return rows;
    }

    public Counts merge(Counts other) {
      leftOut.merge(other.leftOut);
      if (drift != null && other.drift != null) {
        drift.merge(other.drift);
      }
      rows += other.rows;
      gaps += other.gaps;
      unseen += other.unseen;
      limits += other.limits;
      fullStops += other.fullStops;
      newLabels += other.newLabels;
      undeclared += other.undeclared;
      return this;
    }

    public void tell(Preparation preparation, Consumer<String> notes) {
      leftOut.tell(notes);
      if (drift != null) {
        drift.tell(preparation, notes);
      }
      if (gaps > 0) {
        notes.accept("filled " + gaps + " missing values with their column's mean in training");
      }
      if (limits > 0) {
        notes.accept("read " + Words.count(limits, "limit") + " such as '> 89' as the number");
      }
      if (unseen > 0) {
        notes.accept(
            unseen
                + (preparation.vectorWidth() > 0
                    ? " values are past the model's last feature, and count for nothing"
                    : " cells hold a category that training never saw or left out, and are filled"
                        + " like gaps"));
      }
      if (newLabels > 0 && newLabels == rows) {
        throw new BadInputException(
            "every label in "
                + Cells.quote(preparation.labels().column())
                + " is neither "
                + preparation.labels().phrase(true)
                + " nor any other that training saw; --mapping can recode them");
      }
      if (newLabels > 0) {
        notes.accept(
            "training never saw the label of "
                + Words.count(newLabels, "row")
                + "; it is not "
                + preparation.labels().phrase(true)
                + ", and so counts as negative");
      }
      if (undeclared > 0) {
        notes.accept(
            "left out "
                + Words.count(undeclared, "row")
                + " whose label the dictionary does not list");
      }
      if (fullStops > 0) {
        notes.accept(SiteLabels.fullStops(preparation.labels().column()));
      }
    }
  }

  private final Preparation preparation;
  private final Header header;
  private final Gaps gaps;
  private final int width;
  private final int labelColumn;
  private final int weightColumn;

  /**
   * For each of the preparation's features, its column, or -1 if the model can do without it and
   * the table does.
   */
  private final int[] featureColumns;

  private final Preparation.Feature[] features;
  private final boolean[] isNumber;

  /** Where each one's values begin in a row, and at last where the products do. */
  private final int[] firsts;

  private final BitSet needed = new BitSet();

  private final int[] carriedColumns;
  private final HashMap<String, Double> classes;
  private final HashMap<String, Double> classesWithoutStops;
  private final ArrayList<Map<String, Integer>> categories = new ArrayList<>();

  /**
   * @param labelled whether the label is needed, and read
   * @param inUse by index, the features with a coefficient; only their columns are needed
   */
  public Encoder(Preparation preparation, Header header, boolean labelled, IntPredicate inUse) {
    if (header.hasVectors() != (preparation.vectorWidth() > 0)) {
      throw new BadInputException(
          "the model was trained on "
              + kind(!header.hasVectors())
              + ", but "
              + header.sources().get(0).shownAs()
              + " holds "
              + kind(header.hasVectors()));
    }
    this.preparation = preparation;
    this.header = header;
    this.gaps = preparation.gaps();
    this.width = preparation.width();
    this.classes = new HashMap<>(preparation.labels().numbers(preparation::nameKey));
    this.classesWithoutStops = new HashMap<>(preparation.labels().numbers(Labels::key));
    Places places = new Places(preparation, header, labelled);
    this.labelColumn =
        !labelled
            ? -1
            : header.hasVectors() && header.columns().size() == 1
                ? 0
                : places.require(preparation.labels().column());
    this.weightColumn =
        labelled && preparation.weight() != null ? places.find(preparation.weight()) : -1;
    this.features = preparation.features().toArray(Preparation.Feature[]::new);
    this.featureColumns = new int[features.length];
    this.isNumber = new boolean[features.length];
    this.firsts = new int[features.length + 1];
    Set<Integer> measured = new HashSet<>();
    BitSet factors = new BitSet();
    for (int at = 0; at < preparation.products().size(); at++) {
      if (inUse.test(width - preparation.products().size() + at)) {
        Arrays.stream(preparation.products().get(at)).forEach(factors::set);
      }
    }
    for (int at = 0; at < features.length; at++) {
      Preparation.Feature feature = features[at];
      firsts[at + 1] = firsts[at] + feature.width();
      isNumber[at] = feature.categories().isEmpty();
      needed.set(at, IntStream.range(firsts[at], firsts[at + 1]).anyMatch(inUse.or(factors::get)));
      featureColumns[at] =
          needed.get(at) ? places.require(feature.column()) : places.find(feature.column());
      measured.add(feature.idLike() ? -1 : places.find(feature.column()));
      Map<String, Integer> offsets = new HashMap<>();
      feature
          .categories()
          .forEach(
              word ->
                  offsets.put(preparation.categoryKey(word), offsets.size() - feature.implied()));
      preparation
          .labelsOf(feature.column())
          .forEach(
              (code, word) ->
                  Optional.ofNullable(offsets.get(preparation.categoryKey(word)))
                      .ifPresent(offset -> offsets.putIfAbsent(code, offset)));
      categories.add(offsets);
    }
    places.requireAll();
    this.carriedColumns =
        IntStream.range(0, header.columns().size())
            .filter(
                at ->
                    !measured.contains(at)
                        && header.hints().get(header.columns().get(at)) != Header.Hint.FIELD)
            .toArray();
  }

  private static String kind(boolean vectors) {
    return vectors ? "feature vectors" : "a table of columns";
  }

  /** The columns that say which row this is, for predictions to repeat. */
  public List<String> carriedNames() {
    return Arrays.stream(carriedColumns).mapToObj(header.columns()::get).toList();
  }

  public List<String> carried(Entry row) {
    return Arrays.stream(carriedColumns).mapToObj(at -> row.cells()[at]).toList();
  }

  public Iterator<Encoded> encode(Iterator<Entry> rows, Counts counts) {
    RowBuilder out = new RowBuilder(width);
    return IteratorUtils.transformedIterator(
        IteratorUtils.filteredIterator(rows, row -> !isLeftOut(row, counts)),
        row -> {
          Vector given = row.vector();
          counts.rows++;
          return new Encoded(
              row, given != null ? fitted(row, given, counts) : filled(row, out, counts));
        });
  }

  private boolean isLeftOut(Entry row, Counts counts) {
    if (counts.leftOut.takes(
        header,
        row,
        labelColumn < 0 || row.isTotals() || isBlankFlag(row) ? -1 : labelColumn,
        gaps)) {
      return true;
    }
    boolean undeclared =
        labelColumn >= 0
            && preparation.labels().declared()
            && !classesWithoutStops.containsKey(Labels.key(row.cells()[labelColumn]));
    counts.undeclared += undeclared ? 1 : 0;
    return undeclared;
  }

  private boolean isBlankFlag(Entry row) {
    return preparation.labels().blankIsNegative() && Cells.tidy(row.cells()[labelColumn]).isEmpty();
  }

  /** Of a lone row, which has no place in a file. */
  public Vector features(String[] cells) {
    Entry row = new Entry(0, 0, cells, null);
    return new Encoded(row, filled(row, new RowBuilder(width), Counts.ofTraining())).features();
  }

  /** A test file may be narrower or wider than the model. */
  private Example fitted(Entry row, Vector given, Counts counts) {
    if (given.size() == width && given instanceof DenseVector dense) {
      return new Example(label(row, counts), weight(row), width, null, dense.values());
    }
    SparseVector sparse = given.toSparse();
    int within = sparse.indices().length;
    while (within > 0 && sparse.indices()[within - 1] >= width) {
      within--;
      counts.unseen++;
    }
    return new Example(
        label(row, counts),
        weight(row),
        width,
        Arrays.copyOf(sparse.indices(), within),
        Arrays.copyOf(sparse.values(), within));
  }

  private Example filled(Entry row, RowBuilder out, Counts counts) {
    for (int at = 0; at < featureColumns.length; at++) {
      if (featureColumns[at] >= 0
          && (isNumber[at] ? addNumber(row, at, out, counts) : addCategory(row, at, out, counts))) {
        counts.gaps++;
        out.add(firsts[at + 1] - 1, features[at].marksGaps() ? 1 : 0);
      }
    }
    int next = firsts[features.length];
    for (int[] both : preparation.products()) {
      out.add(next++, out.get(both[0]) * out.get(both[1]));
    }
    return out.build(label(row, counts), weight(row));
  }

  /** Says whether the cell is a gap. */
  private boolean addNumber(Entry row, int at, RowBuilder out, Counts counts) {
    Preparation.Feature feature = features[at];
    int column = featureColumns[at];
    String cell = row.cells()[column];
    double number = header.parse(row, column);
    if (Double.isNaN(number)) {
      number = header.measure(row, column);
      counts.limits += Double.isNaN(number) ? 0 : 1;
    }
    // A declared column takes what is not a number for a gap, since an error would tell of one row.
    boolean gap =
        Double.isNaN(number)
            ? gaps.has(cell) || Gaps.isError(cell) || feature.declared()
            : gaps.has(number);
    if (!gap && !Double.isNaN(number) && counts.drift != null && needed.get(at)) {
      counts.drift.add(at, feature, number);
    }
    double value =
        gap
            ? feature.means()[0]
            : !Double.isNaN(number)
                ? feature.clipped(number)
                : needed.get(at) ? header.requireNumber(row, column) : 0;
    for (int place = 0; place <= 2 * feature.knots().length; place++) {
      out.add(firsts[at] + place, feature.bent(place, value));
    }
    return gap;
  }

  private boolean addCategory(Entry row, int at, RowBuilder out, Counts counts) {
    String cell = row.cells()[featureColumns[at]];
    Integer offset = gaps.has(cell) ? null : categories.get(at).get(preparation.categoryKey(cell));
    if (offset != null) {
      if (offset >= 0) {
        out.add(firsts[at] + offset, 1);
      }
      return false;
    }
    double[] means = features[at].means();
    for (int j = 0; j < means.length; j++) {
      out.add(firsts[at] + j, means[j]);
    }
    boolean gap = gaps.has(cell) || Gaps.isError(cell);
    counts.unseen += gap ? 0 : 1;
    return gap || features[at].declared();
  }

  private double label(Entry row, Counts counts) {
    if (labelColumn < 0 || isBlankFlag(row)) {
      return 0;
    }
    String cell = row.cells()[labelColumn];
    Double known = classes.get(preparation.nameKey(cell));
    if (known == null) {
      known = classesWithoutStops.get(Labels.key(cell));
      counts.fullStops += known == null ? 0 : 1;
    }
    Labels labels = preparation.labels();
    if (known == null && !labels.restIsNegative()) {
      throw new BadInputException(
          header.at(row, labelColumn)
              + ": the label "
              + Cells.quote(cell)
              + (labels.classes().isEmpty()
                  ? " is neither " + labels.phrase(true) + " nor " + labels.phrase(false)
                  : " is none of " + Words.list(labels.classes())));
    }
    if (known == null) {
      labels.requireLikeTheOthers(cell);
      counts.newLabels++;
    }
    return known == null ? 0 : known;
  }

  private double weight(Entry row) {
    double weight = weightColumn < 0 ? 1 : header.requireNumber(row, weightColumn);
    if (weight < 0) {
      throw new BadInputException(
          header.at(row, weightColumn) + ": the weight " + Words.number(weight) + " is negative");
    }
    return weight;
  }
}
