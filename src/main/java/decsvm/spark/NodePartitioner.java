package decsvm.spark;

import org.apache.spark.Partitioner;

/** Sends a key to its node's task. The node is the key, less its lowest {@code shift} bits. */
final class NodePartitioner extends Partitioner {
  private static final long serialVersionUID = 1L;

  private final int[] taskOf;
  private final int tasks;
  private final int shift;

  NodePartitioner(int[] taskOf, int tasks, int shift) {
    this.taskOf = taskOf;
    this.tasks = tasks;
    this.shift = shift;
  }

  @Override
  public int numPartitions() {
    return tasks;
  }

  @Override
  public int getPartition(Object key) {
    return taskOf[(int) ((Long) key >>> shift)];
  }
}
