package decsvm.core.wire;

import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Columns;
import java.util.List;

/**
 * The mean outer product of the standardized rows, as an upper triangle by rows. With a ridge for
 * site intercepts, the rows are centred at their sites.
 */
public record Gram(Columns columns, ClassWeights factors, double siteRidge) implements Query {
  @Override
  public List<SumVector> parts() {
    return List.of(SumVector.matrix(columns, SumVector.Form.ROUGH_MEAN));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "the features' Gram matrix";
  }
}
