package decsvm.core.wire;

import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pooled loss at a point, its tangent plane, and its Hessian over some features.
 *
 * @param features those that the gradient covers
 * @param hessianFeatures the features of the Hessian
 * @param dense whether the Hessian is a matrix, or only its diagonal
 */
public record Probe(
    LossTerm loss,
    double[] point,
    Subset features,
    @Nullable Columns hessianFeatures,
    boolean dense)
    implements Query {
  /**
   * The loss, and the height at zero of its tangent plane, and with several scores the slope along
   * each.
   */
  public static final int VALUES = 0;

  /** Over the intercept and those features, not standardized. */
  public static final int GRADIENT = 1;

  /** Its upper triangle by rows, or its diagonal. It only shapes steps, so it may be rough. */
  public static final int HESSIAN = 2;

  public Probe over(Subset fewer) {
    return new Probe(loss, point, fewer, hessianFeatures, dense);
  }

  @Override
  public List<SumVector> parts() {
    int size = hessianFeatures == null ? 0 : hessianFeatures.size();
    return List.of(
        new SumVector(
            2 + (loss.function().scores() > 1 ? loss.function().scores() : 0), SumVector.Form.SUM),
        new SumVector(features.size() + 1, SumVector.Form.SUM),
        new SumVector(dense ? SymmetricMatrix.packedLength(size) : size, SumVector.Form.ROUGH_SUM));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "the loss and the gradient of one model"
        + (hessianFeatures == null
            ? ""
            : dense ? ", and its Hessian" : ", and its Hessian's diagonal");
  }
}
