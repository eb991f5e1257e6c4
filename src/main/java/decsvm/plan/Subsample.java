package decsvm.plan;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.LossEvaluation;
import decsvm.core.steering.Population;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Start;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Census;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.Update;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rows that are left without one fold or one site, as noisy totals describe them.
 *
 * @param sums by class, negative first, their part of the study's weighted mean of 1 and of the
 *     standardized candidates
 */
record Subsample(Problem problem, double[][] sums) {
  /** All rows of a class pull alike at β = 0, so the gradient there is their sum. */
  static Subsample of(Problem problem, int heldOut, Sums totals) {
    ClassWeights factors = problem.factors(LossTerm.NO_FOLD);
    Columns columns = problem.scaling().columns(problem.candidates());
    double[] both =
        totals
            .of(
                new Gradients(
                    problem.loss(),
                    columns,
                    Stream.of(
                            new ClassWeights(factors.negative(), 0),
                            new ClassWeights(0, factors.positive()))
                        .map(
                            oneClass ->
                                new Gradients.Point(Coefficients.constant(0), heldOut, oneClass))
                        .toList(),
                    0))[Gradients.GRADIENTS];
    double pull = problem.loss().pull(0);
    return new Subsample(
        problem,
        new double[][] {
          Dense.scaled(1 / pull, Arrays.copyOfRange(both, 0, columns.size())),
          Dense.scaled(-1 / pull, Arrays.copyOfRange(both, columns.size(), both.length))
        });
  }

  /** About how much of a class's weight they hold. */
  double share(boolean positive) {
    ClassWeights factors = problem.factors(LossTerm.NO_FOLD);
    return sums[positive ? 1 : 0][0]
        / (positive ? factors.positive() : factors.negative())
        / problem.population().weight(positive);
  }

  /** At the model with no features, where these rows are weighted by these factors. */
  Start start(ClassWeights own) {
    ClassWeights all = problem.factors(LossTerm.NO_FOLD);
    LossEvaluation reading =
        problem.nullEvaluation(
            new double[][] {
              Dense.scaled(own.negative() / all.negative(), sums[0]),
              Dense.scaled(own.positive() / all.positive(), sums[1])
            });
    return new Start(Update.NO_PARENT, reading.point(), reading, Hessian.UNKNOWN, false);
  }

  /**
   * The census, with each class's weight parted among the folds. An exact count would show a fold
   * of one person. The noisy ones are drawn towards equal shares, by as much as noise outweighs the
   * luck of the deal.
   *
   * @param withoutEach by fold
   */
  static Population dealt(List<Subsample> withoutEach) {
    Problem problem = withoutEach.get(0).problem();
    double[][] census = problem.population().census().clone();
    double even = 1.0 / withoutEach.size();
    for (boolean positive : new boolean[] {false, true}) {
      double luck = even * (1 - even) * (double) problem.population().rows(positive);
      double trust = luck / (luck + problem.precision().noise() * problem.precision().noise());
      double[] shares =
          withoutEach.stream()
              .mapToDouble(
                  rest -> Math.max(even / 4, even + trust * (1 - rest.share(positive) - even)))
              .toArray();
      census[Census.FOLD_WEIGHTS + (positive ? 1 : 0)] =
          Dense.scaled(problem.population().weight(positive) / Dense.sum(shares), shares);
    }
    return new Population(census);
  }
}
