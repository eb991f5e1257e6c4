package decsvm.core.wire;

import decsvm.core.problem.LossTerm;
import java.util.List;

/**
 * What Firth's correction adds to the logistic loss's gradient and Hessian. It is as if each row
 * had a further half event and half non-event, times its leverage.
 *
 * @param whitening rows whose squares add up to the inverse of the Hessian at the point
 */
public record FirthSums(LossTerm loss, double[] point, double[][] whitening) implements Query {
  public static final int GRADIENT = 0;
  public static final int HESSIAN = 1;

  @Override
  public List<SumVector> parts() {
    return List.of(
        new SumVector(point.length, SumVector.Form.SUM),
        SumVector.matrix(loss.columns(), SumVector.Form.SUM));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "Firth's correction to a gradient and a Hessian";
  }
}
