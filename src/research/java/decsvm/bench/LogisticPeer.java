package decsvm.bench;

import breeze.linalg.DenseVector;
import breeze.optimize.DiffFunction;
import breeze.optimize.OWLQN;
import decsvm.core.rows.Example;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import scala.Tuple2;

/**
 * l1 logistic regression on standardized features, with the penalty that has the least log loss in
 * five folds. It uses MLlib's optimizer, in one process.
 */
final class LogisticPeer {
  private static final int FOLDS = 5;
  private static final int VALUES = 25;

  /** The path ends once this many values in a row have scored worse than the best. */
  private static final int PATIENCE = 4;

  private final List<Example> rows;
  private final int width;

  /** Only features that vary get a coordinate, after the intercept's. */
  private final int[] varying;

  private final double[] mean;
  private final double[] spread;

  LogisticPeer(List<Example> rows) {
    this.rows = rows;
    this.width = rows.get(0).width();
    this.mean = new double[width];
    double[] squares = new double[width];
    for (Example row : rows) {
      add(row, 1.0 / rows.size(), mean);
      add(
          new Example(
              0,
              1,
              width,
              row.indices(),
              Arrays.stream(row.values()).map(value -> value * value).toArray()),
          1.0 / rows.size(),
          squares);
    }
    this.spread =
        IntStream.range(0, width)
            .mapToDouble(j -> Math.sqrt(Math.max(0, squares[j] - mean[j] * mean[j])))
            .toArray();
    this.varying =
        IntStream.range(0, width).filter(j -> spread[j] > 1e-6 * Math.abs(mean[j])).toArray();
  }

  private static void add(Example row, double factor, double[] sum) {
    int[] indices = row.indices();
    for (int at = 0; at < row.values().length; at++) {
      sum[indices == null ? at : indices[at]] += factor * row.values()[at];
    }
  }

  /** The intercept is first. */
  static double margin(Example row, double[] beta) {
    int[] indices = row.indices();
    double margin = beta[0];
    for (int at = 0; at < row.values().length; at++) {
      margin += beta[1 + (indices == null ? at : indices[at])] * row.values()[at];
    }
    return margin;
  }

  double[] fit() {
    List<Example> byClass =
        rows.stream().sorted(Comparator.comparingDouble(Example::label)).toList();
    BiFunction<Integer, Boolean, List<Example>> part =
        (fold, held) ->
            IntStream.range(0, rows.size())
                .filter(
                    at ->
                        (Math.floorMod(
                                    byClass.get(at).group() == Example.ALONE
                                        ? at
                                        : byClass.get(at).group() >> 1,
                                    FOLDS)
                                == fold)
                            == held)
                .mapToObj(byClass::get)
                .toList();
    double share = rows.stream().mapToDouble(Example::label).average().orElseThrow();
    double[] all = new double[varying.length + 1];
    all[0] = Math.log(share / (1 - share));
    double top = Arrays.stream(lossAndGradient(rows, all)._2()).map(Math::abs).max().orElseThrow();
    double[][] folds = Collections.nCopies(FOLDS, all).toArray(double[][]::new);
    double[] chosen = all;
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0, since = 0; at < VALUES && since < PATIENCE; at++, since++) {
      double lambda = top * Math.pow(1e-3, (at + 1.0) / VALUES);
      double loss = 0;
      for (int fold = 0; fold < FOLDS; fold++) {
        folds[fold] = minimize(part.apply(fold, false), lambda, folds[fold]);
        loss += lossAndGradient(part.apply(fold, true), folds[fold])._1();
      }
      if (loss < least) {
        least = loss;
        chosen = minimize(rows, lambda, chosen);
        since = -1;
      }
    }
    return original(chosen);
  }

  private double[] original(double[] standardized) {
    double[] beta = new double[width + 1];
    beta[0] = standardized[0];
    for (int at = 0; at < varying.length; at++) {
      beta[varying[at] + 1] = standardized[at + 1] / spread[varying[at]];
      beta[0] -= beta[varying[at] + 1] * mean[varying[at]];
    }
    return beta;
  }

  private Tuple2<Double, double[]> lossAndGradient(List<Example> part, double[] standardized) {
    double[] beta = original(standardized);
    double[] raw = new double[width];
    double[] gradient = new double[standardized.length];
    double loss = 0;
    for (Example row : part) {
      double margin = margin(row, beta);
      double small = Math.exp(-Math.abs(margin));
      double miss = ((margin > 0 ? 1 : small) / (1 + small) - row.label()) / part.size();
      loss += (Math.max(margin, 0) - row.label() * margin + Math.log1p(small)) / part.size();
      gradient[0] += miss;
      add(row, miss, raw);
    }
    for (int at = 0; at < varying.length; at++) {
      gradient[at + 1] = (raw[varying[at]] - mean[varying[at]] * gradient[0]) / spread[varying[at]];
    }
    return new Tuple2<>(loss, gradient);
  }

  private double[] minimize(List<Example> part, double lambda, double[] start) {
    scala.Function1<Object, Object> weights = coordinate -> (int) coordinate == 0 ? 0.0 : lambda;
    DiffFunction<DenseVector<Object>> loss =
        point -> {
          Tuple2<Double, double[]> both = lossAndGradient(part, (double[]) point.data());
          return new Tuple2<>(both._1(), new DenseVector<>(both._2()));
        };
    return (double[])
        new OWLQN<Object, DenseVector<Object>>(100, 10, weights, 1e-6, DenseVector.space_Double())
            .minimize(loss, new DenseVector<>(start.clone()))
            .data();
  }
}
