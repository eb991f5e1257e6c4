package decsvm.spark;

import decsvm.core.admm.Node;
import decsvm.core.admm.NodeState;
import decsvm.core.admm.NodeTerms;
import decsvm.core.admm.Superstep;
import decsvm.core.graph.Network;
import decsvm.core.linalg.Cores;
import decsvm.core.rows.Shard;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Messages;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Relay;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Step;
import decsvm.internals.Rdds;
import decsvm.internals.Scala;
import decsvm.store.Parcel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.reflect.ClassTag;

/**
 * Each exchange is one Pregel superstep on GraphX, and a step's exchanges share a Spark job. Rows
 * and state stay in two RDDs that are partitioned like the vertices; only messages are shuffled.
 *
 * <p>On one machine the driver holds those RDDs itself. It then answers a sum that follows no round
 * in its own threads, since a job would take longer than a pass over a small table.
 */
public final class GraphXEngine implements Engine {
  private static final ClassTag<Parcel<NodeTasks.Held>> HELD = Scala.tag(Parcel.class);

  /** Every task carries the lineage of its job, so a long relay is cut into several. */
  private static final int EXCHANGES_PER_JOB = 16;

  private final Scope scope;
  private final RDD<Parcel<Shard>> shards;
  private final RDD<Parcel<Shard>> noShards;
  private final RDD<Tuple2<Object, Parcel<NodeState.Inbox>>> noMessages;
  private final Network network;
  private final Aggregation aggregation;
  private final Shipped<NodeTasks.Wiring> wiring;
  private final int slots;
  private final int relayLength;

  /** Null for a lone node, which hears nothing. */
  private final @Nullable PregelGraph graph;

  private RDD<Parcel<NodeTasks.Held>> states;

  public GraphXEngine(Scope scope, Nodes nodes, Network network, Aggregation aggregation) {
    List<Relay> relays = aggregation == Aggregation.EDGES ? Relay.over(network) : List.of();
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(scope.spark());
    this.scope = scope;
    this.shards = nodes.shards();
    this.noShards = spark.<Parcel<Shard>>parallelize(List.of(), shards.getNumPartitions()).rdd();
    this.noMessages =
        spark
            .<Tuple2<Object, Parcel<NodeState.Inbox>>>parallelize(
                List.of(), shards.getNumPartitions())
            .rdd();
    this.network = network;
    this.aggregation = aggregation;
    this.slots = Room.of(scope.spark()).slots();
    int cores = Math.max(1, slots / shards.getNumPartitions());
    this.wiring =
        new Shipped<>(scope.spark(), new NodeTasks.Wiring(network, relays, nodes.turnOf(), cores));
    this.relayLength = relays.isEmpty() ? 0 : Relay.length(relays);
    this.graph = network.size() == 1 ? null : new PregelGraph(scope, network, nodes);
    int[] degrees = network.degrees();
    this.states = startingFrom(node -> NodeState.start(degrees[node]));
  }

  private RDD<Parcel<NodeTasks.Held>> startingFrom(NodeTasks.Origin origin) {
    return shards.map(new NodeTasks.Start(origin), HELD);
  }

  /** Reads every node's state now. If that fails, the nodes stay as they were. */
  void restore(NodeTasks.Origin origin) {
    RDD<Parcel<NodeTasks.Held>> restored = scope.pin(startingFrom(origin), "node state");
    restored.count();
    states = restored;
  }

  @Override
  public int relayLength() {
    return relayLength;
  }

  @Override
  public Total run(Step step) {
    Sums sums = new Sums(step.query(), network.size());
    if (isHere() && step.exchanges(relayLength) == 0 && aggregation == Aggregation.SPARK) {
      return sums.here(slots, shards.getNumPartitions(), this::nodesOf);
    }
    Shipped<Step> orders = new Shipped<>(scope.spark(), step);
    List<RDD<?>> spent = new ArrayList<>();
    try {
      int exchanges = step.exchanges(relayLength);
      for (int exchange = 0; exchanges > 0 && exchange <= exchanges; exchange++) {
        spent.add(states);
        boolean needsRows = exchange < exchanges && Superstep.needsRows(step, exchange);

        states =
            (needsRows ? shards : noShards)
                .zipPartitions(
                    states,
                    exchange == 0 || graph == null ? noMessages : graph.deliver(states),
                    new PregelGraph.VertexProgram(wiring, orders, exchange, exchanges),
                    HELD,
                    Scala.tag(Tuple2.class),
                    HELD);
        if (exchange == exchanges) {
          scope.pin(states, "node state");
        } else if (exchange % EXCHANGES_PER_JOB == EXCHANGES_PER_JOB - 1) {
          scope.pin(states, "node state").count();
        } else {
          scope.cache(states, "node state");
        }
      }
      return aggregation == Aggregation.EDGES
          ? relayedTotal(step, orders)
          : sums.of(visit(true, new Sums.OfTask(orders, network.size())));
    } finally {
      if (!scope.spark().isStopped()) {
        spent.forEach(scope::release);
        orders.destroy();
      }
    }
  }

  /** Every vertex holds the same total, so one of them is read. */
  private Total relayedTotal(Step step, Shipped<Step> orders) {
    int reader = step.reader();
    List<byte[]> totals =
        ofEachNode(
            network.size() == 1 || step.links() != null,
            (node, state) ->
                node.id() == reader
                    ? new Superstep(orders.content(), node).total(state)
                    : new byte[0]);
    return new Total(
        Messages.decode(
            totals.stream().filter(total -> total.length > 0).findFirst().orElse(new byte[0]),
            step.query().shape()),
        0);
  }

  @Override
  public List<NodeReport> reports(int fitId, Scoring scoring) {
    NodeFunction<NodeReport> report =
        (node, state) ->
            new NodeTerms(node, state.iterates()).report(fitId, scoring, state.traffic());
    if (!isHere()) {
      return ofEachNode(true, report);
    }
    List<NodeReport> reports = new ArrayList<>();
    Cores.inOrder(
        slots,
        shards.getNumPartitions(),
        task -> nodesOf(task).stream().map(at -> report.apply(at.node(), at.state())).toList(),
        reports::addAll);
    return reports;
  }

  private boolean isHere() {
    return scope.spark().isLocal() && !Rdds.hasOwnClasses();
  }

  private List<NodeTasks.Visit> nodesOf(int task) {
    List<Parcel<Shard>> rows = Rdds.readHere(shards, task);
    List<Parcel<NodeTasks.Held>> held = Rdds.readHere(states, task);
    return IntStream.range(0, rows.size())
        .mapToObj(at -> wiring.content().visit(rows.get(at).content(), held.get(at).content()))
        .toList();
  }

  interface NodeFunction<R> extends BiFunction<Node, NodeState, R>, Serializable {}

  <R> List<R> ofEachNode(boolean withRows, NodeFunction<R> function) {
    return Sums.collect(
            visit(
                withRows,
                nodes -> {
                  List<R> results = new ArrayList<>();
                  nodes.forEachRemaining(
                      visit -> results.add(function.apply(visit.node(), visit.state())));
                  return results;
                }))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private <R> RDD<Parcel<R>> visit(boolean withRows, NodeTasks.Visitor<R> visitor) {
    return (withRows ? shards : noShards)
        .zipPartitions(
            states, new NodeTasks.Answer<>(wiring, visitor), HELD, Scala.tag(Parcel.class));
  }
}
