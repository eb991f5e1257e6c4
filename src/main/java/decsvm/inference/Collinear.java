package decsvm.inference;

import decsvm.core.linalg.Cholesky;
import decsvm.core.steering.Regression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The coordinates that the rows cannot tell apart. The levels of a category add up to one, so its
 * commonest level is held at zero and the others are measured against it. Any other sum of columns
 * that is constant leaves all of them without an interval.
 */
final class Collinear {
  /** A coordinate with less than this share of a constant sum's largest part is no part of it. */
  private static final double PART = 0.02;

  final BitSet references = new BitSet();
  final BitSet tangled = new BitSet();
  final BitSet flat = new BitSet();

  /** Those that are left out of every step: each is a sum of earlier ones, or has no curvature. */
  final BitSet dropped = new BitSet();

  /**
   * @param point is moved, with no change in any margin, to where the dropped coordinates are zero
   * @param units by coordinate, what turns it into a coefficient on the original scale
   * @param aside those that are known to be sums of others
   */
  Collinear(
      double[][] hessian, double[] point, double[] units, boolean hasIntercept, BitSet aside) {
    double least = Regression.FLAT;
    Cholesky factor = new Cholesky(hessian);
    dropped.set(0, !hasIntercept);
    // A common level has a large spread and so a small unit, and comes last.
    for (int j :
        IntStream.range(hasIntercept ? 0 : 1, point.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> k == 0 ? Double.NEGATIVE_INFINITY : -units[k]))
            .toList()) {
      if (aside.get(j) || factor.add(j, least)) {
        continue;
      }
      dropped.set(j);
      if (hessian[j][j] <= least) {
        flat.set(j);
        continue;
      }
      int[] lines = factor.lines();
      double[] parts = factor.solve(Arrays.stream(lines).mapToDouble(k -> hessian[j][k]).toArray());
      double bar =
          Math.max(PART, Math.sqrt(least)) * Arrays.stream(parts).map(Math::abs).max().orElse(0);
      int[] members =
          IntStream.range(0, lines.length)
              .filter(at -> lines[at] > 0 && Math.abs(parts[at]) > bar)
              .toArray();
      if (members.length >= 2
          && Arrays.stream(members)
              .allMatch(at -> Math.abs(parts[at] * units[lines[at]] / units[j] + 1) < 0.25)) {
        references.set(j);
      } else if (members.length == 0) {
        flat.set(j);
      } else {
        tangled.set(j);
        Arrays.stream(members).forEach(at -> tangled.set(lines[at]));
      }
      double moved = point[j];
      IntStream.range(0, lines.length)
          .filter(at -> lines[at] == 0 || Math.abs(parts[at]) > bar)
          .forEach(at -> point[lines[at]] += moved * parts[at]);
      point[j] = 0;
    }
  }
}
