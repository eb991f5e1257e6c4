package decsvm.core.wire;

import decsvm.core.problem.ClassWeights;
import java.util.List;

/**
 * The five sums for a Newton step of Platt's fit, for where a histogram is too coarse to fit it to.
 *
 * @param targets what a negative and a positive row count as
 */
public record PlattSums(Scoring.Model model, double slope, double offset, ClassWeights targets)
    implements Query {
  @Override
  public List<SumVector> parts() {
    return List.of(
        new SumVector(
            5, SumVector.Form.SUM, SumVector.Exposure.NOISY_COUNTS, row -> at -> row.weight()));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "five sums that turn margins into probabilities";
  }
}
