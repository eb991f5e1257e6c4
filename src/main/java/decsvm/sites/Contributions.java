package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The runs that a site's rows have gone into. Two runs' totals differ by just the rows that
 * changed.
 */
public record Contributions(Memory memory) {
  private static final String FILE = "contributions.json";

  /** A changed row shows in two buckets of the fingerprint, and an added one in one. */
  private static final int FEW_BUCKETS = 10;

  record Entry(String day, List<String> sites, long[] fingerprint) {}

  record Entries(List<Entry> all) {}

  private List<Entry> entries() {
    return memory.read(FILE, Entries.class).map(Entries::all).orElse(List.of());
  }

  /**
   * Refuses rows that nearly repeat an earlier run's, and warns where the sites have changed.
   *
   * @param allowed whether the user has accepted that the changed rows are revealed
   */
  public void check(
      long[] fingerprint, List<String> sites, boolean allowed, Consumer<String> notes) {
    boolean known =
        entries().stream().anyMatch(earlier -> Arrays.equals(earlier.fingerprint(), fingerprint));
    for (Entry earlier : entries()) {
      long differing =
          IntStream.range(0, fingerprint.length)
              .filter(at -> fingerprint[at] != earlier.fingerprint()[at])
              .count();
      if (!known && differing <= FEW_BUCKETS) {
        String risk =
            "this site's data have changed by only a few rows since a run on "
                + earlier.day()
                + ". The totals of a rerun would differ by just those rows, and so reveal them to"
                + " the other sites";
        if (!allowed) {
          throw new BadInputException(
              risk
                  + "; use the earlier rows, wait until more have changed, or pass"
                  + " --reveal-changed-rows");
        }
        notes.accept(risk);
      }
      if (differing <= FEW_BUCKETS && !earlier.sites().equals(sites)) {
        List<String> moved =
            Stream.concat(
                    sites.stream()
                        .filter(site -> !earlier.sites().contains(site))
                        .map(site -> site + " has joined"),
                    earlier.sites().stream()
                        .filter(site -> !sites.contains(site))
                        .map(site -> site + " has left"))
                .toList();
        notes.accept(
            Words.list(moved)
                + " since a run with these rows on "
                + earlier.day()
                + "; the two runs' totals differ by such a site's own sums, which the masks then no"
                + " longer hide");
      }
    }
  }

  void add(long[] fingerprint, List<String> sites) {
    List<Entry> all = new ArrayList<>(entries());
    if (all.stream()
        .noneMatch(
            earlier ->
                Arrays.equals(earlier.fingerprint(), fingerprint)
                    && earlier.sites().equals(sites))) {
      all.add(new Entry(Instant.now().toString().substring(0, 10), sites, fingerprint));
      memory.write(FILE, Letters.json(new Entries(all)));
    }
  }
}
