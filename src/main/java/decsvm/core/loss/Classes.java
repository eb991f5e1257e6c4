package decsvm.core.loss;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Three or more classes, and how their coefficients lie in one vector. The solvers see each class's
 * intercept, and each of its coefficients, as a feature: first the intercepts, and then for each of
 * the data's features all classes in turn. Their own intercept stays at 0.
 *
 * @param labels ascending, those that have rows
 * @param declared how many classes the label's metadata has, or 0
 */
public record Classes(int[] labels, int declared) implements Serializable {
  public Classes(int[] labels) {
    this(labels, 0);
  }

  /** As in MLlib, a label that no row has is a class too. */
  public int withEmpty() {
    return Math.max(declared, labels[labels.length - 1] + 1);
  }

  public int count() {
    return labels.length;
  }

  /** Of a class's coefficient of one of the data's features, or of its intercept for -1. */
  public int index(int feature, int place) {
    return (feature + 1) * labels.length + place;
  }

  /** The data's feature, or -1 for an intercept. */
  public int feature(int index) {
    return index / labels.length - 1;
  }

  /** The class's place among the labels. */
  public int place(int index) {
    return index % labels.length;
  }

  /** The indices of all intercepts, and of all coefficients of these features. */
  public int[] indices(IntStream features) {
    return IntStream.concat(IntStream.of(-1), features)
        .flatMap(feature -> IntStream.range(index(feature, 0), index(feature + 1, 0)))
        .toArray();
  }
}
