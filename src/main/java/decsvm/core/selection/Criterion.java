package decsvm.core.selection;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.steering.Fit;
import decsvm.core.steering.Problem;
import decsvm.metrics.PathPoint;
import decsvm.metrics.Quality;
import decsvm.metrics.Ranking;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Scores the points of a path, and chooses among them. */
public record Criterion(Problem problem, PathSettings settings) implements Serializable {
  /** Scores this close are equal: summing them in another order must not change the choice. */
  private static final double TIE = 1e-9;

  /** How many values past the best one a path must go before it may stop. */
  private static final int PATIENCE = 4;

  private static final int LARGE_MODEL = 200;
  private static final int LEAST_ENTERED = 5;

  /**
   * The share of a standard error by which log loss or AUC may be worse in a sparser model. Two
   * models are scored on the same rows, so their difference is far surer than either score.
   */
  private static final double NEGLIGIBLE = 0.05;

  /** The paper's BIC has sqrt(ln N) ln p for each feature, here divided by N as its loss is. */
  private double pricePerFeature() {
    double bic =
        Math.sqrt(StrictMath.log((double) problem.people().all()))
            * StrictMath.log(Math.max(2, problem.scaling().features()));
    return (settings.selection() == PathSettings.Selection.BIC ? bic : 2) / problem.people().all();
  }

  private boolean isByHinge() {
    return settings.scoring() == PathSettings.Score.HINGE;
  }

  /**
   * Standard errors are of a mean over all people, also after a single split, so that both choose
   * alike.
   */
  PathPoint judge(Fit.Result fit, Coefficients point, Scores scores, Calibration calibration) {
    double score = scores.meanDeviance(problem.classWeights());
    double spread = scores.devianceSpread(problem.classWeights());
    double accuracy = scores.accuracy();
    if (!settings.crossValidates()) {
      score =
          settings.regParam() != null
              ? Double.NaN
              : score
                  + pricePerFeature()
                      * (problem.settings().method().solver() == Settings.Solver.LINEARIZED
                          ? scores.support() / problem.nodes()
                          : point.nonZeros());
      spread = 0;
      accuracy = Double.NaN;
    } else if (problem.loss().scores() > 1) {
      score = scores.logLoss(calibration.sigmoid().slope());
      spread = scores.logLossSpread(calibration.sigmoid().slope());
    } else if (!isByHinge()) {
      Ranking ranking = calibration.ranking(problem, point, scores);
      accuracy = new Quality(0, ranking.confusion(0), ranking, null).accuracy();
      if (settings.scoring() == PathSettings.Score.LOGLOSS && problem.loss().givesLogOdds()) {
        // It is half of the deviance, which no histogram has blurred.
        score /= 2;
        spread /= 2;
      } else if (settings.scoring() == PathSettings.Score.LOGLOSS) {
        score = ranking.logLoss(calibration.sigmoid());
        spread = ranking.logLossSpread(calibration.sigmoid());
      } else {
        score = Double.isNaN(ranking.auc()) ? 0.5 : 1 - ranking.auc();
        // Birnbaum and Klose's bound: the rarer class decides how sure an AUC is.
        spread =
            Math.sqrt(
                score
                    * (1 - score)
                    / Math.min(problem.positiveShare(), 1 - problem.positiveShare()));
      }
    }
    return new PathPoint(
        fit.regParam(),
        point,
        fit.objective(),
        fit.converged(),
        score,
        spread / Math.sqrt((double) problem.people().all()),
        accuracy);
  }

  private static double[] scores(List<PathPoint> path) {
    return path.stream().mapToDouble(PathPoint::score).toArray();
  }

  /** Among the first few. */
  private static int best(double[] scores, int count) {
    int best = 0;
    for (int at = 1; at < count; at++) {
      best = scores[at] < scores[best] - TIE ? at : best;
    }
    return best;
  }

  /**
   * The hinge can be flat where accuracy is not, above all on discrete features, so it asks for
   * both.
   */
  private boolean isAsGood(PathPoint point, PathPoint best, double worseBy) {
    if (!settings.crossValidates() || !isByHinge()) {
      return worseBy <= NEGLIGIBLE * best.standardError();
    }
    double accuracy = best.heldOutAccuracy();
    double slack = Math.sqrt(Math.max(0, accuracy * (1 - accuracy)) / problem.people().all()) + TIE;
    return worseBy <= best.standardError() && point.heldOutAccuracy() >= accuracy - slack;
  }

  /** The sparsest model that is as good as the best; of equals, the best scoring. */
  public int choose(List<PathPoint> path) {
    double[] scores = scores(path);
    int best = best(scores, scores.length);
    int chosen = best;
    for (int at = 0; at < path.size(); at++) {
      int fewer = path.get(chosen).featuresKept() - path.get(at).featuresKept();
      if (isAsGood(path.get(at), path.get(best), scores[at] - scores[best])
          && (fewer > 0 || (fewer == 0 && scores[at] < scores[chosen] - TIE))) {
        chosen = at;
      }
    }
    return chosen;
  }

  /** Whether the last value is the chosen one, and the score was still falling there. */
  public static boolean endsFalling(List<PathPoint> path, int chosen) {
    PathPoint last = path.get(chosen);
    return chosen == path.size() - 1
        && path.get(Math.max(0, chosen - PATIENCE)).score() - last.score()
            > last.standardError() / 2;
  }

  /**
   * Whether smaller values, the dearest to fit, are unlikely to be chosen. With unbalanced classes
   * the score is flat for long before it falls, so a flat stretch counts only after a fall.
   */
  boolean isPastBest(List<PathPoint> path) {
    if (path.size() <= PATIENCE) {
      return false;
    }
    boolean folds = settings.crossValidates();
    PathPoint best = path.get(best(scores(path), path.size()));
    double unit = folds ? best.standardError() : 2 * pricePerFeature();
    // A large model that has doubled for nothing is evidence enough, and dear to go on from.
    int kept = path.get(path.size() - 1).featuresKept();
    int steps =
        IntStream.range(2, PATIENCE)
            .filter(
                back ->
                    folds
                        && kept > LARGE_MODEL
                        && 2 * path.get(path.size() - 1 - back).featuresKept() <= kept)
            .findFirst()
            .orElse(PATIENCE);
    double earlier = path.get(best(scores(path), path.size() - steps)).score();
    boolean stalled = earlier <= best.score() + unit / 4;
    boolean fell = best.score() < path.get(0).score() - 3 * unit;
    boolean rose = path.get(path.size() - 1).score() > best.score() + (folds ? 3 : 15) * unit;
    // One strong feature can hold the score level for long, until the others begin to enter. So a
    // level stretch counts only if features did enter in it, or none is left to.
    int before = path.get(path.size() - 1 - steps).featuresKept();
    boolean grew =
        kept >= before + Math.max(LEAST_ENTERED, before / 4)
            || 2 * kept > problem.scaling().features();
    return stalled && (rose || (fell && grew));
  }
}
