package decsvm.privacy;

import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Shrinks a model, along each direction, by the share of it that is likely to be noise, as a normal
 * prior would. It vanishes with the noise. Without it a rare category's coefficient can be
 * anything.
 */
final class NoiseRidge {
  // The priors of Gelman and others (2008): for a feature over its whole range, and for the
  // intercept.
  private static final double USUAL_EFFECT = 2.5;
  private static final double USUAL_INTERCEPT = 10;

  /** The most by which denoising is taken to have overstated a curvature. */
  private static final double MOST_OVERSTATED = 20;

  private NoiseRidge() {}

  /**
   * Over the standardized coordinates.
   *
   * @param hessian whitened and denoised
   * @param gram as it was released
   * @param noise in each entry of the whitened gradient
   */
  static RealMatrix of(Whitening white, RealMatrix hessian, Noisy gram, double noise) {
    Standardizer scale = white.scale();
    RealMatrix priors =
        MatrixUtils.createRealDiagonalMatrix(
            IntStream.range(-1, white.size() - 1)
                .mapToDouble(
                    j ->
                        j < 0
                            ? USUAL_INTERCEPT
                            : USUAL_EFFECT * scale.spread()[j] / (2 * scale.ranges().half(j)))
                .toArray());
    RealMatrix whitened = white.backward().multiply(priors);
    RealMatrix squares = gram.matrix(white.size());
    EigenDecomposition eigen =
        new EigenDecomposition(
            Noisy.symmetric(whitened.transpose().multiply(hessian).multiply(whitened)));
    double[] ridges = new double[white.size()];
    for (int k = 0; k < ridges.length; k++) {
      RealVector direction = whitened.operate(eigen.getEigenvector(k)).unitVector();
      double assumed = direction.dotProduct(hessian.operate(direction));
      // Whitening takes the rows to have a variance of 1 along it. They may have next to none.
      RealVector along = white.forward().operate(direction);
      double leastVariance =
          (along.dotProduct(squares.operate(along)) - gram.noise() * along.dotProduct(along))
              / scale.units();
      ridges[k] =
          noise * noise / (assumed * Math.max(1 / MOST_OVERSTATED, Math.min(1, leastVariance)));
    }
    RealMatrix directions = MatrixUtils.inverse(priors).multiply(eigen.getV());
    return Noisy.symmetric(
        directions
            .multiply(MatrixUtils.createRealDiagonalMatrix(ridges))
            .multiply(directions.transpose()));
  }
}
