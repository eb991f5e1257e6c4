package decsvm.ml;

import decsvm.core.rows.Arrival;
import decsvm.core.rows.Example;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.NominalAttribute;

/**
 * Takes a row's site from one of its features, and zeroes that so that it stays out of the model.
 */
final class SiteSlot implements Function<Arrival, Arrival> {
  private static final long serialVersionUID = 1L;
  private final int slot;
  private final String[] names;

  SiteSlot(Attribute attribute) {
    slot = (int) attribute.index().get();
    names =
        attribute instanceof NominalAttribute nominal && nominal.values().isDefined()
            ? nominal.values().get()
            : new String[0];
  }

  /** A number as a person writes it in an edge list: 3 and not 3.0, 10000000 and not 1.0E7. */
  static String plain(String number) {
    return number.indexOf('.') < 0
        ? number
        : new BigDecimal(number).stripTrailingZeros().toPlainString();
  }

  @Override
  public Arrival call(Arrival row) {
    Example example = row.example();
    if (example == null) {
      return row;
    }
    int[] indices = example.indices();
    int at = indices == null ? slot : Arrays.binarySearch(indices, slot);
    double site = 0;
    if (at >= 0 && at < example.values().length) {
      site = example.values()[at];
      example.values()[at] = 0;
    }
    return new Arrival(
        site >= 0 && site < names.length ? names[(int) site] : plain(Double.toString(site)),
        example,
        "");
  }
}
