package decsvm.core.selection;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.steering.Problem;
import decsvm.metrics.Ranking;
import decsvm.metrics.Sigmoid;
import java.io.Serializable;

/**
 * How a point of the path gives probabilities.
 *
 * @param shift what is added to its intercept, so that margin 0 is probability one half
 * @param sigmoid of the shifted margin; with more classes, its slope multiplies their scores
 * @param classIntercepts none for two classes
 */
public record Calibration(double shift, Sigmoid sigmoid, double[] classIntercepts)
    implements Serializable {
  Calibration(double shift, Sigmoid sigmoid) {
    this(shift, sigmoid, new double[0]);
  }

  static Calibration ofClasses(Problem problem, Coefficients working, Scores scores) {
    return new Calibration(
        0,
        new Sigmoid(problem.loss().givesLogOdds() ? 1 : scores.bestFactor(), 0),
        problem.classIntercepts(working));
  }

  /**
   * @param point on the data's scale
   * @param heldOut whether the scores are from folds; only then is the intercept shifted
   */
  static Calibration of(Problem problem, Coefficients point, Scores scores, boolean heldOut) {
    boolean hasIntercept = problem.settings().loss().fitIntercept();
    boolean withOffset = hasIntercept || !heldOut;
    ClassWeights weights = problem.classWeights();
    Sigmoid sigmoid;
    if (problem.loss().givesLogOdds()) {
      // Class weights move the log odds by a known amount, which this takes back.
      sigmoid = new Sigmoid(1, StrictMath.log(weights.negative() / weights.positive()));
    } else if (isConstant(problem, point) && withOffset) {
      sigmoid = Sigmoid.constant(point.intercept(), problem.positiveShare());
    } else {
      sigmoid =
          Sigmoid.fit(
              scores.ranking(),
              problem.people().all() * scores.weight() / problem.weight(),
              withOffset);
    }
    return heldOut && hasIntercept
        ? new Calibration(sigmoid.offset() / sigmoid.slope(), new Sigmoid(sigmoid.slope(), 0))
        : new Calibration(0, sigmoid);
  }

  /**
   * The scores' margins as the shifted model has them. An empty model gives all rows one margin.
   */
  Ranking ranking(Problem problem, Coefficients point, Scores scores) {
    Ranking ranking = scores.ranking();
    return (!isConstant(problem, point)
            ? ranking
            : new Ranking(
                new double[] {point.intercept()},
                new double[] {Dense.sum(ranking.negatives())},
                new double[] {Dense.sum(ranking.positives())}))
        .shifted(shift);
  }

  private static boolean isConstant(Problem problem, Coefficients point) {
    return point.features().length == 0 && problem.siteRidge() == 0;
  }
}
