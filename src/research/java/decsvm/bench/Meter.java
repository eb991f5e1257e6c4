package decsvm.bench;

import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.storage.BlockUpdatedInfo;

/** What a fit of any make costs, as Spark counts it. */
final class Meter extends SparkListener {
  /**
   * @param bytes of tasks' results, shuffles, and broadcasts as each executor fetches them
   */
  record Cost(long jobs, long bytes) {}

  private final SparkContext spark;
  private final AtomicLong jobs = new AtomicLong();
  private final AtomicLong bytes = new AtomicLong();

  Meter(SparkContext spark) {
    this.spark = spark;
    drain();
    spark.addSparkListener(this);
  }

  Cost stop() {
    drain();
    spark.removeSparkListener(this);
    return new Cost(jobs.get(), bytes.get());
  }

  private void drain() {
    try {
      spark.listenerBus().waitUntilEmpty();
    } catch (TimeoutException stuck) {
      throw new IllegalStateException(stuck);
    }
  }

  @Override
  public void onJobStart(SparkListenerJobStart job) {
    jobs.incrementAndGet();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd task) {
    TaskMetrics used = task.taskMetrics();
    if (used != null) {
      bytes.addAndGet(used.resultSize() + used.shuffleWriteMetrics().bytesWritten());
    }
  }

  @Override
  public void onBlockUpdated(SparkListenerBlockUpdated event) {
    BlockUpdatedInfo block = event.blockUpdatedInfo();
    if (block.blockId().isBroadcast()
        && block.storageLevel().isValid()
        && !block.blockManagerId().isDriver()) {
      bytes.addAndGet(block.memSize() + block.diskSize());
    }
  }
}
