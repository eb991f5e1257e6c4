package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.core.rows.Example;
import decsvm.store.Fold;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.NumberStyle;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/**
 * What one pass over a table finds: a tally of each column for each site and label. The preparation
 * and every check follow from it.
 */
public final class Profile implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A piece keeps about this many tallies apart. Further rows go under {@link #OTHERS} in place of
   * their site and, past as many tallies again, of their label too.
   */
  private static final int MOST_TALLIES = 100_000;

  private static final int MOST_GROUPS = 400;

  /** In a wider table no column is sampled for one that names people. */
  private static final int MOST_SAMPLED_COLUMNS = 300;

  static final String OTHERS = "";

  /** How a column's cells are looked at. */
  enum Use {
    IGNORED,
    /** As numbers where they parse, and as words where they do not. */
    FEATURE,
    CATEGORY,
    LABEL,
    SITE,
    GROUP,
    WEIGHT;

    boolean feeds() {
      return this == FEATURE || this == CATEGORY;
    }
  }

  /** The rows of one site that have one label, by its key. */
  record Group(String site, String label) implements Serializable {}

  final ArrayList<String> columns;
  final Use[] uses;
  final LinkedHashMap<Group, ColumnTally[]> groups = new LinkedHashMap<>();
  final LeftOut leftOut = new LeftOut();
  long rows;
  int vectorWidth;
  long weightless;

  /** Rows whose label the dictionary does not list. They were left out before this pass. */
  long undeclared;

  transient Incomplete incomplete = Incomplete.NONE;

  /** By their keys, the codes of the labels that are value labels. */
  final HashMap<String, Double> labelCodes = new HashMap<>();

  /** The sum of the rows' hashes. */
  long fingerprint;

  /** By column, for those that could name a person. */
  final TreeMap<Integer, Repeats> repeats = new TreeMap<>();

  private final int[] nameHashes;

  /** By column, over all sites and labels. */
  final Histogram[] histograms;

  /** Whether those are from the sites' sums, which know only roughly where a far number lies. */
  boolean isShared;

  /** Whether some sites' rows went under {@link #OTHERS}. */
  boolean sitesPooled;

  private final transient Map<Integer, ColumnTally> totals = new HashMap<>();

  Profile(List<String> columns, Use[] uses) {
    this.columns = new ArrayList<>(columns);
    this.uses = uses;
    this.histograms = Stream.generate(Histogram::new).limit(uses.length).toArray(Histogram[]::new);
    this.nameHashes = columns.stream().mapToInt(name -> Cells.key(name).hashCode()).toArray();
  }

  /**
   * @param seeksPeople whether to sample the columns for one that names people with several rows
   */
  static Profile of(Header header, JavaRDD<Entry> all, Use[] uses, Gaps gaps, boolean seeksPeople) {
    Profile blank = new Profile(header.columns(), uses);
    int label = blank.column(Use.LABEL);
    int site = blank.column(Use.SITE);
    int weight = blank.column(Use.WEIGHT);
    int[] suspects =
        IntStream.range(0, seeksPeople && uses.length <= MOST_SAMPLED_COLUMNS ? uses.length : 0)
            .filter(at -> uses[at].feeds() || uses[at] == Use.IGNORED)
            .toArray();
    return new Fold<Entry, Profile>(
            () -> new Profile(header.columns(), uses),
            (profile, row) -> {
              if (isWeightless(header, row, weight)) {
                profile.weightless++;
              } else if (!profile.leftOut.takes(header, row, label, gaps)) {
                profile.sample(row, suspects, gaps, profile.add(header, row, gaps, label, site));
              }
            },
            Profile::merge)
        .inOrder(all);
  }

  /** Such a row changes nothing, so none of its cells is read. */
  static boolean isWeightless(Header header, Entry row, int weight) {
    return weight >= 0 && !row.isTotals() && header.parse(row, weight) == 0;
  }

  private void sample(Entry row, int[] suspects, Gaps gaps, String label) {
    for (int at : suspects) {
      String cell = row.cells()[at];
      double number = cell.isEmpty() ? row.number(at) : Double.NaN;
      // A measurement with decimals names nobody.
      boolean names =
          Double.isNaN(number)
              ? (cell.indexOf('.') < 0 || cell.endsWith(".0"))
                  && !(cell.length() < 5 && gaps.has(cell))
              : number == Math.rint(number) && !gaps.has(number);
      if (names) {
        repeats
            .computeIfAbsent(at, unused -> new Repeats())
            .add(
                Example.mix(
                    Double.isNaN(number) ? cell.hashCode() : Double.doubleToLongBits(number)),
                label,
                1);
      }
    }
  }

  Bulk bulk(int column) {
    return new Bulk(histograms[column]);
  }

  /** Empty where the column has none. */
  double[] limits(int column) {
    return bulk(column).limits(1);
  }

  int column(Use use) {
    return Arrays.asList(uses).indexOf(use);
  }

  private Profile merge(Profile other) {
    rows += other.rows;
    weightless += other.weightless;
    fingerprint += other.fingerprint;
    other.repeats.forEach(
        (at, sample) -> repeats.computeIfAbsent(at, unused -> new Repeats()).merge(sample));
    IntStream.range(0, uses.length).forEach(at -> histograms[at].merge(other.histograms[at]));
    sitesPooled |= other.sitesPooled;
    vectorWidth = Math.max(vectorWidth, other.vectorWidth);
    leftOut.merge(other.leftOut);
    other.groups.forEach(
        (group, tallies) -> {
          ColumnTally[] own = tallies(group);
          Arrays.setAll(own, at -> own[at].merge(tallies[at]));
        });
    return this;
  }

  ColumnTally[] tallies(Group group) {
    ColumnTally[] known = groups.get(group);
    if (known != null) {
      return known;
    }
    int most = Math.min(MOST_GROUPS, MOST_TALLIES / uses.length);
    Group kept = group;
    if (groups.size() >= most) {
      sitesPooled |=
          !group.site().equals(OTHERS)
              && !group.site().equals(groups.keySet().iterator().next().site());
      Group ofLabel = new Group(OTHERS, group.label());
      kept =
          groups.size() <= 2 * most || groups.containsKey(ofLabel)
              ? ofLabel
              : new Group(OTHERS, OTHERS);
    }
    return groups.computeIfAbsent(
        kept,
        unused -> Stream.generate(ColumnTally::new).limit(uses.length).toArray(ColumnTally[]::new));
  }

  /** Returns the key of the row's label. */
  private String add(Header header, Entry row, Gaps gaps, int label, int site) {
    rows++;
    Vector vector = row.vector();
    long hash = vector == null ? 0 : hash(vector.toSparse());
    if (vector != null) {
      if (!header.sources().get(row.source()).isText()
          && rows > 1
          && vector.size() != vectorWidth) {
        throw new BadInputException(
            header.at(row)
                + ": the feature vectors differ in size: found "
                + vectorWidth
                + " and "
                + vector.size());
      }
      vectorWidth = Math.max(vectorWidth, vector.size());
    }
    if (site >= 0 && row.cells()[site].isBlank()) {
      throw new BadInputException(header.at(row, site) + ": the site is missing");
    }
    String labelKey = Labels.key(row.cells()[label]);
    if (labelKey.endsWith("inf") || labelKey.endsWith("infinity") || labelKey.endsWith("nan")) {
      if (labelKey.matches("[+-]?(nan|inf|infinity)")) {
        throw new BadInputException(
            header.at(row, label) + ": the label is " + Cells.quote(row.cells()[label]));
      }
    }
    ColumnTally[] tallies =
        tallies(
            new Group(
                site < 0
                    ? header.sources().get(row.source()).site()
                    : Cells.tidy(row.cells()[site]),
                labelKey));
    for (int at = 0; at < uses.length; at++) {
      if (uses[at] != Use.IGNORED) {
        hash +=
            Example.mix(
                31L * nameHashes[at]
                    + (uses[at] == Use.GROUP
                        ? row.cells()[at].hashCode()
                        : add(header, row, at, tallies[at], gaps)));
      }
    }
    fingerprint += Example.mix(hash);
    return labelKey;
  }

  private static long hash(SparseVector vector) {
    return Arrays.hashCode(vector.indices()) * 31L + Arrays.hashCode(vector.values());
  }

  /** Tallies a cell, and returns a hash of it. */
  private long add(Header header, Entry row, int at, ColumnTally tally, Gaps gaps) {
    String cell = row.cells()[at];
    boolean feature = uses[at] == Use.FEATURE;
    double number = feature || uses[at] == Use.WEIGHT ? header.parse(row, at) : Double.NaN;
    if (feature && Double.isNaN(number)) {
      number = header.measure(row, at);
      tally.limits += Double.isNaN(number) || gaps.has(number) ? 0 : 1;
    }
    if (Double.isNaN(number) ? uses[at] != Use.SITE && gaps.has(cell) : gaps.has(number)) {
      tally.gaps++;
    } else if (uses[at].feeds() && Gaps.isError(cell)) {
      tally.gaps++;
      tally.errors++;
    } else if (!Double.isNaN(number)) {
      tally.addNumber(number);
      histograms[at].add(number);
    } else if (feature && NumberStyle.looksNumeric(cell)) {
      throw new BadInputException(header.notANumber(row, at));
    } else {
      if (tally.others++ == 0 && feature) {
        tally.firstOther = header.notANumber(row, at);
      }
      if (feature && Dates.isDate(cell)) {
        tally.dates++;
      } else {
        tally.words.add(cell);
      }
    }
    return Double.isNaN(number) ? cell.hashCode() : Example.mix(Double.doubleToLongBits(number));
  }

  /** Over all rows, once all are in. */
  ColumnTally total(int column) {
    return totals.computeIfAbsent(
        column,
        unused ->
            ColumnTally.of(groups.values().stream().map(tallies -> tallies[column]).toList()));
  }

  /**
   * For each site, over the rows of one class. Sites that are not told apart are under {@link
   * #OTHERS}.
   */
  Map<String, ColumnTally> ofClass(Labels labels, boolean positive, int column) {
    Set<String> keys = labels.keys(positive);
    return bySite(column, group -> keys.contains(group.label()));
  }

  ColumnTally ofSite(String site, int column) {
    return ColumnTally.of(bySite(column, group -> group.site().equals(site)).values());
  }

  Map<String, ColumnTally> bySite(int column) {
    return bySite(column, group -> !group.site().equals(OTHERS));
  }

  private Map<String, ColumnTally> bySite(int column, Predicate<Group> chosen) {
    Map<String, ColumnTally> parts = new TreeMap<>();
    groups.forEach(
        (group, tallies) -> {
          if (chosen.test(group)) {
            parts.computeIfAbsent(group.site(), unused -> new ColumnTally()).merge(tallies[column]);
          }
        });
    return parts;
  }

  String quoted(int column) {
    return Cells.quote(columns.get(column));
  }
}
