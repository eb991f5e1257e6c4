package decsvm.cli;

import decsvm.core.linalg.Dense;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.SmoothedHinge;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/**
 * Finds the likeliest normal rows for some totals of gradients and the census, by Levenberg and
 * Marquardt. It is even told each row's class and fold. A row is y (1, z), and the loss is the
 * default at bandwidth 1.
 *
 * <p>The last gradients of a fit are nearly equal, and what they tell lies in their differences. So
 * errors are weighed by how the totals of random rows would vary together, and that allowance is
 * slowly taken away.
 */
final class GradientAttack {
  /**
   * @param counted by row, its class's weight if it is in this total
   * @param noise the standard deviation of each pull
   */
  record Total(double[] point, double[] counted, double[] pulls, double noise) {}

  static final SmoothedHinge HINGE = new SmoothedHinge(Kernel.EPANECHNIKOV, 1);
  private static final int DRAWS = 3000;
  private static final int STAGES = 40;
  private static final int STEPS = 20;
  private static final double FIRST_ALLOWANCE = 30;
  private static final double LAST_ALLOWANCE = 1e-3;

  private final List<Total> totals;
  private final double[] signs;
  private final int width;
  private final double[][][] census;
  private final Random random = new Random(1);

  /** The Cholesky factor of the covariance that the totals' errors are allowed. */
  private double[][] allowed;

  private double censusWeight;

  /** Of the hidden rows it keeps only the classes, and each class's sums and sums of squares. */
  GradientAttack(List<Total> totals, double[][] hidden) {
    this.totals = totals;
    this.signs = Arrays.stream(hidden).mapToDouble(row -> row[0]).toArray();
    this.width = hidden[0].length - 1;
    this.census = census(hidden);
  }

  static double[] pulls(double[][] rows, double[] point, double[] counted) {
    double[] sum = new double[point.length];
    for (int i = 0; i < rows.length; i++) {
      Dense.axpy(counted[i] * HINGE.pull(Dense.dot(rows[i], point)), rows[i], sum);
    }
    return sum;
  }

  List<double[]> rebuild() {
    double[][] covariance = covarianceOfRandomRows();
    double[][] rows =
        Arrays.stream(signs).mapToObj(sign -> randomRow(sign, 0.5)).toArray(double[][]::new);
    for (int stage = 0; stage < STAGES; stage++) {
      allow(
          FIRST_ALLOWANCE
              * StrictMath.pow(LAST_ALLOWANCE / FIRST_ALLOWANCE, stage / (STAGES - 1.0)),
          covariance);
      rows = descend(rows);
    }
    return Arrays.asList(rows);
  }

  private double[] randomRow(double sign, double spread) {
    return IntStream.rangeClosed(0, width)
        .mapToDouble(j -> j == 0 ? sign : spread * random.nextGaussian())
        .toArray();
  }

  private double[][] covarianceOfRandomRows() {
    double[][] pulls = new double[totals.size()][DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      int i = draw % signs.length;
      double[] row = randomRow(signs[i], 1);
      for (int t = 0; t < pulls.length; t++) {
        Total total = totals.get(t);
        pulls[t][draw] =
            total.counted()[i]
                * HINGE.pull(Dense.dot(row, total.point()))
                * Math.sqrt((double) signs.length / DRAWS);
      }
    }
    return products(pulls, pulls);
  }

  private void allow(double allowance, double[][] covariance) {
    double[][] sum = new double[covariance.length][];
    for (int t = 0; t < sum.length; t++) {
      sum[t] = Dense.scaled(allowance, covariance[t]);
      sum[t][t] += 1e-11 * allowance + totals.get(t).noise() * totals.get(t).noise();
    }
    allowed = factor(sum).getL().getData();
    censusWeight = 2 / (allowance * signs.length);
  }

  private static CholeskyDecomposition factor(double[][] matrix) {
    return new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 1, 0);
  }

  private static double[][] products(double[][] left, double[][] right) {
    double[][] products = new double[left.length][right.length];
    boolean symmetric = left == right;
    for (int a = 0; a < left.length; a++) {
      for (int b = 0; b < right.length && (!symmetric || b <= a); b++) {
        products[a][b] = Dense.dot(left[a], right[b]);
        if (symmetric) {
          products[b][a] = products[a][b];
        }
      }
    }
    return products;
  }

  /** Turns vectors over the totals into units of what is allowed, in place. */
  private double[][] weighed(double[][] vectors) {
    for (double[] vector : vectors) {
      for (int t = 0; t < vector.length; t++) {
        vector[t] = (vector[t] - Dense.dot(t, allowed[t], 0, vector, 0)) / allowed[t][t];
      }
    }
    return vectors;
  }

  /** By class, power less one, and feature. */
  private double[][][] census(double[][] rows) {
    double[][][] sums = new double[2][2][width + 1];
    for (double[] row : rows) {
      for (int j = 1; j <= width; j++) {
        sums[side(row)][0][j] += row[j];
        sums[side(row)][1][j] += row[j] * row[j];
      }
    }
    return sums;
  }

  private static int side(double[] row) {
    return row[0] > 0 ? 1 : 0;
  }

  /** By coordinate and total. */
  private double[][] errors(double[][] rows) {
    double[][] errors = new double[width + 1][totals.size()];
    for (int t = 0; t < totals.size(); t++) {
      Total total = totals.get(t);
      double[] pulls = pulls(rows, total.point(), total.counted());
      for (int j = 0; j <= width; j++) {
        errors[j][t] = pulls[j] - total.pulls()[j];
      }
    }
    return weighed(errors);
  }

  private double cost(double[][] rows) {
    double cost = Arrays.stream(errors(rows)).mapToDouble(each -> Dense.dot(each, each)).sum();
    cost += Arrays.stream(rows).mapToDouble(row -> Dense.dot(row, row)).sum();
    double[][][] found = census(rows);
    for (int side = 0; side < 2; side++) {
      for (int power = 0; power < 2; power++) {
        double[] error = Dense.combine(1, found[side][power], -1, census[side][power]);
        cost += censusWeight / (power + 1) * Dense.dot(error, error);
      }
    }
    return cost;
  }

  private double[][] descend(double[][] start) {
    double[][] rows = start;
    double damping = 1;
    for (int step = 0; step < STEPS; step++) {
      double before = cost(rows);
      Equations equations = linearized(rows);
      for (; damping < 1e12; damping *= 5) {
        double[][] moved = equations.moved(rows, damping);
        if (cost(moved) < before) {
          rows = moved;
          damping /= 3;
          break;
        }
      }
      if (step > 2 && cost(rows) > 0.999 * before) {
        break;
      }
    }
    return rows;
  }

  /** The normal equations, over all rows' features. */
  private record Equations(double[][] matrix, double[] slope) {
    double[][] moved(double[][] rows, double damping) {
      double[][] damped = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
      IntStream.range(0, damped.length).forEach(u -> damped[u][u] += damping);
      double[] move = factor(damped).getSolver().solve(new ArrayRealVector(slope)).toArray();
      double[][] moved = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
      int width = rows[0].length - 1;
      IntStream.range(0, move.length).forEach(u -> moved[u / width][u % width + 1] -= move[u]);
      return moved;
    }
  }

  /**
   * Feature k of row i moves coordinate k of the errors by the row's pulls, and every coordinate by
   * the row times its bends. The normal equations follow from products of those two alone.
   */
  private Equations linearized(double[][] rows) {
    double[][] pulls = new double[rows.length][totals.size()];
    double[][] bends = new double[rows.length * width][totals.size()];
    for (int t = 0; t < totals.size(); t++) {
      Total total = totals.get(t);
      for (int i = 0; i < rows.length; i++) {
        double margin = Dense.dot(rows[i], total.point());
        pulls[i][t] = total.counted()[i] * HINGE.pull(margin);
        for (int k = 1; k <= width; k++) {
          bends[i * width + k - 1][t] =
              -total.counted()[i] * HINGE.curvature(margin) * total.point()[k];
        }
      }
    }
    double[][] errors = errors(rows);
    double[][] pullByPull = products(weighed(pulls), pulls);
    double[][] matrix = products(weighed(bends), bends);
    double[][] bendByPull = products(bends, pulls);
    double[][] bendByError = products(bends, errors);
    double[][] rowByRow = products(rows, rows);
    double[][][] found = census(rows);
    double[] slope = new double[bends.length];
    for (int u = 0; u < slope.length; u++) {
      int i = u / width;
      int k = u % width + 1;
      int side = side(rows[i]);
      slope[u] =
          Dense.dot(pulls[i], errors[k])
              + Dense.dot(bendByError[u], rows[i])
              + censusWeight * (found[side][0][k] - census[side][0][k])
              + censusWeight * (found[side][1][k] - census[side][1][k]) * rows[i][k]
              + rows[i][k];
      for (int v = 0; v <= u; v++) {
        int other = v / width;
        int l = v % width + 1;
        double entry =
            matrix[u][v] * rowByRow[i][other]
                + bendByPull[u][other] * rows[i][l]
                + bendByPull[v][i] * rows[other][k];
        if (k == l) {
          entry += pullByPull[i][other];
          entry +=
              side == side(rows[other]) ? censusWeight * (1 + 2 * rows[i][k] * rows[other][k]) : 0;
        }
        matrix[u][v] = entry + (u == v ? 1 : 0);
        matrix[v][u] = matrix[u][v];
      }
    }
    return new Equations(matrix, slope);
  }
}
