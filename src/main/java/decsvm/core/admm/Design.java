package decsvm.core.admm;

import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Subset;
import decsvm.core.rows.Block;
import decsvm.core.rows.LabeledBlock;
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
    double[] raw = columns.raw(beta);
    double[][] scores = new double[blocks.size()][];
    Cores.each(
        cores,
        scores.length,
        b -> {
          Block block = blocks.get(b).features();
          scores[b] = new double[block.rows()];
          Arrays.fill(scores[b], raw[0]);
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
    return columns.standardize(sum);
  }

  /** Like {@link #transposeTimes}, but over these features of the rows as they are stored. */
  static void addRawTransposeTimes(Node node, Subset features, double[][] perRow, double[] sum) {
    record BlockSums(int[] places, double[] sums) {}
    Cores.inOrder(
        node.cores(),
        perRow.length,
        b -> {
          Block block = node.rows().blocks().get(b).features();
          int[] slots = new int[Math.min(features.size(), block.slotCount())];
          int[] places = new int[slots.length + 1];
          int count = 0;
          for (int slot = 0; slot < block.slotCount() && count < slots.length; slot++) {
            int at = features.position(block.featureAt(slot));
            if (at >= 0) {
              slots[count++] = slot;
              places[count] = at + 1;
            }
          }
          double[] own = new double[count + 1];
          own[0] = Dense.sum(perRow[b]);
          block.dots(Arrays.copyOf(slots, count), new double[][] {perRow[b]}, new double[][] {own});
          return new BlockSums(places, own);
        },
        part -> {
          for (int at = 0; at < part.sums().length; at++) {
            sum[part.places()[at]] += part.sums()[at];
          }
        });
  }
}
