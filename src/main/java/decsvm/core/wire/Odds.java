package decsvm.core.wire;

import decsvm.core.problem.ClassWeights;

/**
 * The five sums for a Newton step of Platt's fit, for where a histogram is too coarse to fit it to.
 *
 * @param targets what a negative and a positive row count as
 */
public record Odds(Scoring.Model model, double slope, double offset, ClassWeights targets)
    implements Query {
  @Override
  public int[] shape() {
    return new int[] {5};
  }
}
