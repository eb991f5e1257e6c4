package decsvm.core.admm;

import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Columns;
import decsvm.core.rows.Block;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.Slopes;
import decsvm.solver.Coefficients;
import java.util.Arrays;
import java.util.List;

/** A node's term of {@link Slopes}. The points go through each block a bundle at a time. */
record SlopePass(Node node, Slopes query) {
  private record Part(int first, double[] losses, double[][] gradients) {}

  void addTo(double[][] sum) {
    int size = query.columns().size();
    double[][] raw =
        query.points().stream().map(point -> raw(point.beta())).toArray(double[][]::new);
    int bundles = (raw.length + Block.LANES - 1) / Block.LANES;
    List<LabeledBlock> blocks = node.rows().blocks();
    Cores.inOrder(
        node.cores(),
        blocks.size() * bundles,
        job -> pass(blocks.get(job / bundles), job % bundles * Block.LANES, raw),
        part -> {
          for (int lane = 0; lane < part.losses().length; lane++) {
            sum[Slopes.LOSSES][part.first() + lane] += part.losses()[lane];
            addStandardized(
                part.gradients()[lane], sum[Slopes.GRADIENTS], (part.first() + lane) * size);
          }
        });
  }

  private void addStandardized(double[] gradient, double[] sum, int from) {
    double[] centre = query.columns().centre();
    double[] inverseScale = query.columns().inverseScale();
    sum[from] += gradient[0];
    for (int j = 1; j < gradient.length; j++) {
      sum[from + j] += (gradient[j] - centre[j - 1] * gradient[0]) * inverseScale[j - 1];
    }
  }

  /** The same model, for the rows as they are stored. */
  private double[] raw(Coefficients beta) {
    Columns columns = query.columns();
    double[] raw = beta.on(columns.features());
    double[] inverseScale = columns.inverseScale();
    for (int j = 1; j < raw.length; j++) {
      raw[j] *= inverseScale[j - 1];
    }
    raw[0] -= Dense.dot(raw.length - 1, raw, 1, columns.centre(), 0);
    return raw;
  }

  private Part pass(LabeledBlock block, int first, double[][] all) {
    double[][] raw = Arrays.copyOfRange(all, first, Math.min(all.length, first + Block.LANES));
    int[] slots = block.features().slotsOf(query.columns().features());
    double[][] perRow = new double[raw.length][block.rows()];
    for (int lane = 0; lane < raw.length; lane++) {
      Arrays.fill(perRow[lane], raw[lane][0]);
    }
    block.features().addTo(slots, raw, perRow);
    Part part = new Part(first, new double[raw.length], new double[raw.length][slots.length + 1]);
    double[] weights = new double[0];
    for (int lane = 0; lane < raw.length; lane++) {
      Slopes.Point point = query.points().get(first + lane);
      if (lane == 0 || point.heldOut() != query.points().get(first + lane - 1).heldOut()) {
        weights = LocalLoss.signedWeights(block, point.heldOut(), point.factors());
      }
      part.losses()[lane] = query.hinge().toSlopes(perRow[lane], block.signs(), weights);
      part.gradients()[lane][0] = Dense.sum(perRow[lane]);
    }
    block.features().dots(slots, perRow, part.gradients());
    return part;
  }
}
