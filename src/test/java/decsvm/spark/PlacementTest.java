package decsvm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.graph.Network;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Intake;
import decsvm.core.rows.Shard;
import decsvm.core.selection.Training;
import decsvm.core.wire.Aggregation;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.study.LocalEngine;
import decsvm.study.Paths;
import decsvm.study.Sites;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import decsvm.testing.TaskHook;
import decsvm.testing.TestSpark;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.shuffle.FetchFailedException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class PlacementTest {
  private static final List<Example> ROWS = Samples.rows(400, 3, 1);
  private static final AtomicInteger READS = new AtomicInteger();

  private static DeCSVM estimator() {
    return new DeCSVM().setRegParam(0.02).setTol(1e-8);
  }

  private static Dataset<Row> changing(
      org.apache.spark.api.java.function.FlatMapFunction<Iterator<Row>, Row> change) {
    Dataset<Row> rows = TestSpark.frame(Samples.split(ROWS, 2));
    return TestSpark.session()
        .createDataFrame(rows.toJavaRDD().mapPartitions(change), rows.schema());
  }

  /** Each computation has another order, and one reduce task loses a map task's output. */
  @Test
  void aRetriedMapTaskDealsTheSameRows() {
    DeCSVM estimator = new DeCSVM().setNumNodes(4).setNumLambdas(3).setTol(1e-8);
    DeCSVMTrainingSummary steady = estimator.fit(TestSpark.frame(Samples.split(ROWS, 2))).summary();
    AtomicBoolean lost = new AtomicBoolean();
    // In a new Spark, stage 0 counts the rows, 1 deals them, and 2 fetches them.
    Consumer<TaskContext> loseAMapOutput =
        task -> {
          if (task.stageId() == 2 && task.partitionId() == 1 && !lost.getAndSet(true)) {
            ExceptionUtils.<RuntimeException>rethrow(
                new FetchFailedException(
                    SparkEnv.get().blockManager().blockManagerId(), 0, 2L, 0, 1, "lost", null));
          }
        };
    TestSpark.session().stop();
    DeCSVMTrainingSummary disturbed =
        TaskHook.during(
                loseAMapOutput,
                () ->
                    estimator.fit(
                        changing(
                            rows -> {
                              List<Row> all = IteratorUtils.toList(rows);
                              Collections.shuffle(all, new Random(READS.incrementAndGet()));
                              return all.iterator();
                            })))
            .summary();
    assertThat(lost).isTrue();
    assertThat(disturbed.objective()).isCloseTo(steady.objective(), within(1e-8));
    assertThat(disturbed.path().get(2).score())
        .isCloseTo(steady.path().get(2).score(), within(1e-6));
  }

  @Test
  void anInputThatChangesIsHeldToOneVersion() {
    Dataset<Row> sampled =
        changing(
            rows -> {
              Random random = new Random(READS.incrementAndGet() * 7919L);
              return IteratorUtils.filteredIterator(rows, row -> random.nextInt(10) > 0);
            });
    DeCSVMTrainingSummary summary = estimator().setNumNodes(3).fit(sampled).summary();
    assertThat(summary.nodes())
        .allSatisfy(node -> assertThat(node.rows()).isCloseTo(summary.numRows() / 3, within(1L)));
  }

  @Test
  void rowsOfWeightZeroChangeNothing() {
    DeCSVMTrainingSummary plain = estimator().fit(TestSpark.frame(List.of(ROWS))).summary();
    DeCSVMTrainingSummary padded =
        estimator()
            .setWeightCol("weight")
            .fit(
                TestSpark.frame(
                    List.of(
                        ROWS,
                        Samples.rows(900, 3, 2).stream()
                            .map(row -> Samples.weighted(row, 0))
                            .toList())))
            .summary();
    assertThat(padded.bandwidth()).isEqualTo(plain.bandwidth());
    assertThat(padded.objective()).isCloseTo(plain.objective(), within(1e-8));
  }

  @Test
  void largeIdsHeldAsDoublesAreNamedAsPeopleWriteThem() {
    Dataset<Row> rows =
        TestSpark.small()
            .selectExpr("label", "features", "IF(site < 's2', 1E7, 12345678.5D) AS site");
    assertThat(
            new DeCSVM()
                .setRegParam(0.1)
                .setNodeCol("site")
                .setEdges(new String[] {"10000000", "12345678.5"})
                .fit(rows)
                .summary()
                .converged())
        .isTrue();
  }

  @Test
  void aKnownSiteWithoutRowsRelaysAndASlipIsRefused() {
    Dataset<Row> rows =
        TestSpark.small()
            .selectExpr("label", "features", "IF(site < 's2', 'north', 'south') AS site");
    DeCSVM estimator = new DeCSVM().setRegParam(0.1).setNodeCol("site");
    DeCSVMTrainingSummary summary =
        estimator.setEdges(new String[] {"north", "tiny", "tiny", "south"}).fit(rows).summary();
    assertThat(summary.converged()).isTrue();
    assertThat(summary.warnings()).singleElement().asString().contains("no rows are at tiny");
    assertThatThrownBy(
            () -> estimator.setEdges(new String[] {"north", "south", "north", "suoth"}).fit(rows))
        .hasMessageContaining("unknown node 'suoth'");
  }

  @Test
  void aLargeSiteUsesSeveralTasksAndStaysOneVertex() {
    Dataset<Row> rows =
        GaussianDesign.paper(100, 0.5, 0)
            .frame(TestSpark.session(), 20, 2000, 1)
            .selectExpr("label", "features", "IF(site < 19, 'large', 'small') AS site");
    DeCSVM estimator =
        new DeCSVM().setRegParam(0.02).setNodeCol("site").setEdges(new String[] {"large", "small"});
    DeCSVMTrainingSummary summary = estimator.fit(rows).summary();
    assertThat(summary.nodes())
        .extracting(node -> node.name() + ":" + node.rows())
        .containsExactly("large:38000", "small:2000");
    assertThat(summary.edges()).hasSize(1);
    assertThat(summary.objective())
        .isCloseTo(
            new DeCSVM().setRegParam(0.02).setNumNodes(1).fit(rows).summary().objective(),
            withinPercentage(0.01));
    Intake large = new Intake();
    IntStream.range(0, 38_000).forEach(row -> large.admit(Example.dense(0, new double[100]), 0));
    assertThat(new Room(1L << 30, 2).pieces(List.of(large, large.share(19)))).containsExactly(2, 1);
  }

  @Test
  void memoryThatCannotSufficeIsRefusedWithTheFigure() {
    assertThatThrownBy(() -> new Room(1L << 30, 2).requireFor(20_000_000, 2))
        .hasMessageContainingAll("20000000 features", "7324 MiB", "1024 MiB");
  }

  @Test
  void aSiteInPiecesIsOneShardAtItsDriver() {
    JavaRDD<Arrival> rows =
        JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext())
            .parallelize(ROWS, 3)
            .map(row -> new Arrival(null, row, ""));
    try (Scope scope = new Scope(rows.context(), "test")) {
      Shard joined = JoinedShard.of(new Placement(scope, rows, new Folds(1, 0)).evenly(5), 0);
      Network alone = Sites.single(ROWS).network();
      new Pooled(ROWS, Samples.defaults(), 0.02)
          .assertSolvedBy(
              new Training(Samples.defaults(), Paths.fixed(0.02), alone, 3)
                  .run(
                      new LocalEngine(
                          List.of(joined), alone, Aggregation.EDGES, (step, states) -> {}),
                      0,
                      progress -> {}));
    }
  }
}
