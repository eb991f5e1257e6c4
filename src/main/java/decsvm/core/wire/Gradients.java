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
    int size = columns.size();
    return List.of(
        SumVector.noisy(
            points.size(), SumVector.Form.MEAN, row -> at -> row.weight(points.get(at).factors())),
        SumVector.noisy(
            points.size() * size,
            SumVector.Form.ROUGH_MEAN,
            row -> {
              double[] reach = row.reach(columns.ofData(function));
              return at -> row.weight(points.get(at / size).factors()) * reach[at % size];
            }));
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
