package decsvm.privacy;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.rows.Example;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Coordinates in which the features are uncorrelated, and Mallows' weights, which bound a row's
 * length there. They depend on its features alone and so, unlike clipping a gradient, leave the
 * estimate consistent.
 *
 * @param forward from standardized rows to these; it is symmetric
 * @param length no row is longer than this once it is weighted
 */
record Whitening(Standardizer scale, RealMatrix forward, RealMatrix backward, double length)
    implements Serializable {
  /** Rows up to this many times the usual length have their whole weight. */
  private static final double REACH = 1.2;

  private static double weight(double[] row, double length) {
    return Math.min(1, length * length / Dense.dot(row, row));
  }

  static Release release(Standardizer scale, double mu) {
    int size = scale.centre().length + 1;
    double length = Math.sqrt(size);
    return new Release(
        Release.Kind.GRAM,
        mu,
        length * length,
        SymmetricMatrix.packedLength(size),
        Release.meanOf(
            row -> {
              double[] z = scale.standardized(row);
              return Noisy.outer(weight(z, length), z);
            }));
  }

  /**
   * @param affordable a length whose noise is negligible beside the rows' own
   */
  static Whitening of(Standardizer scale, Noisy gram, double affordable) {
    int size = scale.centre().length + 1;
    EigenDecomposition eigen =
        new EigenDecomposition(gram.matrix(size).scalarMultiply(1 / scale.units()));
    double floor = Math.max(1e-6, gram.eigenvalueNoise(size) / scale.units());
    // Directions under the floor stay short, and so the rows are shorter than their width suggests.
    double[] clear =
        Arrays.stream(eigen.getRealEigenvalues()).filter(value -> value > floor).toArray();
    double usualSquare =
        Math.min(size, Math.max(1, clear.length + Math.max(0, size - Dense.sum(clear)) / floor));
    return new Whitening(
        scale,
        Noisy.withEigenvalues(eigen, value -> 1 / Math.sqrt(Math.max(floor, value))),
        Noisy.withEigenvalues(eigen, value -> Math.sqrt(Math.max(floor, value))),
        Math.max(REACH * Math.sqrt(usualSquare), affordable));
  }

  int size() {
    return forward.getRowDimension();
  }

  /** A row in these coordinates, with its weight and its margin under some model. */
  record Row(double[] features, double weight, double sign, double score) {}

  Row row(Example row, double[] beta) {
    double[] z = scale.standardized(row);
    double[] white = forward.operate(z);
    return new Row(white, weight(white, length), row.label() > 0 ? 1 : -1, Dense.dot(z, beta));
  }

  /** A matrix over these coordinates, over the standardized ones. */
  RealMatrix back(RealMatrix matrix) {
    return Noisy.symmetric(backward.multiply(matrix).multiply(backward));
  }
}
