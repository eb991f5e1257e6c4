package decsvm.core.steering;

import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import java.io.Serializable;

/** The pooled Hessian over the intercept and some features, or its diagonal. */
public record Hessian(int[] features, SymmetricMatrix matrix) implements Serializable {
  static final Hessian UNKNOWN = new Hessian(new int[0], SymmetricMatrix.zero(1, false));

  /** Over other features. One that was not measured gets the mean diagonal, and no correlations. */
  SymmetricMatrix on(int[] others, boolean dense) {
    int[] from = new int[others.length + 1];
    Subset known = Subset.of(features);
    for (int j = 0; j < others.length; j++) {
      int at = known.position(others[j]);
      from[j + 1] = at < 0 ? -1 : at + 1;
    }
    double typical = matrix.meanDiagonal();
    SymmetricMatrix moved = SymmetricMatrix.zero(from.length, dense);
    for (int a = 0; a < from.length; a++) {
      double[] line = moved.lines()[dense ? a : 0];
      if (dense && matrix.isDense() && from[a] >= 0) {
        double[] measured = matrix.lines()[from[a]];
        for (int b = 0; b < line.length; b++) {
          line[b] = from[b] < 0 ? 0 : measured[from[b]];
        }
      } else {
        line[a] = from[a] < 0 ? typical : matrix.diagonal(from[a]);
      }
    }
    return moved;
  }
}
