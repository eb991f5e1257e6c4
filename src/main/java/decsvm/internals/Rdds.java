package decsvm.internals;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.spark.JobArtifactSet;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext$;
import org.apache.spark.graphx.EdgeRDD;
import org.apache.spark.graphx.Graph;
import org.apache.spark.graphx.VertexRDD;
import org.apache.spark.graphx.impl.EdgeRDDImpl;
import org.apache.spark.graphx.impl.GraphImpl;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.TaskLocation;
import scala.Option;
import scala.reflect.ClassTag;

/** The private side of RDDs and of GraphX. */
public final class Rdds {
  private Rdds() {}

  /**
   * Local properties that cut the lineage of every pinned ancestor, and spare a stack walk for each
   * new RDD.
   */
  public static Map<String, String> properties(String shortSite, String longSite) {
    return Map.of(
        "spark.checkpoint.checkpointAllMarkedAncestors",
        "true",
        "callSite.short",
        shortSite,
        "callSite.long",
        longSite);
  }

  /**
   * Whether this thread's jobs load classes apart from the driver's, as those of a Spark Connect
   * session do, whose client may have sent our jar.
   */
  public static boolean hasOwnClasses() {
    return JobArtifactSet.getCurrentJobArtifactState().isDefined();
  }

  /** RDD.unpersist would log a warning for every locally checkpointed RDD. */
  public static void unpersist(SparkContext spark, int id) {
    spark.unpersistRDD(id, false);
  }

  public static RDD<?> storageOf(VertexRDD<?> vertices) {
    return vertices.partitionsRDD();
  }

  public static RDD<?> storageOf(EdgeRDD<?> edges) {
    return ((EdgeRDDImpl<?, ?>) edges).partitionsRDD();
  }

  /** The same vertices, for many supersteps. */
  public static <V> VertexRDD<V> unparsed(VertexRDD<V> vertices, ClassTag<V> type) {
    return vertices.withPartitionsRDD(new Unparsed<>(vertices.partitionsRDD()), type);
  }

  public static <E, V> EdgeRDD<E> unparsed(
      EdgeRDDImpl<E, V> edges, ClassTag<E> edge, ClassTag<V> vertex) {
    return edges.withPartitionsRDD(new Unparsed<>(edges.partitionsRDD()), edge, vertex);
  }

  /** A graph over vertices that already know their edges, so that nothing is built again. */
  public static <V, E> Graph<V, E> graph(
      VertexRDD<V> vertices, EdgeRDD<E> edges, ClassTag<V> vertex, ClassTag<E> edge) {
    return GraphImpl.fromExistingRDDs(vertices, edges, vertex, edge);
  }

  /**
   * A cached partition, read by this thread with no job. That moves nothing only where the driver
   * is the executor too. It is read to its end, which is what frees the block's lock.
   */
  public static <T> List<T> readHere(RDD<T> cached, int partition) {
    List<T> items = new ArrayList<>();
    scala.collection.Iterator<T> stored =
        cached.iterator(cached.partitions()[partition], TaskContext$.MODULE$.empty());
    while (stored.hasNext()) {
      items.add(stored.next());
    }
    return items;
  }

  /** Where a partition is cached or stored, as Spark's scheduler names the place. */
  public static Option<String> homeOf(RDD<?> rdd, int partition) {
    Option<TaskLocation> home = rdd.context().getPreferredLocs(rdd, partition).headOption();
    return Option.apply(home.isEmpty() ? null : home.get().toString());
  }

  /**
   * Gives this thread a copy of its local properties, and returns those that it had. PySpark's
   * parallel tuning gives all its threads one set, in which they would get each other's tags.
   */
  public static Properties ownProperties(SparkContext spark) {
    Properties shared = spark.getLocalProperties();
    spark.setLocalProperties((Properties) shared.clone());
    return shared;
  }

  public static void restoreProperties(SparkContext spark, Properties earlier) {
    spark.setLocalProperties(earlier);
  }
}
