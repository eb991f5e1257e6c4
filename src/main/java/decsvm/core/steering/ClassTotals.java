package decsvm.core.steering;

import decsvm.core.linalg.Dense;
import decsvm.core.loss.Classes;
import decsvm.core.loss.JointLoss;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.SymmetricMatrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What follows from each of three or more classes' sums: the model with no features, and the planes
 * that level a tangent.
 */
final class ClassTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  private final JointLoss loss;
  private final Classes classes;
  private final boolean hasIntercepts;

  /** Each class's share of the weight. */
  final double[] shares;

  /** Each class's part of the weighted mean of 1 and of the standardized features. */
  private final Coefficients means;

  ClassTotals(JointLoss loss, Population population, Scaling scaling, boolean hasIntercepts) {
    this.loss = loss;
    this.classes = loss.classes();
    this.hasIntercepts = hasIntercepts;
    Coefficients raw = Objects.requireNonNull(population.classSums());
    double[] parts = Dense.scaled(1 / population.weight(), raw.values());
    this.shares = Arrays.copyOfRange(parts, 1, 1 + classes.count());
    this.means = scaling.gradient(raw.features(), parts, shares);
  }

  /**
   * For each of these indices, the sum over the classes y of this factor for y and its class, times
   * y's part of its feature's mean.
   */
  private double[] mixed(int[] indices, double[][] factors) {
    double[] sums = new double[indices.length + 1];
    for (int j = 0, first = 0; j < indices.length; j++) {
      int place = classes.place(indices[j]);
      while (means.features()[first] < indices[j] - place) {
        first += shares.length;
      }
      for (int own = 0; own < shares.length; own++) {
        sums[j + 1] += factors[own][place] * means.values()[first + own + 1];
      }
    }
    return sums;
  }

  LossEvaluation nullEvaluation(int[] candidates) {
    double[] constants = hasIntercepts ? loss.bestConstants(shares) : new double[shares.length];
    double value =
        Dense.dot(
            shares,
            IntStream.range(0, shares.length)
                .mapToDouble(own -> loss.valueAt(constants, own))
                .toArray());
    int[] intercepts = IntStream.range(0, hasIntercepts ? shares.length : 0).toArray();
    Coefficients point =
        new Coefficients(
            intercepts,
            DoubleStream.concat(DoubleStream.of(0), Arrays.stream(constants, 0, intercepts.length))
                .toArray());
    Coefficients gradient =
        new Coefficients(candidates, mixed(candidates, loss.slopesAt(constants)));
    return new LossEvaluation(
        point,
        value,
        value - Dense.dot(point.values(), gradient.on(intercepts)),
        gradient,
        Hessian.UNKNOWN);
  }

  /**
   * A row's loss is above the term of any one class c in its sum. That is a plane which tilts along
   * the intercepts by e_c less the classes' shares, so a mean of the tangent and of those planes is
   * exactly level.
   */
  Certificate.Plane levelled(LossEvaluation tangent) {
    double[] tilt =
        Arrays.copyOfRange(
            tangent.gradientOn(IntStream.range(0, shares.length).toArray()), 1, shares.length + 1);
    double odds =
        Math.max(
            0,
            IntStream.range(0, shares.length)
                .mapToDouble(c -> tilt[c] / shares[c])
                .max()
                .orElseThrow());
    double kept = 1 / (1 + odds);
    double height = kept * tangent.offset();
    // The features are centred, so only a class's own rows tilt those planes along them.
    double[] slopes =
        Dense.combine(
            kept, tangent.gradient().values(), kept - 1, means.on(tangent.gradient().features()));
    for (int c = 0; c < shares.length; c++) {
      height += kept * (odds * shares[c] - tilt[c]) * loss.margin() * (1 - shares[c]);
    }
    for (int j = 0;
        j < tangent.gradient().features().length
            && tangent.gradient().features()[j] < shares.length;
        j++) {
      slopes[j + 1] = 0;
    }
    return new Certificate.Plane(height, slopes);
  }

  /**
   * The Hessian at the model with no features, as if its shares were the classes', given the Gram
   * matrix of the data's features.
   */
  SymmetricMatrix hessian(int[] indices, int[] features, SymmetricMatrix gram) {
    SymmetricMatrix hessian =
        SymmetricMatrix.zero(indices.length + 1, gram.isDense() && features.length > 0);
    int[] lines =
        Arrays.stream(indices)
            .map(
                index ->
                    classes.feature(index) < 0
                        ? 0
                        : Arrays.binarySearch(features, classes.feature(index)) + 1)
            .toArray();
    boolean dense = hessian.isDense();
    hessian.lines()[0][0] = loss.typicalCurvature(0);
    for (int a = 0; a < indices.length; a++) {
      int c = classes.place(indices[a]);
      for (int b = dense ? 0 : a; b < (dense ? indices.length : a + 1); b++) {
        int d = classes.place(indices[b]);
        hessian.lines()[dense ? a + 1 : 0][b + 1] =
            (dense ? gram.lines()[lines[a]][lines[b]] : 1)
                * shares[c]
                * ((c == d ? 1 : 0) - shares[d])
                / Math.max(0.5, loss.bandwidth());
      }
    }
    return hessian;
  }
}
