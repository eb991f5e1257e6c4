package decsvm.core.steering;

import decsvm.solver.Coefficients;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Chooses the features that the nodes iterate on, from the pooled gradient over all features. */
final class WorkingSet {
  /** Features whose gradient is this near their l1 weight are likely to be needed soon. */
  private static final double NEAR = 0.7;

  private static final double BRINK = 0.97;

  private static final int LEAST_GROWTH = 128;

  private WorkingSet() {}

  static int[] union(int[] some, int[] others) {
    BitSet all = new BitSet();
    Arrays.stream(some).forEach(all::set);
    Arrays.stream(others).forEach(all::set);
    return all.stream().toArray();
  }

  /** Whether a feature outside the set has a gradient above this multiple of its l1 weight. */
  static boolean misses(
      Objective objective, int[] features, Coefficients gradient, double multiple) {
    return outside(objective, features, gradient, multiple).length > 0;
  }

  /** Whether the set lacks a feature that should not be zero, or is much larger than it need be. */
  static boolean isStale(Objective objective, Coefficients voted, Coefficients gradient) {
    int size = voted.features().length;
    return misses(objective, voted.features(), gradient, 1)
        || (size > LEAST_GROWTH && renew(objective, voted, gradient).length < 0.7 * size);
  }

  /**
   * Text has thousands of equal columns, and with no ridge one of them does for all. They are known
   * by an equal signature and an equal pull.
   *
   * @return places among the gradient's features
   */
  private static int[] outside(
      Objective objective, int[] features, Coefficients gradient, double nearness) {
    int[] all = gradient.features();
    IntStream wanted =
        IntStream.range(0, all.length)
            .filter(
                at ->
                    urgency(objective, gradient, at) > nearness
                        && Arrays.binarySearch(features, all[at]) < 0);
    if (!objective.problem().hasSignatures()) {
      return wanted.toArray();
    }
    IntFunction<List<Float>> key =
        at ->
            List.of(
                objective.problem().signature(all[at]), (float) urgency(objective, gradient, at));
    Set<List<Float>> known =
        Arrays.stream(features)
            .map(j -> Arrays.binarySearch(all, j))
            .mapToObj(key)
            .collect(Collectors.toCollection(HashSet::new));
    return wanted
        .filter(
            at ->
                objective.l2(all[at]) > 0 || objective.l1(all[at]) == 0 || known.add(key.apply(at)))
        .toArray();
  }

  /** The slope along the feature at this place, in units of its l1 weight. */
  private static double urgency(Objective objective, Coefficients gradient, int at) {
    double slope = Math.abs(gradient.values()[at + 1]);
    return slope == 0 ? 0 : slope / objective.l1(gradient.features()[at]);
  }

  /** Keeps the features in use, and adds the most wanted others: at most as many again. */
  static int[] renew(Objective objective, Coefficients inUse, Coefficients gradient) {
    return widen(objective, inUse, gradient, NEAR);
  }

  /** The features in use and those on the brink of it: all that a Hessian is worth sending for. */
  static int[] active(Objective objective, Coefficients inUse, Coefficients gradient) {
    return widen(objective, inUse, gradient, BRINK);
  }

  private static int[] widen(
      Objective objective, Coefficients inUse, Coefficients gradient, double nearness) {
    int[] kept = inUse.withoutZeros().features();
    int[] wanted = outside(objective, kept, gradient, nearness);
    double[] urgency =
        Arrays.stream(wanted).mapToDouble(at -> urgency(objective, gradient, at)).toArray();
    double[] sorted = urgency.clone();
    Arrays.sort(sorted);
    int room = Math.max(LEAST_GROWTH, kept.length);
    double least = wanted.length <= room ? 0 : sorted[wanted.length - room];
    // Features with no l1 weight are all infinitely urgent, and all needed.
    IntStream above =
        IntStream.range(0, wanted.length)
            .filter(a -> urgency[a] > least || Double.isInfinite(urgency[a]));
    IntStream tied =
        IntStream.range(0, wanted.length)
            .filter(a -> urgency[a] == least && Double.isFinite(least))
            .limit(room);
    return IntStream.concat(
            Arrays.stream(kept),
            IntStream.concat(above, tied).map(a -> gradient.features()[wanted[a]]))
        .sorted()
        .toArray();
  }
}
