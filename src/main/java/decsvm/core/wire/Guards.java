package decsvm.core.wire;

import java.io.Serializable;

/**
 * What the steering must respect where totals cross between parties.
 *
 * @param noise in a {@link Query.Noisy} total, as a standard deviation in standardized rows
 * @param mostMatrixFeatures a matrix over more features would be a sum of too few rows
 * @param matricesShapeSteps whether the solver may ask for matrices at all
 */
public record Guards(double noise, int mostMatrixFeatures, boolean matricesShapeSteps)
    implements Serializable {
  public static final Guards NONE = new Guards(0, Integer.MAX_VALUE, true);

  public boolean areOn() {
    return noise > 0;
  }

  /** Sites add more than one row of noise only then. */
  public boolean hideFewRows() {
    return noise > 1;
  }
}
