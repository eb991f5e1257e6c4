package decsvm.testing;

import decsvm.core.admm.Node;
import decsvm.core.admm.NodeTerms;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Shard;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.selection.Outcome;
import decsvm.core.steering.Population;
import decsvm.core.steering.Problem;
import decsvm.core.wire.Census;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.study.Methods;
import decsvm.study.Sites;
import decsvm.tables.simulate.GaussianDesign;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vectors;

/** Seeded rows, networks and settings. */
public final class Samples {
  private Samples() {}

  /** Correlated features on unlike scales, with both classes present. */
  public static List<Example> rows(int count, int features, long seed) {
    List<Example> rows = new ArrayList<>();
    new GaussianDesign(features, Math.min(3, features), 0.7, 0.4, 0.03)
        .site(seed, 0, count)
        .forEach(
            row -> {
              double[] values =
                  IntStream.range(0, features)
                      .mapToDouble(j -> (row.values()[j] + j % 3) * (1 + j % 4))
                      .toArray();
              rows.add(Example.dense(rows.size() < 2 ? rows.size() : row.label(), values));
            });
    return rows;
  }

  public static List<Example> mapped(List<Example> rows, UnaryOperator<double[]> change) {
    return rows.stream()
        .map(row -> Example.dense(row.label(), change.apply(row.values().clone())))
        .toList();
  }

  /** With about one positive row in twenty. */
  public static List<Example> thinned(List<Example> rows) {
    return IntStream.range(0, rows.size())
        .filter(at -> rows.get(at).label() <= 0 || at % 20 == 0)
        .mapToObj(rows::get)
        .toList();
  }

  public static Example weighted(Example row, double weight) {
    return new Example(row.label(), weight, row.width(), row.indices(), row.values());
  }

  public static Example sparse(Example row) {
    SparseVector vector = Vectors.dense(row.values()).toSparse();
    return new Example(row.label(), row.weight(), row.width(), vector.indices(), vector.values());
  }

  public static List<List<Example>> split(List<Example> rows, int nodes) {
    return IntStream.range(0, nodes)
        .mapToObj(
            node ->
                List.copyOf(
                    rows.subList(node * rows.size() / nodes, (node + 1) * rows.size() / nodes)))
        .toList();
  }

  public static Sites on(Topology topology, List<List<Example>> rows) {
    return new Sites(rows, topology.connect(Network.numberedNames(rows.size()), 0.5, 0));
  }

  /** A random tree, and some more edges. */
  public static Network anyConnectedGraph(int nodes, Random random) {
    List<List<String>> edges = new ArrayList<>();
    for (int node = 1; node < nodes; node++) {
      edges.add(List.of("" + node, "" + random.nextInt(node)));
      if (random.nextBoolean()) {
        edges.add(List.of("" + random.nextInt(nodes), "" + random.nextInt(nodes)));
      }
    }
    return Network.named(Network.numberedNames(nodes), edges);
  }

  public static Population population(Shard shard, int folds) {
    Census census = new Census(shard.intake().width(), folds, false);
    double[][] sum = new NodeTerms(new Node(shard, new int[0], null, 1), Map.of()).of(census);
    return new Population(sum);
  }

  public static Problem problem(List<Example> rows) {
    return new Problem(
        defaults(),
        population(ShardBuilder.of(0, new Folds(5, 0), rows), 5),
        Sites.single(rows).network(),
        0);
  }

  /** In one process, as these params say. */
  public static Outcome fit(Sites sites, DeCSVM params) {
    FitParams settings = new FitParams(params);
    return sites.fit(
        settings.settings(), settings.path(), settings.aggregation(), (step, states) -> {});
  }

  public static Settings defaults() {
    return Methods.defaults(Penalty.L1, 1);
  }

  public static Settings objective(
      Kernel kernel, double elasticNetParam, boolean fitIntercept, boolean standardization) {
    return new Settings(
        new Settings.DataTerm(LossKind.HINGE, kernel, null, fitIntercept, false),
        new Settings.Shrinkage(Penalty.L1, elasticNetParam, null, standardization, false),
        Methods.DEFAULTS.method(),
        Methods.DEFAULTS.stop());
  }

  public static Settings under(LossKind kind, Settings settings) {
    Settings.DataTerm term = settings.loss();
    return settings.with(
        new Settings.DataTerm(
            kind, term.kernel(), term.bandwidth(), term.fitIntercept(), term.balanced()));
  }

  /** Intercept first. */
  public static double[] dense(Coefficients coefficients, int features) {
    return coefficients.on(IntStream.range(0, features).toArray());
  }
}
