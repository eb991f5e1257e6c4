package decsvm.privacy;

import decsvm.core.linalg.Dense;
import decsvm.core.loss.Loss;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.rows.Example;
import decsvm.metrics.Sigmoid;
import java.io.Serializable;

/**
 * The releases that tell of the loss at a model. Each states how far one person can move it.
 *
 * @param clip a gradient is cut to this share of the longest that a row can have
 */
record LossSums(Whitening white, Loss loss, ClassWeights classes, double[] beta, double clip)
    implements Serializable {
  /** Margins are clipped to this, about the model's own intercept. */
  static final double MARGIN_REACH = 4;

  Release release(Release.Kind kind, double mu, Sigmoid sigmoid) {
    int size = white.size();
    int packed = SymmetricMatrix.packedLength(size);
    double heaviest = Math.max(classes.negative(), classes.positive());
    double longest = heaviest * white.length();
    return switch (kind) {
      case WEIGHTS ->
          new Release(
              kind,
              mu,
              Math.sqrt(2),
              2,
              Release.meanOf(
                  row -> {
                    double weight = white.row(row, beta).weight();
                    return new double[] {weight, weight * weight};
                  }));
      case GRADIENT -> new Release(kind, mu, clip * longest, size, Release.meanOf(this::gradient));
      case HESSIAN ->
          new Release(
              kind,
              mu,
              longest * white.length() * loss.maxCurvature(),
              packed,
              Release.meanOf(this::hessian));
      case SCATTER ->
          new Release(
              kind,
              mu,
              longest * longest,
              packed,
              rows -> Noisy.outer(1, Release.meanOf(this::gradient).of(rows)));
      case MARGINS ->
          new Release(
              kind,
              mu,
              Math.sqrt(1.25),
              3,
              Release.meanOf(
                  row -> {
                    double margin = clippedMargin(row);
                    return new double[] {
                      row.label() > 0 ? 0 : margin,
                      row.label() > 0 ? margin : 0,
                      margin * margin - 0.5
                    };
                  }));
      // Two entries are at most 1, and three at most a quarter.
      case CALIBRATION ->
          new Release(
              kind,
              mu,
              Math.sqrt(2 + 3.0 / 16),
              5,
              Release.meanOf(
                  row -> {
                    double[] sums = new double[5];
                    sigmoid.addToNewtonSums(clippedMargin(row), 1, row.label() > 0 ? 1 : 0, sums);
                    return sums;
                  }));
      case MOMENTS, GRAM -> throw new IllegalArgumentException(kind + " comes before any model");
    };
  }

  /** From -1 to 1. */
  private double clippedMargin(Example row) {
    return Math.max(
        -1,
        Math.min(1, (Dense.dot(white.scale().standardized(row), beta) - beta[0]) / MARGIN_REACH));
  }

  private double weight(Whitening.Row row) {
    return row.weight() * (row.sign() > 0 ? classes.positive() : classes.negative());
  }

  private double[] gradient(Example example) {
    Whitening.Row row = white.row(example, beta);
    return Dense.scaled(
        -weight(row) * row.sign() * loss.pull(row.sign() * row.score()), row.features());
  }

  private double[] hessian(Example example) {
    Whitening.Row row = white.row(example, beta);
    return Noisy.outer(weight(row) * loss.curvature(row.sign() * row.score()), row.features());
  }
}
