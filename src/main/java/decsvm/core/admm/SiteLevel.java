package decsvm.core.admm;

import java.util.function.DoubleFunction;

/** A node's own intercept. Given the scores without it, it is the root of one rising function. */
final class SiteLevel {
  private static final int MOST_STEPS = 100;

  private SiteLevel() {}

  /**
   * Newton's method, kept inside a bracket since the loss may be flat.
   *
   * @param derivatives the loss's slope and curvature along the intercept, at a value of it
   * @param reach about the span over which the curvature changes
   */
  static double minimizing(
      DoubleFunction<double[]> derivatives, double ridge, double start, double reach) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double level = start;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
      double[] both = derivatives.apply(level);
      double step = -(both[0] + ridge * level) / (both[1] + ridge);
      // The next error is about the square of this step.
      if (!(Math.abs(step) > 1e-7 * reach)) {
        return level + step;
      }
      low = step > 0 ? level : low;
      high = step < 0 ? level : high;
      double next = level + Math.copySign(Math.min(Math.abs(step), 1 + Math.abs(level)), step);
      level = next > low && next < high ? next : (low + high) / 2;
    }
    return level;
  }
}
