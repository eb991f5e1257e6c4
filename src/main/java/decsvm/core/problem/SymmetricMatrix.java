package decsvm.core.problem;

import decsvm.core.linalg.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A Hessian, or the metric of the consensus penalty.
 *
 * @param lines the rows of a dense matrix, or a single line that holds a diagonal
 */
public record SymmetricMatrix(double[][] lines) implements Curvature, Serializable {
  public static SymmetricMatrix identity(int size) {
    return zero(size, false).plusDiagonal(j -> 1);
  }

  public static SymmetricMatrix zero(int size, boolean dense) {
    return new SymmetricMatrix(new double[dense ? size : 1][size]);
  }

  public static int packedLength(int size) {
    return size * (size + 1) / 2;
  }

  /** From an upper triangle by rows, or from a diagonal. */
  public static SymmetricMatrix unpacked(int size, double[] packed) {
    if (packed.length == size) {
      return new SymmetricMatrix(new double[][] {packed});
    }
    double[][] lines = new double[size][size];
    for (int a = 0, at = 0; a < size; a++) {
      for (int b = a; b < size; b++, at++) {
        lines[a][b] = packed[at];
        lines[b][a] = packed[at];
      }
    }
    return new SymmetricMatrix(lines);
  }

  public int size() {
    return lines[0].length;
  }

  public boolean isDense() {
    return lines.length == size();
  }

  @Override
  public double diagonal(int j) {
    return lines[isDense() ? j : 0][j];
  }

  public double meanDiagonal() {
    double sum = 0;
    for (int j = 0; j < size(); j++) {
      sum += diagonal(j);
    }
    return sum / size();
  }

  public SymmetricMatrix scaled(double factor) {
    return combine(factor, 0, this);
  }

  /** a times this matrix, plus b times another of the same form. */
  public SymmetricMatrix combine(double a, double b, SymmetricMatrix other) {
    double[][] sum = new double[lines.length][];
    Arrays.setAll(sum, at -> Dense.combine(a, lines[at], b, other.lines[at]));
    return new SymmetricMatrix(sum);
  }

  public SymmetricMatrix plusDiagonal(IntToDoubleFunction extra) {
    return scaledPlusDiagonal(1, extra);
  }

  public SymmetricMatrix scaledPlusDiagonal(double factor, IntToDoubleFunction extra) {
    SymmetricMatrix sum = scaled(factor);
    for (int j = 0; j < size(); j++) {
      sum.lines[isDense() ? j : 0][j] += extra.applyAsDouble(j);
    }
    return sum;
  }

  @Override
  public double[] times(double[] vector) {
    if (isDense()) {
      return Curvature.super.times(vector);
    }
    double[] product = new double[vector.length];
    for (int j = 0; j < product.length; j++) {
      product[j] = lines[0][j] * vector[j];
    }
    return product;
  }

  @Override
  public Product product() {
    double[] sum = new double[size()];
    boolean dense = isDense();
    return new Product() {
      @Override
      public void add(int j, double step) {
        if (dense) {
          Dense.axpy(step, lines[j], sum);
        } else {
          sum[j] += step * lines[0][j];
        }
      }

      @Override
      public double get(int j) {
        return sum[j];
      }
    };
  }
}
