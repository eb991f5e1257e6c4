package decsvm.spark;

import decsvm.core.admm.NodeState;
import decsvm.core.admm.NodeState.Inbox;
import decsvm.core.admm.NodeState.Outbox;
import decsvm.core.admm.Superstep;
import decsvm.core.graph.Network;
import decsvm.core.rows.Shard;
import decsvm.core.wire.Step;
import decsvm.internals.HomeVertices;
import decsvm.internals.Placed;
import decsvm.internals.Rdds;
import decsvm.internals.RoutedVertices;
import decsvm.internals.Scala;
import decsvm.spark.NodeTasks.Held;
import decsvm.spark.NodeTasks.Wiring;
import decsvm.store.Parcel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.graphx.Edge;
import org.apache.spark.graphx.EdgeContext;
import org.apache.spark.graphx.EdgeRDD;
import org.apache.spark.graphx.TripletFields;
import org.apache.spark.graphx.VertexRDD;
import org.apache.spark.graphx.impl.EdgeRDDImpl;
import org.apache.spark.rdd.RDD;
import scala.Option;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/**
 * The network as a GraphX graph, and the only class that runs GraphX. A vertex's attribute is its
 * outbox and nothing else, since GraphX copies attributes to the edge partitions.
 *
 * <p>A round is a Pregel superstep, with its three parts: the vertex program ({@link
 * VertexProgram}), send ({@link SendMessage}) and merge ({@link MergeMessages}). {@link
 * GraphXEngine} drives the loop, and not GraphX's {@code Pregel}. That would need each node's rows
 * in its vertex attribute, runs a Spark job for every superstep to count its messages, and has no
 * place between supersteps for the sums that steer and stop the fit.
 */
final class PregelGraph {
  private static final ClassTag<Parcel<Outbox>> OUTBOX = Scala.tag(Parcel.class);
  private static final ClassTag<Parcel<Inbox>> INBOX = Scala.tag(Parcel.class);

  private static final ClassTag<Boolean> NO_ATTRIBUTE = Scala.tag(Boolean.class);
  private static final ClassTag<Tuple2<Object, Parcel<Outbox>>> ADDRESSED = Scala.tag(Tuple2.class);

  private final VertexRDD<Parcel<Outbox>> vertices;
  private final EdgeRDD<Boolean> edges;
  private final Partitioner partitioner;

  PregelGraph(Scope scope, Network network, Nodes nodes) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(scope.spark());
    int tasks = nodes.shards().getNumPartitions();
    partitioner = new NodePartitioner(nodes.taskOf(), tasks, 0);
    int[] taskOf = nodes.taskOf();
    JavaRDD<Edge<Boolean>> arcs =
        spark
            .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
            .flatMap(task -> arcsInto(network, taskOf, task));
    EdgeRDDImpl<Boolean, Parcel<Outbox>> stored =
        EdgeRDD.fromEdges(arcs.rdd(), NO_ATTRIBUTE, OUTBOX);
    scope.pin(Rdds.storageOf(stored), "edges");
    edges = Rdds.unparsed(stored, NO_ATTRIBUTE, OUTBOX);
    VertexRDD<Parcel<Outbox>> routed =
        RoutedVertices.of(
            spark,
            partitioner,
            new Routes(network, taskOf, tasks),
            new Parcel<>(Outbox.EMPTY),
            OUTBOX);
    scope.pin(Rdds.storageOf(routed), "vertices");
    vertices = Rdds.unparsed(routed, OUTBOX);
  }

  /**
   * An edge is two arcs, and all arcs into a node are in its partition. Its inbox is then filled in
   * one place, in the order of its neighbours, and comes out the same in every run.
   */
  private static java.util.Iterator<Edge<Boolean>> arcsInto(
      Network network, int[] taskOf, int task) {
    List<Edge<Boolean>> arcs = new ArrayList<>();
    for (int node = 0; node < network.size(); node++) {
      if (taskOf[node] == task) {
        for (int neighbour : network.neighbours(node)) {
          arcs.add(new Edge<>(neighbour, node, true));
        }
      }
    }
    return arcs.iterator();
  }

  private record Routes(Network network, int[] taskOf, int tasks) implements RoutedVertices.Routes {
    @Override
    public long[] verticesOf(int task) {
      return IntStream.range(0, network.size())
          .filter(node -> taskOf[node] == task)
          .asLongStream()
          .toArray();
    }

    @Override
    public long[][] sourcesFrom(int task) {
      List<LongStream.Builder> sources = Stream.generate(LongStream::builder).limit(tasks).toList();
      for (long node : verticesOf(task)) {
        Arrays.stream(network.neighbours((int) node))
            .map(neighbour -> taskOf[neighbour])
            .distinct()
            .forEach(hearer -> sources.get(hearer).add(node));
      }
      return sources.stream().map(some -> some.build().toArray()).toArray(long[][]::new);
    }
  }

  /** One superstep. Each node that hears anything gets it in its own partition. */
  RDD<Tuple2<Object, Parcel<Inbox>>> deliver(RDD<Parcel<Held>> states) {
    VertexRDD<Parcel<Outbox>> speaking =
        vertices.leftJoin(
            new Placed<>(
                states.map(new OutboxOf(), ADDRESSED), Option.apply(partitioner), ADDRESSED),
            new AttachOutbox(),
            OUTBOX,
            OUTBOX);
    VertexRDD<Parcel<Inbox>> heard =
        Rdds.graph(new HomeVertices<>(speaking, vertices, OUTBOX), edges, OUTBOX, NO_ATTRIBUTE)
            .aggregateMessages(new SendMessage(), new MergeMessages(), TripletFields.Src, INBOX);
    return new Placed<>(heard, Option.empty(), Scala.tag(Tuple2.class));
  }

  private static final class OutboxOf
      extends Scala.Function1<Parcel<Held>, Tuple2<Object, Parcel<Outbox>>> {
    private static final long serialVersionUID = 1L;

    @Override
    public Tuple2<Object, Parcel<Outbox>> apply(Parcel<Held> held) {
      return new Tuple2<>(
          (long) held.content().node(), new Parcel<>(held.content().state().outbox()));
    }
  }

  private static final class AttachOutbox
      extends Scala.Function3<Object, Parcel<Outbox>, Option<Parcel<Outbox>>, Parcel<Outbox>> {
    private static final long serialVersionUID = 1L;

    @Override
    public Parcel<Outbox> apply(
        Object node, Parcel<Outbox> silence, Option<Parcel<Outbox>> outbox) {
      return outbox.get();
    }
  }

  /**
   * Pregel's vertex program. It takes in the last superstep's merged messages, if there was one,
   * and runs the node's proximal update for this one, if there is one.
   */
  static final class VertexProgram
      extends Scala.Function3<
          Iterator<Parcel<Shard>>,
          Iterator<Parcel<Held>>,
          Iterator<Tuple2<Object, Parcel<Inbox>>>,
          Iterator<Parcel<Held>>> {
    private static final long serialVersionUID = 1L;
    private final Shipped<Wiring> wiring;
    private final Shipped<Step> orders;
    private final int exchange;
    private final int exchanges;

    VertexProgram(Shipped<Wiring> wiring, Shipped<Step> orders, int exchange, int exchanges) {
      this.wiring = wiring;
      this.orders = orders;
      this.exchange = exchange;
      this.exchanges = exchanges;
    }

    @Override
    public Iterator<Parcel<Held>> apply(
        Iterator<Parcel<Shard>> shards,
        Iterator<Parcel<Held>> states,
        Iterator<Tuple2<Object, Parcel<Inbox>>> messages) {
      Map<Object, Inbox> inboxes = new HashMap<>();
      while (messages.hasNext()) {
        Tuple2<Object, Parcel<Inbox>> message = messages.next();
        inboxes.put(message._1(), message._2().content());
      }
      List<Parcel<Held>> next = new ArrayList<>();
      while (states.hasNext()) {
        NodeTasks.Visit visit = NodeTasks.next(wiring, shards, states);
        int id = visit.node().id();
        Superstep superstep = new Superstep(orders.content(), visit.node());
        NodeState heard =
            exchange == 0
                ? visit.state()
                : superstep.hear(
                    visit.state(), exchange - 1, inboxes.getOrDefault((long) id, Inbox.EMPTY));
        next.add(
            new Parcel<>(
                new Held(id, exchange == exchanges ? heard : superstep.speak(heard, exchange))));
      }
      return Scala.iterator(next);
    }
  }

  /**
   * A node's β goes along every link that is up, and a partial sum only to the next in its relay.
   */
  private static final class SendMessage
      extends Scala.Function1<EdgeContext<Parcel<Outbox>, Boolean, Parcel<Inbox>>, BoxedUnit> {
    private static final long serialVersionUID = 1L;

    @Override
    public BoxedUnit apply(EdgeContext<Parcel<Outbox>, Boolean, Parcel<Inbox>> arc) {
      Inbox message = arc.srcAttr().content().deliveredTo((int) arc.dstId(), (int) arc.srcId());
      if (!message.isEmpty()) {
        arc.sendToDst(new Parcel<>(message));
      }
      return BoxedUnit.UNIT;
    }
  }

  /** Gathers the neighbours' β, each for its own edge. */
  private static final class MergeMessages
      extends Scala.Function2<Parcel<Inbox>, Parcel<Inbox>, Parcel<Inbox>> {
    private static final long serialVersionUID = 1L;

    @Override
    public Parcel<Inbox> apply(Parcel<Inbox> first, Parcel<Inbox> second) {
      return new Parcel<>(first.content().plus(second.content()));
    }
  }
}
