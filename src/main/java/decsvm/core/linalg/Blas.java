package decsvm.core.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;

/**
 * Level-1 BLAS on the JVM: the Vector API where its module is present, scalar loops where it is
 * not. A native library would spend more on each call than these short vectors take.
 */
public final class Blas {
  private static final BLAS NETLIB = JavaBLAS.getInstance();

  private static volatile boolean alike;

  private Blas() {}

  /**
   * From now on this JVM rounds alike in every run. The Vector API adds its lanes in an order that
   * may change when a method is compiled.
   */
  public static void roundAlike() {
    alike = true;
  }

  public static double dot(double[] x, double[] y) {
    return dot(x.length, x, 0, y, 0);
  }

  public static double dot(int n, double[] x, int xFrom, double[] y, int yFrom) {
    return alike || n == 0
        ? Dense.dot(n, x, xFrom, y, yFrom)
        : NETLIB.ddot(n, x, xFrom, 1, y, yFrom, 1);
  }

  /** y += a x. */
  public static void axpy(double a, double[] x, double[] y) {
    axpy(a, x, 0, y);
  }

  /** y += a x[from, from + y.length). */
  public static void axpy(double a, double[] x, int from, double[] y) {
    if (alike) {
      for (int i = 0; i < y.length; i++) {
        y[i] += a * x[from + i];
      }
    } else if (y.length > 0) {
      NETLIB.daxpy(y.length, a, x, from, 1, y, 0, 1);
    }
  }
}
