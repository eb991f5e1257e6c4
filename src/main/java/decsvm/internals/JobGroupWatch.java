package decsvm.internals;

import java.util.List;
import java.util.Optional;
import org.apache.spark.JobExecutionStatus;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.ActiveJob;
import scala.collection.JavaConverters;
import scala.runtime.AbstractFunction0;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Notices a cancellation between two jobs, by group, by tag or of all. Spark cancels only the jobs
 * that are active, so this keeps one active with the caller's properties. Its tasks end at once,
 * and it holds no core.
 */
public final class JobGroupWatch implements AutoCloseable {

  private final JavaSparkContext spark;
  private final int job;

  public JobGroupWatch(SparkContext context) {
    spark = JavaSparkContext.fromSparkContext(context);
    job = submit(spark);
  }

  @SuppressWarnings("deprecation") // Its replacement is missing from Scala 2.12.
  private static int submit(JavaSparkContext spark) {
    List<Object> partitions = List.of(0, 1);
    RDD<Object> nothing = spark.parallelize(partitions, partitions.size()).rdd();
    scala.Function2<Object, Object, BoxedUnit> neverFinish =
        new AbstractFunction2<>() {
          // This runs on the scheduler's own thread.
          @Override
          public BoxedUnit apply(Object partition, Object result) {
            for (ActiveJob active :
                JavaConverters.asJavaCollection(spark.sc().dagScheduler().activeJobs())) {
              if (active.finalStage().rdd().id() == nothing.id()) {
                active.numFinished_$eq(0);
              }
            }
            return BoxedUnit.UNIT;
          }
        };
    scala.Function0<Object> noResult =
        new AbstractFunction0<>() {
          @Override
          public Object apply() {
            return 0;
          }
        };
    return (int)
        spark
            .sc()
            .submitJob(
                nothing,
                new Nothing(),
                JavaConverters.asScalaBuffer(partitions).toList(),
                neverFinish,
                noResult)
            .jobIds()
            .head();
  }

  public boolean isCancelled() {
    return Optional.ofNullable(spark.statusTracker().getJobInfo(job))
        .filter(info -> info.status() == JobExecutionStatus.FAILED)
        .isPresent();
  }

  @Override
  public void close() {
    if (!spark.sc().isStopped()) {
      spark.sc().cancelJob(job, "because the fit that it watched over has ended");
    }
  }

  private static final class Nothing
      extends Scala.Function1<scala.collection.Iterator<Object>, Object> {
    private static final long serialVersionUID = 1L;

    @Override
    public Object apply(scala.collection.Iterator<Object> partition) {
      return 0;
    }
  }
}
