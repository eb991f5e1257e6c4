package decsvm.core.admm;

import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Subset;
import decsvm.core.rows.Block;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.rows.Shard;
import java.util.Arrays;
import java.util.List;

/** A node's standardized rows over a working set, as a matrix that is never formed. */
final class Design {
  private final List<LabeledBlock> blocks;
  private final Columns columns;
  private final int[][] slots;

  private final int cores;

  Design(Node node, Columns columns) {
    this.blocks = node.rows().blocks();
    this.cores = node.cores();
    this.columns = columns;
    this.slots = new int[blocks.size()][];
    Arrays.setAll(slots, b -> blocks.get(b).features().slotsOf(columns.features()));
  }

  /** Every row's score, by block. Only the columns with a non-zero coefficient are read. */
  public double[][] times(double[] beta) {
    double offset = beta[0];
    for (int j = 1; j < beta.length; j++) {
      offset -= beta[j] * columns.inverseScale()[j - 1] * columns.centre()[j - 1];
    }
    double[] raw = new double[beta.length];
    Arrays.setAll(raw, j -> j == 0 ? 0 : beta[j] * columns.inverseScale()[j - 1]);
    double constant = offset;
    double[][] scores = new double[blocks.size()][];
    Cores.each(
        cores,
        scores.length,
        b -> {
          Block block = blocks.get(b).features();
          scores[b] = new double[block.rows()];
          Arrays.fill(scores[b], constant);
          block.addTo(slots[b], new double[][] {raw}, new double[][] {scores[b]});
        });
    return scores;
  }

  /** The sum of the rows, each times its own factor. */
  public double[] transposeTimes(double[][] perRow) {
    double[] sum = new double[columns.size()];
    Cores.inOrder(
        cores,
        perRow.length,
        b -> {
          double[] own = new double[sum.length];
          own[0] = Dense.sum(perRow[b]);
          blocks.get(b).features().dots(slots[b], new double[][] {perRow[b]}, new double[][] {own});
          return own;
        },
        own -> Dense.axpy(1, own, sum));
    for (int j = 1; j < sum.length; j++) {
      sum[j] = (sum[j] - columns.centre()[j - 1] * sum[0]) * columns.inverseScale()[j - 1];
    }
    return sum;
  }

  /** Like {@link #transposeTimes}, but over these features of the rows as they are stored. */
  static void addRawTransposeTimes(Shard shard, Subset features, double[][] perRow, double[] sum) {
    for (int b = 0; b < perRow.length; b++) {
      Block block = shard.blocks().get(b).features();
      sum[0] += Dense.sum(perRow[b]);
      for (int slot = 0; slot < block.slotCount() && features.size() > 0; slot++) {
        int at = features.position(block.featureAt(slot));
        if (at >= 0) {
          sum[at + 1] += block.dot(slot, perRow[b]);
        }
      }
    }
  }
}
