package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.tables.preparation.Disclosure;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Profile;
import decsvm.tables.preparation.SharedTable;
import decsvm.tables.preparation.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What the sites of an exact study settle before any fit: that they run the same thing, and how
 * their columns become features.
 */
public final class Agreement {

  private final SecureSum secureSum;
  private final Survey survey;
  private final SharedTable table;
  private final Door door;
  private final SharedTrips trips;
  private final Guards guards;
  private final Consumer<String> notes;

  /**
   * The features of some sites' rows.
   *
   * @param absent the site whose rows are left out, or {@link Door#NOBODY}
   */
  public record Settled(
      Preparation preparation, Profile profile, SharedTable.Sums total, int absent) {}

  /**
   * @param settings by name, all that the sites must have alike
   */
  public Agreement(
      Greeting greeting,
      Survey survey,
      Map<String, String> settings,
      Guards guards,
      boolean forIntervals,
      Consumer<String> notes) {
    this.survey = survey;
    this.guards = guards;
    this.notes = notes;
    Post post = greeting.post();
    guards.requirePeople(post.name(), survey);
    this.secureSum =
        greeting.meet(
            settings,
            Disclosure.of(post.name(), survey, guards.leastInCategory()),
            survey.fingerprint());
    this.table =
        ofAll(
            () -> {
              SharedTable shared = new SharedTable(survey, secureSum.tables(), post.own(), notes);
              if (forIntervals || survey.roles().shaping().dropsGaps()) {
                shared.requireMeasuredEverywhere();
              }
              return shared;
            });
    try {
      table.checkOwnRows(notes);
    } catch (BadInputException own) {
      throw new OwnFault(own, true);
    }
    if (secureSum.size() == 2) {
      notes.accept(
          "with two sites, each can subtract its own term from a total, and so sees the other's"
              + " sums");
    }
    this.door = new Door(secureSum, true);
    // A full disk is no reason to give the attempt up.
    this.trips = new SharedTrips(terms -> OwnFault.wrapping(false, () -> door.sum(terms)));
  }

  /** Takes one sum, and one more for curves. */
  Settled settle(int absent, Consumer<String> told) {
    boolean takesPart = absent != secureSum.post().own();
    SharedTable.Sums own = table.term(takesPart);
    String without =
        absent == Door.NOBODY ? "" : ", without " + secureSum.post().graph().name(absent);
    List<double[][]> sums =
        trips.sum(
            List.of(
                Term.of(
                    "for each label and column, the counts, the sum and the sum of squares"
                        + without,
                    FixedPointBuffer.Grid.WIDE,
                    own.tallies()),
                Term.of(
                    "for each column of numbers, a histogram" + without,
                    FixedPointBuffer.Grid.WHOLE,
                    own.counts()),
                Term.of(
                    "for each column of numbers, a histogram" + without,
                    FixedPointBuffer.Grid.LONG,
                    own.offsets())));
    SharedTable.Sums total = new SharedTable.Sums(sums.get(0), sums.get(1), sums.get(2));
    Profile profile = table.profile(total);
    UnaryOperator<double[][]> addHistograms =
        counts ->
            trips.sum(
                Term.of(
                    "for each curve, a histogram" + without,
                    FixedPointBuffer.Grid.WHOLE,
                    Arrays.stream(counts)
                        .map(bins -> Dense.scaled(takesPart ? 1 : 0, bins))
                        .toArray(double[][]::new)));
    return new Settled(table.prepare(profile, addHistograms, told), profile, total, absent);
  }

  /** Over all sites. */
  Settled settle() {
    Settled settled = ofAll(() -> settle(Door.NOBODY, notes));
    guards.requireRoomFor(settled.preparation().width(), table.fewestOtherPeople());
    return settled;
  }

  /** One sum, by which every site learns which others doubt their data, though not why. */
  void shareWarnings(Settled settled) {
    List<String> differences = table.differences(settled.total());
    differences.forEach(notes);
    Post post = secureSum.post();
    double[] own = new double[secureSum.size()];
    own[post.own()] = differences.isEmpty() ? 0 : 1;
    double[] all =
        trips
            .sum(
                Term.of(
                    "whether this site's data seems to be recorded unlike the others'",
                    FixedPointBuffer.Grid.WHOLE,
                    new double[][] {own}))[0];
    List<String> warned =
        IntStream.range(0, all.length)
            .filter(site -> all[site] > 0 && site != post.own())
            .mapToObj(post.graph()::name)
            .toList();
    if (!warned.isEmpty()) {
      notes.accept(
          "there is a warning at "
              + Words.list(warned)
              + " that a column or the label seems to be recorded unlike at the other sites; ask"
              + " them before you trust the model");
    }
  }

  /** A fault in what all the sites know, so that all find it. */
  static <T> T ofAll(Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException known) {
      throw new Halt(String.valueOf(known.getMessage()), true);
    }
  }

  public SecureSum secureSum() {
    return secureSum;
  }

  Survey survey() {
    return survey;
  }

  Door door() {
    return door;
  }

  SharedTrips trips() {
    return trips;
  }
}
