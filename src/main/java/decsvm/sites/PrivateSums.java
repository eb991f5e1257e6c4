package decsvm.sites;

import decsvm.privacy.Curator;
import decsvm.privacy.Keystream;
import decsvm.privacy.Release;
import decsvm.tables.preparation.Disclosure;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A private fit's sums between sites. */
public final class PrivateSums implements Curator {
  private static final FixedPointBuffer.Grid GRID = FixedPointBuffer.Grid.MEDIUM;

  private final SecureSum secureSum;
  private final Door door;
  private final Spending spending;
  private final Function<Release, long[]> ownSum;

  /** The noise follows from it, so a site that starts again draws no more. */
  private final byte[] noiseKey;

  private int releases;
  private double spentSquare;

  /** The greeting holds nothing of the rows, not even how many there are. */
  public PrivateSums(
      Greeting greeting,
      Map<String, String> settings,
      long fingerprint,
      Spending spending,
      Function<Release, long[]> ownSum) {
    this.secureSum = greeting.meet(settings, Disclosure.blank(greeting.post().name()), fingerprint);
    // The key follows from all the greetings, so a neighbour's new start means new noise, and a new
    // charge.
    this.noiseKey =
        Key.derive("noise " + secureSum.orders("noise"), greeting.attempt().key().secret());
    this.door = new Door(secureSum, false);
    this.spending = spending;
    this.ownSum = ownSum;
  }

  public SecureSum secureSum() {
    return secureSum;
  }

  @Override
  public double excessNoise() {
    return Curator.excessNoise(secureSum.size());
  }

  @Override
  public List<long[]> totals(List<Release> trip) {
    trip.forEach(release -> spentSquare += release.mu() * release.mu());
    List<Term> terms =
        trip.stream().map(release -> term(release, new Keystream(noiseKey, releases++))).toList();
    return door.sum(terms).stream()
        .map(
            total ->
                Arrays.stream(total[0])
                    .mapToLong(value -> (long) Math.scalb(value, GRID.fraction))
                    .toArray())
        .toList();
  }

  /**
   * A sum is charged once this site's term of it exists, since a site that then falls silent can
   * still add it up.
   */
  private Term term(Release release, Keystream secret) {
    return Term.of(
        release.kind().inWords,
        true,
        GRID,
        new int[] {release.size()},
        () -> {
          spending.charge(
              HexFormat.of().formatHex(Key.derive("name", noiseKey)), Math.sqrt(spentSquare));
          // Any one other site knows its own noise, so the rest must be enough without it.
          long[] noisy =
              release.withNoise(ownSum.apply(release), Math.max(1, secureSum.size() - 1), secret);
          return new double[][] {
            Arrays.stream(noisy)
                .mapToDouble(steps -> Math.scalb((double) steps, -GRID.fraction))
                .toArray()
          };
        });
  }
}
