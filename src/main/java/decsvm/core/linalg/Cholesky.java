package decsvm.core.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The factor of a symmetric matrix over some of its lines, which are added one at a time. No
 * library's factor can pass over a line that the earlier ones explain.
 */
public final class Cholesky {
  private final double[][] matrix;
  private final List<Integer> lines = new ArrayList<>();
  private final List<double[]> lower = new ArrayList<>();

  public Cholesky(double[][] matrix) {
    this.matrix = matrix;
  }

  public Cholesky copy() {
    Cholesky copy = new Cholesky(matrix);
    copy.lines.addAll(lines);
    copy.lower.addAll(lower);
    return copy;
  }

  /** In the order in which they were added. */
  public int[] lines() {
    return lines.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Adds the line, unless the earlier ones leave no more than this of its diagonal unexplained. */
  public boolean add(int line, double least) {
    double[] row =
        Arrays.copyOf(
            forward(lines.stream().mapToDouble(other -> matrix[line][other]).toArray()),
            lines.size() + 1);
    double rest = matrix[line][line] - Dense.dot(row, row);
    if (!(rest > least)) {
      return false;
    }
    row[lines.size()] = Math.sqrt(rest);
    lines.add(line);
    lower.add(row);
    return true;
  }

  /** Over the lines that pass the test, as far as each adds more than this. */
  public static Cholesky of(double[][] matrix, IntPredicate usable, double least) {
    Cholesky factor = new Cholesky(matrix);
    IntStream.range(0, matrix.length).filter(usable).forEach(line -> factor.add(line, least));
    return factor;
  }

  public double logDeterminant() {
    return Dense.sum(
        lower.stream().mapToDouble(row -> 2 * StrictMath.log(row[row.length - 1])).toArray());
  }

  /** The rows of the factor's inverse, over all the matrix's lines. */
  public double[][] inverse() {
    double[][] rows = new double[lines.size()][matrix.length];
    for (int a = 0; a < rows.length; a++) {
      rows[a][lines.get(a)] = 1;
      for (int b = 0; b < a; b++) {
        Dense.axpy(-lower.get(a)[b], rows[b], rows[a]);
      }
      rows[a] = Dense.scaled(1 / lower.get(a)[a], rows[a]);
    }
    return rows;
  }

  /**
   * The same as {@link #solve}, over all the matrix's lines, with 0 on those that were passed over.
   */
  public double[] solveWhole(double[] vector) {
    double[] solved = solve(lines.stream().mapToDouble(line -> vector[line]).toArray());
    double[] whole = new double[vector.length];
    IntStream.range(0, solved.length).forEach(at -> whole[lines.get(at)] = solved[at]);
    return whole;
  }

  private double[] forward(double[] vector) {
    double[] solved = vector.clone();
    for (int a = 0; a < solved.length; a++) {
      double[] row = lower.get(a);
      for (int b = 0; b < a; b++) {
        solved[a] -= row[b] * solved[b];
      }
      solved[a] /= row[a];
    }
    return solved;
  }

  /** The inverse times a vector, both over {@link #lines}. */
  public double[] solve(double[] vector) {
    double[] solved = forward(vector);
    for (int a = solved.length - 1; a >= 0; a--) {
      double[] row = lower.get(a);
      solved[a] /= row[a];
      for (int b = 0; b < a; b++) {
        solved[b] -= row[b] * solved[a];
      }
    }
    return solved;
  }
}
