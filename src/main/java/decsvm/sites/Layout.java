package decsvm.sites;

import decsvm.core.linalg.Moments;
import decsvm.core.wire.Census;
import decsvm.core.wire.Odds;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Slopes;
import decsvm.core.wire.Spread;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How each query's term lies on a {@link Tape}.
 *
 * @param allowed the features that the guards let into the census, and so into anything
 */
record Layout(int[] allowed) {
  private static final MathContext DIGITS = new MathContext(80);

  /** Below this a sum of squares is the grid's rounding, or a double's in each site's mean. */
  private static final double ROUNDING = 1e-36;

  private static final double RELATIVE_ROUNDING = 1e-30;

  /** A query that holds no other. */
  record Leaf(Query query, boolean noisy, double[][] parts) {}

  static List<Leaf> leaves(Query query, double[][] parts) {
    if (query instanceof Query.All all) {
      List<double[][]> split = all.split(parts);
      return IntStream.range(0, split.size())
          .boxed()
          .flatMap(at -> leaves(all.queries().get(at), split.get(at)).stream())
          .toList();
    }
    return List.of(
        query instanceof Query.Noisy noisy
            ? new Leaf(noisy.query(), true, parts)
            : new Leaf(query, false, parts));
  }

  static String inWords(Query query) {
    return leaves(query, query.empty()).stream()
        .map(
            leaf ->
                leaf.query() instanceof Census
                    ? "for each class, its rows and each feature's mean and variance"
                    : leaf.query() instanceof Slopes
                        ? "losses and gradients of trial models, with noise"
                        : leaf.query() instanceof Spread
                            ? "for the intervals: a gradient, a Hessian and a covariance, with"
                                + " noise"
                            : leaf.query() instanceof Odds
                                ? "five sums that turn margins into probabilities"
                                : leaf.query() instanceof Scoring
                                    ? "errors, and coarse histograms of margins with noise"
                                    : leaf.query() instanceof Probe probe
                                        ? (leaf.noisy()
                                            ? "the features' Gram matrix, with noise"
                                            : "the loss and the gradient of one model"
                                                + (probe.curved() == null
                                                    ? ""
                                                    : probe.dense()
                                                        ? ", and its Hessian"
                                                        : ", and its Hessian's diagonal"))
                                        : "coefficients and objectives")
        .distinct()
        .collect(Collectors.joining("; "));
  }

  /** Null for a part that is not sent. */
  private static Tape.@Nullable Grid grid(Leaf leaf, int part) {
    if (leaf.query() instanceof Census) {
      return part < Census.MOMENTS && part != Census.LABELS ? Tape.Grid.WIDE : null;
    }
    if (leaf.query() instanceof Slopes) {
      return part == Slopes.GRADIENTS ? Tape.Grid.NARROW : Tape.Grid.MEDIUM;
    }
    if (leaf.query() instanceof Spread && part == Spread.HESSIAN) {
      return Tape.Grid.MEDIUM;
    }
    if (leaf.query() instanceof Probe && leaf.noisy()) {
      return part == Probe.HESSIAN ? Tape.Grid.MEDIUM : null;
    }
    return Tape.Grid.WIDE;
  }

  void write(Leaf leaf, Tape.Writer tape) {
    for (int part = 0; part < leaf.parts().length; part++) {
      Tape.Grid grid = grid(leaf, part);
      if (grid != null) {
        tape.put(grid, leaf.parts()[part]);
      }
    }
    // Means and variances do not add, but the sums behind them do, if no digit is lost.
    eachMoment(
        leaf,
        (positive, j) -> {
          Moments moments = Census.moments(leaf.parts(), positive);
          BigDecimal mean = new BigDecimal(moments.storedMean()[j]);
          BigDecimal weight = new BigDecimal(moments.storedWeight()[j]);
          tape.putExact(weight);
          tape.putExact(weight.multiply(mean));
          tape.putExact(
              weight.multiply(mean).multiply(mean).add(new BigDecimal(moments.storedSquares()[j])));
        });
  }

  void read(Leaf leaf, Tape.Reader tape) {
    for (int part = 0; part < leaf.parts().length; part++) {
      Tape.Grid grid = grid(leaf, part);
      if (grid != null) {
        tape.get(grid, leaf.parts()[part]);
      }
    }
    eachMoment(
        leaf,
        (positive, j) -> {
          Moments moments = Census.moments(leaf.parts(), positive);
          BigDecimal weight = tape.getExact();
          BigDecimal sum = tape.getExact();
          BigDecimal squares = tape.getExact();
          if (weight.signum() > 0) {
            BigDecimal mean = sum.divide(weight, DIGITS);
            double spread = squares.subtract(sum.multiply(mean)).doubleValue();
            moments.storedWeight()[j] = weight.doubleValue();
            moments.storedMean()[j] = mean.doubleValue();
            moments.storedSquares()[j] =
                spread > ROUNDING + RELATIVE_ROUNDING * squares.doubleValue() ? spread : 0;
          }
        });
    if (leaf.query() instanceof Census) {
      double[] rows = leaf.parts()[Census.ROWS];
      Census.addLabels(
          leaf.parts(),
          DoubleStream.of(0, 1)
              .filter(label -> (label == 1 ? rows[2] : rows[1] - rows[2]) > 0)
              .toArray());
    }
  }

  private void eachMoment(Leaf leaf, ObjIntConsumer<Boolean> visitor) {
    if (leaf.query() instanceof Census) {
      Stream.of(false, true)
          .forEach(positive -> Arrays.stream(allowed).forEach(j -> visitor.accept(positive, j)));
    }
  }
}
