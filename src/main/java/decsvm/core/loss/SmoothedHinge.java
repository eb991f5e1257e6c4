package decsvm.core.loss;

import java.io.Serializable;

/** L(v) = h G((1 - v) / h) at the margin v, for the bandwidth h. */
public final class SmoothedHinge implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Kernel kernel;
  private final double bandwidth;
  private final double inverse;

  public SmoothedHinge(Kernel kernel, double bandwidth) {
    this.kernel = kernel;
    this.bandwidth = bandwidth;
    this.inverse = 1 / bandwidth;
  }

  /** The paper's rule, max((ln p / N)^(1/4), 0.05). */
  public static double defaultBandwidth(int features, long rows) {
    return Math.max(StrictMath.pow(StrictMath.log(features) / rows, 0.25), 0.05);
  }

  public double bandwidth() {
    return bandwidth;
  }

  public double value(double margin) {
    return bandwidth * kernel.integral((1 - margin) * inverse);
  }

  /** -L'(v), in [0, 1]: how hard the row pulls, and its dual variable. */
  public double pull(double margin) {
    return kernel.cdf((1 - margin) * inverse);
  }

  /**
   * Replaces each row's score by the derivative of its weighted loss, and returns the sum of those
   * losses.
   *
   * @param signedWeights each row's weight times its class
   */
  public double toSlopes(double[] scores, byte[] signs, double[] signedWeights) {
    double sum = 0;
    if (kernel != Kernel.EPANECHNIKOV) {
      for (int i = 0; i < scores.length; i++) {
        double margin = signs[i] * scores[i];
        sum += Math.abs(signedWeights[i]) * value(margin);
        scores[i] = -signedWeights[i] * pull(margin);
      }
      return sum;
    }
    // The default kernel with no branch: which side of the corner a row is on cannot be predicted.
    for (int i = 0; i < scores.length; i++) {
      double z = (1 - signs[i] * scores[i]) * inverse;
      double past = Math.abs(z - 1);
      double t = (Math.abs(z + 1) - past) * 0.5;
      double rest = 1 + t;
      sum +=
          Math.abs(signedWeights[i])
              * (rest * rest * rest * (3 - t) * 0.0625 + (z - 1 + past) * 0.5);
      scores[i] = -signedWeights[i] * (rest * rest * (2 - t) * 0.25);
    }
    return bandwidth * sum;
  }

  /** L''(v). */
  public double curvature(double margin) {
    return kernel.density((1 - margin) * inverse) * inverse;
  }

  /** The paper's c_h = K(0) / h. */
  public double maxCurvature() {
    return curvature(1);
  }

  /** The intercept that minimizes the loss with no features, by bisection on its slope. */
  public double bestConstant(double positiveShare) {
    double high = 1 + 50 * bandwidth;
    double low = -high;
    for (int halving = 0; halving < 100; halving++) {
      double middle = (low + high) / 2;
      double slope = (1 - positiveShare) * pull(-middle) - positiveShare * pull(middle);
      if (slope == 0) {
        return middle;
      } else if (slope > 0) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }
}
