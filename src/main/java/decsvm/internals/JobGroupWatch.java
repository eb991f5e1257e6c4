package decsvm.internals;

import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import org.apache.spark.JobExecutionStatus;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.partial.ApproximateEvaluator;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.ActiveJob;
import scala.collection.JavaConverters;

/**
 * Notices a cancellation between two jobs, by group, by tag or of all. Spark cancels only the jobs
 * that are active, so this keeps one active with the caller's properties. Its tasks end at once,
 * and it holds no core.
 */
public final class JobGroupWatch implements AutoCloseable {
  private final SparkContext spark;
  private final String tag = "decsvm-watch-" + UUID.randomUUID();
  private final Properties callersProperties;
  private int[] jobs = new int[0];

  public JobGroupWatch(SparkContext context) {
    spark = context;
    callersProperties = Rdds.ownProperties(spark);
    RDD<Object> nothing =
        JavaSparkContext.fromSparkContext(spark).parallelize(List.<Object>of(0, 1), 2).rdd();
    spark.addJobTag(tag);
    try {
      // Any other kind of job logs a stack trace if it is cancelled after its tasks have ended.
      spark.runApproximateJob(nothing, new Nothing(), new NeverFinish(spark, nothing.id()), 0);
    } finally {
      spark.removeJobTag(tag);
    }
  }

  private record NeverFinish(SparkContext spark, int rdd)
      implements ApproximateEvaluator<Object, Object> {
    // This runs on the scheduler's own thread.
    @Override
    @SuppressWarnings("deprecation") // Its replacement is missing from Scala 2.12.
    public void merge(int partition, Object result) {
      for (ActiveJob active : JavaConverters.asJavaCollection(spark.dagScheduler().activeJobs())) {
        if (active.finalStage().rdd().id() == rdd) {
          active.numFinished_$eq(0);
        }
      }
    }

    @Override
    public Object currentResult() {
      return 0;
    }
  }

  public boolean isCancelled() {
    jobs = jobs.length > 0 ? jobs : spark.statusTracker().getJobIdsForTag(tag);
    return Arrays.stream(jobs)
        .mapToObj(spark.statusTracker()::getJobInfo)
        .anyMatch(info -> info.isDefined() && info.get().status() == JobExecutionStatus.FAILED);
  }

  @Override
  public void close() {
    spark.setLocalProperties(callersProperties);
    if (!spark.isStopped()) {
      spark.cancelJobsWithTag(tag);
    }
  }

  private static final class Nothing
      extends Scala.Function2<TaskContext, scala.collection.Iterator<Object>, Object> {
    private static final long serialVersionUID = 1L;

    @Override
    public Object apply(TaskContext task, scala.collection.Iterator<Object> partition) {
      return 0;
    }
  }
}
