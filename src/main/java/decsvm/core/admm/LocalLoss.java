package decsvm.core.admm;

import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Lanczos;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.rows.LabeledBlock;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One node's share of the loss, and its derivatives, as functions of the rows' scores. */
final class LocalLoss {
  /** Kernels with tails give every row some curvature; below this share of the peak it is cut. */
  private static final double BAND_CUT = 1e-5;

  private final LossTerm term;
  private final SmoothedHinge hinge;
  private final List<LabeledBlock> blocks;
  private final Design design;
  private final int cores;

  /** Each row's weight in the sum, times its class; zero for a held-out row. */
  private final double[][] signedWeights;

  LocalLoss(LossTerm term, Node node) {
    this.term = term;
    this.hinge = term.hinge();
    this.blocks = node.rows().blocks();
    this.cores = node.cores();
    this.design = new Design(node, term.columns());
    this.signedWeights = new double[blocks.size()][];
    Cores.each(
        cores,
        blocks.size(),
        b -> signedWeights[b] = signedWeights(blocks.get(b), term.heldOut(), term.factors()));
  }

  static double[] signedWeights(LabeledBlock block, int heldOut, ClassWeights factors) {
    double[] signed = new double[block.rows()];
    double[] signedFactors = {-factors.negative(), 0, factors.positive()};
    for (int i = 0; i < signed.length; i++) {
      // Arithmetic in place of a branch on a fold, which is random.
      int used = Integer.signum(Math.abs(block.folds()[i] - heldOut));
      signed[i] = signedFactors[1 + used * block.signs()[i]] * block.weight(i);
    }
    return signed;
  }

  Design design() {
    return design;
  }

  /** The loss at some scores, and its derivative by each of them. */
  record Tangent(double value, double[][] slopes) {}

  Tangent at(double[][] scores) {
    double[] values = new double[scores.length];
    double[][] slopes = new double[scores.length][];
    Cores.each(
        cores,
        scores.length,
        b -> {
          slopes[b] = scores[b].clone();
          values[b] = hinge.toSlopes(slopes[b], blocks.get(b).signs(), signedWeights[b]);
        });
    return new Tangent(Dense.sum(values), slopes);
  }

  double[] gradient(double[][] scores) {
    return design.transposeTimes(at(scores).slopes());
  }

  /** Adds the Hessian over these columns to an upper triangle that is packed by rows. */
  void addHessian(double[][] scores, Columns columns, double[] packed) {
    Cores.inOrder(
        cores,
        scores.length,
        b -> {
          double[] own = new double[packed.length];
          band(b, scores[b], columns).addHessian(own);
          return own;
        },
        own -> Dense.axpy(1, own, packed));
  }

  void addHessian(double[][] scores, double[] packed) {
    addHessian(scores, term.columns(), packed);
  }

  /** The rows near the hinge's corner, which alone make up the Hessian; one band for each block. */
  Stream<Band> bands(double[][] scores, Columns columns) {
    return IntStream.range(0, scores.length).mapToObj(b -> band(b, scores[b], columns));
  }

  Stream<Band> bands(double[][] scores) {
    return bands(scores, term.columns());
  }

  private Band band(int b, double[] scores, Columns columns) {
    byte[] signs = blocks.get(b).signs();
    double[] weights = signedWeights[b];
    double cut = BAND_CUT * hinge.maxCurvature();
    int[] rows = new int[signs.length];
    double[] roots = new double[signs.length];
    int count = 0;
    for (int i = 0; i < signs.length; i++) {
      double curvature = hinge.curvature(signs[i] * scores[i]);
      if (curvature > cut && weights[i] != 0) {
        rows[count] = i;
        roots[count++] = Math.sqrt(Math.abs(weights[i]) * curvature);
      }
    }
    return new Band(
        blocks.get(b).features(), columns, Arrays.copyOf(rows, count), Arrays.copyOf(roots, count));
  }

  /** The paper's rho: c_h times the largest eigenvalue of the node's Gram matrix. */
  double curvatureBound() {
    return hinge.maxCurvature()
        * Lanczos.largestEigenvalue(
            term.columns().size(),
            vector -> {
              double[][] scores = design.times(vector);
              for (int b = 0; b < scores.length; b++) {
                for (int i = 0; i < scores[b].length; i++) {
                  scores[b][i] *= Math.abs(signedWeights[b][i]);
                }
              }
              return design.transposeTimes(scores);
            });
  }
}
