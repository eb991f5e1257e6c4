package decsvm.core.wire;

import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.SymmetricMatrix;
import java.util.List;

/**
 * What intervals need at one point: the gradient, the Hessian, and the covariance of the rows'
 * gradients, in which a group counts as one row.
 *
 * @param columns what all three cover
 * @param scatters false to leave the covariance out
 * @param levelVariance what the ridge on a site's intercept adds to the variance of the slope along
 *     it
 */
public record SandwichSums(
    LossTerm loss, double[] point, Columns columns, boolean scatters, double levelVariance)
    implements Query {
  /** Standardized. */
  public static final int GRADIENT = 0;

  /** Each is its upper triangle, by rows. */
  public static final int HESSIAN = 1;

  public static final int COVARIANCE = 2;

  /** The loss, and how many rows or groups are in the covariance. */
  public static final int LOSS_AND_UNITS = 3;

  @Override
  public List<SumVector> parts() {
    return List.of(
        new SumVector(columns.size(), SumVector.Form.SUM),
        SumVector.matrix(columns, SumVector.Form.MEAN),
        new SumVector(
            scatters ? SymmetricMatrix.packedLength(columns.size()) : 0, SumVector.Form.SUM),
        new SumVector(2, SumVector.Form.SUM));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "the loss, gradient and Hessian of a regression"
        + (scatters ? ", and the covariance of its gradients" : "");
  }
}
