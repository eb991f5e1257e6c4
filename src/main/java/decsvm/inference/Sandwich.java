package decsvm.inference;

import decsvm.core.linalg.Cholesky;
import decsvm.core.linalg.Dense;
import decsvm.core.steering.Regression;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Estimates and standard errors from the loss around a fit. Each coefficient takes one Newton step,
 * over the fit's features, itself, and those that are correlated with it. Coordinate 0 is the
 * intercept.
 */
final class Sandwich {
  private static final int MOST_CORRELATED = 10;
  private static final double LEAST_CORRELATION = 0.2;

  /** A correlation counts from this many standard errors. */
  private static final double CHANCE = 5;

  private final double[] point;
  private final double[] gradient;
  private final double[][] hessian;
  private final double[][] covariance;
  private final double units;
  private final double rows;
  private final boolean isEmpirical;
  private final IntPredicate usable;
  private final Cholesky kept;

  /**
   * @param fitted the coordinates that the fit was over
   */
  Sandwich(Regression.Expansion at, long rows, IntPredicate usable, IntPredicate fitted) {
    this.point = at.point();
    this.gradient = at.gradient();
    this.hessian = at.hessian();
    this.covariance = at.covariance();
    this.rows = (double) rows;
    this.isEmpirical = at.units() > 0;
    this.units = isEmpirical ? at.units() : this.rows;
    this.usable = usable;
    this.kept = Cholesky.of(hessian, usable.and(fitted), Regression.FLAT);
  }

  /** The most correlated first. */
  private Stream<Integer> correlated(int j) {
    IntToDoubleFunction correlation =
        k -> Math.abs(hessian[j][k]) / Math.sqrt(hessian[j][j] * hessian[k][k]);
    double bar = Math.max(LEAST_CORRELATION, CHANCE / Math.sqrt(units));
    return IntStream.range(1, point.length)
        .filter(k -> k != j && usable.test(k) && correlation.applyAsDouble(k) > bar)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -correlation.applyAsDouble(k)));
  }

  /** The estimate and its standard error; NaN if the others leave the coordinate no curvature. */
  double[] of(int j) {
    return of(Map.of(j, 1.0));
  }

  /** The same, of a sum of coordinates with these factors. */
  double[] of(Map<Integer, Double> contrast) {
    Cholesky factor = kept.copy();
    Set<Integer> have = Arrays.stream(kept.lines()).boxed().collect(Collectors.toSet());
    for (int j : contrast.keySet()) {
      if (have.add(j) && !factor.add(j, Regression.FLAT)) {
        return new double[] {Double.NaN, Double.NaN};
      }
    }
    for (int j : contrast.keySet()) {
      correlated(j).filter(k -> !have.contains(k)).limit(MOST_CORRELATED).toList().stream()
          .filter(have::add)
          .forEach(k -> factor.add(k, Regression.FLAT));
    }
    int[] lines = factor.lines();
    double[] influence =
        factor.solve(
            Arrays.stream(lines).mapToDouble(k -> contrast.getOrDefault(k, 0.0)).toArray());
    double step = 0;
    double variance = 0;
    for (int a = 0; a < lines.length; a++) {
      step += influence[a] * gradient[lines[a]];
      for (int b = 0; b < lines.length; b++) {
        variance += influence[a] * influence[b] * covariance[lines[a]][lines[b]];
      }
    }
    double estimate =
        Dense.sum(
            contrast.entrySet().stream()
                .mapToDouble(part -> part.getValue() * point[part.getKey()])
                .toArray());
    // Gradients at a fitted point are too small, by the share of the rows and groups that the fit
    // has used up (HC1).
    double correction =
        !isEmpirical
            ? 1
            : units / Math.max(1, units - 1) * (rows - 1) / Math.max(1, rows - lines.length);
    return new double[] {estimate - step, Math.sqrt(variance * correction)};
  }
}
