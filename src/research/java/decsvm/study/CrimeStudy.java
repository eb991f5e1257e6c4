package decsvm.study;

import decsvm.Words;
import decsvm.core.penalty.Penalty;
import decsvm.core.selection.PathSettings;
import java.util.List;
import java.util.Map;

/** The paper's application: nine Census divisions, over random splits. */
public record CrimeStudy(Sites divisions) implements Experiment {
  private static final List<Double> FLIPS = List.of(0.0, 0.01, 0.05);

  @Override
  public List<String> cells() {
    return FLIPS.stream().map(flip -> "flip " + Words.number(flip)).toList();
  }

  @Override
  public int defaultReplications() {
    return 100;
  }

  @Override
  public List<Measurement> replicate(int cell, long seed) {
    HoldOut split = HoldOut.of(divisions, FLIPS.get(cell), seed);
    Map<String, List<double[]>> estimates = Methods.compare(split.training());
    // These unlike sites need more than the paper's rounds for a whole path, as a user's fit gets.
    for (PathSettings.Selection selection :
        List.of(PathSettings.Selection.BIC, PathSettings.Selection.AIC)) {
      estimates.put(
          selection + ", no budget",
          Methods.model(
              split
                  .training()
                  .fit(
                      Methods.defaults(Penalty.L1, 1),
                      Methods.path(selection, Integer.MAX_VALUE))));
    }
    return split.measure(estimates);
  }
}
