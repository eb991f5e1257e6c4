package decsvm.core.steering;

import decsvm.BadInputException;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import decsvm.core.loss.Classes;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Settings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The coordinates that the solver works in. They only condition the problem: the penalty is
 * weighted back to the scale that the user asked for, so the optimum is the same.
 */
public final class Scaling implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] centre;
  private final double[] inverseScale;
  private final double[] penaltyScale;
  private final double[] meanSquare;
  private final float[] storedShare;

  private final @Nullable Classes classes;

  /** With more classes the arrays begin with the intercepts' entry, and the classes share each. */
  Scaling(Moments moments, double weight, Settings settings) {
    classes = settings.classes();
    int first = classes == null ? 0 : 1;
    int count = first + moments.features();
    centre = new double[count];
    inverseScale = new double[count];
    penaltyScale = new double[count];
    meanSquare = new double[count];
    storedShare = new float[count];
    boolean raw = !settings.shrinkage().standardization() && !settings.method().isPreconditioned();

    if (classes != null && settings.loss().fitIntercept()) {
      inverseScale[0] = 1;
      penaltyScale[0] = 1;
      meanSquare[0] = 1;
      storedShare[0] = 1;
    }
    for (int j = first; j < count; j++) {
      double mean = moments.mean(j - first, weight);
      double variance = moments.variance(j - first, weight);
      if (!Double.isFinite(variance)) {
        throw new BadInputException(
            "feature " + (j - first) + " is so large that its variance overflows");
      }
      if (variance > 0) {
        centre[j] = settings.loss().fitIntercept() && !raw ? mean : 0;
        double square = variance + (mean - centre[j]) * (mean - centre[j]);
        inverseScale[j] = raw ? 1 : 1 / Math.sqrt(square);
        penaltyScale[j] =
            inverseScale[j] * (settings.shrinkage().standardization() ? Math.sqrt(variance) : 1);
        meanSquare[j] = raw ? square : 1;
        storedShare[j] = (float) moments.storedShare(j - first, weight);
      }
    }
  }

  public int features() {
    return centre.length * (classes == null ? 1 : classes.count());
  }

  private int at(int feature) {
    return classes == null ? feature : feature / classes.count();
  }

  /** A constant feature never enters a working set, so its coefficient is zero. */
  boolean varies(int feature) {
    return inverseScale[at(feature)] > 0;
  }

  public int[] varying() {
    return IntStream.range(0, features()).filter(this::varies).toArray();
  }

  /** What the penalty multiplies this working coefficient by. */
  double penaltyScale(int feature) {
    return penaltyScale[at(feature)];
  }

  double meanSquare(int feature) {
    return meanSquare[at(feature)];
  }

  /** About the change in a coefficient that moves the rows which have the feature by 1. */
  double unitMarginStep(int feature) {
    return Math.sqrt(
        Math.max(storedShare[at(feature)], Float.MIN_NORMAL) / meanSquare[at(feature)]);
  }

  public Columns columns(int[] features) {
    return new Columns(features, pick(centre, features), pick(inverseScale, features));
  }

  private double[] pick(double[] all, int[] features) {
    return Arrays.stream(features).mapToDouble(feature -> all[at(feature)]).toArray();
  }

  /**
   * Turns a gradient over the intercept and these raw features into working coordinates, in place.
   */
  Coefficients gradient(int[] features, double[] raw) {
    return gradient(features, raw, raw);
  }

  /** The same, given the slope along each class's scores. */
  Coefficients gradient(int[] features, double[] raw, double[] alongScores) {
    for (int j = 0; j < features.length; j++) {
      raw[j + 1] =
          (raw[j + 1]
                  - centre[at(features[j])]
                      * alongScores[classes == null ? 0 : classes.place(features[j])])
              * inverseScale[at(features[j])];
    }
    return new Coefficients(features, raw);
  }

  /** On the data's scale, and with a sum of 0, which changes no probability. */
  double[] classIntercepts(Coefficients working) {
    Classes all = Objects.requireNonNull(classes);
    double[] intercepts = new double[all.count()];
    for (int j = 0; j < working.features().length; j++) {
      int index = working.features()[j];
      intercepts[all.place(index)] +=
          working.values()[j + 1]
              * (all.feature(index) < 0 ? 1 : -centre[at(index)] * inverseScale[at(index)]);
    }
    double mean = Dense.sum(intercepts) / intercepts.length;
    return Arrays.stream(intercepts).map(intercept -> intercept - mean).toArray();
  }

  /** What the penalty multiplies a coefficient on the data's own scale by. */
  double originalPenaltyScale(int feature) {
    return penaltyScale[at(feature)] / inverseScale[at(feature)];
  }

  /** The non-zero coefficients on the scale of the user's data. */
  public Coefficients original(Coefficients working) {
    Coefficients kept = working.withoutZeros();
    return new Coefficients(kept.features(), columns(kept.features()).raw(kept.values()));
  }

  /** What a working coefficient is multiplied by, to be on the original scale. */
  public double unit(int feature) {
    return inverseScale[at(feature)];
  }

  /** The size of a coefficient on the original scale, times its feature's spread. */
  public double standardized(int feature, double coefficient) {
    return coefficient * Math.sqrt(meanSquare[at(feature)]) / inverseScale[at(feature)];
  }
}
