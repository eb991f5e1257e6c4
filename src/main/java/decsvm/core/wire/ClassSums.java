package decsvm.core.wire;

import decsvm.core.loss.Classes;
import decsvm.core.problem.Subset;
import java.util.List;

/**
 * For each of three or more classes, its weight and its weighted sums of the features.
 *
 * @param indices which of them, as {@link Classes} numbers the coefficients
 */
public record ClassSums(Classes classes, Subset indices) implements Query {
  @Override
  public List<SumVector> parts() {
    return List.of(new SumVector(indices.size() + 1, SumVector.Form.SUM));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "for each class, its weight and each feature's sum";
  }
}
