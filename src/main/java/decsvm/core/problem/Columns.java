package decsvm.core.problem;

import decsvm.core.linalg.Dense;
import java.io.Serializable;
import java.util.Arrays;

/** A working set: feature j is read as (x - centre[j]) * inverseScale[j], without changing x. */
public record Columns(int[] features, double[] centre, double[] inverseScale)
    implements Serializable {
  /** With the intercept. */
  public int size() {
    return features.length + 1;
  }

  /** The same model, for the rows as they are stored. */
  public double[] raw(double[] beta) {
    double[] raw = beta.clone();
    for (int j = 1; j < raw.length; j++) {
      raw[j] *= inverseScale[j - 1];
    }
    raw[0] -= Dense.dot(raw.length - 1, raw, 1, centre, 0);
    return raw;
  }

  /** Turns a gradient over the stored rows into one over these columns, in place. */
  public double[] standardize(double[] gradient) {
    standardize(gradient, 0);
    return gradient;
  }

  /** The same for one that begins here among several. */
  public void standardize(double[] gradients, int from) {
    double alongIntercept = gradients[from];
    for (int j = 0; j < features.length; j++) {
      gradients[from + 1 + j] =
          (gradients[from + 1 + j] - centre[j] * alongIntercept) * inverseScale[j];
    }
  }

  /** Those of them that are among these. The subset is that of all its features. */
  public Columns of(int[] some, Subset known) {
    int[] kept = new int[some.length];
    double[] centres = new double[some.length];
    double[] scales = new double[some.length];
    int count = 0;
    for (int feature : some) {
      int at = known.position(feature);
      if (at >= 0) {
        kept[count] = feature;
        centres[count] = centre[at];
        scales[count++] = inverseScale[at];
      }
    }
    return new Columns(
        Arrays.copyOf(kept, count), Arrays.copyOf(centres, count), Arrays.copyOf(scales, count));
  }
}
