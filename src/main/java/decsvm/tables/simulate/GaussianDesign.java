package decsvm.tables.simulate;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * The paper's design. Classes are equally likely; the first {@code informative} features have mean
 * +mu or -mu; those and the rest form two blocks, each with AR(rho) correlation.
 *
 * @param flip the chance that a label is then reversed
 */
public record GaussianDesign(int features, int informative, double mu, double rho, double flip)
    implements Generator {
  public GaussianDesign {
    if (informative < 1 || features < informative || features > Limits.FEATURES) {
      throw new BadInputException(
          "need 1 <= informative <= features <= "
              + Limits.FEATURES
              + ", not "
              + informative
              + " and "
              + features);
    }
    if (!(Math.abs(rho) < 1 && flip >= 0 && flip <= 1 && mu > 0 && mu < 100)) {
      throw new BadInputException(
          "need -1 < rho < 1, 0 <= flip <= 1 and 0 < mu < 100, not "
              + rho
              + ", "
              + flip
              + " and "
              + mu);
    }
  }

  /** With the paper's s = 10 and mu = 0.4. */
  public static GaussianDesign paper(int features, double rho, double flip) {
    return new GaussianDesign(features, 10, 0.4, rho, flip);
  }

  @Override
  public Example draw(RandomGenerator random) {
    boolean positive = random.nextBoolean();
    double fresh = Math.sqrt(1 - rho * rho);
    double[] x = new double[features];
    double noise = 0;
    for (int j = 0; j < features; j++) {
      noise =
          j == 0 || j == informative
              ? random.nextGaussian()
              : rho * noise + fresh * random.nextGaussian();
      x[j] = noise + (j >= informative ? 0 : positive ? mu : -mu);
    }
    return Example.dense(positive != (random.nextDouble() < flip) ? 1 : 0, x);
  }

  /** The population SVM without flips, by Lemma 4.1: the intercept, which is 0, then the slopes. */
  public double[] truth() {
    // Sigma^-1 (mu+ - mu-). The inverse of an AR(1) matrix is tridiagonal, so its row sums are
    // short.
    double[] beta = new double[features + 1];
    for (int j = 1; j <= informative; j++) {
      double rowSum = informative == 1 ? 1 : (j == 1 || j == informative ? 1 : 1 - rho) / (1 + rho);
      beta[j] = 2 * mu * rowSum;
    }
    double distance = Math.sqrt(2 * mu * Arrays.stream(beta).sum());
    if (distance > 60) {
      throw new BadInputException(
          "the classes are too far apart to compute the true coefficients; lower mu or"
              + " informative");
    }
    NormalDistribution normal = new NormalDistribution();
    double a =
        new BrentSolver(1e-14, 1e-13)
            .solve(
                500,
                t -> normal.density(t) / normal.cumulativeProbability(t) - distance / 2,
                -32,
                32);
    return Dense.scaled(2 / (2 * a * distance + distance * distance), beta);
  }
}
