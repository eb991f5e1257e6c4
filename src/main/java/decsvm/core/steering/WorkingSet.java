package decsvm.core.steering;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Subset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntFunction;

/** The one screening: which features ADMM and Newton steps work on, given a gradient over all. */
final class WorkingSet {
  /** Features whose gradient is this near their l1 weight are likely to be needed soon. */
  private static final double NEAR = 0.7;

  /** Of those, the ones this near may enter in the next step. */
  private static final double BRINK = 0.9;

  /** A feature that exceeds its l1 weight by less than this changes no estimate that matters. */
  private static final double OVERLOOKED = 1.05;

  private static final int LEAST_GROWTH = 128;

  private WorkingSet() {}

  /** Of two ascending lists. */
  static int[] union(int[] some, int[] others) {
    int[] all = new int[some.length + others.length];
    int count = 0;
    for (int a = 0, b = 0; a < some.length || b < others.length; count++) {
      int first = a < some.length ? some[a] : Integer.MAX_VALUE;
      int second = b < others.length ? others[b] : Integer.MAX_VALUE;
      all[count] = Math.min(first, second);
      a += first <= second ? 1 : 0;
      b += second <= first ? 1 : 0;
    }
    return Arrays.copyOf(all, count);
  }

  /** Whether a feature outside the set should not be zero. */
  static boolean misses(
      Objective objective, int[] features, Coefficients gradient, boolean strictly) {
    return outside(objective, features, gradient, strictly ? 1 : OVERLOOKED).length > 0;
  }

  /** Whether the set lacks a feature that should not be zero, or is much larger than it need be. */
  static boolean isStale(Objective objective, Coefficients voted, Coefficients gradient) {
    int size = voted.features().length;
    return misses(objective, voted.features(), gradient, true)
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
    int[] wanted = new int[all.length];
    int[] inside = new int[features.length];
    int count = 0;
    int members = 0;
    boolean mayRepeat = false;
    Subset set = Subset.of(features);
    for (int at = 0; at < all.length; at++) {
      if (set.position(all[at]) >= 0) {
        inside[members++] = at;
      } else if (urgency(objective, gradient, at) > nearness) {
        wanted[count++] = at;
        mayRepeat |= standsForEquals(objective, all[at]);
      }
    }
    if (!mayRepeat || !objective.problem().hasSignatures()) {
      return Arrays.copyOf(wanted, count);
    }
    IntFunction<Long> key =
        at ->
            (long) Float.floatToIntBits(objective.problem().signature(all[at])) << Integer.SIZE
                | Float.floatToIntBits((float) urgency(objective, gradient, at));
    Set<Long> known = new HashSet<>(2 * (members + count));
    Arrays.stream(inside, 0, members).forEach(at -> known.add(key.apply(at)));
    return Arrays.stream(wanted, 0, count)
        .filter(at -> !standsForEquals(objective, all[at]) || known.add(key.apply(at)))
        .toArray();
  }

  private static boolean standsForEquals(Objective objective, int feature) {
    return objective.l2(feature) == 0 && objective.l1(feature) > 0;
  }

  /** The slope along the feature at this place, in units of its l1 weight. */
  private static double urgency(Objective objective, Coefficients gradient, int at) {
    double slope = objective.pull(gradient.features()[at], gradient.values()[at + 1]);
    return slope == 0 ? 0 : slope / objective.l1(gradient.features()[at]);
  }

  /** Keeps the features in use, and adds the most wanted others: at most as many again. */
  static int[] renew(Objective objective, Coefficients inUse, Coefficients gradient) {
    int[] kept = inUse.withoutZeros().features();
    int[] wanted = outside(objective, kept, gradient, NEAR);
    int room = Math.max(LEAST_GROWTH, kept.length);
    if (wanted.length > room) {
      wanted = mostUrgent(objective, gradient, wanted, room);
    }
    return union(kept, Arrays.stream(wanted).map(at -> gradient.features()[at]).toArray());
  }

  /** The features in use, and those of the set that are on the brink of it. */
  static int[] movable(Objective objective, Coefficients inUse, Coefficients gradient, int[] set) {
    double[] slopes = gradient.on(set);
    int[] chosen = new int[set.length];
    int count = 0;
    for (int j = 0; j < set.length; j++) {
      chosen[count] = set[j];
      count += objective.pull(set[j], slopes[j + 1]) > BRINK * objective.l1(set[j]) ? 1 : 0;
    }
    return union(inUse.withoutZeros().features(), Arrays.copyOf(chosen, count));
  }

  /** At least this many of these places, in their order. */
  private static int[] mostUrgent(
      Objective objective, Coefficients gradient, int[] places, int room) {
    double[] urgency =
        Arrays.stream(places).mapToDouble(at -> urgency(objective, gradient, at)).toArray();
    double[] sorted = urgency.clone();
    Arrays.sort(sorted);
    double least = sorted[places.length - room];
    int[] chosen = new int[places.length];
    int count = 0;
    for (int a = 0, ties = 0; a < places.length; a++) {
      // Features with no l1 weight are all infinitely urgent, and all needed.
      if (urgency[a] > least
          || Double.isInfinite(urgency[a])
          || (urgency[a] == least && ties++ < room)) {
        chosen[count++] = places[a];
      }
    }
    return Arrays.copyOf(chosen, count);
  }
}
