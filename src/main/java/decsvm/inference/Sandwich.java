package decsvm.inference;

import decsvm.core.linalg.Cholesky;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.wire.SandwichSums;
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
 * Debiased estimates from the {@link SandwichSums} at a refit. Each coefficient takes one Newton
 * step, over the refit's features, itself, and those that are correlated with it. Coordinate 0 is
 * the intercept.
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
  private final double empiricalUnits;
  private final double least;
  private final IntPredicate usable;
  private final Cholesky kept;

  /**
   * @param least a line that adds no more curvature than this adds none
   */
  Sandwich(double[] point, double[][] total, double least, IntPredicate usable) {
    this.point = point;
    this.gradient = total[SandwichSums.GRADIENT];
    this.hessian = SymmetricMatrix.unpacked(point.length, total[SandwichSums.HESSIAN]).lines();
    this.covariance =
        SymmetricMatrix.unpacked(point.length, total[SandwichSums.COVARIANCE]).lines();
    this.units = total[SandwichSums.UNITS][0];
    this.empiricalUnits = total[SandwichSums.UNITS][1];
    this.least = least;
    this.usable = usable;
    this.kept = new Cholesky(hessian);
    IntStream.range(0, point.length)
        .filter(j -> (j == 0 || point[j] != 0) && usable.test(j))
        .forEach(j -> kept.add(j, least));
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
      if (have.add(j) && !factor.add(j, least)) {
        return new double[] {Double.NaN, Double.NaN};
      }
    }
    for (int j : contrast.keySet()) {
      correlated(j).filter(k -> !have.contains(k)).limit(MOST_CORRELATED).toList().stream()
          .filter(have::add)
          .forEach(k -> factor.add(k, least));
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
    // Gradients at a fitted point are too small, by the share of the rows that the fit has used up.
    double correction =
        1 + empiricalUnits / units * (units / Math.max(1, units - lines.length) - 1);
    return new double[] {estimate - step, Math.sqrt(variance * correction)};
  }
}
