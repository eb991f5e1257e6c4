package decsvm.core.problem;

import java.util.Arrays;

/** A symmetric positive semi-definite matrix H, as coordinate descent needs it. */
public interface Curvature {
  double diagonal(int j);

  /** Starts from v = 0. */
  Product product();

  /** H v for a vector v that changes one coordinate at a time. */
  interface Product {
    void add(int j, double step);

    double get(int j);
  }

  /** H v, for all coordinates. */
  default double[] times(double[] vector) {
    Product product = product();
    for (int j = 0; j < vector.length; j++) {
      if (vector[j] != 0) {
        product.add(j, vector[j]);
      }
    }
    double[] result = new double[vector.length];
    Arrays.setAll(result, product::get);
    return result;
  }
}
