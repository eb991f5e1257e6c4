package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.store.Fold;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Profile} of all sites' rows, from their {@link Disclosure}s and one sum in which no
 * site's term shows. It is prepared as train prepares its own.
 */
public final class SharedTable {
  /**
   * Cells of a histogram that sets limits or knots, and of one that only tells where the bulk lies.
   */
  private static final int FINE = 1025;

  private static final int COARSE = 65;

  /**
   * A site's term, or the total.
   *
   * @param tallies for each label, its rows and then each column's vector; at last what missing
   *     values cost
   * @param counts for each column of numbers, as a {@link SharedGrid} has them; and so are the
   *     offsets
   */
  public record Sums(double[][] tallies, double[][] counts, double[][] offsets) {}

  private final Survey survey;
  private final List<Disclosure> sites;
  private final Disclosure self;
  private final List<SharedColumn> columns = new ArrayList<>();
  private final List<SharedColumn> numeric;
  private final Labels labels;
  private final List<String> labelWords;
  private final Map<String, Double> labelCodes = new HashMap<>();
  private @Nullable Sums own;

  /** Throws what every site finds alike, and which holds nothing of any row. */
  public SharedTable(Survey survey, List<Disclosure> sites, int site, Consumer<String> notes) {
    this.survey = survey;
    this.sites = sites;
    this.self = sites.get(site);
    ColumnMismatches.requireNone(sites);
    Names names = Disclosure.names(sites);
    List<Map<String, Disclosure.Column>> byKey =
        sites.stream().map(each -> each.byKey(names)).toList();
    Profile profile = survey.profile();
    Map<String, Integer> places = new HashMap<>();
    IntStream.range(0, profile.uses.length)
        .filter(at -> profile.uses[at].feeds())
        .forEach(at -> places.put(names.key(profile.columns.get(at)), at));
    Shaping shaping = survey.roles().shaping();
    Profile labelled = blank();
    for (Disclosure.Column column : sites.get(0).columns()) {
      String key = names.key(column.name());
      List<Disclosure.Column> told =
          byKey.stream().map(each -> Objects.requireNonNull(each.get(key))).toList();
      if (column.role().equals("feature")) {
        columns.add(
            SharedColumn.of(
                Objects.requireNonNull(places.get(key)),
                told,
                shaping.caps() || shaping.curves() ? FINE : COARSE));
      } else if (column.role().equals("label")) {
        told.forEach(
            each ->
                IntStream.range(0, Math.min(each.range().length, each.words().size()))
                    .forEach(
                        at ->
                            labelCodes.putIfAbsent(
                                Labels.key(each.words().get(at)), each.range()[at])));
        IntStream.range(0, sites.size())
            .forEach(
                at ->
                    told.get(at)
                        .words()
                        .forEach(
                            labelled
                                    .tallies(
                                        new Profile.Group(sites.get(at).site(), Profile.OTHERS))[
                                    labelled.column(Profile.Use.LABEL)]
                                    .words
                                ::add));
      }
    }
    this.numeric =
        columns.stream().filter(column -> column.kind() == Disclosure.Kind.NUMBERS).toList();
    labelled.labelCodes.putAll(labelCodes);
    this.labels = new SiteLabels(labelled, notes).labels(survey.roles());
    this.labelWords =
        Stream.concat(labels.negatives().stream(), labels.positives().stream()).toList();
  }

  /** With the columns in the first site's order. */
  private Profile blank() {
    List<Disclosure.Column> told = sites.get(0).columns();
    Profile whole =
        new Profile(
            told.stream().map(Disclosure.Column::name).toList(),
            told.stream()
                .map(column -> Words.choice(Profile.Use.class, column.role()))
                .toArray(Profile.Use[]::new));
    whole.vectorWidth = sites.stream().mapToInt(Disclosure::vectorWidth).max().orElseThrow();
    whole.isShared = true;
    whole.labelCodes.putAll(labelCodes);
    return whole;
  }

  /** The fewest people that the other sites have, as any one site sees them. */
  public long fewestOtherPeople() {
    LongSummaryStatistics people =
        sites.stream().mapToLong(Disclosure::peopleAtLeast).summaryStatistics();
    return people.getSum() - people.getMax();
  }

  /** Throws, and names them, if some site has no value in a column that others have measured. */
  public void requireMeasuredEverywhere() {
    Names names = Disclosure.names(sites);
    List<String> faults =
        columns.stream()
            .filter(
                column ->
                    column.kind() != Disclosure.Kind.EMPTY
                        && column.kind() != Disclosure.Kind.DATES)
            .flatMap(
                column ->
                    sites.stream()
                        .filter(
                            site ->
                                Objects.requireNonNull(
                                            site.byKey(names).get(names.key(column.name())))
                                        .kind()
                                    == Disclosure.Kind.EMPTY)
                        .map(site -> site.site() + " never measured " + Cells.quote(column.name())))
            .toList();
    if (!faults.isEmpty()) {
      throw new BadInputException(
          Words.list(faults)
              + ", so none of its rows is complete; leave such a column out with --ignore");
    }
  }

  /** What only this site can see in its rows. It refuses before any sum has left. */
  public void checkOwnRows(Consumer<String> notes) {
    OwnRows.check(survey, labels, self.leastCount(), notes);
  }

  /** This site's term, or zeros of the same shape. */
  public Sums term(boolean takesPart) {
    if (own == null) {
      own = count();
    }
    UnaryOperator<double[][]> zeros =
        vectors ->
            Arrays.stream(vectors)
                .map(vector -> new double[vector.length])
                .toArray(double[][]::new);
    return takesPart
        ? own
        : new Sums(
            zeros.apply(own.tallies()), zeros.apply(own.counts()), zeros.apply(own.offsets()));
  }

  private Sums count() {
    Profile profile = survey.profile();
    List<String> keys = labelWords.stream().map(Labels::key).toList();
    List<double[]> tallies = new ArrayList<>();
    for (int at = 0; at < keys.size(); at++) {
      int label = at;
      // A label that no site has named is a negative one.
      List<ColumnTally[]> groups =
          profile.groups.entrySet().stream()
              .filter(group -> Math.max(0, keys.indexOf(group.getKey().label())) == label)
              .map(Map.Entry::getValue)
              .toList();
      IntFunction<ColumnTally> of =
          place -> ColumnTally.of(groups.stream().map(group -> group[place]).toList());
      tallies.add(new double[] {(double) of.apply(profile.column(Profile.Use.LABEL)).present()});
      columns.forEach(column -> tallies.add(column.vector(of.apply(column.place()))));
    }
    tallies.add(
        LongStream.concat(
                LongStream.of(profile.rows + profile.incomplete.rows(), profile.incomplete.rows()),
                columns.stream()
                    .mapToLong(
                        column -> profile.incomplete.cost(profile.columns.get(column.place()))))
            .asDoubleStream()
            .toArray());
    double[][] cells =
        histograms(
            survey.counted(),
            survey.header(),
            survey.gaps(),
            numeric.stream().mapToInt(SharedColumn::place).toArray(),
            numeric.stream().map(SharedColumn::grid).toArray(SharedGrid[]::new));
    return new Sums(
        tallies.toArray(double[][]::new),
        Arrays.copyOf(cells, numeric.size()),
        Arrays.copyOfRange(cells, numeric.size(), cells.length));
  }

  /** Each grid's counts, and then each one's offsets. */
  private static double[][] histograms(
      JavaRDD<Entry> rows, Header header, Gaps gaps, int[] places, SharedGrid[] grids) {
    return new Fold<Entry, double[][]>(
            () ->
                Stream.concat(
                        Arrays.stream(grids).map(grid -> new double[grid.cells()]),
                        Arrays.stream(grids).map(grid -> new double[grid.inner()]))
                    .toArray(double[][]::new),
            (sums, row) -> {
              for (int at = 0; at < places.length; at++) {
                double number = header.measure(row, places[at]);
                if (!Double.isNaN(number) && !gaps.has(number)) {
                  grids[at].add(number, sums[at], sums[places.length + at]);
                }
              }
            },
            Dense::addEach)
        .inOrder(rows);
  }

  private Profile profile(double[][] tallies) {
    Profile whole = blank();
    Iterator<double[]> vectors = List.of(tallies).iterator();
    for (String word : labelWords) {
      ColumnTally[] group = whole.tallies(new Profile.Group(Profile.OTHERS, Labels.key(word)));
      ColumnTally label = group[whole.column(Profile.Use.LABEL)];
      label.others = (long) vectors.next()[0];
      whole.rows += label.others;
      if (label.others > 0) {
        label.words.add(word, label.others);
      }
      columns.forEach(
          column -> group[whole.columns.indexOf(column.name())] = column.tally(vectors.next()));
    }
    whole.incomplete =
        new Incomplete(
            columns.stream().map(SharedColumn::name).toList(),
            Arrays.stream(vectors.next()).mapToLong(Math::round).toArray());
    return whole;
  }

  /** Of the rows that went into this total. */
  public Profile profile(Sums total) {
    Profile whole = profile(total.tallies());
    for (int at = 0; at < numeric.size(); at++) {
      int place = whole.columns.indexOf(numeric.get(at).name());
      numeric
          .get(at)
          .grid()
          .addTo(whole.histograms[place], total.counts()[at], total.offsets()[at]);
      DoubleSummaryStatistics ends =
          whole.histograms[place].bins().stream()
              .flatMapToDouble(bin -> DoubleStream.of(bin.least, bin.most))
              .summaryStatistics();
      for (ColumnTally[] group : whole.groups.values()) {
        group[place].least = ends.getMin();
        group[place].most = ends.getMax();
      }
    }
    return whole;
  }

  /**
   * The preparation that all sites share.
   *
   * @param sum adds this site's histograms for the curves to the others'
   */
  public Preparation prepare(Profile whole, UnaryOperator<double[][]> sum, Consumer<String> notes) {
    return survey.prepare(whole, notes, curves -> sum.apply(survey.histograms(curves, null)));
  }

  /** Where this site's rows seem to be recorded unlike the rest of the total. */
  public List<String> differences(Sums total) {
    double[][] mine = term(true).tallies();
    Profile here = profile(mine);
    Profile others =
        profile(
            IntStream.range(0, mine.length)
                .mapToObj(at -> Dense.combine(1, total.tallies()[at], -1, mine[at]))
                .toArray(double[][]::new));
    Stream<String> ofColumns =
        columns.stream()
            .flatMap(
                column ->
                    SiteDifferences.ofOne(
                        self.site(),
                        survey.profile().total(column.place()),
                        others.total(others.columns.indexOf(column.name())))
                        .map(finding -> "the column " + Cells.quote(column.name()) + " " + finding)
                        .stream());
    return Stream.concat(
            ofColumns,
            SiteLabels.reversal(self.site(), labels.column(), leans(here), leans(others))
                .filter(warning -> labels.classes().isEmpty())
                .stream())
        .toList();
  }

  private double[] leans(Profile profile) {
    return IntStream.range(0, profile.uses.length)
        .mapToDouble(
            at ->
                SiteLabels.lean(
                    profile.ofClass(labels, false, at).get(Profile.OTHERS),
                    profile.ofClass(labels, true, at).get(Profile.OTHERS)))
        .toArray();
  }
}
