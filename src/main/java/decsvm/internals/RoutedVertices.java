package decsvm.internals;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.graphx.VertexRDD;
import org.apache.spark.graphx.impl.RoutingTablePartition;
import org.apache.spark.graphx.impl.ShippableVertexPartition;
import org.apache.spark.graphx.impl.ShippableVertexPartition$;
import org.apache.spark.graphx.impl.VertexRDDImpl;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.collection.BitSet;
import scala.Option;
import scala.Tuple2;
import scala.Tuple3;
import scala.reflect.ClassTag;

/**
 * GraphX's vertices, with routing tables that are given. GraphX would find them by two shuffles,
 * which take as long as the rounds of a small fit.
 */
public final class RoutedVertices {
  private RoutedVertices() {}

  /** Which vertices a partition holds, and who needs their attributes. */
  public interface Routes extends Serializable {
    long[] verticesOf(int partition);

    /** For each partition of edges, those of this partition's vertices that are a source there. */
    long[][] sourcesFrom(int partition);
  }

  /** Every vertex has this attribute. Only sources can be shipped. */
  public static <V> VertexRDD<V> of(
      JavaSparkContext spark, Partitioner homes, Routes routes, V attribute, ClassTag<V> type) {
    int count = homes.numPartitions();
    ClassTag<ShippableVertexPartition<V>> partition = Scala.tag(ShippableVertexPartition.class);
    RDD<ShippableVertexPartition<V>> partitions =
        spark
            .parallelize(IntStream.range(0, count).boxed().toList(), count)
            .rdd()
            .map(new Build<>(routes, attribute, type), partition);
    return new VertexRDDImpl<>(
        new Placed<>(partitions, Option.apply(homes), partition), StorageLevel.NONE(), type);
  }

  @SuppressWarnings("serial") // Whatever a vertex holds must be serializable.
  private static final class Build<V>
      extends Scala.Function1<Integer, ShippableVertexPartition<V>> {
    private static final long serialVersionUID = 1L;

    private final Routes routes;
    private final V attribute;
    private final ClassTag<V> type;

    Build(Routes routes, V attribute, ClassTag<V> type) {
      this.routes = routes;
      this.attribute = attribute;
      this.type = type;
    }

    @Override
    public ShippableVertexPartition<V> apply(Integer partition) {
      @SuppressWarnings("unchecked")
      Tuple3<long[], BitSet, BitSet>[] table =
          Arrays.stream(routes.sourcesFrom(partition)).map(Build::asSources).toArray(Tuple3[]::new);
      return ShippableVertexPartition$.MODULE$.apply(
          Scala.iterator(
              Arrays.stream(routes.verticesOf(partition))
                  .mapToObj(vertex -> new Tuple2<Object, V>(vertex, attribute))
                  .toList()),
          new RoutingTablePartition(table),
          attribute,
          type);
    }

    private static Tuple3<long[], BitSet, BitSet> asSources(long[] vertices) {
      BitSet all = new BitSet(vertices.length);
      all.setUntil(vertices.length);
      return new Tuple3<>(vertices, all, new BitSet(vertices.length));
    }
  }
}
