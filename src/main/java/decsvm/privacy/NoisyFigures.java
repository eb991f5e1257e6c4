package decsvm.privacy;

import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.metrics.Sigmoid;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * What a private fit can tell of its rows. It is worked out from the releases alone, so the
 * guarantee covers it.
 *
 * @param units rows or people
 * @param countNoise the standard deviation of that count's noise
 * @param low with the high one, the classes' mean clipped margins
 * @param variance of those margins within a class
 */
public record NoisyFigures(
    long units, double countNoise, double positiveShare, double low, double high, double variance) {
  /** A count under this many standard deviations of its noise may well be zero. */
  private static final double NEAR_ZERO = 3;

  static NoisyFigures of(Standardizer scale, Noisy margins) {
    double[] means = Dense.scaled(1 / scale.units(), margins.total());
    double share = scale.positiveShare();
    double low = Math.max(-1, Math.min(1, means[0] / (1 - share)));
    double high = Math.max(-1, Math.min(1, means[1] / share));
    double variance =
        Math.max(
            means[2] + 0.5 - (1 - share) * low * low - share * high * high,
            2 * margins.noise() / scale.units());
    return new NoisyFigures(
        Math.round(scale.units()), scale.countNoise(), share, low, high, variance);
  }

  /** Between the classes' mean margins, in their standard deviations. */
  private double separation() {
    return (high - low) / Math.sqrt(variance);
  }

  /**
   * Of the clipped margin, if each class's are normal. Its slope is held to what a hinge's margins
   * have.
   */
  Sigmoid sigmoid() {
    double slope =
        Math.max(
            0.5 * LossSums.MARGIN_REACH,
            Math.min(4 * LossSums.MARGIN_REACH, (high - low) / variance));
    return new Sigmoid(
        slope, StrictMath.log(positiveShare / (1 - positiveShare)) - slope * (low + high) / 2);
  }

  private static double below(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }

  /** On the training rows, if each class's margins are normal. */
  public double auc() {
    return below(separation() / Math.sqrt(2));
  }

  /** Pairs of false and true positive rates, on the same assumption. */
  public List<double[]> curve() {
    return IntStream.rangeClosed(-60, 60)
        .mapToObj(step -> new double[] {below(step / 10.0), below(step / 10.0 + separation())})
        .toList();
  }

  public Optional<String> warning() {
    double rarer = (double) units * Math.min(positiveShare, 1 - positiveShare);
    boolean none = (double) units < NEAR_ZERO * countNoise;
    // A class's count is half of the sum or the difference of two noisy ones.
    return Optional.of(
            Words.format(
                "the noisy count of %s, about %.0f, is near zero beside its noise of %.0f, so the"
                    + " model may be noise alone. Check with site --preview that the dictionary"
                    + " covers the labels, or use more rows or a larger epsilon",
                none ? "rows" : "the rarer class", none ? (double) units : rarer, countNoise))
        .filter(warning -> none || rarer < NEAR_ZERO * countNoise / Math.sqrt(2));
  }
}
