package decsvm.core.problem;

import java.io.Serializable;

/** A working set: feature j is read as (x - centre[j]) * inverseScale[j], without changing x. */
public record Columns(int[] features, double[] centre, double[] inverseScale)
    implements Serializable {
  /** With the intercept. */
  public int size() {
    return features.length + 1;
  }
}
