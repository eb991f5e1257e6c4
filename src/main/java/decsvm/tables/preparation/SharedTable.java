package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.tables.readers.Cells;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The preparation that sites settle together, from their {@link Disclosure}s and from sums in which
 * no site's term shows. Every site gets the same one.
 */
public final class SharedTable {
  /** With fewer rows than this in a class, its sum and its sum of squares give the rows away. */
  private static final int LEAST_CLASS_ROWS = 3;

  /** How the sites add vectors. */
  public interface Adder {
    double[][] counts(String what, double[][] term);

    double[][] sums(String what, double[][] term);

    /** The total carries noise of about one row. */
    double[][] noisyCounts(String what, double[][] term, double[][] exactToo);
  }

  private final Survey survey;
  private final Disclosure self;
  private final List<Disclosure> sites;
  private final Vote vote;
  private final Map<String, SharedColumn> features = new LinkedHashMap<>();
  private final Labels labels;
  private @Nullable Profile pooled;

  /** Throws what every site finds alike, and which holds nothing of any row. */
  public SharedTable(
      Survey survey,
      List<Disclosure> sites,
      int own,
      boolean eachSiteShows,
      Consumer<String> notes) {
    this.survey = survey;
    this.sites = sites;
    this.self = sites.get(own);
    this.vote =
        new Vote(
            sites.stream().mapToInt(Disclosure::leastCount).max().orElseThrow(), eachSiteShows);
    Disclosure first = sites.get(0);
    sites.forEach(
        site -> {
          site.requireLike(first);
          first.requireLike(site);
        });
    List<Map<String, Disclosure.Column>> byKey = sites.stream().map(Disclosure::byKey).toList();
    Map<String, Integer> places = new HashMap<>();
    survey.profile().columns.forEach(name -> places.put(Cells.key(name), places.size()));
    for (Disclosure.Column column : first.columns()) {
      String key = Cells.key(column.name());
      if (column.role().equals("feature")) {
        Map<String, Disclosure.Column> told = new LinkedHashMap<>();
        IntStream.range(0, sites.size())
            .forEach(site -> told.put(sites.get(site).site(), byKey.get(site).get(key)));
        features.put(
            key,
            new SharedColumn(
                column.name(),
                told,
                survey.profile().total(Objects.requireNonNull(places.get(key))),
                vote));
      }
    }
    this.labels = new SiteLabels(labelsOnly(), notes).labels(survey.roles().positives());
  }

  /** The columns over all sites, as far as the sums tell. */
  public Profile pooled() {
    return pooled == null ? labelsOnly() : pooled;
  }

  public Vote vote() {
    return vote;
  }

  /** The fewest rows that the other sites have, as any one site sees them. */
  public long fewestOtherRows() {
    LongSummaryStatistics rows =
        sites.stream().mapToLong(Disclosure::rowsAtLeast).summaryStatistics();
    return vote.eachSiteShows() ? rows.getMin() : rows.getSum() - rows.getMax();
  }

  /** With the label and the features in the first site's order, and each site's label words. */
  private Profile labelsOnly() {
    List<Disclosure.Column> columns = sites.get(0).columns();
    Profile whole =
        new Profile(
            columns.stream().map(Disclosure.Column::name).toList(),
            columns.stream()
                .map(column -> Words.choice(Profile.Use.class, column.role()))
                .toArray(Profile.Use[]::new));
    int label = whole.column(Profile.Use.LABEL);
    for (Disclosure site : sites) {
      whole.vectorWidth = Math.max(whole.vectorWidth, site.vectorWidth());
      Objects.requireNonNull(site.byKey().get(Cells.key(whole.columns.get(label))))
          .words()
          .forEach(whole.tallies(new Profile.Group(site.site(), Profile.OTHERS))[label].words::add);
    }
    return whole;
  }

  /** The same checks before any other site is heard. Its rows may all be of one class. */
  public static void checkAlone(Survey survey, int leastCount, Consumer<String> notes) {
    Profile own = survey.profile();
    Values found = Planner.values(own, own.column(Profile.Use.LABEL), "");
    List<String> words = found.sorted(Labels::key).stream().map(Values.Value::word).toList();
    // Another site may hold a positive label that this one lacks.
    List<String> positives =
        survey.roles().positives().stream()
            .flatMap(each -> Stream.concat(Stream.of(each), Stream.of(each.split(",", -1))))
            .filter(word -> words.stream().map(Labels::key).anyMatch(Labels.key(word)::equals))
            .distinct()
            .toList();
    String column = own.columns.get(own.column(Profile.Use.LABEL));
    if (positives.isEmpty() && !survey.roles().positives().isEmpty()) {
      notes.accept(
          "no row here has a label that --positive names; this site has " + Words.list(words));
    }
    boolean oneClass =
        words.size() == 1
            || positives.size() == words.size()
            || (positives.isEmpty() && !survey.roles().positives().isEmpty());
    checkOwnRows(
        own,
        oneClass
            ? new Labels(column, words, List.of(), false)
            : Labels.of(column, found, positives),
        new Vote(leastCount, false),
        leastCount,
        notes);
  }

  /** What only this site can see in its rows. It refuses before any sum has left. */
  public void checkOwnRows(Consumer<String> notes) {
    checkOwnRows(survey.profile(), labels, vote, self.leastCount(), notes);
  }

  private static void checkOwnRows(
      Profile own, Labels labels, Vote vote, int leastCount, Consumer<String> notes) {
    Set<String> keys = labels.keys(true);
    long positives =
        own.total(own.column(Profile.Use.LABEL)).words.sorted(Labels::key).stream()
            .filter(value -> keys.contains(value.key()))
            .mapToLong(Values.Value::count)
            .sum();
    long rarer = Math.min(positives, own.rows - positives);
    if (rarer == 0) {
      notes.accept(
          "every row here is of one class, so whoever knows that a person is at this site knows"
              + " their label");
    } else if (rarer < Math.min(LEAST_CLASS_ROWS, leastCount)) {
      throw new BadInputException(
          "one class has only "
              + rarer
              + " rows here, and its sums would reveal them; --min-category-rows "
              + rarer
              + " allows that");
    } else if (rarer < leastCount) {
      notes.accept(
          "one class has only " + rarer + " rows here, so its sums could say much about them");
    }
    for (int at = 0; at < own.uses.length; at++) {
      if (!own.uses[at].feeds()) {
        continue;
      }
      new Leak().run(own, at, labels, notes);
      new StandIns().run(own, at, labels, notes);
      ColumnTally tally = own.total(at);
      SharedColumn.requireSummable(own.columns.get(at), tally);
      if (vote.eachSiteShows() && tally.numbers > 0 && tally.numbers < vote.least()) {
        notes.accept(
            "the column "
                + own.quoted(at)
                + " has only "
                + tally.numbers
                + " values here, and validation by site shows the others their sum");
      }
      List<String> rare =
          tally.words.sorted(Cells::codeKey).stream()
              .filter(value -> value.count() < leastCount)
              .map(value -> Cells.quote(value.word()))
              .toList();
      if (!rare.isEmpty()) {
        notes.accept(
            "the column "
                + own.quoted(at)
                + " has categories with fewer than "
                + leastCount
                + " rows here ("
                + Words.list(rare)
                + "); this site does not name them, and unless another does they are left out");
      }
    }
  }

  private double[][] each(Function<SharedColumn, double[]> part) {
    return features.values().stream().map(part).toArray(double[][]::new);
  }

  /** Votes on the guards, and then sums the columns that they allow. */
  public Preparation prepare(Adder adder, Consumer<String> notes) {
    if (features.isEmpty()) {
      return survey.plan(labelsOnly(), Shaping.PLAIN, note -> {});
    }
    Iterator<double[]> votes =
        Arrays.asList(
                adder.counts(
                    "votes: for each column and category, whether this site has plenty of rows with"
                        + " it, few or none",
                    each(SharedColumn::ballots)))
            .iterator();
    features.values().forEach(column -> column.count(votes.next()));
    features.values().forEach(column -> column.tell(notes));
    double[][] totals = columnSums(adder, true);
    int at = 0;
    for (SharedColumn column : features.values()) {
      if (totals[at++].length > 0) {
        SiteDifferences.ofOne(
                self.site(),
                survey
                    .profile()
                    .total(
                        survey.profile().columns.stream()
                            .map(Cells::key)
                            .toList()
                            .indexOf(Cells.key(column.name))),
                column.others(totals[at - 1]))
            .ifPresent(
                finding -> notes.accept("the column " + Cells.quote(column.name) + " " + finding));
      }
    }
    return prepare(totals, adder, true, notes);
  }

  /** Again, over the features that the guards allowed, from the sites that take part. */
  public Preparation prepareAgain(Adder adder, boolean takesPart) {
    return features.isEmpty()
        ? prepare(adder, note -> {})
        : prepare(columnSums(adder, takesPart), adder, takesPart, note -> {});
  }

  private double[][] columnSums(Adder adder, boolean takesPart) {
    return adder.sums(
        "for each column, its gaps, and its sum and sum of squares or its rows in each category",
        each(column -> Dense.scaled(takesPart ? 1 : 0, column.sums())));
  }

  private Preparation prepare(
      double[][] totals, Adder adder, boolean takesPart, Consumer<String> notes) {
    Profile whole = labelsOnly();
    ColumnTally[] tallies = whole.tallies(new Profile.Group(Profile.OTHERS, Profile.OTHERS));
    Iterator<double[]> next = Arrays.asList(totals).iterator();
    for (int at = 0; at < tallies.length; at++) {
      SharedColumn column = features.get(Cells.key(whole.columns.get(at)));
      if (column != null) {
        tallies[at] = column.tally(next.next());
        whole.uses[at] = column.isGuarded() ? Profile.Use.IGNORED : whole.uses[at];
      }
    }
    pooled = pooled == null ? whole : pooled;
    Shaping shaping = survey.roles().shaping();
    // Pooling rare categories would need their rows by class.
    Preparation plain =
        survey.plan(whole, new Shaping(false, shaping.leastGapsMarked(), false), notes);
    Preparation guarded =
        plain.with(
            plain.features().stream()
                .map(
                    feature ->
                        Objects.requireNonNull(features.get(Cells.key(feature.column())))
                            .guarded(feature))
                .toList());
    return shaping.curves() ? bent(new Curves(guarded, whole), adder, takesPart) : guarded;
  }

  /** A knot makes a feature of the rows on each side of it, so both sides are voted on. */
  private Preparation bent(Curves curves, Adder adder, boolean takesPart) {
    double[][] own =
        Arrays.stream(survey.histograms(curves, null))
            .map(counts -> Dense.scaled(takesPart ? 1 : 0, counts))
            .toArray(double[][]::new);
    double[][] ballots =
        Arrays.stream(own)
            .map(
                counts ->
                    IntStream.range(1, counts.length)
                        .mapToDouble(bins -> Dense.sum(Arrays.copyOf(counts, bins)))
                        .flatMap(below -> DoubleStream.of(below, Dense.sum(counts) - below))
                        .flatMap(rows -> Arrays.stream(vote.cast((long) rows)))
                        .toArray())
            .toArray(double[][]::new);
    double[][] totals =
        adder.noisyCounts(
            "for each column of numbers, a histogram with noise, and votes on where it may bend",
            own,
            ballots);
    return curves.bent(
        totals,
        3,
        (feature, edge) ->
            vote.isSafe(totals[own.length + feature], 2 * Vote.SIZE * edge)
                && vote.isSafe(totals[own.length + feature], (2 * edge + 1) * Vote.SIZE));
  }
}
