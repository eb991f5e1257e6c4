package decsvm.privacy;

import java.util.List;
import java.util.function.Function;

/** Whoever holds the rows. A private fit learns of them only through this. */
public interface Curator {
  /** The totals of releases that share one trip, with their noise and in steps. */
  List<long[]> totals(List<Release> releases);

  /** The noise in a total, over what the guarantee needs. */
  double excessNoise();

  /** The noise that these sites add: each does as if any one other added none. */
  static double excessNoise(int sites) {
    return Math.sqrt(sites / Math.max(1.0, sites - 1));
  }

  /** One party that adds all the noise itself, and does so once, to a finished sum. */
  static Curator alone(Function<Release, long[]> exactSum, double excessNoise, Keystream secret) {
    return new Curator() {
      @Override
      public List<long[]> totals(List<Release> releases) {
        return releases.stream()
            .map(
                release ->
                    release.withNoise(
                        exactSum.apply(release), 1 / (excessNoise * excessNoise), secret))
            .toList();
      }

      @Override
      public double excessNoise() {
        return excessNoise;
      }
    };
  }
}
