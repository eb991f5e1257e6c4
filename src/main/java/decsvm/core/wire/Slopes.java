package decsvm.core.wire;

import decsvm.core.loss.SmoothedHinge;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Columns;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.List;

/**
 * The pooled loss and its gradient at many points, from one pass over the rows.
 *
 * @param columns what the gradients cover, which includes every feature that a point uses
 */
public record Slopes(SmoothedHinge hinge, Columns columns, List<Point> points) implements Query {
  /** One for each point. */
  public static final int LOSSES = 0;

  /** One point's after another, standardized. */
  public static final int GRADIENTS = 1;

  /** Where to look, and how the rows count there. */
  public record Point(Coefficients beta, int heldOut, ClassWeights factors)
      implements Serializable {}

  @Override
  public int[] shape() {
    return new int[] {points.size(), points.size() * columns.size()};
  }

  @Override
  public boolean isRough(int part) {
    return part == GRADIENTS;
  }
}
