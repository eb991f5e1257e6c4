package decsvm.spark;

import decsvm.core.admm.NodeState.Inbox;
import decsvm.core.admm.NodeState.Outbox;
import decsvm.core.graph.Network;
import decsvm.internals.HomeVertices;
import decsvm.internals.Placed;
import decsvm.internals.Rdds;
import decsvm.internals.RoutedVertices;
import decsvm.internals.Scala;
import decsvm.store.Parcel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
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
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/**
 * The network as a GraphX graph, and the only class that runs GraphX. A vertex's attribute is its
 * outbox and nothing else, since GraphX copies attributes to the edge partitions.
 *
 * <p>A round is a Pregel superstep, with its three parts: the vertex program ({@link
 * NodeTasks.VertexProgram}), send ({@link SendMessage}) and merge ({@link MergeMessages}). {@link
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
  private static Iterator<Edge<Boolean>> arcsInto(Network network, int[] taskOf, int task) {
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
  RDD<Tuple2<Object, Parcel<Inbox>>> deliver(RDD<Parcel<NodeTasks.Held>> states) {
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
      extends Scala.Function1<Parcel<NodeTasks.Held>, Tuple2<Object, Parcel<Outbox>>> {
    private static final long serialVersionUID = 1L;

    @Override
    public Tuple2<Object, Parcel<Outbox>> apply(Parcel<NodeTasks.Held> held) {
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
