package decsvm.core.penalty;

import java.io.Serializable;

/**
 * sum_j l1[j] |b_j| + l2[j] b_j^2 / 2. An infinite l1 holds its coordinate at zero.
 *
 * @param signs 1 or -1 where a coordinate may have only that sign, and otherwise 0
 */
public record ElasticNet(double[] l1, double[] l2, byte[] signs) implements Serializable {
  public ElasticNet(double[] l1, double[] l2) {
    this(l1, l2, new byte[l1.length]);
  }

  public double value(double[] beta) {
    double sum = 0;
    for (int j = 0; j < beta.length; j++) {
      sum += value(l1[j], l2[j], beta[j]);
    }
    return sum;
  }

  public static double value(double l1, double l2, double coefficient) {
    return coefficient == 0 ? 0 : l1 * Math.abs(coefficient) + l2 * coefficient * coefficient / 2;
  }

  /** The minimizer over b of curvature b^2 / 2 - pull b plus coordinate j's penalty. */
  public double minimize(int j, double pull, double curvature) {
    double shrunk = softThreshold(pull, l1[j]);
    return shrunk == 0 || shrunk * signs[j] < 0 ? 0 : shrunk / (curvature + l2[j]);
  }

  /** How far coordinate j is from stationary, at this value and this gradient of the loss. */
  public double residual(int j, double value, double gradient) {
    return Math.abs(
        value == 0
            ? (gradient * signs[j] > 0 ? 0 : softThreshold(gradient, l1[j]))
            : gradient + Math.copySign(l1[j], value) + l2[j] * value);
  }

  public ElasticNet times(double share) {
    return new ElasticNet(times(l1, share), times(l2, share), signs);
  }

  private static double[] times(double[] weights, double share) {
    double[] scaled = new double[weights.length];
    for (int j = 0; j < scaled.length; j++) {
      scaled[j] = Double.isInfinite(weights[j]) ? weights[j] : share * weights[j];
    }
    return scaled;
  }

  public static double softThreshold(double value, double threshold) {
    return Math.abs(value) > threshold ? value - Math.copySign(threshold, value) : 0;
  }
}
