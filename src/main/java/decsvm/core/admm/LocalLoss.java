package decsvm.core.admm;

import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Lanczos;
import decsvm.core.loss.Loss;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Curvature;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.LowRank;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.Gram;
import decsvm.core.wire.Probe;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The loss of two classes at a node. A row has one score. */
final class LocalLoss implements NodeLoss {
  /** Losses with tails give every row some curvature; below this share of the mean it is cut. */
  private static final double BAND_CUT = 1e-5;

  private final LossTerm term;
  private final Node node;
  private final Loss function;
  private final List<LabeledBlock> blocks;
  private final Design design;
  private final int cores;

  /** Each row's weight in the sum, times its class; zero for a held-out row. */
  private final double[][] signedWeights;

  /** 0 where the node has no intercept of its own. */
  private final double ridge;

  // The last scores that were levelled, since the Hessian is wanted where the gradient was.
  private double[][] unlevelled = new double[0][];
  private double[][] levelled = unlevelled;
  private double level;

  private final double bandCut;

  LocalLoss(LossTerm term, Node node) {
    this(term, node, BAND_CUT);
  }

  /** One whose Hessian leaves no row out, as a coefficient on its way to infinity needs. */
  static LocalLoss uncut(LossTerm term, Node node) {
    return new LocalLoss(term, node, 0);
  }

  private LocalLoss(LossTerm term, Node node, double bandCut) {
    this.bandCut = bandCut;
    this.ridge = ridgeAt(node, term.siteRidge());
    this.term = term;
    this.node = node;
    this.function = term.function();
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

  @Override
  public double[][] scores(double[] beta) {
    return design.times(beta);
  }

  private static double ridgeAt(Node node, double siteRidge) {
    return node.rows().marker() < 0 ? siteRidge : 0;
  }

  /** The node's own intercept, given these scores without it. */
  double level(double[][] scores) {
    levelled(scores);
    return level;
  }

  /** The scores with that intercept. */
  @SuppressWarnings("ReferenceEquality") // Scores are never changed in place.
  double[][] levelled(double[][] scores) {
    if (ridge == 0) {
      return scores;
    }
    if (scores != unlevelled) {
      level =
          SiteLevel.minimizing(
              tried -> derivatives(shifted(scores, tried)), ridge, level, function.bandwidth());
      unlevelled = scores;
      levelled = shifted(scores, level);
    }
    return levelled;
  }

  private static double[][] shifted(double[][] scores, double shift) {
    double[][] moved = new double[scores.length][];
    for (int b = 0; b < moved.length; b++) {
      moved[b] = scores[b].clone();
      for (int i = 0; i < moved[b].length; i++) {
        moved[b][i] += shift;
      }
    }
    return moved;
  }

  /** Uses the scores up. */
  private double[] derivatives(double[][] scores) {
    double[] both = new double[2];
    for (int b = 0; b < scores.length; b++) {
      double[] curvatures = function.curvatures(scores[b], blocks.get(b).signs());
      function.toSlopes(scores[b], blocks.get(b).signs(), signedWeights[b]);
      for (int i = 0; i < curvatures.length; i++) {
        both[0] += scores[b][i];
        both[1] += Math.abs(signedWeights[b][i]) * curvatures[i];
      }
    }
    return both;
  }

  @Override
  public Tangent at(double[][] given) {
    double[][] scores = levelled(given);
    double[] values = new double[scores.length];
    double[][] slopes = new double[scores.length][];
    Cores.each(
        cores,
        scores.length,
        b -> {
          slopes[b] = scores[b].clone();
          values[b] = function.toSlopes(slopes[b], blocks.get(b).signs(), signedWeights[b]);
        });
    return new Tangent(Dense.sum(values) + ridge * level * level / 2, slopes);
  }

  @Override
  public double[] gradient(Tangent tangent) {
    return design.transposeTimes(tangent.slopes());
  }

  @Override
  public void addRawGradient(Tangent tangent, Subset features, double[][] sum) {
    Design.addRawTransposeTimes(node, features, tangent.slopes(), sum[Probe.GRADIENT]);
  }

  @Override
  public void addHessian(double[][] scores, Columns columns, double[] packed) {
    double[][] own = levelled(scores);
    addCentred(
        ridge,
        columns.size(),
        packed,
        sum -> addOuterProducts(cores, own.length, b -> band(b, own[b], columns), sum));
  }

  /**
   * By coordinate, the rows' mean under their curvature, from which the node's own intercept
   * measures them.
   */
  double[] centre(double[][] scores, Columns columns) {
    double[] sums = new double[columns.size()];
    if (ridge > 0) {
      sums =
          uncentred(scores, columns, SymmetricMatrix.identity(sums.length), 0)
              .times(first(sums.length));
    }
    return ridge == 0 ? sums : Dense.scaled(1 / (sums[0] + ridge), sums);
  }

  private static double[] first(int size) {
    double[] unit = new double[size];
    unit[0] = 1;
    return unit;
  }

  /** An intercept of the node's own takes up its part of any move: a Schur complement. */
  private static void addCentred(
      double ridge, int size, double[] packed, Consumer<double[]> addUncentred) {
    double[] own = ridge == 0 ? packed : new double[packed.length];
    addUncentred.accept(own);
    for (int a = 0, at = 0; ridge > 0 && a < size; a++) {
      for (int b = a; b < size; b++, at++) {
        packed[at] += own[at] - own[a] * own[b] / (own[0] + ridge);
      }
    }
  }

  /** The Gram matrix is the Hessian of a loss whose curvature is 1 everywhere. */
  static void addGram(Node node, Gram query, double[] packed) {
    List<LabeledBlock> blocks = node.rows().blocks();
    addCentred(
        ridgeAt(node, query.siteRidge()),
        query.columns().size(),
        packed,
        sum ->
            addOuterProducts(
                node.cores(),
                blocks.size(),
                b ->
                    new Band(
                        blocks.get(b).features(),
                        query.columns(),
                        IntStream.range(0, blocks.get(b).rows()).toArray(),
                        Arrays.stream(
                                signedWeights(blocks.get(b), LossTerm.NO_FOLD, query.factors()))
                            .map(weight -> Math.sqrt(Math.abs(weight)))
                            .toArray()),
                sum));
  }

  private static void addOuterProducts(
      int cores, int blocks, IntFunction<Band> band, double[] packed) {
    Cores.inOrder(
        cores,
        blocks,
        b -> {
          double[] own = new double[packed.length];
          band.apply(b).addHessian(own);
          return own;
        },
        own -> Dense.axpy(1, own, packed));
  }

  @Override
  public Curvature curvature(
      double[][] scores, Columns columns, SymmetricMatrix metric, double factor) {
    Curvature uncentred = uncentred(scores, columns, metric, factor);
    if (ridge == 0) {
      return uncentred;
    }
    double[] centre = centre(scores, columns);
    LowRank centred = new LowRank(uncentred, 1);
    centred.add(centre, -ridge / (1 - centre[0]));
    return centred;
  }

  private Curvature uncentred(
      double[][] scores, Columns columns, SymmetricMatrix metric, double factor) {
    double[][] own = levelled(scores);
    return new BandCurvature(
        IntStream.range(0, own.length).mapToObj(b -> band(b, own[b], columns)).toList(),
        metric,
        factor);
  }

  @Override
  public Columns columns() {
    return term.columns();
  }

  private Band band(int b, double[] scores, Columns columns) {
    byte[] signs = blocks.get(b).signs();
    double[] weights = signedWeights[b];
    int[] rows = new int[signs.length];
    double[] roots = function.curvatures(scores, signs);
    double cut = bandCut * Dense.sum(roots) / roots.length;
    int count = 0;
    for (int i = 0; i < signs.length; i++) {
      double curvature = roots[i];
      // No branch: which rows have curvature cannot be predicted.
      rows[count] = i;
      roots[count] = Math.abs(weights[i]) * curvature;
      count += (int) (Double.doubleToRawLongBits(Math.abs(weights[i]) * cut - roots[count]) >>> 63);
    }
    for (int at = 0; at < count; at++) {
      roots[at] = Math.sqrt(roots[at]);
    }
    return new Band(
        blocks.get(b).features(), columns, Arrays.copyOf(rows, count), Arrays.copyOf(roots, count));
  }

  @Override
  public double curvatureBound() {
    return function.maxCurvature()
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
