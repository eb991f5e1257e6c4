package decsvm.study;

import decsvm.core.graph.Network;
import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The four methods that the paper compares with. Each gives every node's estimate, intercept first.
 */
final class Competitors {
  private static final int PATH_VALUES = 30;
  private static final double PATH_STEP = 0.85;

  /** The path is left once this many more features have brought no improvement. */
  private static final int HOPELESS = 20;

  private static final double[] STEP_SIZES = {0.03, 0.1, 0.3, 1};

  /** An l1 SVM at the lambda that was chosen. */
  record Tuned(double[] beta, double lambda) {}

  private Competitors() {}

  /** Pooled: the l1 SVM on all rows, tuned by the paper's BIC. */
  static Tuned pooled(List<Example> rows) {
    double price = Math.sqrt(Math.log(rows.size())) * Math.log(rows.get(0).width()) / rows.size();
    return hingeSvm(rows, beta -> Sites.meanHinge(rows, beta) + price * Sites.support(beta));
  }

  /**
   * Local: the l1 SVM on each node's rows. On so few rows BIC keeps almost nothing, so each is
   * tuned as well as it could be: by its hinge loss on the other nodes' rows.
   */
  static List<double[]> local(Sites sites) {
    return IntStream.range(0, sites.rows().size())
        .mapToObj(
            node -> {
              List<Example> others =
                  IntStream.range(0, sites.rows().size())
                      .filter(other -> other != node)
                      .mapToObj(sites.rows()::get)
                      .flatMap(List::stream)
                      .toList();
              return hingeSvm(sites.rows().get(node), beta -> Sites.meanHinge(others, beta)).beta();
            })
        .toList();
  }

  private static Tuned hingeSvm(List<Example> rows, ToDoubleFunction<double[]> criterion) {
    double[] pull = new double[rows.get(0).width() + 1];
    rows.forEach(row -> Dense.axpy(1.0 / rows.size(), Sites.signedRow(row), pull));
    double top = Arrays.stream(pull).skip(1).map(Math::abs).max().orElseThrow();
    HingeSimplex simplex = new HingeSimplex(rows);
    Tuned best = new Tuned(new double[pull.length], top);
    double bestScore = Double.POSITIVE_INFINITY;
    for (int at = 0; at < PATH_VALUES; at++) {
      double lambda = top * Math.pow(PATH_STEP, at);
      double[] beta = simplex.solve(lambda);
      double score = criterion.applyAsDouble(beta);
      if (score < bestScore) {
        best = new Tuned(beta, lambda);
        bestScore = score;
      } else if (Sites.support(beta) > Sites.support(best.beta()) + HOPELESS) {
        break;
      }
    }
    return best;
  }

  /** Average: gossip on the local estimates. */
  static List<double[]> average(Network network, List<double[]> local, int rounds) {
    List<double[]> estimates = local;
    for (int round = 0; round < rounds; round++) {
      estimates = mix(network, estimates);
    }
    return estimates;
  }

  /** One round of consensus with Metropolis weights, which keep the mean. */
  private static List<double[]> mix(Network network, List<double[]> estimates) {
    int[] degrees = network.degrees();
    return IntStream.range(0, network.size())
        .mapToObj(
            node -> {
              double[] mixed = estimates.get(node).clone();
              for (int other : network.neighbours(node)) {
                double weight = 1.0 / (1 + Math.max(degrees[node], degrees[other]));
                Dense.axpy(weight, estimates.get(other), mixed);
                Dense.axpy(-weight, estimates.get(node), mixed);
              }
              return mixed;
            })
        .toList();
  }

  /** D-subGD, with steps c / sqrt(t) for whichever c ends at the lowest objective. */
  static List<double[]> subgradient(Sites sites, List<double[]> start, double lambda, int rounds) {
    List<Example> pooled = sites.pooled();
    ToDoubleFunction<double[]> objective =
        beta ->
            Sites.meanHinge(pooled, beta)
                + lambda * Arrays.stream(beta).skip(1).map(Math::abs).sum();
    return Arrays.stream(STEP_SIZES)
        .mapToObj(size -> descend(sites, start, lambda, size, rounds))
        .min(
            Comparator.comparingDouble(
                estimates -> estimates.stream().mapToDouble(objective).sum()))
        .orElseThrow();
  }

  private static List<double[]> descend(
      Sites sites, List<double[]> start, double lambda, double size, int rounds) {
    List<List<double[]>> signed =
        sites.rows().stream().map(rows -> rows.stream().map(Sites::signedRow).toList()).toList();
    double perRow = (double) signed.size() / signed.stream().mapToInt(List::size).sum();
    List<double[]> estimates = start;
    for (int round = 1; round <= rounds; round++) {
      double step = size / Math.sqrt(round);
      List<double[]> next = mix(sites.network(), estimates);
      for (int node = 0; node < signed.size(); node++) {
        double[] beta = estimates.get(node);
        for (double[] row : signed.get(node)) {
          if (Dense.dot(row, beta) < 1) {
            Dense.axpy(step * perRow, row, next.get(node));
          }
        }
        for (int j = 1; j < beta.length; j++) {
          next.get(node)[j] -= step * lambda * Math.signum(beta[j]);
        }
      }
      estimates = next;
    }
    return estimates;
  }
}
