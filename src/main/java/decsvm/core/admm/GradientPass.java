package decsvm.core.admm;

import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.JointLoss;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Subset;
import decsvm.core.rows.Block;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.Gradients;
import java.util.Arrays;
import java.util.List;

/** A node's term of {@link Gradients}. The points go through each block a bundle at a time. */
record GradientPass(Node node, Gradients query) {
  /**
   * A point on the stored rows' scale, with each feature's place among the columns in its stead.
   */
  private Coefficients raw(Coefficients beta, Subset known) {
    Columns columns = query.columns();
    int[] places = new int[beta.features().length];
    double[] values = new double[places.length + 1];
    int count = 0;
    double shift = 0;
    for (int j = 0; j < places.length; j++) {
      int place = known.position(beta.features()[j]);
      if (place >= 0) {
        places[count++] = place;
        values[count] = beta.values()[j + 1] * columns.inverseScale()[place];
        shift += values[count] * columns.centre()[place];
      }
    }
    values[0] = beta.intercept() - shift;
    return new Coefficients(Arrays.copyOf(places, count), values);
  }

  /**
   * The columns that a block stores. Of sparse rows those are few, and a pass knows no others.
   *
   * @param places of the slots in a gradient, after the intercept's
   * @param positions by column, where it is among those places, or one past them
   */
  private record Stored(LabeledBlock block, int[] slots, int[] places, int[] positions) {
    static Stored in(LabeledBlock block, int[] features) {
      int[] all = block.features().slotsOf(features);
      int count = 0;
      for (int slot : all) {
        count += slot == Block.ABSENT ? 0 : 1;
      }
      Stored stored = new Stored(block, new int[count], new int[count + 1], new int[all.length]);
      for (int j = 0, at = 0; j < all.length; j++) {
        if (all[j] != Block.ABSENT) {
          stored.slots[at++] = all[j];
          stored.places[at] = j + 1;
        }
        stored.positions[j] = all[j] == Block.ABSENT ? count + 1 : at;
      }
      return stored;
    }

    double[] factors(Coefficients raw) {
      double[] factors = new double[places.length + 1];
      for (int j = 0; j < raw.features().length; j++) {
        factors[positions[raw.features()[j]]] = raw.values()[j + 1];
      }
      return factors;
    }

    void addTo(double[] gradients, int from, double[] own) {
      for (int j = 0; j < own.length; j++) {
        gradients[from + places[j]] += own[j];
      }
    }
  }

  private record BlockGradients(Stored stored, int first, double[] losses, double[][] gradients) {}

  /** The sum must be empty. */
  void addTo(double[][] sum) {
    if (query.function() instanceof JointLoss joint) {
      new JointGradientPass(node, query, joint).addTo(sum);
      return;
    }
    if (query.siteRidge() > 0) {
      addEachAlone(sum);
      return;
    }
    Columns columns = query.columns();
    Subset known = Subset.of(columns.features());
    List<Coefficients> raw =
        query.points().stream().map(point -> raw(point.beta(), known)).toList();
    int bundles = (raw.size() + Block.LANES - 1) / Block.LANES;
    List<Stored> blocks =
        node.rows().blocks().stream().map(block -> Stored.in(block, columns.features())).toList();
    Cores.inOrder(
        node.cores(),
        blocks.size() * bundles,
        job -> pass(blocks.get(job / bundles), job % bundles * Block.LANES, raw),
        part -> {
          for (int lane = 0; lane < part.losses().length; lane++) {
            sum[Gradients.LOSSES][part.first() + lane] += part.losses()[lane];
            part.stored()
                .addTo(
                    sum[Gradients.GRADIENTS],
                    (part.first() + lane) * columns.size(),
                    part.gradients()[lane]);
          }
        });
    for (int at = 0; at < raw.size(); at++) {
      columns.standardize(sum[Gradients.GRADIENTS], at * columns.size());
    }
  }

  /** A node's own intercept depends on all its blocks, so the points cannot share a pass. */
  private void addEachAlone(double[][] sum) {
    Columns columns = query.columns();
    for (int at = 0; at < query.points().size(); at++) {
      Gradients.Point point = query.points().get(at);
      NodeLoss loss =
          NodeLoss.of(
              new LossTerm(
                  query.function(), columns, point.heldOut(), point.factors(), query.siteRidge()),
              node);
      NodeLoss.Tangent tangent = loss.at(loss.scores(point.beta().on(columns.features())));
      double[] gradient = loss.gradient(tangent);
      sum[Gradients.LOSSES][at] += tangent.value();
      for (int j = 0; j < gradient.length; j++) {
        sum[Gradients.GRADIENTS][at * gradient.length + j] += gradient[j];
      }
    }
  }

  private BlockGradients pass(Stored stored, int first, List<Coefficients> all) {
    List<Coefficients> raw = all.subList(first, Math.min(all.size(), first + Block.LANES));
    LabeledBlock block = stored.block();
    int[] slots = stored.slots();
    double[][] perRow = new double[raw.size()][block.rows()];
    double[][] factors = new double[raw.size()][];
    for (int lane = 0; lane < raw.size(); lane++) {
      Arrays.fill(perRow[lane], raw.get(lane).intercept());
      factors[lane] = stored.factors(raw.get(lane));
    }
    block.features().addTo(slots, factors, perRow);

    BlockGradients part =
        new BlockGradients(
            stored, first, new double[raw.size()], new double[raw.size()][slots.length + 1]);
    double[] weights = new double[0];
    for (int lane = 0; lane < raw.size(); lane++) {
      Gradients.Point point = query.points().get(first + lane);
      Gradients.Point last = query.points().get(Math.max(first, first + lane - 1));
      if (lane == 0
          || point.heldOut() != last.heldOut()
          || !point.factors().equals(last.factors())) {
        weights = LocalLoss.signedWeights(block, point.heldOut(), point.factors());
      }
      part.losses()[lane] = query.function().toSlopes(perRow[lane], block.signs(), weights);
      part.gradients()[lane][0] = Dense.sum(perRow[lane]);
    }
    block.features().dots(slots, perRow, part.gradients());

    return part;
  }
}
