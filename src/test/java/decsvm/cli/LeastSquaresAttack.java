package decsvm.cli;

import static decsvm.cli.GradientAttack.HINGE;
import static decsvm.cli.GradientAttack.pulls;

import decsvm.cli.GradientAttack.Total;
import decsvm.core.linalg.Dense;
import decsvm.inference.Cholesky;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Like {@link GradientAttack}, but it weighs all errors alike, which does better where the search
 * has no noise.
 */
record LeastSquaresAttack(List<Total> totals, double[] signs, int size) {
  private double[] errors(double[][] rows) {
    return totals.stream()
        .flatMapToDouble(
            total ->
                Arrays.stream(
                    Dense.combine(
                        1, pulls(rows, total.point(), total.counted()), -1, total.pulls())))
        .toArray();
  }

  /** For each unknown, how each error changes with it. */
  private double[][] jacobian(double[][] rows) {
    double[][] columns = new double[rows.length * (size - 1)][totals.size() * size];
    for (int t = 0; t < totals.size(); t++) {
      Total total = totals.get(t);
      for (int i = 0; i < rows.length; i++) {
        double margin = Dense.dot(rows[i], total.point());
        for (int k = 1; k < size; k++) {
          double[] column = columns[i * (size - 1) + k - 1];
          for (int j = 0; j < size; j++) {
            column[t * size + j] =
                total.counted()[i]
                    * ((j == k ? HINGE.pull(margin) : 0)
                        - HINGE.curvature(margin) * total.point()[k] * rows[i][j]);
          }
        }
      }
    }
    return columns;
  }

  List<double[]> rebuild(int steps, Random random) {
    double[][] rows =
        Arrays.stream(signs)
            .mapToObj(
                sign ->
                    IntStream.range(0, size)
                        .mapToDouble(j -> j == 0 ? sign : random.nextGaussian() / 2)
                        .toArray())
            .toArray(double[][]::new);
    double damping = 30;
    for (int step = 0; step < steps && damping < 1e9; step++) {
      double[] errors = errors(rows);
      double[][] columns = jacobian(rows);
      double[][] normal = new double[columns.length][columns.length];
      IntStream.range(0, columns.length)
          .parallel()
          .forEach(
              a ->
                  IntStream.rangeClosed(0, a)
                      .forEach(b -> normal[a][b] = Dense.dot(columns[a], columns[b])));
      for (double added = 0; damping < 1e9; damping *= 4) {
        Cholesky factor = new Cholesky(normal);
        for (int a = 0; a < normal.length; a++) {
          normal[a][a] += damping - added;
          factor.add(a, 0);
        }
        added = damping;
        double[] move =
            factor.solve(
                Arrays.stream(columns).mapToDouble(column -> Dense.dot(column, errors)).toArray());
        double[][] from = rows;
        double[][] moved =
            IntStream.range(0, from.length)
                .mapToObj(
                    i ->
                        IntStream.range(0, size)
                            .mapToDouble(
                                j -> from[i][j] - (j == 0 ? 0 : move[i * (size - 1) + j - 1]))
                            .toArray())
                .toArray(double[][]::new);
        if (Dense.dot(errors(moved), errors(moved)) < Dense.dot(errors, errors)) {
          rows = moved;
          damping /= 2;
          break;
        }
      }
    }
    return Arrays.asList(rows);
  }
}
