package decsvm.core.penalty;

/**
 * What stands in for lambda |b|. All but l1 start from the l1 fit and then reweight it: a
 * coefficient's next l1 weight is the penalty's slope at its last size.
 */
public enum Penalty {
  L1,
  /** Reweighted once, by lambda^2 / |pilot|, where the pilot is the l1 fit. */
  ADAPTIVE,
  SCAD,
  MCP,
  /**
   * A price of lambda^2 / (2c) for each feature, c bounding the loss's curvature along it. MCP with
   * concavity c has no local minimum on its curved part, so it charges exactly that price.
   */
  L0;

  private static final double SCAD_A = 3.7;
  private static final double MCP_GAMMA = 3;

  /** The l1 weight of a coefficient whose last absolute value was {@code size}. */
  public double slope(double lambda, double size, double maxCurvature) {
    if (lambda == 0) {
      return 0;
    }
    return switch (this) {
      case L1 -> lambda;
      case ADAPTIVE -> lambda * lambda / size;
      case SCAD -> Math.min(lambda, Math.max(0, SCAD_A * lambda - size) / (SCAD_A - 1));
      case MCP -> Math.max(0, lambda - size / MCP_GAMMA);
      case L0 -> Math.max(0, lambda - size * maxCurvature);
    };
  }

  /** The penalty itself, for the kinds that are reweighted until they settle. */
  public double value(double lambda, double size, double maxCurvature) {
    return switch (this) {
      case L1, ADAPTIVE -> lambda * size;
      case SCAD ->
          lambda * Math.min(size, lambda) + ramp(lambda, Math.max(0, size - lambda), SCAD_A - 1);
      case MCP -> ramp(lambda, size, MCP_GAMMA);
      case L0 -> ramp(lambda, size, 1 / maxCurvature);
    };
  }

  public boolean isConcave() {
    return this != L1 && this != ADAPTIVE;
  }

  /** The integral of (lambda - t / gamma)+ from 0 to size. */
  private static double ramp(double lambda, double size, double gamma) {
    double t = Math.min(size, gamma * lambda);
    return lambda * t - t * t / (2 * gamma);
  }
}
