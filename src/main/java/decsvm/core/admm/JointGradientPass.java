package decsvm.core.admm;

import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.JointLoss;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Subset;
import decsvm.core.rows.Block;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.rows.SparseBlock;
import decsvm.core.wire.Gradients;
import java.util.Arrays;
import java.util.List;

/** A node's term of {@link Gradients}, with three or more classes. */
record JointGradientPass(Node node, Gradients query, JointLoss loss) {
  /** Each point is scored on its own few features, and then a bundle of them share a pass. */
  void addTo(double[][] sum) {
    Columns all = query.columns();
    Subset known = Subset.of(all.features());
    List<LabeledBlock> blocks = node.rows().blocks();
    for (int first = 0; first < query.points().size(); first += Block.LANES) {
      double[][][] slopes = new double[Math.min(Block.LANES, query.points().size() - first)][][];
      for (int lane = 0; lane < slopes.length; lane++) {
        Gradients.Point point = query.points().get(first + lane);
        NodeLoss own =
            NodeLoss.of(
                new LossTerm(
                    loss,
                    all.of(point.beta().features(), known),
                    point.heldOut(),
                    point.factors(),
                    0),
                node);
        NodeLoss.Tangent tangent = own.at(own.scores(point.beta().on(own.columns().features())));
        sum[Gradients.LOSSES][first + lane] += tangent.value();
        slopes[lane] = tangent.slopes();
      }
      for (int b = 0; b < blocks.size(); b++) {
        double[][][] byClass = new double[loss.scores()][][];
        for (int c = 0; c < byClass.length; c++) {
          int at = c * blocks.size() + b;
          byClass[c] = Arrays.stream(slopes).map(ofLane -> ofLane[at]).toArray(double[][]::new);
        }
        if (blocks.get(b).features() instanceof SparseBlock sparse) {
          addByFeature(sparse, byClass, sum[Gradients.GRADIENTS], first);
        } else {
          addByClass(blocks.get(b).features(), byClass, sum[Gradients.GRADIENTS], first);
        }
      }
    }
  }

  /** A sparse column is short, so it is found once and then meets all classes. */
  private void addByFeature(SparseBlock block, double[][][] slopes, double[] gradients, int first) {
    Columns all = query.columns();
    int[] indices = all.features();
    int classes = loss.scores();
    Cores.each(
        node.cores(),
        slopes[0].length,
        lane -> {
          double[] totals =
              Arrays.stream(slopes).mapToDouble(ofClass -> Dense.sum(ofClass[lane])).toArray();
          double[][] byRow = new double[block.rows()][classes];
          for (int c = 0; c < classes; c++) {
            for (int i = 0; i < byRow.length; i++) {
              byRow[i][c] = slopes[c][lane][i];
            }
          }
          double[] raw = new double[classes];
          int from = (first + lane) * all.size() + 1;
          for (int j = 0, slot = 0; j < indices.length; ) {
            int feature = loss.classes().feature(indices[j]);
            while (slot < block.slotCount() && block.featureAt(slot) < feature) {
              slot++;
            }
            Arrays.fill(raw, 0);
            if (slot < block.slotCount() && block.featureAt(slot) == feature) {
              block.addDots(slot, byRow, raw);
            }
            double[] sums = feature < 0 ? totals : raw;
            for (int least = loss.classes().index(feature, 0);
                j < indices.length && indices[j] < least + classes;
                j++) {
              int c = indices[j] - least;
              gradients[from + j] +=
                  (sums[c] - all.centre()[j] * totals[c]) * all.inverseScale()[j];
            }
          }
        });
  }

  private void addByClass(Block block, double[][][] slopes, double[] gradients, int first) {
    ClassColumns[] parts = ClassColumns.split(query.columns(), loss.classes());
    Cores.each(
        node.cores(),
        parts.length,
        c -> {
          double[][] own = new double[slopes[c].length][parts[c].places().length];
          block.dots(block.slotsOf(parts[c].columns().features()), slopes[c], own);
          for (int lane = 0; lane < own.length; lane++) {
            own[lane][0] = Dense.sum(slopes[c][lane]);
            ClassColumns.addTo(
                gradients,
                (first + lane) * query.columns().size(),
                parts[c].places(),
                parts[c].columns().standardize(own[lane]));
          }
        });
  }
}
