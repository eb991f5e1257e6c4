package decsvm.privacy;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.SymmetricMatrix;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * A total with its noise.
 *
 * @param noise the standard deviation in each entry
 */
record Noisy(double[] total, double noise) {
  /** The mean of two, each weighted by its precision. */
  Noisy with(Noisy other) {
    double share = other.noise * other.noise / (noise * noise + other.noise * other.noise);
    return new Noisy(Dense.combine(share, total, 1 - share, other.total), noise * Math.sqrt(share));
  }

  /**
   * The upper triangle of v v' times the factor. An entry off the diagonal stands for two, so that
   * it is as long as v is squared.
   */
  static double[] outer(double factor, double[] vector) {
    double[] packed = new double[SymmetricMatrix.packedLength(vector.length)];
    for (int a = 0, at = 0; a < vector.length; a++) {
      packed[at++] = factor * vector[a] * vector[a];
      double doubled = Math.sqrt(2) * factor * vector[a];
      for (int b = a + 1; b < vector.length; b++) {
        packed[at++] = doubled * vector[b];
      }
    }
    return packed;
  }

  /** Of a sum of those. Along any unit vector, its noise is that of one entry. */
  RealMatrix matrix(int size) {
    SymmetricMatrix doubled = SymmetricMatrix.unpacked(size, total);
    return new Array2DRowRealMatrix(
        doubled
            .scaledPlusDiagonal(Math.sqrt(0.5), j -> (1 - Math.sqrt(0.5)) * doubled.diagonal(j))
            .lines(),
        false);
  }

  /** Half of the most that the noise adds to an eigenvalue of that matrix, by Wigner's law. */
  double eigenvalueNoise(int size) {
    return noise * Math.sqrt(size / 2.0);
  }

  /**
   * The matrix with each eigenvalue changed. Commons Math computes in plain Java, so all sites get
   * the same bits.
   */
  static RealMatrix withEigenvalues(EigenDecomposition eigen, DoubleUnaryOperator change) {
    return symmetric(
        eigen
            .getV()
            .multiply(
                MatrixUtils.createRealDiagonalMatrix(
                    Arrays.stream(eigen.getRealEigenvalues()).map(change).toArray()))
            .multiply(eigen.getVT()));
  }

  static RealMatrix symmetric(RealMatrix nearly) {
    return nearly.add(nearly.transpose()).scalarMultiply(0.5);
  }
}
