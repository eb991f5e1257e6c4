package decsvm.metrics;

import org.apache.commons.math3.special.Erf;

/** A coefficient's debiased estimate, 95% interval and p-value, in its feature's own units. */
public record Interval(int feature, double estimate, double lower, double upper, double p) {
  /** From an estimate that is about normal, and its standard error. */
  public static Interval of(int feature, double estimate, double error) {
    return new Interval(
        feature,
        estimate,
        estimate - Figures.Z * error,
        estimate + Figures.Z * error,
        Erf.erfc(Math.abs(estimate / error) / Math.sqrt(2)));
  }
}
