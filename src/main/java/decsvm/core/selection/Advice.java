package decsvm.core.selection;

import decsvm.Words;
import decsvm.core.steering.Problem;
import decsvm.metrics.Quality;
import decsvm.selection.PathPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Says when a model is unfinished or useless, with the likely cause and the next thing to try. */
record Advice(Problem problem, PathSettings settings, boolean askedForFolds, boolean searched) {
  private static final double UNEVEN = 0.4;
  private static final int MOST_ROWS_OF_COUNTS = 500;

  List<String> on(List<PathPoint> path, int chosen, Quality training, double threshold) {
    List<String> warnings = new ArrayList<>();
    if (askedForFolds && !settings.crossValidates()) {
      warnings.add(
          (problem.rarerRows() >= PathSettings.LEAST_CLASS_ROWS
                  ? "the rows of one class all lie in one fold, as they do if they are of one"
                      + " group: too few"
                  : "the "
                      + (problem.positiveShare() < 0.5 ? "positive" : "negative")
                      + " class has only "
                      + Words.count(problem.rarerRows(), "row")
                      + ", too few")
              + " to cross-validate. So bic chose regParam, no figure says how the model does on"
              + " new rows, and it should not be trusted");
    }
    if (settings.regParam() == null
        && problem.rows() <= MOST_ROWS_OF_COUNTS
        && problem.weight() >= 3.0 * problem.rows()
        && problem.weight() == Math.rint(problem.weight())) {
      warnings.add(
          "the weights look like counts, but regParam is chosen, and the model judged, as if each"
              + " row were one case. If they are counts, repeat each row that many times, or set a"
              + " small regParam such as 0.001");
    }
    PathPoint model = path.get(chosen);
    long unfinished = path.stream().filter(point -> !point.converged()).count();
    if (!model.converged()) {
      warnings.add(
          "maxIter ("
              + problem.settings().stop().maxIter()
              + ") ended the fit before it converged, so the model may not be the optimum; raise"
              + " maxIter");
    } else if (unfinished > 0 && !searched) {
      warnings.add(
          "maxIter ended " + unfinished + " other values of the path before they converged");
    }
    if (model.featuresKept() == 0) {
      warnings.add(whyEmpty());
      return warnings;
    }
    if (Criterion.endsFalling(path, chosen)
        && !problem.guards().hideFewRows()
        && chosen
            == Objects.requireNonNullElse(settings.numLambdas(), PathSettings.DEFAULT_NUM_LAMBDAS)
                - 1) {
      warnings.add(
          "the chosen regParam is at the end of the path; a lower lambdaMinRatio may find a better"
              + " one");
    }
    if (training.neverPredicts(true) || training.neverPredicts(false)) {
      warnings.add(
          "the model never predicts the "
              + (training.neverPredicts(true) ? "positive" : "negative")
              + " class on the training rows: "
              + whyOneClass(training, threshold));
    }
    return warnings;
  }

  private double rareShare() {
    return Math.min(problem.positiveShare(), 1 - problem.positiveShare());
  }

  private boolean favoursMajority() {
    return !problem.settings().loss().balanced() && rareShare() < UNEVEN;
  }

  private String imbalance() {
    return Words.format(
        "one class has only %.1f%% of the rows, so the hinge loss favours always guessing the"
            + " other; try classWeight=balanced",
        100 * rareShare());
  }

  private String whyEmpty() {
    if (settings.regParam() != null) {
      return "the model is empty: it keeps no feature. Either regParam is too large"
          + (favoursMajority() ? ", or " + imbalance() : " or no feature tells the classes apart")
          + "; leave regParam unset to have it chosen";
    }
    return "the chosen model is empty: no feature improved "
        + Words.of(settings.selection())
        + " enough to be kept. "
        + (favoursMajority()
            ? "Here " + imbalance()
            : "The features may say too little of the label; check the label column, or add rows or"
                + " features");
  }

  private String whyOneClass(Quality training, double threshold) {
    if (threshold != 0) {
      return "no margin crosses the threshold of " + threshold + "; move it towards 0";
    }
    if (!settings.crossValidates()) {
      return favoursMajority()
          ? imbalance()
          : "the penalty may be too strong; try a lower regParam";
    }
    double share = problem.positiveShare();
    double slope = Objects.requireNonNull(training.sigmoid()).slope();
    return Words.format(
        "no row is more likely than not to be in it. Rank rows by their probability, or set"
            + " threshold to %.3g to flag those with more than the average risk",
        StrictMath.log(share / (1 - share)) / slope);
  }
}
