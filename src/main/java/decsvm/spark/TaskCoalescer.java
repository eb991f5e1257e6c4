package decsvm.spark;

import java.util.Arrays;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partition;
import org.apache.spark.rdd.PartitionCoalescer;
import org.apache.spark.rdd.PartitionGroup;
import org.apache.spark.rdd.RDD;
import scala.Option;

/**
 * Puts partition i in task i mod n. Spark's own grouping is neither even nor predictable. On Scala
 * 2.12 a coalescer must be a scala.Serializable, which 2.13 lacks, so the superclass supplies that.
 */
final class TaskCoalescer extends HashPartitioner implements PartitionCoalescer {
  private static final long serialVersionUID = 1L;

  private TaskCoalescer(int tasks) {
    super(tasks);
  }

  static <T> RDD<T> coalesce(RDD<T> rdd, int tasks) {
    return rdd.getNumPartitions() == tasks
        ? rdd
        : rdd.coalesce(tasks, false, Option.apply(new TaskCoalescer(tasks)), null);
  }

  @Override
  public PartitionGroup[] coalesce(int tasks, RDD<?> parent) {
    PartitionGroup[] groups = new PartitionGroup[tasks];
    Arrays.setAll(groups, task -> new PartitionGroup(Option.empty()));
    for (Partition partition : parent.partitions()) {
      groups[getPartition(partition.index())].partitions().$plus$eq(partition);
    }
    return groups;
  }
}
