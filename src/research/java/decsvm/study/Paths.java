package decsvm.study;

import decsvm.core.selection.PathSettings;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import org.jspecify.annotations.Nullable;

/** Paths of one objective, which the solver itself fits. */
public final class Paths {
  private Paths() {}

  public static PathSettings of(
      PathSettings.Selection selection,
      @Nullable Integer numLambdas,
      @Nullable Double lambdaMinRatio,
      @Nullable Integer numFolds,
      PathSettings.Score scoring,
      int roundBudget) {
    return new PathSettings(
        null,
        selection,
        numLambdas,
        lambdaMinRatio,
        numFolds,
        scoring,
        roundBudget,
        false,
        true,
        false,
        false);
  }

  public static PathSettings fixed(double regParam) {
    return new FitParams(new DeCSVM().setRegParam(regParam)).path();
  }
}
