package decsvm.core.linalg;

/**
 * Arithmetic on several vectors of one length at once, so that a value which is read serves more
 * than one product. It rounds alike everywhere, as {@link Dense} does.
 */
public final class Bundles {
  private Bundles() {}

  /** Adds the dot product of xs[a] and ys[b] to sums[b][offset + a], for all a and b. */
  public static void addDots(double[][] xs, double[][] ys, double[][] sums, int offset) {
    int a = 0;
    for (; a + 3 < xs.length; a += 4) {
      int b = 0;
      for (; b + 1 < ys.length; b += 2) {
        fourByTwo(xs, a, ys[b], ys[b + 1], sums[b], sums[b + 1], offset + a);
      }
      if (b < ys.length) {
        fourByOne(xs, a, ys[b], sums[b], offset + a);
      }
    }
    for (; a < xs.length; a++) {
      for (int b = 0; b < ys.length; b++) {
        sums[b][offset + a] += Dense.dot(xs[a], ys[b]);
      }
    }
  }

  private static void fourByTwo(
      double[][] xs, int from, double[] u, double[] v, double[] ofU, double[] ofV, int to) {
    double[] w = xs[from], x = xs[from + 1], y = xs[from + 2], z = xs[from + 3];
    double u0 = 0, u1 = 0, u2 = 0, u3 = 0, v0 = 0, v1 = 0, v2 = 0, v3 = 0;
    for (int i = 0; i < u.length; i++) {
      u0 += w[i] * u[i];
      u1 += x[i] * u[i];
      u2 += y[i] * u[i];
      u3 += z[i] * u[i];
      v0 += w[i] * v[i];
      v1 += x[i] * v[i];
      v2 += y[i] * v[i];
      v3 += z[i] * v[i];
    }
    addFour(u0, u1, u2, u3, ofU, to);
    addFour(v0, v1, v2, v3, ofV, to);
  }

  private static void fourByOne(double[][] xs, int from, double[] u, double[] sums, int to) {
    double[] w = xs[from], x = xs[from + 1], y = xs[from + 2], z = xs[from + 3];
    double u0 = 0, u1 = 0, u2 = 0, u3 = 0;
    for (int i = 0; i < u.length; i++) {
      u0 += w[i] * u[i];
      u1 += x[i] * u[i];
      u2 += y[i] * u[i];
      u3 += z[i] * u[i];
    }
    addFour(u0, u1, u2, u3, sums, to);
  }

  private static void addFour(double a, double b, double c, double d, double[] sums, int to) {
    sums[to] += a;
    sums[to + 1] += b;
    sums[to + 2] += c;
    sums[to + 3] += d;
  }

  /** Adds each xs[a] times factors[offset + a] to the sum. One whose factor is 0 is not read. */
  public static void addCombination(double[][] xs, double[] factors, int offset, double[] sum) {
    int[] used = new int[xs.length];
    int count = 0;
    for (int a = 0; a < xs.length; a++) {
      used[count] = a;
      count += factors[offset + a] != 0 ? 1 : 0;
    }
    int at = 0;
    for (; at + 3 < count; at += 4) {
      combineFour(xs, used, at, factors, offset, sum);
    }
    for (; at < count; at++) {
      Dense.axpy(factors[offset + used[at]], xs[used[at]], sum);
    }
  }

  private static void combineFour(
      double[][] xs, int[] used, int from, double[] factors, int offset, double[] sum) {
    double a = factors[offset + used[from]], b = factors[offset + used[from + 1]];
    double c = factors[offset + used[from + 2]], d = factors[offset + used[from + 3]];
    double[] w = xs[used[from]], x = xs[used[from + 1]];
    double[] y = xs[used[from + 2]], z = xs[used[from + 3]];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (a * w[i] + b * x[i]) + (c * y[i] + d * z[i]);
    }
  }
}
