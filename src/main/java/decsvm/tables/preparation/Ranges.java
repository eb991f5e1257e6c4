package decsvm.tables.preparation;

import java.io.Serializable;
import java.util.List;

/**
 * The features of a private fit, as the dictionary alone describes them.
 *
 * @param columns which features belong together
 * @param least by feature, and so is the most
 * @param products for each of the features after the columns' own, the two that it is the product
 *     of
 * @param sites how many have an intercept, or 0. The last features mark all but the first of them.
 */
public record Ranges(
    List<Span> columns, double[] least, double[] most, List<int[]> products, int sites)
    implements Serializable {
  /** The features of one column: a number, or categories of which a row has at most one. */
  public record Span(int first, int end, boolean isNumber) implements Serializable {}

  public int size() {
    return least.length;
  }

  /** The features that the model has a coefficient for. */
  public int withoutSites() {
    return size() - Math.max(0, sites - 1);
  }

  /** From -1 to 1. */
  public double scaled(int feature, double value) {
    return Math.max(-1, Math.min(1, (value - middle(feature)) / half(feature)));
  }

  public double middle(int feature) {
    return (least[feature] + most[feature]) / 2;
  }

  public double half(int feature) {
    return (most[feature] - least[feature]) / 2;
  }
}
