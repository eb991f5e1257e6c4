package decsvm.core.admm;

import decsvm.core.linalg.Cores;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.JointLoss;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Curvature;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.rows.LabeledBlock;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The Hessian of a {@link LocalJointLoss} at one point. */
final class JointHessian {
  /**
   * The Hessian only shapes steps, so rows of little curvature are pooled: one stands for a run of
   * them. A class keeps this many rows for each coordinate, and no run weighs more than a row near
   * a boundary would.
   */
  private static final int ROWS_PER_COORDINATE = 200;

  private static final double HEAVIEST_RUN = 0.03;

  /** Of a class against all others, where nothing is pooled: less curvature counts as none. */
  private static final double BAND_CUT = 1e-4;

  private final JointLoss function;
  private final Node node;
  private final List<LabeledBlock> blocks;
  private final int count;
  private final double[][] weights;
  private final double[][] shares;

  /**
   * @param weights the rows', by block
   * @param shares each class's in each row, laid out as the scores are
   */
  JointHessian(JointLoss function, Node node, double[][] weights, double[][] shares) {
    this.function = function;
    this.node = node;
    this.blocks = node.rows().blocks();
    this.count = function.scores();
    this.weights = weights;
    this.shares = shares;
  }

  /**
   * The Hessian is the sum, over all pairs of classes, of a Gram matrix along the difference of
   * their scores. A row weighs the product of its two shares there, so most pairs have few rows.
   */
  void addTo(Columns columns, double[] packed) {
    ClassColumns[] sides = ClassColumns.split(columns, function.classes());

    double[] runs = new double[shares.length];
    Arrays.setAll(
        runs,
        at ->
            Math.min(
                HEAVIEST_RUN,
                (Dense.sum(shares[at]) - Dense.dot(shares[at], shares[at]))
                    / (ROWS_PER_COORDINATE * sides[at / blocks.size()].places().length)));
    record Pair(int first, int second, int[] features, double[] gram) {}
    List<int[]> pairs =
        IntStream.range(0, count)
            .boxed()
            .flatMap(c -> IntStream.range(c + 1, count).mapToObj(d -> new int[] {c, d}))
            .toList();
    Cores.inOrder(
        node.cores(),
        pairs.size(),
        at -> {
          int c = pairs.get(at)[0];
          int d = pairs.get(at)[1];
          Columns both = union(sides[c].columns(), sides[d].columns());
          double[] gram = new double[SymmetricMatrix.packedLength(both.size())];
          for (int b = 0; b < blocks.size(); b++) {
            int one = c * blocks.size() + b;
            int other = d * blocks.size() + b;
            ofPair(b, both, shares[one], shares[other], Math.min(runs[one], runs[other]))
                .addHessian(gram);
          }
          return new Pair(c, d, both.features(), gram);
        },
        pair -> {
          ClassColumns first = sides[pair.first()];
          ClassColumns second = sides[pair.second()];
          scatter(pair.gram(), pair.features(), first, first, packed, columns.size());
          scatter(pair.gram(), pair.features(), second, second, packed, columns.size());
          scatter(pair.gram(), pair.features(), first, second, packed, columns.size());
        });
  }

  private static Columns union(Columns one, Columns other) {
    int[] features =
        IntStream.concat(Arrays.stream(one.features()), Arrays.stream(other.features()))
            .sorted()
            .distinct()
            .toArray();
    Columns both = new Columns(features, new double[features.length], new double[features.length]);
    for (Columns side : List.of(one, other)) {
      for (int j = 0; j < side.features().length; j++) {
        int at = Arrays.binarySearch(features, side.features()[j]);
        both.centre()[at] = side.centre()[j];
        both.inverseScale()[at] = side.inverseScale()[j];
      }
    }
    return both;
  }

  /** Adds a pair's matrix to one class's own block, or takes it from the block between the two. */
  private static void scatter(
      double[] gram,
      int[] features,
      ClassColumns rows,
      ClassColumns columns,
      double[] packed,
      int size) {
    boolean same = Arrays.equals(rows.places(), columns.places());
    Function<ClassColumns, int[]> within =
        side ->
            IntStream.concat(
                    IntStream.of(0),
                    Arrays.stream(side.columns().features())
                        .map(feature -> Arrays.binarySearch(features, feature) + 1))
                .toArray();
    int[] down = within.apply(rows);
    int[] across = within.apply(columns);
    for (int a = rows.places()[0] == 0 ? 1 : 0; a < down.length; a++) {
      for (int b = same ? a : columns.places()[0] == 0 ? 1 : 0; b < across.length; b++) {
        packed[packedAt(rows.places()[a], columns.places()[b], size)] +=
            (same ? 1 : -1) * gram[packedAt(down[a], across[b], features.length + 1)];
      }
    }
  }

  private static int packedAt(int one, int other, int size) {
    int line = Math.min(one, other);
    return line * (2 * size - line - 1) / 2 + Math.max(one, other);
  }

  private Band ofPair(int block, Columns columns, double[] first, double[] second, double run) {
    IntStream.Builder rows = IntStream.builder();
    DoubleStream.Builder roots = DoubleStream.builder();
    double[] weight = weights[block];
    double gathered = 0;
    double weighted = 0;
    for (int i = 0; i < first.length; i++) {
      double product = first[i] * second[i];
      gathered += product;
      weighted += weight[i] * product;
      // The row that fills a run is drawn in proportion to its curvature.
      if (gathered > run && weight[i] != 0) {
        rows.add(i);
        roots.add(Math.sqrt(weighted / function.bandwidth()));
        gathered = 0;
        weighted = 0;
      }
    }
    return new Band(
        blocks.get(block).features(), columns, rows.build().toArray(), roots.build().toArray());
  }

  private Band ofOne(int block, Columns columns, double[] share) {
    int[] rows =
        IntStream.range(0, share.length)
            .filter(i -> share[i] * (1 - share[i]) > BAND_CUT && weights[block][i] != 0)
            .toArray();
    return new Band(
        blocks.get(block).features(),
        columns,
        rows,
        Arrays.stream(rows)
            .mapToDouble(
                i ->
                    Math.sqrt(weights[block][i] * share[i] * (1 - share[i]) / function.bandwidth()))
            .toArray());
  }

  /** Each class's own block, as in glmnet. The metric must be diagonal. */
  Curvature byClass(Columns columns, SymmetricMatrix metric, double factor) {
    ClassColumns[] sides = ClassColumns.split(columns, function.classes());

    Curvature[] ofClass = new Curvature[count];
    int[] within = new int[columns.size()];
    for (int c = 0; c < count; c++) {
      ClassColumns side = sides[c];
      int first = c * blocks.size();
      IntStream.range(0, side.places().length).forEach(j -> within[side.places()[j]] = j);
      ofClass[c] =
          new BandCurvature(
              IntStream.range(0, blocks.size())
                  .mapToObj(b -> ofOne(b, side.columns(), shares[first + b]))
                  .toList(),
              new SymmetricMatrix(new double[][] {side.from(metric.lines()[0])}),
              factor);
    }
    IntUnaryOperator classOf = j -> function.classes().place(columns.features()[j - 1]);
    return new Curvature() {
      @Override
      public double diagonal(int j) {
        return j == 0
            ? factor * metric.diagonal(0)
            : ofClass[classOf.applyAsInt(j)].diagonal(within[j]);
      }

      @Override
      public Product product() {
        Product[] products = Arrays.stream(ofClass).map(Curvature::product).toArray(Product[]::new);
        return new Product() {
          @Override
          public void add(int j, double step) {
            if (j > 0) {
              products[classOf.applyAsInt(j)].add(within[j], step);
            }
          }

          @Override
          public double get(int j) {
            return j == 0 ? 0 : products[classOf.applyAsInt(j)].get(within[j]);
          }
        };
      }
    };
  }
}
