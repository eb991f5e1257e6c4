package decsvm.core.linalg;

/**
 * Vector arithmetic that rounds alike on every processor and JDK, which BLAS, the Vector API and
 * the JDK's stream sums do not. A search on wide data can turn a last digit into another choice,
 * and sites that run apart must take the same decisions.
 */
public final class Dense {
  private Dense() {}

  public static double dot(double[] x, double[] y) {
    return dot(x.length, x, 0, y, 0);
  }

  /** Four sums, so that each addition need not wait for the one before. */
  public static double dot(int n, double[] x, int xFrom, double[] y, int yFrom) {
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    int i = 0;
    for (; i + 3 < n; i += 4) {
      s0 += x[xFrom + i] * y[yFrom + i];
      s1 += x[xFrom + i + 1] * y[yFrom + i + 1];
      s2 += x[xFrom + i + 2] * y[yFrom + i + 2];
      s3 += x[xFrom + i + 3] * y[yFrom + i + 3];
    }
    for (; i < n; i++) {
      s0 += x[xFrom + i] * y[yFrom + i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double sum(double[] x) {
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    int i = 0;
    for (; i + 3 < x.length; i += 4) {
      s0 += x[i];
      s1 += x[i + 1];
      s2 += x[i + 2];
      s3 += x[i + 3];
    }
    for (; i < x.length; i++) {
      s0 += x[i];
    }
    return (s0 + s1) + (s2 + s3);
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

  /** Adds each of the others to its vector, and returns those. */
  public static double[][] addEach(double[][] vectors, double[][] others) {
    for (int at = 0; at < vectors.length; at++) {
      axpy(1, others[at], vectors[at]);
    }
    return vectors;
  }
}
