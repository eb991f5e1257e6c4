package decsvm.privacy;

import decsvm.BadInputException;
import decsvm.Words;
import java.util.function.DoublePredicate;
import org.apache.commons.math3.special.Erf;

/**
 * An (ε, δ) guarantee, and the Gaussian privacy μ that gives just that (Dong, Roth and Su).
 * Releases compose exactly: their squares of μ add.
 */
public record Budget(double epsilon, double delta) {
  public static final double DEFAULT_DELTA = 1e-6;

  private static final double LEAST_EPSILON = 1e-3;
  public static final double MOST_EPSILON = 100;

  public Budget {
    if (!(epsilon >= LEAST_EPSILON && epsilon <= MOST_EPSILON)) {
      throw new BadInputException(
          "--epsilon must be from "
              + LEAST_EPSILON
              + " to "
              + Words.number(MOST_EPSILON)
              + ", not "
              + Words.number(epsilon));
    }
    if (!(delta >= 1e-15 && delta <= 0.01)) {
      throw new BadInputException(
          "--delta must be from 1e-15 to 0.01, and far below one over the number of rows; not "
              + Words.number(delta));
    }
  }

  public double mu() {
    return boundary(mu -> delta(epsilon, mu) <= delta, 100)[0];
  }

  /** What a total μ amounts to at this budget's δ. */
  public double epsilonOf(double mu) {
    return boundary(tried -> delta(tried, mu) > delta, 700)[1];
  }

  /** Balle and Wang's exact curve for the Gaussian mechanism. */
  static double delta(double epsilon, double mu) {
    return below(mu / 2 - epsilon / mu) - StrictMath.exp(epsilon) * below(-mu / 2 - epsilon / mu);
  }

  private static double below(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }

  /** A value where the test holds and one just above where it does not. */
  private static double[] boundary(DoublePredicate holds, double most) {
    double[] ends = {0, most};
    for (int halving = 0; halving < 60; halving++) {
      double middle = (ends[0] + ends[1]) / 2;
      ends[holds.test(middle) ? 0 : 1] = middle;
    }
    return ends;
  }
}
