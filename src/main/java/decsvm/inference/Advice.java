package decsvm.inference;

import decsvm.Words;
import decsvm.core.selection.Criterion;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.PathSettings;
import decsvm.core.selection.Separation;
import decsvm.core.steering.Problem;
import decsvm.metrics.PathPoint;
import decsvm.metrics.Quality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/** Says when a model is unfinished or useless, with the likely cause and the next thing to try. */
public record Advice(Problem problem, PathSettings settings) {
  private static final double UNEVEN = 0.4;
  private static final int MOST_ROWS_OF_COUNTS = 500;

  public static List<String> on(Outcome outcome, double threshold, IntFunction<String> names) {
    return new Advice(outcome.problem(), outcome.settings()).warnings(outcome, threshold, names);
  }

  private List<String> warnings(Outcome outcome, double threshold, IntFunction<String> names) {
    List<PathPoint> path = outcome.path();
    Quality training = outcome.training();
    List<String> warnings = new ArrayList<>();
    boolean twoClasses = problem.loss().scores() == 1;
    if (!twoClasses && settings.selection() != outcome.askedSelection()) {
      warnings.add(
          "the classes have too few rows to cross-validate, so bic chose regParam, and the model"
              + " should not be trusted");
    } else if (settings.selection() != outcome.askedSelection()) {
      warnings.add(
          (problem.people().rarer() >= PathSettings.LEAST_CLASS_ROWS
                  ? "the rows of one class all lie in one fold, as they do if they are of one"
                      + " group: too few"
                  : "the "
                      + (problem.positiveShare() < 0.5 ? "positive" : "negative")
                      + " class has only "
                      + Words.count(
                          problem.people().rarer(),
                          problem.people().all() < problem.rows() ? "group" : "row")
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
    PathPoint model = outcome.model();
    long unfinished = path.stream().filter(point -> !point.converged()).count();
    Separation separation = outcome.separation();
    if (separation.corrected()) {
      warnings.add(
          "some feature parts the classes, or has a value that only one class has, so the model is"
              + " Firth's bias-reduced estimate");
    } else if (separation.exists()) {
      warnings.add(
          "there is no finite answer: "
              + (separation.complete()
                  ? "the rows are separable"
                  : "the rows are partly separable, since one class has only one value of "
                      + Words.list(Arrays.stream(separation.flags()).mapToObj(names).toList()))
              + ". With no penalty some coefficients grow without end, and these are only where the"
              + " fit stopped. Give every feature a penalty above 0"
              + (separation.complete() ? "" : ", or merge or leave out those"));
    } else if (outcome.ledger().isLate()) {
      warnings.add(
          Words.format(
              "maxSeconds ended the fit with its best model so far, whose objective is proved to be"
                  + " within %.2g%% of the minimum%s",
              100 * outcome.fit().provedGap(),
              settings.regParam() == null ? " at its regParam; that may not be the best one" : ""));
    } else if (!model.converged()) {
      warnings.add(
          "maxIter ("
              + problem.settings().stop().maxIter()
              + ") ended the fit before it converged, so the model may not be the optimum; raise"
              + " maxIter");
    } else if (unfinished > 0 && !settings.isSearch(problem)) {
      warnings.add(
          "maxIter ended " + unfinished + " other values of the path before they converged");
    }
    if (model.featuresKept() == 0) {
      warnings.add(whyEmpty());
      return warnings;
    }
    if (Criterion.endsFalling(path, outcome.chosen())
        && outcome.chosen()
            == Objects.requireNonNullElse(settings.numLambdas(), PathSettings.DEFAULT_NUM_LAMBDAS)
                - 1) {
      warnings.add(
          "the chosen regParam is at the end of the path; a lower lambdaMinRatio may find a better"
              + " one");
    }
    if (twoClasses && (training.neverPredicts(true) || training.neverPredicts(false))) {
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
    return problem.loss().scores() == 1
        && !problem.loss().givesLogOdds()
        && !problem.settings().loss().balanced()
        && rareShare() < UNEVEN;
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
    if (!settings.crossValidates() && !problem.loss().givesLogOdds()) {
      return favoursMajority()
          ? imbalance()
          : "the penalty may be too strong; try a lower regParam";
    }
    double share = problem.positiveShare();

    return Words.format(
        "no row is more likely than not to be in it. Rank rows by their probability, or set"
            + " threshold to %.3g to flag those with more than the average risk",
        Objects.requireNonNull(training.sigmoid()).thresholdFor(share));
  }
}
