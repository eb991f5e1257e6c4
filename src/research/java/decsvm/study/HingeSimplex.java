package decsvm.study;

import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The l1 SVM on the plain hinge, solved exactly: mean (1 - y (b0 + x'b))+ + lambda |b|_1.
 *
 * <p>The objective is a sum of terms with one kink each, for the rows and for the coefficients. A
 * vertex has as many terms at their kink as there are unknowns. A pivot frees one of them and
 * slides until the slope turns; the basis is kept from one lambda to the next.
 */
final class HingeSimplex {
  /** Moves each row's kink a little, so that no two coincide and no pivot stalls. */
  private static final double JITTER = 1e-8;

  private static final int MOST_PIVOTS = 1_000_000;

  private final int rows;
  private final int size;

  /** y (1, x), by row and by column. */
  private final double[][] byRow;

  private final double[][] byColumn;

  /** Each term's signed distance from its kink: the rows, then the coefficients themselves. */
  private final double[] residual;

  /** Which side of its kink each term is on, or 0 for one in the basis. */
  private final int[] side;

  private final int[] basis;

  /**
   * For each place in the basis, the direction that moves its term by 1 and the others not at all.
   */
  private final double[][] directions;

  private double[] gradient;
  private double lambda;

  HingeSimplex(List<Example> examples) {
    rows = examples.size();
    byRow = examples.stream().map(Sites::signedRow).toArray(double[][]::new);
    size = byRow[0].length;
    byColumn = new double[size][rows];
    residual = new double[rows + size];
    side = new int[rows + size];
    basis = IntStream.range(rows, rows + size).toArray();
    directions = new double[size][size];
    gradient = new double[size];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < rows; i++) {
      residual[i] = -1 - JITTER * random.nextDouble();
      side[i] = -1;
      for (int j = 0; j < size; j++) {
        byColumn[j][i] = byRow[i][j];
      }
    }
    for (int j = 0; j < size; j++) {
      directions[j][j] = 1;
    }
  }

  /** The intercept and the slopes. */
  double[] solve(double newLambda) {
    lambda = newLambda;
    gradient = new double[size];
    for (int term = 0; term < side.length; term++) {
      addToGradient(term, slope(term, side[term]));
    }
    for (int pivots = 0; pivot(); pivots++) {
      if (pivots == MOST_PIVOTS) {
        throw new IllegalStateException("the simplex method is cycling");
      }
    }
    return Arrays.stream(residual, rows, rows + size)
        .map(value -> Math.abs(value) < 100 * JITTER ? 0 : value)
        .toArray();
  }

  private double slope(int term, int onSide) {
    return term < rows ? (onSide < 0 ? -1.0 / rows : 0) : term == rows ? 0 : onSide * lambda;
  }

  private void addToGradient(int term, double factor) {
    if (term < rows) {
      Dense.axpy(factor, byRow[term], gradient);
    } else {
      gradient[term - rows] += factor;
    }
  }

  private void setSide(int term, int newSide) {
    addToGradient(term, slope(term, newSide) - slope(term, side[term]));
    side[term] = newSide;
  }

  /** Takes the steepest edge down, if there is one. */
  private boolean pivot() {
    int place = -1;
    int sign = 0;
    double descent = 0;
    double steepest = -1e-10;
    for (int at = 0; at < size; at++) {
      double along = Dense.dot(gradient, directions[at]);
      int way = along + slope(basis[at], 1) < 0 ? 1 : -1;
      double rate = way * (along + slope(basis[at], way));
      double steepness = rate < 0 ? rate / Math.sqrt(Dense.dot(directions[at], directions[at])) : 0;
      if (steepness < steepest) {
        place = at;
        sign = way;
        descent = rate;
        steepest = steepness;
      }
    }
    if (place >= 0) {
      setSide(basis[place], sign);
      exchange(place, slide(Dense.scaled(sign, directions[place]), descent));
    }
    return place >= 0;
  }

  /** Crosses kinks until the slope is no longer downhill, and gives the term that it stops at. */
  private int slide(double[] direction, double descent) {
    double[] ofRows = new double[rows];
    for (int j = 0; j < size; j++) {
      if (direction[j] != 0) {
        Dense.axpy(direction[j], byColumn[j], ofRows);
      }
    }
    double[] rates = Arrays.copyOf(ofRows, rows + size);
    System.arraycopy(direction, 0, rates, rows, size);
    double[] reach = new double[rates.length];
    for (int term = 0; term < reach.length; term++) {
      reach[term] =
          side[term] * rates[term] < -1e-11 && term != rows
              ? Math.abs(residual[term] / rates[term])
              : Double.POSITIVE_INFINITY;
    }
    for (double uphill = descent; ; ) {
      int next = 0;
      for (int term = 1; term < reach.length; term++) {
        next = reach[term] < reach[next] ? term : next;
      }
      if (Double.isInfinite(reach[next])) {
        throw new IllegalStateException("the simplex method found no lower vertex");
      }
      uphill += Math.abs(rates[next]) * (slope(next, 1) - slope(next, -1));
      if (uphill >= -1e-13) {
        Dense.axpy(reach[next], rates, residual);
        residual[next] = 0;
        setSide(next, 0);
        return next;
      }
      setSide(next, -side[next]);
      reach[next] = Double.POSITIVE_INFINITY;
    }
  }

  private void exchange(int place, int entering) {
    ToDoubleFunction<double[]> effect =
        direction ->
            entering < rows ? Dense.dot(byRow[entering], direction) : direction[entering - rows];
    directions[place] =
        Dense.scaled(1 / effect.applyAsDouble(directions[place]), directions[place]);
    for (int at = 0; at < size; at++) {
      if (at != place) {
        Dense.axpy(-effect.applyAsDouble(directions[at]), directions[place], directions[at]);
        if (entering >= rows) {
          directions[at][entering - rows] = 0;
        }
      }
    }
    basis[place] = entering;
  }
}
