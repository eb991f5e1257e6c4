package decsvm.core.wire;

import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import java.util.List;

/**
 * What intervals need at one point: the gradient, the Hessian, and the covariance of the rows'
 * gradients, in which a group counts as one row.
 *
 * @param columns what all three cover
 */
public record SandwichSums(LossTerm loss, double[] point, Columns columns) implements Query {
  /** Standardized. */
  public static final int GRADIENT = 0;

  /** Each is its upper triangle, by rows. */
  public static final int HESSIAN = 1;

  public static final int COVARIANCE = 2;

  /**
   * How many rows or groups there are, and for how many the covariance is from their own gradients.
   */
  public static final int UNITS = 3;

  @Override
  public List<SumVector> parts() {
    return List.of(
        new SumVector(columns.size(), SumVector.Form.SUM),
        SumVector.matrix(columns, SumVector.Form.MEAN),
        SumVector.matrix(columns, SumVector.Form.SUM),
        new SumVector(2, SumVector.Form.SUM));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "for the intervals: a gradient, a Hessian and a covariance";
  }
}
