package decsvm.metrics;

/** A coefficient's debiased estimate, 95% interval and p-value, in its feature's own units. */
public record Interval(int feature, double estimate, double lower, double upper, double p) {}
