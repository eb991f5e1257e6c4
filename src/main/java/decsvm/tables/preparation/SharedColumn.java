package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.tables.readers.Cells;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One column in use at all sites: what they vote on, what they sum, and the tally that results. */
final class SharedColumn {
  // The ballots, in order. One for each category follows them.
  private static final int VARIES = 0;
  private static final int PRESENT = 1;
  private static final int GAPS = 2;
  private static final int UNNAMED = 3;
  private static final int DIGITS = 4;

  /** Past these, a square is too large or too small for the grid of the masked sums. */
  private static final double MOST_SQUARES = 1e32;

  private static final double LEAST_SQUARES = 1e-26;

  final String name;
  private final Disclosure.Kind kind;
  private final List<Values.Value> levels;
  private final ColumnTally own;
  private final Vote vote;
  private double[] votes = new double[0];

  /**
   * @param told the column as each site has it, by site
   */
  SharedColumn(String name, Map<String, Disclosure.Column> told, ColumnTally own, Vote vote) {
    this.name = name;
    this.own = own;
    this.vote = vote;
    Function<Disclosure.Kind, List<String>> sites =
        wanted ->
            told.entrySet().stream()
                .filter(site -> site.getValue().kind() == wanted)
                .map(Map.Entry::getKey)
                .toList();
    List<String> numbers = sites.apply(Disclosure.Kind.NUMBERS);
    List<String> words = sites.apply(Disclosure.Kind.WORDS);
    List<String> dates = sites.apply(Disclosure.Kind.DATES);
    if (!numbers.isEmpty() && !words.isEmpty()) {
      throw new BadInputException(
          "the column "
              + Cells.quote(name)
              + " holds numbers at "
              + Words.list(numbers)
              + " and words at "
              + Words.list(words)
              + "; recode it, or name it in --categorical or --ignore");
    }
    this.kind =
        !dates.isEmpty()
            ? Disclosure.Kind.DATES
            : !words.isEmpty()
                ? Disclosure.Kind.WORDS
                : !numbers.isEmpty() ? Disclosure.Kind.NUMBERS : Disclosure.Kind.EMPTY;
    Values named = new Values();
    told.values().forEach(column -> column.words().forEach(named::add));
    this.levels = kind == Disclosure.Kind.WORDS ? named.sorted(Cells::codeKey) : List.of();
  }

  private long[] ownLevels() {
    Map<String, Long> counts =
        own.words.sorted(Cells::codeKey).stream()
            .collect(Collectors.toMap(Values.Value::key, Values.Value::count));
    return levels.stream().mapToLong(level -> counts.getOrDefault(level.key(), 0L)).toArray();
  }

  private int firstLevel() {
    return kind == Disclosure.Kind.NUMBERS ? DIGITS + ColumnTally.DIGITS + 1 : DIGITS;
  }

  double[] ballots() {
    long[] counts = ownLevels();
    boolean mostlyOne = own.commonest() >= vote.least();
    LongStream head =
        LongStream.of(
            mostlyOne ? own.numbers - own.commonest() : 0,
            mostlyOne ? 0 : own.numbers,
            Math.min(own.gaps, own.present()),
            own.others - Arrays.stream(counts).sum());
    // Codes are only compared, so a site with few rows of one keeps silent.
    long[] digits = Arrays.copyOfRange(own.counts, ColumnTally.STAND_INS.length, own.counts.length);
    LongStream codes =
        LongStream.concat(
                Arrays.stream(digits), LongStream.of(own.numbers - Arrays.stream(digits).sum()))
            .map(count -> count < vote.least() ? 0 : count)
            .limit(firstLevel() - DIGITS);
    return Stream.of(head, codes, Arrays.stream(counts))
        .flatMapToLong(Function.identity())
        .mapToObj(vote::cast)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  void count(double[] sum) {
    votes = sum;
  }

  private boolean isSafe(int ballot) {
    return vote.isSafe(votes, Vote.SIZE * ballot);
  }

  private double plenty(int ballot) {
    return votes[Vote.SIZE * ballot];
  }

  private int[] keptLevels() {
    return IntStream.range(0, levels.size())
        .filter(level -> isSafe(firstLevel() + level))
        .toArray();
  }

  /** Whether a guard keeps the whole column out. */
  boolean isGuarded() {
    if (kind == Disclosure.Kind.WORDS) {
      return keptLevels().length < 2 && (keptLevels().length < levels.size() || !isSafe(UNNAMED));
    }
    double[] holders =
        Dense.combine(
            1,
            Arrays.copyOfRange(votes, 0, Vote.SIZE),
            1,
            Arrays.copyOfRange(votes, Vote.SIZE * PRESENT, Vote.SIZE * GAPS));
    return kind == Disclosure.Kind.NUMBERS
        && !(vote.lenient().isSafe(holders, 0) && (!vote.eachSiteShows() || isSafe(VARIES)));
  }

  boolean mayMarkGaps() {
    return isSafe(GAPS);
  }

  /**
   * Where the rows in no kept category could be few, their number must not follow from the others'.
   * They then count as the most widespread category, which is returned; otherwise -1.
   */
  private int absorbing() {
    int[] kept = keptLevels();
    boolean safe =
        kept.length == levels.size()
            ? isSafe(UNNAMED)
            : plenty(UNNAMED) >= 2 && !vote.eachSiteShows();
    return safe
        ? -1
        : IntStream.range(0, kept.length)
            .boxed()
            .max(Comparator.comparingDouble(at -> plenty(firstLevel() + kept[at])))
            .orElse(-1);
  }

  void tell(Consumer<String> notes) {
    String why =
        " too few rows (under "
            + vote.least()
            + ") at the other sites, as some site sees them, so that sums could reveal those rows"
            + " (--min-category-rows)";
    List<String> dropped =
        IntStream.range(0, levels.size())
            .filter(level -> !isSafe(firstLevel() + level))
            .mapToObj(level -> Cells.quote(name + "=" + levels.get(level).word()))
            .toList();
    if (!dropped.isEmpty()) {
      notes.accept("left out " + Words.list(dropped) + ": held by" + why);
    }
    if (isGuarded()) {
      notes.accept(
          "left out the column "
              + Cells.quote(name)
              + ": it differs from its usual value in"
              + why);
    } else if (absorbing() >= 0) {
      notes.accept(
          "in the column "
              + Cells.quote(name)
              + ", rare categories and gaps count as "
              + Cells.quote(levels.get(keptLevels()[absorbing()]).word())
              + ", so that nobody can tell how few they are");
    }
  }

  static void requireSummable(String name, ColumnTally own) {
    if (!(own.squares < MOST_SQUARES) || (own.squares > 0 && own.squares < LEAST_SQUARES)) {
      throw new BadInputException(
          "the column "
              + Cells.quote(name)
              + " holds numbers so "
              + (own.squares < 1
                  ? "small that the sites' sums would lose them"
                  : "large that the sites' sums would overflow")
              + "; give it other units at every site");
    }
  }

  /**
   * This site's term: gaps, numbers, their sum and squares, other words, and each kept category.
   */
  double[] sums() {
    boolean numbers = kind == Disclosure.Kind.NUMBERS;
    if (isGuarded() || !(numbers || kind == Disclosure.Kind.WORDS)) {
      return new double[0];
    }
    if (numbers) {

      return new double[] {(double) own.gaps, (double) own.numbers, own.sum, own.squares};
    }
    long[] all = ownLevels();
    double[] counts = Arrays.stream(keptLevels()).mapToDouble(level -> all[level]).toArray();
    double rest = own.others - Dense.sum(counts);
    if (absorbing() >= 0) {
      counts[absorbing()] += rest;
    }
    return DoubleStream.concat(
            DoubleStream.of((double) own.gaps, absorbing() >= 0 ? 0 : rest), Arrays.stream(counts))
        .toArray();
  }

  /** Of the rows that these sums are over. */
  ColumnTally tally(double[] sums) {
    ColumnTally tally = new ColumnTally();
    tally.repeats = true;
    if (kind == Disclosure.Kind.DATES) {
      tally.others = 1;
      tally.dates = 1;
    } else if (kind == Disclosure.Kind.NUMBERS && sums.length > 0) {
      tally.gaps = Math.round(sums[0]);
      tally.numbers = Math.round(sums[1]);
      tally.sum = sums[2];
      tally.squares = sums[3];
    } else if (sums.length > 0) {
      int[] kept = keptLevels();
      tally.gaps = Math.round(sums[0]);
      tally.others = Math.round(Dense.sum(sums) - sums[0]);
      IntStream.range(0, kept.length)
          .filter(at -> sums[2 + at] > 0)
          .forEach(at -> tally.words.add(levels.get(kept[at]).word(), Math.round(sums[2 + at])));
    }
    return tally;
  }

  /** The other sites together, for this one to compare itself with. */
  ColumnTally others(double[] total) {
    ColumnTally rest = tally(Dense.combine(1, total, -1, sums()));
    double[] theirs = Dense.combine(1, votes, -1, ballots());
    if (kind == Disclosure.Kind.NUMBERS && theirs[Vote.SIZE * (DIGITS + ColumnTally.DIGITS)] == 0) {
      // Only which codes are in use is known, so each is given every row.
      IntStream.range(0, ColumnTally.DIGITS)
          .forEach(
              digit ->
                  rest.counts[ColumnTally.STAND_INS.length + digit] =
                      theirs[Vote.SIZE * (DIGITS + digit)] > 0 ? rest.numbers : 0);
    }
    return rest;
  }

  Preparation.Feature guarded(Preparation.Feature feature) {
    Preparation.Feature marked = feature.marked(feature.marksGaps() && mayMarkGaps());
    if (feature.categories().isEmpty() || absorbing() < 0) {
      return marked;
    }
    int usual =
        feature.categories().indexOf(levels.get(keptLevels()[absorbing()]).word())
            - feature.implied();
    Arrays.setAll(marked.means(), at -> at == usual ? 1 : 0);
    return marked;
  }
}
