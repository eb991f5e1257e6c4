package decsvm.privacy;

import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * One noisy sum over the units, which are rows or people. A unit's vector is cut to the
 * sensitivity's length and then down to whole steps, so whatever it holds, it moves the sum by no
 * more than that.
 *
 * @param mu the Gaussian privacy that it spends
 */
public record Release(Kind kind, double mu, double sensitivity, int size, OfUnit vector)
    implements Serializable {
  /** The steps of the grid in one sensitivity. */
  public static final long STEPS = 1 << 20;

  /** Every kind of sum that a private fit can release. */
  public enum Kind {
    MOMENTS(
        "the number of people and of positives, and each column's missing values, mean and spread"),
    GRAM("how the features go together (a Gram matrix)"),
    WEIGHTS("the sum of the weights that limit unusual rows, and of their squares"),
    GRADIENT("the gradient of a trial model"),
    HESSIAN("the Hessian of a trial model"),
    MARGINS("the mean and the spread of each class's margins"),
    CALIBRATION("five sums that turn margins into probabilities"),
    SCATTER("how the people's gradients scatter, for the intervals");

    public final String inWords;

    Kind(String inWords) {
      this.inWords = inWords;
    }
  }

  /** Gives a unit's vector. */
  public interface OfUnit extends Serializable {
    double[] of(List<Example> rows);
  }

  /** Gives a row's vector. */
  interface OfRow extends Serializable {
    double[] of(Example row);
  }

  /** A person counts as the mean of their rows. */
  static OfUnit meanOf(OfRow vector) {
    return rows -> {
      double[] sum = vector.of(rows.get(0));
      rows.stream().skip(1).forEach(row -> Dense.axpy(1, vector.of(row), sum));
      return rows.size() == 1 ? sum : Dense.scaled(1.0 / rows.size(), sum);
    };
  }

  /** Adds one unit to the exact sum, in steps. */
  public void add(List<Example> unit, long[] sum) {
    double[] own = vector.of(unit);
    // The margin covers rounding in the length. A vector that is not finite casts to zeros.
    double scale = STEPS * (1 - 1e-9) / Math.max(sensitivity, Math.sqrt(Dense.dot(own, own)));
    for (int at = 0; at < size; at++) {
      sum[at] += (long) (scale * own[at]);
    }
  }

  /** The standard deviation of the noise that the guarantee needs, in the vector's own units. */
  double noise() {
    return sensitivity / mu;
  }

  /**
   * Adds whole steps of noise, which depends on nothing in the rows.
   *
   * @param hiding how many parties add such noise that an observer does not know
   */
  public long[] withNoise(long[] sum, double hiding, Keystream secret) {
    double steps = STEPS / mu / Math.sqrt(hiding);
    return Arrays.stream(sum)
        .map(exact -> exact + Math.round(steps * secret.nextGaussian()))
        .toArray();
  }

  public double[] inUnits(long[] steps) {
    return Arrays.stream(steps)
        .mapToDouble(whole -> sensitivity / STEPS * (double) whole)
        .toArray();
  }
}
