package decsvm.core.wire;

import decsvm.core.loss.Loss;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import java.io.Serializable;
import java.util.List;

/**
 * The pooled loss and its gradient at many points, from one pass over the rows.
 *
 * @param columns what the gradients cover, which includes every feature that a point uses
 * @param siteRidge as in a {@link LossTerm}
 */
public record Gradients(Loss function, Columns columns, List<Point> points, double siteRidge)
    implements Query {
  /** One for each point. */
  public static final int LOSSES = 0;

  /** One point's after another, standardized. */
  public static final int GRADIENTS = 1;

  /** Where to look, and how the rows count there. */
  public record Point(Coefficients beta, int heldOut, ClassWeights factors)
      implements Serializable {}

  @Override
  public List<SumVector> parts() {
    return List.of(
        new SumVector(points.size(), SumVector.Form.MEAN),
        new SumVector(points.size() * columns.size(), SumVector.Form.ROUGH_MEAN));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "losses and gradients of trial models";
  }
}
