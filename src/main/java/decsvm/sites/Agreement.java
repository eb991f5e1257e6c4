package decsvm.sites;

import decsvm.BadInputException;
import decsvm.tables.preparation.Disclosure;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Profile;
import decsvm.tables.preparation.SharedTable;
import decsvm.tables.preparation.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * What sites settle before any fit: that they run the same thing, and how their columns become
 * features.
 */
public final class Agreement {
  /** A site's own rows cannot take part as they are. The others are not told why. */
  static final class OwnRowsRefused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OwnRowsRefused(BadInputException cause) {
      super(cause.getMessage(), cause);
    }
  }

  private final Circle circle;
  private final Survey survey;
  private final Noise noise;
  private final SharedTable table;
  private final Preparation preparation;

  /**
   * @param settings by name, all that the sites must have alike
   */
  public Agreement(
      Greeting greeting,
      Survey survey,
      Map<String, String> settings,
      int leastCount,
      boolean eachSiteShows,
      Contributions contributions,
      Consumer<String> notes) {
    Post post = greeting.post();
    this.survey = survey;
    this.circle =
        meet(
            greeting,
            settings,
            Disclosure.of(post.name(), survey, leastCount),
            survey.fingerprint());
    this.noise = new Noise(survey.fingerprint(), post.name(), circle.size());
    this.table =
        ofAll(() -> new SharedTable(survey, circle.tables(), post.own(), eachSiteShows, notes));
    try {
      table.checkOwnRows(notes);
    } catch (BadInputException own) {
      throw new OwnRowsRefused(own);
    }
    if (circle.size() == 2) {
      notes.accept(
          "with two sites, each can subtract its own term from a total, and so sees the other's"
              + " sums; only the guards and the noise protect the rows");
    }
    contributions.add(survey.fingerprint(), post.graph().names());
    this.preparation = ofAll(() -> table.prepare(new Sums(), notes));
    crowd().warning(preparation.width()).ifPresent(notes);
  }

  Crowd crowd() {
    return new Crowd(table.fewestOtherRows());
  }

  public static void requireRows(String site, long rows, int least) {
    if (rows < least) {
      throw new Halt(
          "the site "
              + site
              + " has fewer than "
              + least
              + " rows, and refuses to take part (--min-rows)");
    }
  }

  /** Begins or resumes the attempt, and greets the other sites. */
  public static Circle meet(
      Greeting greeting, Map<String, String> settings, Disclosure table, long[] fingerprint) {
    Map<String, String> all = new TreeMap<>(settings);
    all.put("the graph (--edges)", greeting.post().graph().edges().toString());
    all.put(
        "the version of deCSVM",
        Objects.requireNonNullElse(
                Agreement.class.getPackage().getImplementationVersion(), "unpackaged")
            + ", protocol "
            + Greeting.PROTOCOL);
    greeting
        .attempt()
        .begin(
            DigestUtils.sha256Hex(Letters.json(List.of(all, table, fingerprint))), greeting.post());
    return greeting.greet(all, table);
  }

  /** A fault in what all the sites know, so that all find it. */
  private static <T> T ofAll(Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException known) {
      throw new Halt(String.valueOf(known.getMessage()), true);
    }
  }

  private final class Sums implements SharedTable.Adder {
    @Override
    public double[][] counts(String what, double[][] term) {
      return circle.add(what, term, part -> Tape.Grid.WHOLE);
    }

    @Override
    public double[][] sums(String what, double[][] term) {
      return circle.add(what, term, part -> Tape.Grid.WIDE);
    }

    @Override
    public double[][] noisyCounts(String what, double[][] term, double[][] exactToo) {
      Arrays.stream(term)
          .forEach(
              counts ->
                  noise.add(
                      List.of(what, Arrays.asList(term).indexOf(counts), counts.clone()),
                      counts,
                      at -> Noise.ROWS));
      return circle.add(
          what,
          Stream.of(term, exactToo).flatMap(Arrays::stream).toArray(double[][]::new),
          part -> part < term.length ? Tape.Grid.WIDE : Tape.Grid.WHOLE);
    }
  }

  public Circle circle() {
    return circle;
  }

  public Profile pooled() {
    return table.pooled();
  }

  public Preparation preparation() {
    return preparation;
  }

  Preparation preparationWithout(int site) {
    return table.prepareAgain(new Sums(), site != circle.post().own());
  }

  Survey survey() {
    return survey;
  }

  Noise noise() {
    return noise;
  }

  SharedTable table() {
    return table;
  }
}
