package decsvm.spark;

import decsvm.internals.Rdds;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Properties;
import java.util.Set;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkThrowable;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;

/** Owns what one attempt at a fit caches, and names its jobs. Closing it leaves nothing behind. */
public final class Scope implements AutoCloseable {

  private final SparkContext spark;
  private final String uid;
  private final Properties callersProperties;
  private final Set<Integer> cached = new LinkedHashSet<>();
  private final Set<Integer> pinned = new HashSet<>();

  public Scope(SparkContext spark, String uid) {
    this.spark = spark;
    this.uid = uid;
    this.callersProperties = Rdds.ownProperties(spark);
    Rdds.properties("fit at " + uid, "decsvm.ml.DeCSVM.fit").forEach(spark::setLocalProperty);
  }

  SparkContext spark() {
    return spark;
  }

  /** Names the jobs that follow, in Spark's UI. */
  public void describe(String step) {
    spark.setJobDescription(uid + ": " + step);
  }

  <T> RDD<T> cache(RDD<T> rdd, String name) {
    cached.add(rdd.id());
    return rdd.setName(uid + " " + name).persist(StorageLevel.MEMORY_AND_DISK());
  }

  /**
   * Caches, and cuts the lineage after the next job. Every task would otherwise carry the input's
   * query plan and all earlier rounds. {@link SparkFit} makes up for a block that is lost.
   */
  <T> RDD<T> pin(RDD<T> rdd, String name) {
    pinned.add(rdd.id());
    return cache(rdd, name).localCheckpoint();
  }

  /**
   * Whether the failure is the loss of a block that was pinned here, and not of one of the user's.
   */
  boolean hasLostBlock(Exception failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .filter(SparkThrowable.class::isInstance)
        .map(cause -> ((SparkThrowable) cause).getMessageParameters().get("rddBlockId"))
        .anyMatch(
            block ->
                block != null
                    && BlockId.apply(block) instanceof RDDBlockId lost
                    && pinned.contains(lost.rddId()));
  }

  void release(RDD<?> rdd) {
    if (cached.remove(rdd.id())) {
      Rdds.unpersist(spark, rdd.id());
    }
  }

  @Override
  public void close() {
    Rdds.restoreProperties(spark, callersProperties);
    if (!spark.isStopped()) {
      cached.forEach(id -> Rdds.unpersist(spark, id));
    }
  }
}
