package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.rows.Arrival;
import decsvm.store.Parcel;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.NumberStyle;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Reads a training table once, in the roles that the user gave its columns. */
public final class Survey {
  private final Table table;
  private final Header header;
  private final Roles roles;
  private final ReadOptions options;
  private final Consumer<String> notes;
  private final Profile.Use[] uses;
  private final Profile profile;

  /** The rows with their features' numbers parsed, as far as Spark has room to keep them. */
  private final JavaRDD<Parcel<Entry>> parsed;

  private @Nullable Holders holders;

  /** Whether the user named the column of people, if there is one. */
  final boolean statesGroup;

  public Survey(Table given, Roles stated, ReadOptions options, Consumer<String> notes) {
    this.header = given.header();
    int label = header.require(stated.label(), "--label");
    Map<String, String> labelWords =
        header.valueLabels().getOrDefault(header.columns().get(label), Map.of());
    Table whole =
        stated.dictionary() == null
            ? withBlankFlags(given, label, stated.labelledBy(labelWords).positives())
            : covered(given, stated.dictionary(), options.gaps(), notes);
    this.statesGroup = stated.group() != null;
    Optional<String> people =
        statesGroup ? Optional.empty() : Repeats.find(whole, options.gaps(), stated.names());
    people.map(Repeats::groupedBy).ifPresent(notes);
    this.roles = people.map(stated::groupedBy).orElse(stated).labelledBy(labelWords);
    this.options = options;
    this.notes = notes;
    this.uses = ColumnUses.of(header, roles, notes);
    header.requireEverywhere(column -> uses[column] != Profile.Use.IGNORED);
    boolean seeksPeople = roles.shaping().dropsRareLevels() && roles.group() == null;

    JavaRDD<Parcel<Entry>> rows = parse(whole);
    Profile found =
        Profile.of(header, rows.map(Parcel::content), uses.clone(), options.gaps(), seeksPeople);
    leaveOutIds(found);
    boolean retyped = retypesMixedColumns(found);
    CompleteRows complete =
        new CompleteRows(header, found, options.gaps(), roles.shaping().dropsGaps());
    Incomplete incomplete = complete.count(whole);
    this.table = incomplete.rows() > 0 ? complete.of(whole) : whole;
    if (retyped || incomplete.rows() > 0) {
      rows.unpersist(false);
      rows = parse(table);
      Profile before = found;
      found = Profile.of(header, rows.map(Parcel::content), uses, options.gaps(), seeksPeople);
      complete.requireEachSite(before, found);
    }
    this.parsed = rows;
    this.profile = found;
    profile.incomplete = incomplete;
    labelWords.entrySet().stream()
        .filter(word -> NumberStyle.looksNumeric(word.getKey()))
        .forEach(
            word ->
                profile.labelCodes.put(
                    Labels.key(word.getValue()), NumberStyle.POINT.parse(word.getKey())));
    profile.undeclared =
        stated.dictionary() == null ? 0 : given.rows().count() - whole.rows().count();
    profile.leftOut.tell(notes);
    tellOf(tally -> tally.limits, "limits such as '> 89' or '<0.4' are read as the number");
    tellOf(tally -> tally.errors, "error cells such as #DIV/0! are read as gaps");
    warnOfPeople();
    if (profile.rows == 0 && profile.weightless > 0) {
      throw new BadInputException("the weights sum to 0");
    }
    if (profile.rows == 0) {
      throw new BadInputException(header.sources().get(0).shownAs() + " has no rows with a label");
    }
  }

  /**
   * Unless the user named it as a feature. A run of numbers with no telling name may be a
   * measurement, and stays.
   */
  private void leaveOutIds(Profile found) {
    Set<Integer> asked =
        Stream.concat(roles.predictors().stream(), roles.categorical().stream())
            .map(name -> header.require(name, "--columns"))
            .collect(Collectors.toSet());
    for (int at = 0; at < uses.length && roles.dictionary() == null; at++) {
      String name = header.columns().get(at);
      ColumnTally tally = found.total(at);
      if (uses[at].feeds()
          && !asked.contains(at)
          && tally.present() > 0
          && !Planner.isDates(tally)
          && Planner.isId(name, tally)
          && (tally.others > 0 || Planner.isNamedAsId(name))) {
        notes.accept(
            "the column "
                + found.quoted(at)
                + " is left out: it looks like an id. Name it in --columns to use it");
        uses[at] = Profile.Use.IGNORED;
        found.uses[at] = Profile.Use.IGNORED;
      }
    }
  }

  private JavaRDD<Parcel<Entry>> parse(Table source) {
    Header shipped = header;
    int[] features =
        IntStream.range(0, uses.length).filter(at -> uses[at] == Profile.Use.FEATURE).toArray();
    return source.rows().map(row -> new Parcel<>(shipped.parsed(row, features))).cache();
  }

  /**
   * Where every label is positive or blank, blank is the negative one. Any other row ends the
   * search.
   */
  private static Table withBlankFlags(Table table, int label, List<String> positives) {
    HashSet<String> keys = new HashSet<>(Labels.keysOf(positives));

    if (keys.isEmpty()
        || !table
            .rows()
            .filter(
                row ->
                    !row.isTotals()
                        && !Gaps.USUAL.has(row.cells()[label])
                        && !keys.contains(Labels.key(row.cells()[label])))
            .map(Entry::line)
            .isEmpty()) {
      return table;
    }
    String negative = Labels.blank(positives);
    return new Table(
        table.header(),
        table
            .rows()
            .map(
                row -> {
                  if (!row.isTotals() && Cells.tidy(row.cells()[label]).isEmpty()) {
                    row.cells()[label] = negative;
                  }
                  return row;
                }));
  }

  private static Table covered(
      Table table, Dictionary dictionary, Gaps gaps, Consumer<String> notes) {
    if (table.header().hasVectors()) {
      throw new BadInputException("--dictionary applies to feature vectors only in a private fit");
    }
    Coverage coverage = new Coverage(dictionary, table.header(), gaps);
    coverage.findings(table).forEach(notes);
    return coverage.held(table);
  }

  private void tellOf(ToLongFunction<ColumnTally> count, String what) {
    List<String> columns =
        IntStream.range(0, uses.length)
            .filter(at -> count.applyAsLong(profile.total(at)) > 0)
            .mapToObj(at -> profile.quoted(at) + " (" + count.applyAsLong(profile.total(at)) + ")")
            .toList();
    if (!columns.isEmpty()) {
      notes.accept(what + ", in " + Words.list(columns));
    }
  }

  private void warnOfPeople() {
    profile.repeats.entrySet().stream()
        .filter(column -> column.getValue().recur() && column.getValue().shareLabels())
        .map(Map.Entry::getKey)
        .filter(at -> roles.ignored().stream().noneMatch(name -> header.find(name) == at))
        .findFirst()
        .ifPresent(
            at ->
                notes.accept(
                    "the column "
                        + profile.quoted(at)
                        + " looks like an id that repeats. If one person has several rows,"
                        + " cross-validation flatters the model and chooses badly; pass --group "
                        + header.columns().get(at)));
  }

  /**
   * Mostly numbers with some text is a fault. Mostly text with some numbers or dates is text, to be
   * counted anew.
   */
  private boolean retypesMixedColumns(Profile found) {
    List<String> faults = new ArrayList<>();
    for (int at = 0; at < uses.length; at++) {
      ColumnTally tally = found.total(at);
      long plain = tally.numbers - tally.limits;
      // Limits with no plain number among them are bands, such as <30 and >30.
      if (uses[at] != Profile.Use.FEATURE
          || (tally.others == 0 && plain > 0)
          || Planner.isDates(tally)) {
        continue;
      }
      if (plain > 0 && plain >= tally.others) {
        faults.add(String.valueOf(tally.firstOther));
      } else if (plain > 0) {
        notes.accept(
            "the column "
                + found.quoted(at)
                + " has "
                + plain
                + " numbers among "
                + tally.others
                + " words, and is read as text");
      }
      uses[at] = tally.numbers + tally.dates > 0 ? Profile.Use.CATEGORY : uses[at];
    }
    if (!faults.isEmpty()) {
      throw new BadInputException(
          String.join("; ", faults)
              + (faults.size() == 1 ? ", in a column" : ", each in a column")
              + " of numbers; correct it, or name the column in --categorical or --ignore, or the"
              + " value in --missing");
    }
    return !Arrays.equals(uses, found.uses);
  }

  public boolean hasVectors() {
    return header.hasVectors();
  }

  public Profile profile() {
    return profile;
  }

  public long rows() {
    return profile.rows;
  }

  /** Those with a label and a weight above zero. */
  JavaRDD<Entry> counted() {
    Header shipped = header;
    int label = profile.column(Profile.Use.LABEL);
    Gaps gaps = options.gaps();
    return weighty().filter(row -> !new LeftOut().takes(shipped, row, label, gaps));
  }

  private JavaRDD<Iterable<Parcel<Entry>>> byPerson() {
    int group = profile.column(Profile.Use.GROUP);
    Gaps gaps = options.gaps();
    JavaRDD<Parcel<Entry>> rows = counted().map(Parcel::new);
    JavaRDD<Iterable<Parcel<Entry>>> alone =
        rows.filter(row -> gaps.has(row.content().cells()[group])).map(row -> List.of(row));
    return alone.union(
        rows.filter(row -> !gaps.has(row.content().cells()[group]))
            .groupBy(row -> Cells.codeKey(row.content().cells()[group]))
            .values());
  }

  Holders holders() {
    if (holders == null) {
      holders =
          profile.column(Profile.Use.GROUP) < 0
              ? Holders.ofRows(profile)
              : Holders.ofPeople(byPerson(), profile, options.gaps());
    }
    return holders;
  }

  Header header() {
    return header;
  }

  Gaps gaps() {
    return options.gaps();
  }

  /** A group counts once, and so does a row with none. */
  public long people() {
    return holders().people;
  }

  /** About how many rows this many people have. */
  long rowsOf(int people) {
    return people * (long) Math.ceil((double) rows() / people());
  }

  /** The column that names each row's site, if one does. */
  public Optional<String> siteColumn() {
    return Optional.of(profile.column(Profile.Use.SITE))
        .filter(at -> at >= 0)
        .map(header.columns()::get);
  }

  public Roles roles() {
    return roles;
  }

  /** Changes if a cell in use does, but not with the order of rows or columns. */
  public long fingerprint() {
    return profile.fingerprint;
  }

  /** From these rows alone. */
  public Preparation prepare() {
    return prepare(profile, notes, curves -> histograms(curves, null));
  }

  /** From a profile, and from the histograms of the same rows where curves need those. */
  Preparation prepare(
      Profile whole, Consumer<String> told, Function<Curves, double[][]> histograms) {
    whole.incomplete.requireHalf();
    whole.incomplete.tell(told);
    Preparation prepared = inOrderAsked(plan(whole, roles.shaping(), told));
    if (roles.shaping().curves()) {
      Curves curves = new Curves(prepared);
      prepared = curves.bent(histograms.apply(curves));
    }
    return prepared.interacting(roles.shaping().interactions());
  }

  /** That of --columns, which --penalty-factors follows. */
  private Preparation inOrderAsked(Preparation preparation) {
    List<Integer> order =
        roles.predictors().stream().map(name -> header.require(name, "--columns")).toList();
    return preparation.with(
        preparation.features().stream()
            .sorted(
                Comparator.comparingInt(
                    feature -> order.isEmpty() ? 0 : order.indexOf(header.find(feature.column()))))
            .toList());
  }

  /** As it would be if one site's rows were not there, with nothing said. */
  public Preparation prepareWithout(String site) {
    SiteOf siteOf = siteOf();
    Profile rest =
        Profile.of(
            header,
            parsed
                .map(Parcel::content)
                .filter(row -> !row.isTotals() && !siteOf.name(row).equals(site)),
            uses,
            options.gaps(),
            false);
    rest.vectorWidth = profile.vectorWidth;
    rest.labelCodes.putAll(profile.labelCodes);
    return prepare(rest, note -> {}, curves -> histograms(curves, site));
  }

  private Preparation plan(Profile whole, Shaping shaping, Consumer<String> told) {
    Dictionary dictionary = roles.dictionary();
    Preparation learnt =
        new Planner(whole, dictionary == null ? shaping : shaping.withAllLevels(), told)
            .preparation(header, roles, options, profile.column(Profile.Use.WEIGHT));
    if (dictionary == null) {
      return learnt;
    }
    List<Integer> places = Arrays.stream(dictionary.places(header)).boxed().toList();
    return learnt.with(
        learnt.features().stream()
            .map(
                feature ->
                    dictionary.declare(feature, places.indexOf(header.find(feature.column()))))
            .toList());
  }

  double[][] histograms(Curves curves, @Nullable String without) {
    SiteOf siteOf = siteOf();
    return curves.histograms(
        header,
        weighty().filter(row -> !row.isTotals() && !siteOf.name(row).equals(without)),
        profile.column(Profile.Use.LABEL));
  }

  private JavaRDD<Entry> weighty() {
    return weighty(table.rows());
  }

  private JavaRDD<Entry> weighty(JavaRDD<Entry> rows) {
    Header shipped = header;
    int weight = profile.column(Profile.Use.WEIGHT);
    return weight < 0 ? rows : rows.filter(row -> !Profile.isWeightless(shipped, row, weight));
  }

  /** Names a row's site, by its file or by the spelling that its cell has in {@link #sites}. */
  private record SiteOf(Header header, int column, Map<String, String> spellings)
      implements Serializable {
    String name(Entry row) {
      return column < 0
          ? header.sources().get(row.source()).site()
          : spellings.getOrDefault(Cells.nameKey(row.cells()[column]), "");
    }
  }

  private SiteOf siteOf() {
    Map<String, String> spellings = new HashMap<>();
    sites().forEach(site -> spellings.put(Cells.nameKey(site), site));
    return new SiteOf(header, profile.column(Profile.Use.SITE), spellings);
  }

  /** The sites that the node column names or, with none, the files. */
  public List<String> sites() {
    int column = profile.column(Profile.Use.SITE);
    return column < 0
        ? header.sources().stream().map(Header.Source::site).distinct().toList()
        : Planner.values(profile, column, "").sorted(Cells::nameKey).stream()
            .map(Values.Value::word)
            .toList();
  }

  /** The training rows, each with its site. */
  public JavaRDD<Arrival> encode(Preparation preparation) {
    Encoder encoder = new Encoder(preparation, header, true, feature -> true);
    SiteOf siteOf = siteOf();
    int group = roles.group() == null ? -1 : header.require(roles.group(), "--group");
    Gaps gaps = options.gaps();

    return weighty(parsed.map(Parcel::content))
        .mapPartitions(
            rows ->
                IteratorUtils.transformedIterator(
                    encoder.encode(rows, Encoder.Counts.ofTraining()),
                    encoded -> {
                      String person = group < 0 ? "" : encoded.entry().cells()[group];
                      return new Arrival(
                          siteOf.name(encoded.entry()),
                          group < 0 || gaps.has(person)
                              ? encoded.example()
                              : encoded.example().in(Cells.codeKey(person)),
                          "");
                    }));
  }
}
