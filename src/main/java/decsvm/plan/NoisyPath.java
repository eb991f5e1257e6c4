package decsvm.plan;

import decsvm.core.selection.Criterion;
import decsvm.metrics.PathPoint;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses among scores that carry noise. */
final class NoisyPath {
  /** The median size of a second difference of normal noise, in standard deviations: 0.6745 √6. */
  private static final double MEDIAN_BEND = 1.652;

  /** The luckiest of ten equal scores is about this many standard deviations too low. */
  private static final double LUCK = 1.5;

  private NoisyPath() {}

  /** A cross-validated score changes smoothly along the path, so its roughness tells its noise. */
  static int choose(Criterion criterion, List<PathPoint> path) {
    if (!criterion.settings().crossValidates() || path.size() < 5) {
      return criterion.choose(path, 0);
    }
    double[] bends =
        IntStream.range(1, path.size() - 1)
            .mapToDouble(
                at ->
                    Math.abs(
                        path.get(at - 1).score()
                            - 2 * path.get(at).score()
                            + path.get(at + 1).score()))
            .sorted()
            .toArray();
    return criterion.choose(
        IntStream.range(0, path.size()).mapToObj(at -> smoothed(path, at)).toList(),
        LUCK * bends[(bends.length - 1) / 2] / MEDIAN_BEND);
  }

  /** With a triangular mean of five neighbours' scores. */
  private static PathPoint smoothed(List<PathPoint> path, int at) {
    int reach = Math.min(2, Math.min(at, path.size() - 1 - at));
    double score = 0;
    for (int other = at - reach; other <= at + reach; other++) {
      score +=
          path.get(other).score() * (reach + 1 - Math.abs(other - at)) / (reach + 1) / (reach + 1);
    }
    PathPoint point = path.get(at);
    return new PathPoint(
        point.regParam(),
        point.coefficients(),
        point.objective(),
        point.converged(),
        score,
        point.standardError(),
        point.heldOutAccuracy());
  }
}
