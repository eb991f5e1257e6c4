package decsvm.inference;

import decsvm.core.problem.Coefficients;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.Problem;
import decsvm.core.steering.ProximalNewton;
import decsvm.core.steering.Regression;
import decsvm.core.steering.Sums;
import java.util.Arrays;

/**
 * For a table that is too wide for a {@link Regression}: the loss's minimum over the features that
 * stand out.
 */
record Refit(Problem problem, Sums sums) {
  private static final int MOST_STEPS = 25;

  /** A feature that a sign held at zero may matter, so it gets its chance too. */
  Coefficients near(Coefficients model) {
    int[] features =
        Arrays.stream(problem.scaling().varying())
            .filter(j -> problem.sign(j) != 0 || Arrays.binarySearch(model.features(), j) >= 0)
            .toArray();
    return from(strong(from(new Coefficients(features, model.on(features)))));
  }

  /** Over the features that the start uses. */
  Coefficients from(Coefficients start) {
    ProximalNewton refit =
        ProximalNewton.refit(
            problem, start, features -> Hessian.ofGram(problem, features, sums), MOST_STEPS);
    while (!refit.isDone()) {
      refit.advance(sums);
    }
    return refit.fits().get(0).result().solution();
  }

  /** Features that were kept by chance would inflate the refit. */
  private Coefficients strong(Coefficients point) {
    Regression regression = new Regression(problem, sums);
    Sandwich sandwich =
        new Sandwich(
            regression.expand(point, point.features()),
            problem.rows(),
            regression::isFree,
            j -> true);
    double bar = Math.sqrt(2 * StrictMath.log(problem.scaling().features() + 1));
    double[] values = point.values().clone();
    for (int j = 1; j < values.length; j++) {
      double[] both = sandwich.of(j);
      values[j] =
          problem.penaltyFactor(point.features()[j - 1]) > 0 && Math.abs(both[0]) < bar * both[1]
              ? 0
              : values[j];
    }
    return new Coefficients(point.features(), values).withoutZeros();
  }
}
