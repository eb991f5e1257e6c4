package decsvm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.graph.Topology;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.study.Paths;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class GraphXEngineTest {
  private static final List<List<Example>> ROWS = Samples.split(Samples.rows(300, 8, 41), 5);

  private static DeCSVM ring() {
    return new DeCSVM().setTopology("ring").setRegParam(0.03);
  }

  private static void assertAgree(DeCSVMModel model, Outcome local) {
    DeCSVMTrainingSummary summary = model.summary();
    assertThat(summary.rounds()).isEqualTo(local.rounds());
    assertThat(summary.bytesSent()).isEqualTo(local.bytesSent()).isPositive();
    assertThat(summary.objectiveHistory())
        .containsExactly(local.fit().history().objective(), within(1e-9));
    assertThat(summary.disagreementHistory())
        .containsExactly(local.fit().history().disagreement(), within(1e-9));
    for (int node = 0; node < local.nodes().size(); node++) {
      assertThat(summary.nodes().get(node).coefficients().toArray())
          .containsExactly(
              Arrays.copyOfRange(Samples.dense(local.nodes().get(node).estimate(), 8), 1, 9),
              within(1e-9));
    }
    assertThat(model.intercept()).isCloseTo(local.model().coefficients().intercept(), within(1e-9));
  }

  @Test
  void agreesWithTheInProcessEngine() {
    Outcome local = Samples.on(Topology.RING, ROWS).fit(Samples.defaults(), Paths.fixed(0.03));
    assertAgree(ring().fit(TestSpark.frame(ROWS)), local);
    assertAgree(ring().setNodeCol("site").fit(TestSpark.frame(ROWS).coalesce(1)), local);
  }

  @Test
  void agreesAlongEdgesWhereNoTermReachesTheDriver() {
    DeCSVM estimator =
        new DeCSVM()
            .setSelection("bic")
            .setAggregation("edges")
            .setTopology("line")
            .setNumLambdas(4)
            .setLambdaMinRatio(0.1);
    DeCSVMModel model = estimator.fit(TestSpark.frame(ROWS));
    assertAgree(model, Samples.fit(Samples.on(Topology.LINE, ROWS), estimator));
    assertThat(model.summary().aggregation()).isEqualTo("edges");
    assertThat(model.summary().bytesSummed()).isZero();
    assertThat(
            ring()
                .setNumNodes(1)
                .setAggregation("edges")
                .fit(TestSpark.frame(ROWS))
                .summary()
                .converged())
        .isTrue();
  }

  @Tag("slow")
  @Test
  void agreesUnderKryoWithManyTasks() {
    List<List<Example>> rows = Samples.split(Samples.rows(1700, 8, 42), 34);
    Outcome local = Samples.on(Topology.EXPANDER, rows).fit(Samples.defaults(), Paths.fixed(0.1));
    Map<String, Object> kryo =
        Map.of(
            "spark.serializer",
            "org.apache.spark.serializer.KryoSerializer",
            "spark.default.parallelism",
            34);
    assertAgree(
        TestSpark.with(
            kryo, () -> new DeCSVM().setRegParam(0.1).setNumNodes(34).fit(TestSpark.frame(rows))),
        local);
  }

  @Test
  void rowsSpillToDiskInsteadOfFailing() {
    long[] onDisk = {0};
    Map<String, Object> tiny =
        Map.of(
            "spark.testing.memory",
            6_000_000,
            "spark.testing.reservedMemory",
            0,
            "spark.serializer",
            "org.apache.spark.serializer.KryoSerializer");
    DeCSVMModel model =
        TestSpark.with(
            tiny,
            () -> {
              SparkContext context = TestSpark.session().sparkContext();
              return ring()
                  .onProgress(
                      line ->
                          onDisk[0] =
                              Arrays.stream(context.getRDDStorageInfo())
                                  .mapToLong(rdd -> rdd.diskSize())
                                  .sum())
                  .fit(GaussianDesign.paper(50, 0.5, 0).frame(TestSpark.session(), 4, 5000, 1));
            });
    assertThat(onDisk[0]).isGreaterThan(1_000_000);
    assertThat(model.summary().converged()).isTrue();
  }

  @Test
  void emptyPartitionsAreNotNodesAndOneNodeWorks() {
    List<Example> all = Samples.rows(100, 8, 43);
    DeCSVMTrainingSummary gaps =
        ring()
            .fit(
                TestSpark.frame(
                    List.of(List.of(), all.subList(0, 30), List.of(), all.subList(30, 100))))
            .summary();
    DeCSVMTrainingSummary alone =
        ring().setNumNodes(1).fit(TestSpark.frame(Samples.split(all, 3))).summary();
    assertThat(gaps.nodes())
        .extracting(node -> node.name() + ":" + node.rows())
        .containsExactly("1:30", "3:70");
    assertThat(alone.converged()).isTrue();
    assertThat(alone.bytesSent()).isZero();
    assertThat(gaps.objective()).isCloseTo(alone.objective(), withinPercentage(0.01));
  }

  @Test
  void numNodesSplitsEvenlyWhateverTheInput() {
    List<Example> all = Samples.rows(100, 8, 44);
    for (List<List<Example>> input :
        List.of(
            Samples.split(all, 2),
            Samples.split(all, 3),
            List.of(all.subList(0, 5), all.subList(5, 100)))) {
      assertThat(ring().setNumNodes(4).setMaxIter(1).fit(TestSpark.frame(input)).summary().nodes())
          .extracting(DeCSVMTrainingSummary.NodeSummary::rows)
          .containsExactly(25L, 25L, 25L, 25L);
    }
    assertThat(
            ring()
                .setNumNodes(6)
                .setRegParam(0.2)
                .fit(TestSpark.frame(List.of(all.subList(0, 4))))
                .summary()
                .converged())
        .isTrue();
  }

  @Test
  void onlyMessagesAreShuffledOnceRowsArePlaced() throws Exception {
    SparkContext context = TestSpark.session().sparkContext();
    Dataset<Row> rows = GaussianDesign.paper(20, 0.5, 0).frame(TestSpark.session(), 4, 10_000, 1);
    java.util.concurrent.atomic.AtomicLong moved = new java.util.concurrent.atomic.AtomicLong();
    org.apache.spark.scheduler.SparkListener listener =
        new org.apache.spark.scheduler.SparkListener() {
          @Override
          public void onTaskEnd(org.apache.spark.scheduler.SparkListenerTaskEnd task) {
            moved.addAndGet(
                task.taskMetrics().shuffleWriteMetrics().bytesWritten()
                    + task.taskMetrics().resultSize());
          }
        };
    context.listenerBus().waitUntilEmpty();
    context.addSparkListener(listener);
    ring().fit(rows);
    context.listenerBus().waitUntilEmpty();
    context.removeSparkListener(listener);
    assertThat(moved.get()).isPositive().isLessThan(40_000 * 20 * 8 / 10);
  }

  @Test
  void aSuperstepIsOneShuffle() {
    SparkContext context = TestSpark.session().sparkContext();
    Dataset<Row> rows = TestSpark.frame(ROWS);
    IntUnaryOperator shuffles =
        rounds -> {
          int before = context.newShuffleId();
          ring().setTol(0).setMaxIter(rounds).fit(rows);
          return context.newShuffleId() - before;
        };
    assertThat(shuffles.applyAsInt(12) - shuffles.applyAsInt(2)).isEqualTo(10);
  }

  @Test
  void onOneMachineASearchTakesNoJobsButItsModelTakesSupersteps() {
    SparkContext context = TestSpark.session().sparkContext();
    Dataset<Row> rows = TestSpark.frame(ROWS);
    int jobsBefore = context.dagScheduler().numTotalJobs();
    int shufflesBefore = context.newShuffleId();
    DeCSVMModel model = new DeCSVM().fit(rows);
    int jobs = context.dagScheduler().numTotalJobs() - jobsBefore;
    int shuffles = context.newShuffleId() - shufflesBefore - 1;
    assertThat(2 * jobs).isLessThan(model.summary().probes());
    assertThat(shuffles).isPositive().isEqualTo(model.summary().objectiveHistory().length);
    assertThat(model.summary().bytesSummed()).isPositive();
  }
}
