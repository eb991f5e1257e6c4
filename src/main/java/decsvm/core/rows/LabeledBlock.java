package decsvm.core.rows;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A block with each row's class (+1 or -1) and fold.
 *
 * @param weights null where all are 1
 * @param groups null where every row is alone
 */
public record LabeledBlock(
    Block features,
    byte[] signs,
    byte[] folds,
    double @Nullable [] weights,
    long @Nullable [] groups)
    implements Serializable {
  public int rows() {
    return signs.length;
  }

  public double weight(int row) {
    return weights == null ? 1 : weights[row];
  }
}
