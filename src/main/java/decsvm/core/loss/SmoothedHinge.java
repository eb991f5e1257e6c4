package decsvm.core.loss;

/** L(v) = h G((1 - v) / h) at the margin v, for the bandwidth h. */
public record SmoothedHinge(Kernel kernel, double bandwidth) implements Loss {
  /** The paper's rule, max((ln p / N)^(1/4), 0.05). */
  public static double defaultBandwidth(int features, long rows) {
    return Math.max(StrictMath.pow(StrictMath.log(features) / rows, 0.25), 0.05);
  }

  @Override
  public double value(double margin) {
    return bandwidth * kernel.integral((1 - margin) / bandwidth);
  }

  @Override
  public double pull(double margin) {
    return kernel.cdf((1 - margin) / bandwidth);
  }

  @Override
  public double curvature(double margin) {
    double inverse = 1 / bandwidth;
    return kernel.density((1 - margin) * inverse) * inverse;
  }

  @Override
  public double maxCurvature() {
    return curvature(1);
  }

  /** The mean curvature is the margins' density at the corner: this, for a spread of about 1. */
  @Override
  public double typicalCurvature(double positiveShare) {
    return 0.3;
  }

  @Override
  public Asymptote asymptote() {
    return new Asymptote(1, 1);
  }

  /** The plain hinge, as in the paper's BIC. */
  @Override
  public double deviance(double margin) {
    return Math.max(0, 1 - margin);
  }

  @Override
  public boolean givesLogOdds() {
    return false;
  }

  @Override
  public boolean reachesZero() {
    return kernel.density(1) == 0;
  }

  @Override
  public double toSlopes(double[] scores, byte[] signs, double[] signedWeights) {
    if (kernel != Kernel.EPANECHNIKOV) {
      return Loss.super.toSlopes(scores, signs, signedWeights);
    }
    // The default kernel with no branch: which side of the corner a row is on cannot be predicted.
    double inverse = 1 / bandwidth;
    double sum = 0;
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

  @Override
  public double[] curvatures(double[] scores, byte[] signs) {
    if (kernel != Kernel.EPANECHNIKOV) {
      return Loss.super.curvatures(scores, signs);
    }
    double inverse = 1 / bandwidth;
    double[] curvatures = new double[scores.length];
    for (int i = 0; i < scores.length; i++) {
      double z = (1 - signs[i] * scores[i]) * inverse;
      double rest = 1 - z * z;
      curvatures[i] = 0.375 * inverse * (rest + Math.abs(rest));
    }
    return curvatures;
  }
}
