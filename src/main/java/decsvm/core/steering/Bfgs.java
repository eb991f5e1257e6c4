package decsvm.core.steering;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.Curvature;
import decsvm.core.problem.LowRank;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.List;

/**
 * A model of the Hessian that is built from a first guess and from how the gradient changed between
 * probes, by BFGS updates. It stands in where no matrix may leave a node, or none would fit.
 */
public final class Bfgs implements Serializable {
  private static final long serialVersionUID = 1L;

  /** For a proof, which may take a hundred steps. */
  static final int LONG_MEMORY = 40;

  /** For a search, whose hundreds of fits take a few steps each. */
  static final int SHORT_MEMORY = 3;

  private static final double LEAST_SCALE = 0.01;

  /** A move and how the gradient changed along it, over the intercept and these features. */
  private record Pair(Subset features, double[] move, double[] change) implements Serializable {
    double[][] on(int[] others) {
      double[][] both = new double[2][others.length + 1];
      both[0][0] = move[0];
      both[1][0] = change[0];
      for (int to = 0; to < others.length; to++) {
        int from = features.position(others[to]);
        if (from >= 0) {
          both[0][to + 1] = move[from + 1];
          both[1][to + 1] = change[from + 1];
        }
      }
      return both;
    }
  }

  private final int remembered;

  private final ArrayDeque<Pair> pairs = new ArrayDeque<>();

  Bfgs(int remembered) {
    this.remembered = remembered;
  }

  Bfgs copy() {
    Bfgs copy = new Bfgs(remembered);
    copy.pairs.addAll(pairs);
    return copy;
  }

  void add(LossEvaluation from, LossEvaluation to, int[] features) {
    double[] move = Dense.combine(1, to.point().on(features), -1, from.point().on(features));
    double[] change = Dense.combine(1, to.gradientOn(features), -1, from.gradientOn(features));
    pairs.add(new Pair(Subset.of(features), move, change));
    if (pairs.size() > remembered) {
      pairs.remove();
    }
  }

  /** Each pair's move and change of the gradient, over these features. */
  List<double[][]> on(int[] features) {
    return pairs.stream().map(pair -> pair.on(features)).toList();
  }

  /**
   * What the matrix must be multiplied by to bend as the loss has, and a little more to be safe.
   */
  static double scale(List<double[][]> pairs, SymmetricMatrix matrix) {
    double logs = 0;
    for (double[][] pair : pairs) {
      logs += StrictMath.log(ratio(pair[0], pair[1], matrix));
    }
    return pairs.isEmpty() ? 1 : 1.15 * StrictMath.exp(logs / pairs.size());
  }

  private static double ratio(double[] move, double[] change, SymmetricMatrix matrix) {
    double seen = Dense.dot(move, change);
    double scale;
    if (matrix.isDense()) {
      scale = seen / Dense.dot(move, matrix.times(move));
    } else {
      // A diagonal knows nothing of correlations, so it takes the more careful of the two ratios.
      double[] diagonal = matrix.lines()[0];
      double[] scaled = new double[change.length];
      for (int j = 0; j < scaled.length; j++) {
        scaled[j] = change[j] / diagonal[j];
      }
      scale = Dense.dot(change, scaled) / seen;
    }
    return scale > 0 && Double.isFinite(scale) ? Math.max(LEAST_SCALE, scale) : 1;
  }

  /** The first guess, scaled and damped, plus two terms of rank one for each pair. */
  static Curvature updated(
      SymmetricMatrix first, double scale, double[] ridge, List<double[][]> pairs) {
    // Above what rounding to single precision can take from an eigenvalue.
    double floor = 1e-6 * (first.meanDiagonal() + 1e-3);
    SymmetricMatrix matrix = first.scaledPlusDiagonal(scale, j -> floor + ridge[j]);
    if (pairs.isEmpty()) {
      return matrix;
    }
    LowRank model = new LowRank(matrix, 2 * pairs.size());
    for (double[][] pair : pairs) {
      double[] move = pair[0];
      double[] change = pair[1];
      double[] modelled = model.times(move);
      double expected = Dense.dot(move, modelled);
      double seen = Dense.dot(move, change);
      // A move along which the loss was as good as flat would make the model singular.
      if (expected > 0 && seen > 1e-6 * expected) {
        model.add(change, 1 / seen);
        model.add(modelled, -1 / expected);
      }
    }
    return model;
  }
}
