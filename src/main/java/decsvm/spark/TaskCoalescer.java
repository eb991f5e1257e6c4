package decsvm.spark;

import decsvm.internals.Rdds;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.rdd.PartitionCoalescer;
import org.apache.spark.rdd.PartitionGroup;
import org.apache.spark.rdd.RDD;
import scala.Option;

/**
 * Gives each task a run of partitions, in an order that depends on their number alone. Neighbours
 * are far apart in it, since they tend to be alike in size. Spark's own grouping is neither even
 * nor predictable.
 *
 * <p>On Scala 2.12 a coalescer must be a scala.Serializable, which 2.13 lacks, so the superclass
 * supplies that.
 */
final class TaskCoalescer extends HashPartitioner implements PartitionCoalescer {
  private static final long serialVersionUID = 1L;

  private final int[] inTurn;
  final int[] turnOf;

  TaskCoalescer(int partitions, int tasks) {
    super(tasks);
    inTurn =
        IntStream.range(0, partitions)
            .boxed()
            .sorted(Comparator.comparing(Integer::reverse, Integer::compareUnsigned))
            .mapToInt(Integer::intValue)
            .toArray();
    turnOf = new int[partitions];
    IntStream.range(0, partitions).forEach(turn -> turnOf[inTurn[turn]] = turn);
  }

  int taskOf(int partition) {
    return turnOf[partition] * numPartitions() / turnOf.length;
  }

  <T> RDD<T> coalesce(RDD<T> rdd) {
    return rdd.coalesce(numPartitions(), false, Option.apply(this), null);
  }

  /**
   * A task of one partition goes to where that lies. Others could all crowd one executor that way.
   */
  @Override
  public PartitionGroup[] coalesce(int tasks, RDD<?> parent) {
    PartitionGroup[] groups = new PartitionGroup[tasks];
    for (int partition : inTurn) {
      int task = taskOf(partition);
      if (groups[task] == null) {
        groups[task] =
            new PartitionGroup(
                tasks == inTurn.length ? Rdds.homeOf(parent, partition) : Option.empty());
      }
      groups[task].partitions().$plus$eq(parent.partitions()[partition]);
    }
    return groups;
  }
}
