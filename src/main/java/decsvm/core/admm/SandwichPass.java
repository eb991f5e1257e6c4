package decsvm.core.admm;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.Columns;
import decsvm.core.rows.Block;
import decsvm.core.rows.Example;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.SandwichSums;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A node's term of {@link SandwichSums}. A group's rows must all be on one node. */
record SandwichPass(Node node, SandwichSums query) {
  /** The most cells of groups' gradients that are held at once. */
  private static final int CELLS = 1 << 24;

  void addTo(double[][] sum) {
    LocalLoss loss = LocalLoss.uncut(query.loss(), node);
    double[][] scores = loss.scores(query.point());
    NodeLoss.Tangent tangent = loss.at(scores);
    sum[SandwichSums.LOSS_AND_UNITS][0] += tangent.value();
    Dense.axpy(
        1,
        new Design(node, query.columns()).transposeTimes(tangent.slopes()),
        sum[SandwichSums.GRADIENT]);
    loss.addHessian(scores, query.columns(), sum[SandwichSums.HESSIAN]);
    if (query.scatters()) {
      double[] products = new double[sum[SandwichSums.COVARIANCE].length];
      sum[SandwichSums.LOSS_AND_UNITS][1] += addOuterProducts(tangent.slopes(), products);
      // The ridge on the node's own intercept is as one more observation.
      addAbout(
          loss.centre(scores, query.columns()),
          products,
          query.levelVariance(),
          sum[SandwichSums.COVARIANCE]);
    }
  }

  /** Adds a sum of outer products, with the rows measured from the node's own intercept. */
  static void addAbout(double[] centre, double[] products, double ofLevel, double[] sum) {
    for (int a = 0, at = 0; a < centre.length; a++) {
      for (int b = a; b < centre.length; b++, at++) {
        sum[at] +=
            products[at]
                - centre[a] * products[b]
                - centre[b] * products[a]
                + (products[0] + ofLevel) * centre[a] * centre[b];
      }
    }
  }

  /** Of the gradient of each row or group, whose number it returns. */
  private int addOuterProducts(double[][] slopes, double[] products) {
    int units = 0;
    List<LabeledBlock> blocks = node.rows().blocks();
    Map<Long, Integer> numbers = new HashMap<>();
    int[][] groups = new int[blocks.size()][];
    for (int b = 0; b < groups.length; b++) {
      long[] names =
          Objects.requireNonNullElse(blocks.get(b).groups(), new long[blocks.get(b).rows()]);
      int[] own =
          Arrays.stream(names)
              .mapToInt(
                  name ->
                      name == Example.ALONE
                          ? -1
                          : numbers.computeIfAbsent(name, unused -> numbers.size()))
              .toArray();
      int[] alone = IntStream.range(0, own.length).filter(row -> own[row] < 0).toArray();
      double[] slope = slopes[b];
      new Band(
              blocks.get(b).features(),
              query.columns(),
              alone,
              Arrays.stream(alone).mapToDouble(row -> slope[row]).toArray())
          .addHessian(products);
      units += alone.length;
      groups[b] = own;
    }

    for (int first = 0, atOnce = CELLS / query.columns().size();
        first < numbers.size();
        first += atOnce) {
      double[][] gradients =
          ofGroups(groups, slopes, first, Math.min(atOnce, numbers.size() - first));
      for (int a = 0, at = 0; a < gradients.length; a++) {
        for (int b = a; b < gradients.length; b++) {
          products[at++] += Dense.dot(gradients[a], gradients[b]);
        }
      }
    }
    return units + numbers.size();
  }

  /** By coordinate, the gradients of these groups. */
  private double[][] ofGroups(int[][] groups, double[][] slopes, int first, int count) {
    double[][] gradients = new double[query.columns().size()][count];
    for (int b = 0; b < groups.length; b++) {
      Block block = node.rows().blocks().get(b).features();
      int[] slots = block.slotsOf(query.columns().features());
      for (int from = 0; from < gradients.length; from += Block.LANES) {
        double[][] columns =
            standardized(block, slots, from, Math.min(gradients.length, from + Block.LANES));
        for (int lane = 0; lane < columns.length; lane++) {
          for (int row = 0; row < block.rows(); row++) {
            int group = groups[b][row] - first;
            if (group >= 0 && group < count) {
              gradients[from + lane][group] += slopes[b][row] * columns[lane][row];
            }
          }
        }
      }
    }
    return gradients;
  }

  /** These coordinates of every row, in one pass. Coordinate 0 is the intercept's. */
  private double[][] standardized(Block block, int[] slots, int from, int to) {
    Columns all = query.columns();
    int firstFeature = Math.max(0, from - 1);
    double[][] factors = new double[to - from][to - firstFeature];
    double[][] columns = new double[to - from][block.rows()];
    for (int j = from; j < to; j++) {
      Arrays.fill(columns[j - from], j == 0 ? 1 : -all.centre()[j - 1] * all.inverseScale()[j - 1]);
      if (j > 0) {
        factors[j - from][j - firstFeature] = all.inverseScale()[j - 1];
      }
    }
    block.addTo(Arrays.copyOfRange(slots, firstFeature, to - 1), factors, columns);
    return columns;
  }
}
