package decsvm.spark;

import decsvm.core.admm.NodeTerms;
import decsvm.core.linalg.Cores;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Messages;
import decsvm.core.wire.Query;
import decsvm.core.wire.Step;
import decsvm.internals.Scala;
import decsvm.store.Parcel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;

/** Spark's way to a total. Each task adds what it can of a {@link PairwiseSum}. */
record Sums(Query query, int turns) implements Serializable {
  /** Above this many tasks, groups of them are added on executors to spare the driver. */
  private static final int FAN_IN = 32;

  /** An encoded run, and the size of all that was handed over to make it. */
  record Term(int first, int length, byte[] sum, long bytes) implements Serializable {}

  record OfTask(Shipped<Step> orders, int turns) implements NodeTasks.Visitor<List<Term>> {
    @Override
    public List<Term> visit(Iterator<NodeTasks.Visit> nodes) {
      return encoded(new Sums(orders.content().query(), turns).runsOf(nodes), 0);
    }
  }

  private List<PairwiseSum.Run> runsOf(Iterator<NodeTasks.Visit> nodes) {
    PairwiseSum sum = new PairwiseSum(query, turns);
    nodes.forEachRemaining(
        at ->
            sum.add(
                new PairwiseSum.Run(
                    at.turn(), 1, new NodeTerms(at.node(), at.state().iterates()).of(query))));
    return sum.runs();
  }

  private static List<Term> encoded(List<PairwiseSum.Run> runs, long bytesBefore) {
    List<Term> terms = new ArrayList<>();
    for (PairwiseSum.Run run : runs) {
      byte[] sum = Messages.encode(run.sum());
      terms.add(
          new Term(
              run.first(), run.length(), sum, sum.length + (terms.isEmpty() ? bytesBefore : 0)));
    }
    return terms;
  }

  /** With a thread for each task. Terms count at the size in which a task would hand them over. */
  Engine.Total here(int cores, int tasks, IntFunction<List<NodeTasks.Visit>> nodesOf) {
    PairwiseSum sum = new PairwiseSum(query, turns);
    AtomicLong bytes = new AtomicLong();
    Cores.inOrder(
        cores,
        tasks,
        task -> {
          List<PairwiseSum.Run> runs = runsOf(nodesOf.apply(task).iterator());
          runs.forEach(run -> bytes.addAndGet(Messages.size(run.sum())));
          return runs;
        },
        runs -> runs.forEach(sum::add));
    return new Engine.Total(sum.runs().get(0).sum(), bytes.get());
  }

  Engine.Total of(RDD<Parcel<List<Term>>> terms) {
    RDD<Parcel<List<Term>>> parts = terms;
    while (parts.getNumPartitions() > FAN_IN) {
      parts = addGroups(parts.toJavaRDD());
    }
    PairwiseSum sum = new PairwiseSum(query, turns);
    long bytes = collect(parts).stream().mapToLong(part -> add(part, sum)).sum();
    return new Engine.Total(sum.runs().get(0).sum(), bytes);
  }

  /** Returns the terms' bytes. */
  private long add(List<Term> terms, PairwiseSum sum) {
    for (Term term : terms) {
      sum.add(
          new PairwiseSum.Run(
              term.first(), term.length(), Messages.decode(term.sum(), query.shape())));
    }
    return terms.stream().mapToLong(Term::bytes).sum();
  }

  private RDD<Parcel<List<Term>>> addGroups(JavaRDD<Parcel<List<Term>>> parts) {
    int[] groupOf =
        IntStream.range(0, parts.getNumPartitions()).map(task -> task / FAN_IN).toArray();
    return parts
        .mapToPair(part -> new Tuple2<>((long) TaskContext.getPartitionId(), part))
        .repartitionAndSortWithinPartitions(
            new NodePartitioner(groupOf, groupOf[groupOf.length - 1] + 1, 0))
        .mapPartitions(
            group -> {
              PairwiseSum sum = new PairwiseSum(query, turns);
              long bytes = 0;
              while (group.hasNext()) {
                bytes += add(group.next()._2().content(), sum);
              }
              return List.of(new Parcel<>(encoded(sum.runs(), bytes))).iterator();
            })
        .rdd();
  }

  /**
   * The one element of each partition. They come as bytes, since the scheduler reads results, and
   * knows no jar that a Spark Connect client has sent.
   */
  static <R> List<R> collect(RDD<Parcel<R>> parts) {
    byte[][] results =
        (byte[][]) parts.context().runJob(parts, new First<>(), Scala.<byte[]>tag(byte[].class));
    return Arrays.stream(results).map(Parcel::<R>open).map(Parcel::content).toList();
  }

  private static final class First<R>
      extends Scala.Function2<TaskContext, scala.collection.Iterator<Parcel<R>>, byte[]> {
    private static final long serialVersionUID = 1L;

    @Override
    public byte[] apply(TaskContext task, scala.collection.Iterator<Parcel<R>> parts) {
      return parts.next().sealed();
    }
  }
}
