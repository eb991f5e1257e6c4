package decsvm.core.wire;

import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import java.util.List;

/**
 * The pooled loss's Hessian at a point, over these columns, as an upper triangle by rows. It is in
 * units of the loss's greatest curvature, so that it is no larger than the Gram matrix.
 */
public record LossHessian(LossTerm loss, double[] point, Columns columns) implements Query {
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
    return "the loss's Hessian at a trial model";
  }
}
