package decsvm.core.steering;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The features that may be non-zero at an optimum. The others are constant, or so rare that the
 * loss is nowhere as steep along them as their l1 weight; of text, that is most.
 *
 * @param ceilings for each, the l1 weight above which it is zero in any fit to all rows
 */
record Candidates(int[] features, double[] ceilings) implements Serializable {
  /** Leaves room for rounding in a bound that is otherwise exact. */
  private static final double SURELY_BELOW = 1 - 1e-6;

  /**
   * @param steepest by feature, a bound on the loss's slope anywhere, in units of its penalty
   */
  static Candidates among(int[] varying, IntToDoubleFunction steepest) {
    return new Candidates(
        varying,
        Arrays.stream(varying)
            .mapToDouble(j -> steepest.applyAsDouble(j) / SURELY_BELOW)
            .toArray());
  }

  /** Those that are left at this l1 weight or above. */
  Candidates at(double l1) {
    int[] kept = IntStream.range(0, features.length).filter(at -> !(ceilings[at] < l1)).toArray();
    return new Candidates(
        Arrays.stream(kept).map(at -> features[at]).toArray(),
        Arrays.stream(kept).mapToDouble(at -> ceilings[at]).toArray());
  }
}
