package decsvm.core.admm;

import decsvm.Limits;
import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Lanczos;
import decsvm.core.loss.Classes;
import decsvm.core.loss.JointLoss;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Curvature;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.rows.LabeledBlock;
import decsvm.core.wire.ClassSums;
import decsvm.core.wire.Probe;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The loss of three or more classes at a node. Its scores are those of the first class in all
 * blocks, then those of the next.
 */
final class LocalJointLoss implements NodeLoss {
  private final LossTerm term;
  private final JointLoss function;
  private final Node node;
  private final List<LabeledBlock> blocks;
  private final int count;
  private final ClassColumns[] parts;
  private final byte[][] own;
  private final double[][] weights;

  // The last scores and their shares, since the Hessian is wanted where the gradient was.
  private double[][] shared = new double[0][];
  private double[][] shares = shared;
  private double value;

  LocalJointLoss(LossTerm term, JointLoss function, Node node) {
    this.term = term;
    this.function = function;
    this.node = node;
    this.blocks = node.rows().blocks();
    this.count = function.scores();
    this.parts = ClassColumns.split(term.columns(), function.classes());
    this.own =
        blocks.stream().map(block -> places(block, function.classes())).toArray(byte[][]::new);
    this.weights =
        blocks.stream()
            .map(
                block ->
                    Arrays.stream(LocalLoss.signedWeights(block, term.heldOut(), term.factors()))
                        .map(Math::abs)
                        .toArray())
            .toArray(double[][]::new);
  }

  /** Each row's class, by its place among those that have rows. */
  static byte[] places(LabeledBlock block, Classes classes) {
    byte[] placeOf = new byte[Limits.CLASSES];
    IntStream.range(0, classes.count())
        .forEach(place -> placeOf[classes.labels()[place]] = (byte) place);
    byte[] places = new byte[block.rows()];
    for (int i = 0; i < places.length; i++) {
      places[i] = placeOf[block.label(i)];
    }
    return places;
  }

  @Override
  public Columns columns() {
    return term.columns();
  }

  private double[][] ofClass(double[][] all, int place) {
    return Arrays.copyOfRange(all, place * blocks.size(), (place + 1) * blocks.size());
  }

  /** By class. */
  double[][] ofBlock(double[][] all, int block) {
    return IntStream.range(0, count)
        .mapToObj(place -> all[place * blocks.size() + block])
        .toArray(double[][]::new);
  }

  /** The classes share the cores. */
  private Node onOneCore() {
    return new Node(node.rows(), node.neighbours(), node.relay(), 1);
  }

  @Override
  public double[][] scores(double[] beta) {
    double[][] scores = new double[count * blocks.size()][];
    Cores.each(
        node.cores(),
        count,
        c ->
            System.arraycopy(
                new Design(onOneCore(), parts[c].columns()).times(parts[c].from(beta)),
                0,
                scores,
                c * blocks.size(),
                blocks.size()));
    return scores;
  }

  @SuppressWarnings("ReferenceEquality") // Scores are never changed in place.
  private double[][] shares(double[][] scores) {
    if (scores != shared) {
      double[][] fresh = Arrays.stream(scores).map(double[]::clone).toArray(double[][]::new);
      double[] values = new double[blocks.size()];
      Cores.each(
          node.cores(),
          values.length,
          b -> values[b] = function.toShares(ofBlock(fresh, b), own[b], weights[b]));
      shared = scores;
      shares = fresh;
      value = Dense.sum(values);
    }
    return shares;
  }

  @Override
  public Tangent at(double[][] scores) {
    double[][] slopes = Arrays.stream(shares(scores)).map(double[]::clone).toArray(double[][]::new);
    for (int b = 0; b < blocks.size(); b++) {
      double[][] byClass = ofBlock(slopes, b);
      for (int i = 0; i < own[b].length; i++) {
        byClass[own[b][i]][i] -= 1;
      }
      for (double[] ofClass : byClass) {
        for (int i = 0; i < ofClass.length; i++) {
          ofClass[i] *= weights[b][i];
        }
      }
    }
    return new Tangent(value, slopes);
  }

  @Override
  public double[] gradient(Tangent tangent) {
    double[] gradient = new double[term.columns().size()];
    Cores.each(
        node.cores(),
        count,
        c ->
            ClassColumns.addTo(
                gradient,
                0,
                parts[c].places(),
                new Design(onOneCore(), parts[c].columns())
                    .transposeTimes(ofClass(tangent.slopes(), c))));
    return gradient;
  }

  @Override
  public void addRawGradient(Tangent tangent, Subset features, double[][] sum) {
    double[] alongScores =
        addRaw(
            node,
            function.classes(),
            features,
            c -> ofClass(tangent.slopes(), c),
            sum[Probe.GRADIENT]);
    IntStream.range(0, count).forEach(c -> sum[Probe.VALUES][2 + c] += alongScores[c]);
  }

  static void addClassSums(Node node, ClassSums query, double[] sum) {
    addRaw(
        node,
        query.classes(),
        query.indices(),
        c ->
            node.rows().blocks().stream()
                .map(
                    block ->
                        IntStream.range(0, block.rows())
                            .mapToDouble(
                                i ->
                                    block.label(i) == query.classes().labels()[c]
                                        ? block.weight(i)
                                        : 0)
                            .toArray())
                .toArray(double[][]::new),
        sum);
  }

  /**
   * Adds the stored rows, each times its factor for the class. Returns each class's sum of those.
   */
  private static double[] addRaw(
      Node node, Classes classes, Subset indices, IntFunction<double[][]> perRow, double[] sum) {
    int[] members = indices.members();
    int[][] places = ClassColumns.places(members, classes);
    double[] totals = new double[places.length];
    Node alone = new Node(node.rows(), node.neighbours(), node.relay(), 1);
    Cores.each(
        node.cores(),
        places.length,
        c -> {
          double[] ofClass = new double[places[c].length];
          Design.addRawTransposeTimes(
              alone,
              Subset.of(
                  Arrays.stream(places[c])
                      .skip(1)
                      .map(at -> classes.feature(members[at - 1]))
                      .toArray()),
              perRow.apply(c),
              ofClass);
          ClassColumns.addTo(sum, 0, places[c], ofClass);
          totals[c] = ofClass[0];
        });
    return totals;
  }

  @Override
  public void addHessian(double[][] scores, Columns columns, double[] packed) {
    new JointHessian(function, node, weights, shares(scores)).addTo(columns, packed);
  }

  @Override
  public Curvature curvature(
      double[][] scores, Columns columns, SymmetricMatrix metric, double factor) {
    return new JointHessian(function, node, weights, shares(scores))
        .byClass(columns, metric, factor);
  }

  @Override
  public double curvatureBound() {
    return function.maxCurvature()
        * Lanczos.largestEigenvalue(
            term.columns().size(),
            vector -> {
              double[][] scores = scores(vector);
              for (int at = 0; at < scores.length; at++) {
                for (int i = 0; i < scores[at].length; i++) {
                  scores[at][i] *= weights[at % blocks.size()][i];
                }
              }
              return gradient(new Tangent(0, scores));
            });
  }
}
