package decsvm.core.wire;

import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;

/**
 * What intervals need at one point: the gradient, the Hessian, and the covariance of the rows'
 * gradients, in which a group counts as one row.
 *
 * @param columns what all three cover
 */
public record Spread(LossTerm loss, double[] point, Columns columns) implements Query {
  /** Standardized. */
  public static final int GRADIENT = 0;

  /** Each is its upper triangle, by rows. */
  public static final int HESSIAN = 1;

  public static final int COVARIANCE = 2;

  /** How many rows or groups there are. */
  public static final int UNITS = 3;

  @Override
  public int[] shape() {
    int packed = columns.size() * (columns.size() + 1) / 2;
    return new int[] {columns.size(), packed, packed, 1};
  }
}
