package decsvm.internals;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.core.rows.Arrival;
import decsvm.core.rows.Example;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;
import scala.reflect.ClassTag;

/** A Spark that changes any of these fails here first. */
class InternalsTest {
  private static JavaSparkContext spark() {
    return JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext());
  }

  @Test
  void markedAncestorsAreCutAndNamed() {
    Map<String, String> properties = Rdds.properties("here", "there");
    properties.forEach(spark()::setLocalProperty);
    try {
      RDD<Integer> ancestor =
          spark().parallelize(List.of(1), 1).map(one -> one).rdd().localCheckpoint();
      ancestor.toJavaRDD().map(one -> one).rdd().localCheckpoint().count();
      assertThat(ancestor.isCheckpointed()).isTrue();
      assertThat(ancestor.toString()).contains("here");
      Rdds.unpersist(spark().sc(), ancestor.id());
      assertThat(spark().getPersistentRDDs()).doesNotContainKey(ancestor.id());

    } finally {
      properties.keySet().forEach(key -> spark().setLocalProperty(key, null));
    }
  }

  @Test
  void aGraphIsMadeOfItsStoredParts() {
    ClassTag<String> text = Scala.tag(String.class);
    org.apache.spark.graphx.Graph<String, String> built =
        org.apache.spark.graphx.Graph.fromEdges(
            spark().parallelize(List.of(new org.apache.spark.graphx.Edge<>(1, 2, "")), 1).rdd(),
            "",
            StorageLevel.NONE(),
            StorageLevel.NONE(),
            text,
            text);
    assertThat(Rdds.storageOf(built.vertices()).count()).isOne();
    assertThat(Rdds.storageOf(built.edges()).count()).isOne();
    assertThat(Rdds.graph(built.vertices(), built.edges(), text, text).triplets().count()).isOne();
  }

  @Test
  void storedVectorsReadBack() {
    List<Example> rows =
        List.of(
            Example.dense(1, new double[] {1, 2}),
            Samples.sparse(Example.dense(0, new double[] {0, 3})));
    assertThat(
            StoredRows.arrivals(
                    TestSpark.frame(List.of(rows))
                        .selectExpr("label", "weight", "features", "site", "'p1'"))
                .collect())
        .usingRecursiveComparison()
        .isEqualTo(rows.stream().map(row -> new Arrival("s0", row.in("p1"), "")).toList());
  }

  @Test
  void theWatchHoldsNoCoreAndSeesACancellation() throws InterruptedException {
    spark().setJobGroup("watched", "");
    try (JobGroupWatch watch = new JobGroupWatch(spark().sc())) {
      assertThat(spark().parallelize(List.of(1, 2, 3), 3).count()).isEqualTo(3);
      assertThat(watch.isCancelled()).isFalse();
      spark().cancelJobGroup("watched");
      for (int wait = 0; wait < 500 && !watch.isCancelled(); wait++) {
        Thread.sleep(20);
      }
      assertThat(watch.isCancelled()).isTrue();
    } finally {
      spark().clearJobGroup();
    }
  }

  @Test
  void defaultsWeightsAndOneVsRestsLabelAreAsAssumed() {
    DeCSVM stage = new DeCSVM().setRegParam(0.1).setNumNodes(1);
    Stages.setDefault(stage, stage.kernel(), "gaussian");
    assertThat(stage.getKernel()).isEqualTo("gaussian");
    DeCSVMModel first =
        (DeCSVMModel)
            new OneVsRest()
                .setClassifier(stage)
                .setWeightCol("weight")
                .fit(TestSpark.small())
                .models()[0];
    assertThat(Stages.isOneVsRestLabel(first.getLabelCol())).isTrue();
    assertThat(first.getWeightCol()).isEqualTo("weight");
    assertThat(((SvcSummary) first.summary()).accuracy()).isGreaterThan(0.7);
  }

  /** As under PySpark's CrossValidator, whose threads share one set of properties. */
  @Test
  void parallelWatchesDoNotCancelEachOther() throws Exception {
    SparkContext context = spark().sc();
    Properties shared = new Properties();
    CyclicBarrier together = new CyclicBarrier(4);
    Callable<Boolean> fit =
        () -> {
          context.setLocalProperties(shared);
          together.await();
          try (JobGroupWatch watch = new JobGroupWatch(context)) {
            spark().setJobDescription("mine");
            Thread.sleep(100L * together.await());
            return watch.isCancelled();
          }
        };
    ExecutorService threads = Executors.newFixedThreadPool(4);
    for (Future<Boolean> cancelled : threads.invokeAll(Collections.nCopies(4, fit))) {
      assertThat(cancelled.get()).isFalse();
    }
    threads.shutdown();
    assertThat(shared).isEmpty();
  }
}
