package decsvm.core.steering;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.Curvature;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A model of the Hessian that is built from a first guess and from how the gradient changed between
 * probes, by BFGS updates. It stands in where no matrix may leave a node, or none would fit.
 */
final class Secants implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double LEAST_SCALE = 0.01;

  private final int remembered;

  private final ArrayDeque<Coefficients[]> pairs = new ArrayDeque<>();

  Secants(int remembered) {
    this.remembered = remembered;
  }

  void add(Reading from, Reading to, int[] features) {
    double[] move = Dense.combine(1, to.point().on(features), -1, from.point().on(features));
    double[] change = Dense.combine(1, to.gradientOn(features), -1, from.gradientOn(features));
    pairs.add(
        new Coefficients[] {new Coefficients(features, move), new Coefficients(features, change)});
    if (pairs.size() > remembered) {
      pairs.remove();
    }
  }

  /** Each pair's move and change of the gradient, over these features. */
  List<double[][]> on(int[] features) {
    return pairs.stream()
        .map(pair -> new double[][] {pair[0].on(features), pair[1].on(features)})
        .toList();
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
    double scale = seen / Dense.dot(move, matrix.times(move));
    if (!matrix.isDense()) {
      // A diagonal knows nothing of correlations, so it takes the more careful of the two ratios.
      double[] scaled = new double[change.length];
      Arrays.setAll(scaled, j -> change[j] / matrix.diagonal(j));
      scale = Dense.dot(change, scaled) / seen;
    }
    return scale > 0 && Double.isFinite(scale) ? Math.max(LEAST_SCALE, scale) : 1;
  }

  /** The matrix plus two terms of rank one for each pair. */
  static Curvature over(List<double[][]> pairs, SymmetricMatrix matrix) {
    if (pairs.isEmpty()) {
      return matrix;
    }
    LowRank model = new LowRank(matrix, new ArrayList<>(), new ArrayList<>());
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
    return model.byCoordinate();
  }

  private record LowRank(SymmetricMatrix base, List<double[]> vectors, List<Double> factors) {
    void add(double[] vector, double factor) {
      vectors.add(vector);
      factors.add(factor);
    }

    double[] times(double[] vector) {
      double[] product = base.times(vector);
      for (int k = 0; k < vectors.size(); k++) {
        Dense.axpy(factors.get(k) * Dense.dot(vectors.get(k), vector), vectors.get(k), product);
      }
      return product;
    }

    Curvature byCoordinate() {
      double[][] plain = new double[base.size()][vectors.size()];
      double[][] scaled = new double[base.size()][vectors.size()];
      for (int j = 0; j < plain.length; j++) {
        for (int k = 0; k < vectors.size(); k++) {
          plain[j][k] = vectors.get(k)[j];
          scaled[j][k] = factors.get(k) * plain[j][k];
        }
      }
      return new Curvature() {
        @Override
        public double diagonal(int j) {
          return Math.max(
              base.diagonal(j) + Dense.dot(plain[j], scaled[j]), 1e-9 * base.diagonal(j));
        }

        @Override
        public Product product() {
          Product ofBase = base.product();
          double[] along = new double[vectors.size()];
          return new Product() {
            @Override
            public void add(int j, double step) {
              ofBase.add(j, step);
              Dense.axpy(step, plain[j], along);
            }

            @Override
            public double get(int j) {
              return ofBase.get(j) + Dense.dot(scaled[j], along);
            }
          };
        }
      };
    }
  }
}
