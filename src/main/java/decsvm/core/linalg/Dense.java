package decsvm.core.linalg;

/**
 * Vector arithmetic that rounds alike on every processor and JDK, which {@link Blas} and the JDK's
 * stream sums do not. Sites that run apart rely on that to take the same decisions.
 */
public final class Dense {
  private Dense() {}

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  public static double sum(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    return sum;
  }

  /** y += a x. */
  public static void axpy(double a, double[] x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += a * x[i];
    }
  }

  /** A new vector a x + b y. */
  public static double[] combine(double a, double[] x, double b, double[] y) {
    double[] sum = new double[x.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = a * x[i] + b * y[i];
    }
    return sum;
  }

  /** A new vector a x. */
  public static double[] scaled(double a, double[] x) {
    return combine(a, x, 0, x);
  }
}
