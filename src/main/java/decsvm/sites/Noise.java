package decsvm.sites;

import decsvm.core.linalg.Keystream;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Columns;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Slopes;
import decsvm.core.wire.Spread;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One site's share of the noise in totals that only rank or shape steps. It follows from the site's
 * rows and the question, so asking twice gives nothing to average, and a rerun gives the same
 * model.
 */
final class Noise {
  /** The other sites' noise in a total, in standardized rows. */
  static final double ROWS = 1;

  /** The same for a count. */
  static final double COUNTS = 0.5;

  /** A row is hidden as well as one with values of this many standard deviations would be. */
  private static final double USUAL_REACH = 3;

  private final byte[] key;
  private final double share;
  private final double level;

  Noise(long[] fingerprint, String site, int sites) {
    this(Key.derive(site, Letters.json(fingerprint)), 1 / Math.sqrt(Math.max(1, sites - 1)), ROWS);
  }

  private Noise(byte[] key, double share, double level) {
    this.key = key;
    this.share = share;
    this.level = level;
  }

  /** For gradients and matrices. */
  Noise hiding(Crowd crowd) {
    return new Noise(key, share, ROWS * crowd.noiseFactor());
  }

  double level() {
    return level;
  }

  void add(Object question, double[] term, IntToDoubleFunction size) {
    Keystream stream = new Keystream(key, Orders.digest(question));
    Arrays.setAll(term, at -> term[at] + share * size.applyAsDouble(at) * stream.nextGaussian());
  }

  /** Adds to the term of a query that is neither {@link Query.All} nor {@link Query.Noisy}. */
  void add(Query query, boolean noisy, double[][] term, Extent rows) {
    if (query instanceof Scoring scoring) {
      for (int part = noisy ? 0 : 1; part < term.length; part++) {
        boolean sums = part == Scoring.SUMS;
        add(
            List.of(scoring, part),
            term[part],
            at ->
                sums && (at < Scoring.HINGE || at == Scoring.SUPPORT) ? 0 : COUNTS * rows.weight());
      }
    } else if (noisy && query instanceof Slopes slopes) {
      double[] reach = reach(slopes.columns(), rows);
      IntToDoubleFunction unit = point -> unit(slopes.points().get(point).factors(), rows);
      add(List.of(slopes, 0), term[Slopes.LOSSES], unit);
      add(
          slopes,
          term[Slopes.GRADIENTS],
          at -> unit.applyAsDouble(at / reach.length) * reach[at % reach.length]);
    } else if (query instanceof Spread spread) {
      double[] reach = reach(spread.columns(), rows);
      double unit = unit(spread.loss().factors(), rows);
      add(spread, term[Spread.GRADIENT], at -> unit * reach[at]);
      addToMatrix(
          List.of(spread, 1),
          term[Spread.HESSIAN],
          reach,
          unit * spread.loss().hinge().maxCurvature());
      addToMatrix(List.of(spread, 2), term[Spread.COVARIANCE], reach, unit * unit / level);
    } else if (noisy && query instanceof Probe probe) {
      double[] reach = reach(Objects.requireNonNull(probe.curved()), rows);
      addToMatrix(
          probe,
          term[Probe.HESSIAN],
          reach,
          unit(probe.loss().factors(), rows) * probe.loss().hinge().maxCurvature());
    }
  }

  private void addToMatrix(Object question, double[] upper, double[] reach, double unit) {
    double[] sizes =
        IntStream.range(0, reach.length)
            .boxed()
            .flatMapToDouble(
                a -> Arrays.stream(reach, a, reach.length).map(other -> unit * reach[a] * other))
            .toArray();
    add(question, upper, at -> sizes[at]);
  }

  private double unit(ClassWeights factors, Extent rows) {
    return level * Math.max(factors.negative(), factors.positive()) * rows.weight();
  }

  /** More noise goes where this site has a far value, which would otherwise stand out of it. */
  private static double[] reach(Columns columns, Extent rows) {
    double[] reach = new double[columns.size()];
    Arrays.setAll(
        reach,
        j ->
            j == 0
                ? 1
                : Math.max(
                    1,
                    rows.farthest(columns.features()[j - 1], columns.centre()[j - 1])
                        * columns.inverseScale()[j - 1]
                        / USUAL_REACH));
    return reach;
  }
}
