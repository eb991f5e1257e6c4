package decsvm.core.admm;

import decsvm.core.linalg.Blas;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Columns;
import decsvm.core.rows.Block;
import decsvm.core.rows.Example;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.Spread;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A node's term of {@link Spread}. A group's rows must all be on one node. */
record SpreadPass(Node node, Spread query) {
  /** The most cells of groups' gradients that are held at once. */
  private static final int CELLS = 1 << 24;

  void addTo(double[][] sum) {
    LocalLoss loss = new LocalLoss(query.loss(), node);
    double[][] scores = loss.design().times(query.point());
    double[][] slopes = loss.at(scores).slopes();
    Dense.axpy(1, new Design(node, query.columns()).transposeTimes(slopes), sum[Spread.GRADIENT]);
    loss.addHessian(scores, query.columns(), sum[Spread.HESSIAN]);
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
          .addHessian(sum[Spread.COVARIANCE]);
      sum[Spread.UNITS][0] += alone.length;
      groups[b] = own;
    }
    sum[Spread.UNITS][0] += numbers.size();
    for (int first = 0, atOnce = CELLS / query.columns().size();
        first < numbers.size();
        first += atOnce) {
      double[][] gradients =
          ofGroups(groups, slopes, first, Math.min(atOnce, numbers.size() - first));
      for (int a = 0, at = 0; a < gradients.length; a++) {
        for (int b = a; b < gradients.length; b++) {
          sum[Spread.COVARIANCE][at++] += Blas.dot(gradients[a], gradients[b]);
        }
      }
    }
  }

  /** By coordinate, the gradients of these groups. */
  private double[][] ofGroups(int[][] groups, double[][] slopes, int first, int count) {
    Columns columns = query.columns();
    double[][] gradients = new double[columns.size()][count];
    for (int b = 0; b < groups.length; b++) {
      Block block = node.rows().blocks().get(b).features();
      int[] slots = block.slotsOf(columns.features());
      double[] column = new double[block.rows()];
      for (int j = 0; j < gradients.length; j++) {
        Arrays.fill(column, j == 0 ? 1 : -columns.centre()[j - 1] * columns.inverseScale()[j - 1]);
        if (j > 0) {
          block.addTo(
              new int[] {slots[j - 1]},
              new double[][] {{0, columns.inverseScale()[j - 1]}},
              new double[][] {column});
        }
        for (int row = 0; row < column.length; row++) {
          int group = groups[b][row] - first;
          if (group >= 0 && group < count) {
            gradients[j][group] += slopes[b][row] * column[row];
          }
        }
      }
    }
    return gradients;
  }
}
