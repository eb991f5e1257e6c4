package decsvm.ml;

import decsvm.Words;
import decsvm.core.loss.Kernel;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Folds;
import decsvm.core.selection.PathSettings;
import decsvm.core.wire.Aggregation;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.jspecify.annotations.Nullable;

/** The estimator's params, as the fit's own settings. */
public record FitParams(DeCSVM params) {
  enum ClassWeight {
    AUTO,
    NONE,
    BALANCED
  }

  enum Validation {
    NONE,
    SITES
  }

  public boolean validatesBySite() {
    return Words.choice(Validation.class, params.getValidation()) == Validation.SITES;
  }

  /** Gossip is an older name for edges. */
  enum Sums {
    AUTO,
    EDGES,
    SPARK,
    GOSSIP
  }

  public Settings settings() {
    return new Settings(
        new Settings.Loss(
            Words.choice(Kernel.class, params.getKernel()),
            (Double) ifSet(params.bandwidth()),
            params.getFitIntercept(),
            isBalanced()),
        new Settings.Shrinkage(
            Words.choice(Penalty.class, params.getPenalty()),
            params.getElasticNetParam(),
            ifSet(params.penaltyFactors()),
            params.getStandardization(),
            params.getRelax()),
        new Settings.Method(
            Words.choice(Settings.Solver.class, params.getSolver()),
            Words.choice(Settings.Preconditioner.class, params.getPreconditioner()),
            (Double) ifSet(params.tau()),
            Words.choice(Settings.Init.class, params.getInit())),
        new Settings.Stop(params.getMaxIter(), params.getTol()));
  }

  /** Balancing moves the boundary, and it takes folds and an intercept to move it back. */
  private boolean isBalanced() {
    ClassWeight choice = Words.choice(ClassWeight.class, params.getClassWeight());
    return choice == ClassWeight.BALANCED
        || (choice == ClassWeight.AUTO && path().crossValidates() && params.getFitIntercept());
  }

  public PathSettings path() {
    boolean folds =
        !params.isSet(params.regParam())
            && Words.choice(PathSettings.Selection.class, params.getSelection())
                == PathSettings.Selection.CV;
    // Whoever sets one of these wants to see ADMM at work.
    boolean admm =
        Stream.of(params.solver(), params.preconditioner(), params.tau(), params.init())
            .anyMatch(params::isSet);
    return new PathSettings(
        (Double) ifSet(params.regParam()),
        Words.choice(PathSettings.Selection.class, params.getSelection()),
        (Integer) ifSet(params.numLambdas()),
        (Double) ifSet(params.lambdaMinRatio()),
        (Integer) ifSet(params.numFolds()),
        Words.choice(PathSettings.Score.class, params.getScoring()),
        Integer.MAX_VALUE,
        folds && !admm,
        folds,
        folds && !params.isSet(params.elasticNetParam()));
  }

  public Folds folds() {
    return new Folds(path().folds(), params.getSeed());
  }

  public Aggregation aggregation() {
    Sums choice = Words.choice(Sums.class, params.getAggregation());
    return choice == Sums.SPARK || (choice == Sums.AUTO && !params.isDefined(params.edges()))
        ? Aggregation.SPARK
        : Aggregation.EDGES;
  }

  private <T> @Nullable T ifSet(Param<T> param) {
    return params.isSet(param) ? params.getOrDefault(param) : null;
  }
}
