package decsvm.spark;

import decsvm.core.admm.Terms;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Messages;
import decsvm.core.wire.Query;
import decsvm.core.wire.Step;
import decsvm.internals.Scala;
import decsvm.store.Parcel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;

/**
 * Spark's way to a total: one term from each task, always added in the same order so that a rerun
 * rounds alike.
 */
final class Sums {
  /** Above this many tasks, groups of them are added on executors to spare the driver. */
  private static final int FAN_IN = 32;

  private Sums() {}

  /** An encoded partial sum, and the size of all that was handed over to make it. */
  record Term(byte[] sum, long bytes) implements Serializable {}

  record OfTask(Broadcast<Parcel<Step>> orders) implements NodeTasks.Visitor<Term> {
    @Override
    public Term visit(Iterator<NodeTasks.Visit> nodes) {
      Query query = orders.value().content().query();
      double[][] sum = query.empty();
      nodes.forEachRemaining(
          visit -> new Terms(visit.node(), visit.state().iterates()).add(query, sum));
      byte[] encoded = Messages.encode(sum);
      return new Term(encoded, encoded.length);
    }
  }

  static Engine.Total of(RDD<Parcel<Term>> terms, Query query) {
    RDD<Parcel<Term>> parts = terms;
    while (parts.getNumPartitions() > FAN_IN) {
      parts = addGroups(parts.toJavaRDD(), query);
    }
    return add(collect(parts).iterator(), query);
  }

  private static Engine.Total add(Iterator<Term> terms, Query query) {
    Term first = terms.next();
    double[][] sum = Messages.decode(first.sum(), query.shape());
    long bytes = first.bytes();
    while (terms.hasNext()) {
      Term term = terms.next();
      query.merge(sum, Messages.decode(term.sum(), query.shape()));
      bytes += term.bytes();
    }
    return new Engine.Total(sum, bytes);
  }

  private static RDD<Parcel<Term>> addGroups(JavaRDD<Parcel<Term>> parts, Query query) {
    int groups = (parts.getNumPartitions() + FAN_IN - 1) / FAN_IN;
    return parts
        .mapToPair(part -> new Tuple2<>(TaskContext.getPartitionId(), part))
        .repartitionAndSortWithinPartitions(new HashPartitioner(groups))
        .mapPartitions(
            group -> {
              Engine.Total total =
                  add(
                      org.apache.commons.collections4.IteratorUtils.transformedIterator(
                          group, part -> part._2().content()),
                      query);
              byte[] encoded = Messages.encode(total.parts());
              return List.of(new Parcel<>(new Term(encoded, total.bytesSummed() + encoded.length)))
                  .iterator();
            })
        .rdd();
  }

  /** The one element of each partition. */
  static <R> List<R> collect(RDD<Parcel<R>> parts) {
    @SuppressWarnings("unchecked")
    Parcel<R>[] results =
        (Parcel<R>[])
            parts.context().runJob(parts, new First<>(), Scala.<Parcel<R>>tag(Parcel.class));
    return Arrays.stream(results).map(Parcel::content).toList();
  }

  private static final class First<R>
      extends Scala.Function2<TaskContext, scala.collection.Iterator<R>, R> {
    private static final long serialVersionUID = 1L;

    @Override
    public R apply(TaskContext task, scala.collection.Iterator<R> parts) {
      return parts.next();
    }
  }
}
