package decsvm.core.steering;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import decsvm.core.linalg.SmallestDistinct;
import decsvm.core.loss.Classes;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.People;
import decsvm.core.problem.Subset;
import decsvm.core.wire.Census;
import decsvm.core.wire.ClassSums;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the census says of all nodes' rows together.
 *
 * @param classSums with three or more classes, the total of {@link ClassSums}. The census then has
 *     class 0 as its negative class, and the others as its positive one.
 */
public record Population(double[][] census, @Nullable Coefficients classSums)
    implements Serializable {
  public Population(double[][] census) {
    this(census, null);
  }

  /** Takes one more sum where there are three or more classes. */
  public Population withSumsOf(@Nullable Classes classes, Sums sums) {
    if (classes == null) {
      return this;
    }
    Moments moments = moments(new ClassWeights(1, 1));
    int[] indices =
        classes.indices(
            IntStream.range(0, moments.features()).filter(j -> moments.variance(j, weight()) > 0));
    return new Population(
        census, new Coefficients(indices, sums.of(new ClassSums(classes, Subset.of(indices)))[0]));
  }

  private static final double ROUNDING = 1e-11;

  /** Throws, with the cause, unless a classifier can be fitted to these rows. */
  public Population requireTrainable() {
    if (classSums != null && Double.isFinite(weight())) {
      return this;
    }
    double[] labels = labels();
    String found = Words.list(Arrays.stream(labels).mapToObj(Words::number).toList());
    if (labels.length == 1) {
      throw new BadInputException("the data has only one class: every label is " + found);
    }
    if (labels.length > 2) {
      throw new BadInputException(
          "with more than two classes, labels must be whole numbers from 0 to "
              + (Limits.CLASSES - 1)
              + "; found "
              + found);
    }
    if (labels[1] != 1 || (labels[0] != 0 && labels[0] != -1)) {
      throw new BadInputException("labels must be 0 and 1, or -1 and +1; found " + found);
    }
    if (weight() == 0 || Double.isInfinite(weight())) {
      throw new BadInputException("the weights sum to " + Words.number(weight()));
    }
    if (weight(true) == 0 || weight(false) < 1e-14 * weight()) {
      throw new BadInputException("only one class has rows with a positive weight");
    }
    return this;
  }

  /** Where they are withheld, the rows were encoded with 0 and 1. */
  private double[] labels() {
    double[] told = new SmallestDistinct(census[Census.LABELS]).values();
    return told.length > 0
        ? told
        : DoubleStream.of(0, 1).filter(label -> rows(label == 1) > 0).toArray();
  }

  public long allRows() {
    return (long) census[Census.ROWS][0];
  }

  /** The rows that count: those with a weight above zero. */
  public long rows() {
    return (long) census[Census.ROWS][1];
  }

  /** Of those that count. */
  public long rows(boolean positive) {
    return positive ? (long) census[Census.ROWS][2] : rows() - rows(true);
  }

  /** Where the groups' hashes are withheld, a person counts at each of their sites. */
  public People people() {
    People overNodes =
        People.of(
            census[Census.ALONE], census[Census.GROUP_HASHES], census[Census.GROUP_HASHES + 1]);
    double[] summed = census[Census.PEOPLE];
    return census[Census.GROUP_HASHES][0] + census[Census.GROUP_HASHES + 1][0] > 0
        ? overNodes
        : new People((long) summed[0], (long) summed[1], (long) summed[2]);
  }

  /** Whether no row has a group, and all weigh the same. */
  boolean hasPlainRows() {
    return Dense.sum(census[Census.ALONE]) == rows()
        && Math.abs(census[Census.ROWS][3] / weight() / weight() * rows() - 1) < 1e-9;
  }

  /** 0 or -1, as the data has it. */
  public double negativeLabel() {
    return classSums == null ? labels()[0] : 0;
  }

  public double weight() {
    return weight(false) + weight(true);
  }

  public double weight(boolean positive) {
    return Dense.sum(Census.foldWeights(census, positive));
  }

  /** Whether the feature is 0 or 1, and one class has only zeros, or if that counts, only ones. */
  public boolean isOneSidedFlag(int feature, boolean onesCount) {
    boolean oneSided = false;
    for (boolean positive : new boolean[] {false, true}) {
      double mean = Census.moments(census, positive).mean(feature, weight(positive));
      if (Math.abs(
              Census.moments(census, positive).variance(feature, weight(positive))
                  - mean * (1 - mean))
          > ROUNDING) {
        return false;
      }
      oneSided |= Math.abs(mean) < ROUNDING || (onesCount && Math.abs(1 - mean) < ROUNDING);
    }
    return oneSided;
  }

  /** Of both classes together. */
  public Moments moments(ClassWeights factors) {
    Moments moments = new Moments(Census.moments(census, true).features());
    moments.merge(Census.moments(census, false), factors.negative());
    moments.merge(Census.moments(census, true), factors.positive());
    return moments;
  }

  /** The class's weighted sum of 1 and of these features, times the factor. */
  double[] classSum(boolean positive, int[] features, double factor) {
    Moments moments = Census.moments(census, positive);
    double[] sum = new double[features.length + 1];
    sum[0] = factor * weight(positive);
    for (int at = 0; at < features.length; at++) {
      sum[at + 1] = factor * moments.sum(features[at]);
    }
    return sum;
  }

  /**
   * By feature, a bound on the size of the summed loss's slope, at any point. A row pulls with 0 to
   * its class's factor times its weight, so the worst is that all rows which pull one way pull
   * fully, and the others not at all.
   */
  IntToDoubleFunction steepest(ClassWeights factors) {
    Moments negative = Census.moments(census, false);
    Moments positive = Census.moments(census, true);
    return j ->
        (factors.total(negative.mostAbsoluteSum(j), positive.mostAbsoluteSum(j))
                + Math.abs(factors.total(negative.sum(j), -positive.sum(j))))
            / 2;
  }
}
