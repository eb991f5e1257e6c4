package decsvm.study;

import decsvm.core.admm.NodeState;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Intake;
import decsvm.core.rows.Shard;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.PathSettings;
import decsvm.core.selection.Training;
import decsvm.core.steering.Failures;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Step;
import decsvm.tables.simulate.Generator;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows on a network, all in one process. */
public record Sites(List<List<Example>> rows, Network network) implements Serializable {
  public static Sites simulated(Generator design, Network network, int rowsEach, long seed) {
    return new Sites(
        IntStream.range(0, network.size())
            .mapToObj(site -> design.site(seed, site, rowsEach).toList())
            .toList(),
        network);
  }

  public static Sites single(List<Example> rows) {
    return new Sites(List.of(rows), Topology.COMPLETE.connect(Network.numberedNames(1), 1, 0));
  }

  public List<Example> pooled() {
    return rows.stream().flatMap(List::stream).toList();
  }

  /** The product's fit, on the in-process engine. */
  public Outcome fit(Settings settings, PathSettings path) {
    return fit(settings, path, Aggregation.SPARK, (step, states) -> {});
  }

  public Outcome fit(
      Settings settings,
      PathSettings path,
      Aggregation aggregation,
      BiConsumer<Step, List<NodeState>> afterExchange) {
    return fit(settings, path, aggregation, null, afterExchange);
  }

  public Outcome fit(
      Settings settings,
      PathSettings path,
      Aggregation aggregation,
      @Nullable Failures failures,
      BiConsumer<Step, List<NodeState>> afterExchange) {
    List<Shard> shards =
        IntStream.range(0, rows.size())
            .mapToObj(node -> ShardBuilder.of(node, new Folds(path.folds(), 0), rows.get(node)))
            .toList();
    return new Training(
            settings,
            path,
            network,
            Intake.total(shards.stream().map(Shard::intake).toList()).width(),
            failures)
        .run(new LocalEngine(shards, network, aggregation, afterExchange), 0, progress -> {});
  }

  /** In turn to each node. */
  public static Sites dealt(List<Example> rows, Network network) {
    return new Sites(
        IntStream.range(0, network.size())
            .mapToObj(
                node ->
                    IntStream.iterate(node, at -> at < rows.size(), at -> at + network.size())
                        .mapToObj(rows::get)
                        .toList())
            .toList(),
        network);
  }

  /** y (1, x). */
  static double[] signedRow(Example example) {
    double[] row = new double[example.width() + 1];
    row[0] = 1;
    System.arraycopy(example.values(), 0, row, 1, example.width());
    return Dense.scaled(example.label() > 0 ? 1 : -1, row);
  }

  /** y (b0 + x'b). */
  static double margin(Example example, double[] beta) {
    return (example.label() > 0 ? 1 : -1)
        * (beta[0] + Dense.dot(example.width(), example.values(), 0, beta, 1));
  }

  static double meanHinge(List<Example> examples, double[] beta) {
    return examples.stream().mapToDouble(example -> Math.max(0, 1 - margin(example, beta))).sum()
        / examples.size();
  }

  static long support(double[] beta) {
    return Arrays.stream(beta).skip(1).filter(value -> value != 0).count();
  }
}
