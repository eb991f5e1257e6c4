package decsvm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import decsvm.core.wire.Step;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.testing.Samples;
import decsvm.testing.TaskHook;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Option;

/** Faults inside one JVM. Killed executors and drivers are in the cluster test. */
@org.junit.jupiter.params.ParameterizedClass
@ValueSource(strings = {"spark", "edges"})
class FaultTest {
  private static final Map<String, DeCSVMModel> UNDISTURBED = new HashMap<>();

  @org.junit.jupiter.params.Parameter String aggregation;
  @TempDir Path folder;

  private DeCSVM estimator() {
    return new DeCSVM()
        .setAggregation(aggregation)
        .setTopology("line")
        .setRegParam(0.02)
        .setTol(0)
        .setMaxIter(19)
        .setCheckpointInterval(5);
  }

  private static SparkContext context() {
    return TestSpark.session().sparkContext();
  }

  @AfterEach
  void forgetTheCheckpointDirectory() {
    context().checkpointDir_$eq(Option.empty());
  }

  private void assertUnchanged(DeCSVMModel model) {
    DeCSVMModel undisturbed =
        UNDISTURBED.computeIfAbsent(aggregation, unused -> estimator().fit(TestSpark.small()));
    assertThat(model.coefficients()).isEqualTo(undisturbed.coefficients());
    assertThat(model.summary().objectiveHistory())
        .containsExactly(undisturbed.summary().objectiveHistory());
    assertThat(model.summary().bytesSent()).isEqualTo(undisturbed.summary().bytesSent());
  }

  private List<Path> checkpointFiles() {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> Files.isRegularFile(file) && !file.endsWith("alive")).toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static BlockManager blocks() {
    return org.apache.spark.SparkEnv.get().blockManager();
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void evictedBlocksLeaveTheResultUnchanged(boolean withDirectory) {
    if (withDirectory) {
      context().setCheckpointDir(folder.toString());
    }
    List<String> progress = new ArrayList<>();
    DeCSVMModel model =
        estimator()
            .onProgress(
                line -> {
                  progress.add(line);
                  if (progress.size() == 4) {
                    JavaSparkContext.fromSparkContext(context())
                        .getPersistentRDDs()
                        .keySet()
                        .forEach(blocks()::removeRdd);
                  }
                })
            .fit(TestSpark.small());
    assertThat(progress.get(4).equals(progress.get(0))).as("began anew").isEqualTo(!withDirectory);
    assertThat(checkpointFiles()).isEmpty();
    assertUnchanged(model);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void failedTasksLeaveTheResultUnchanged(boolean withDirectory) {
    if (withDirectory) {
      context().setCheckpointDir(folder.toString());
    }
    AtomicInteger failures = new AtomicInteger();
    TaskCompletionListener fail =
        done -> {
          throw new IllegalStateException("failure " + failures.incrementAndGet());
        };
    DeCSVMModel model =
        TaskHook.during(
            task -> {
              if (task.attemptNumber() == 0 && task.taskAttemptId() % 3 == 0) {
                task.addTaskCompletionListener(fail);
              }
            },
            () -> estimator().fit(TestSpark.small()));
    assertThat(failures.get()).isGreaterThan(10);
    assertUnchanged(model);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 5})
  void checkpointsFollowTheInterval(int interval) {
    context().setCheckpointDir(folder.toString());
    List<Integer> files = new ArrayList<>();
    estimator()
        .setCheckpointInterval(interval)
        .onProgress(line -> files.add(checkpointFiles().size()))
        .fit(TestSpark.small());
    // One for each node, the driver's, and the mark that they are whole.
    assertThat(files.subList(2, files.size())).containsOnly(interval < 0 ? 0 : 6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingOutlivesAFit(boolean fails) {
    context().setCheckpointDir(folder.toString());
    Set<Integer> cachedBefore =
        Set.copyOf(JavaSparkContext.fromSparkContext(context()).getPersistentRDDs().keySet());
    DeCSVM estimator =
        estimator()
            .onProgress(
                line -> {
                  if (fails && !checkpointFiles().isEmpty()) {
                    throw new IllegalStateException("stop here");
                  }
                });
    if (fails) {
      assertThatThrownBy(() -> estimator.fit(TestSpark.small())).hasMessage("stop here");
    } else {
      estimator.fit(TestSpark.small());
    }
    assertThat(JavaSparkContext.fromSparkContext(context()).getPersistentRDDs().keySet())
        .isSubsetOf(cachedBefore);
    assertThat(checkpointFiles()).isEmpty();
    assertThat(context().getLocalProperty("spark.job.description")).isNull();
  }

  private static boolean isStep(byte[] sealed) {
    return new String(sealed, 0, Math.min(sealed.length, 300), StandardCharsets.ISO_8859_1)
        .contains(Step.class.getName());
  }

  /** Small orders go with their tasks, but those of 150 features hold a metric that does not. */
  @Test
  void noBroadcastOfOrdersOutlivesAFit() throws InterruptedException {
    AtomicLong seen = new AtomicLong();
    TaskHook.during(
        task -> seen.addAndGet(ordersHeld()),
        () ->
            estimator()
                .setMaxIter(2)
                .setElasticNetParam(0)
                .fit(TestSpark.frame(Samples.split(Samples.rows(200, 150, 1), 2))));
    assertThat(seen.get()).isPositive();
    // Spark removes a destroyed broadcast in the background.
    for (int wait = 0; wait < 100 && ordersHeld() > 0; wait++) {
      Thread.sleep(100);
    }
    assertThat(ordersHeld()).isZero();
  }

  private static long ordersHeld() {
    long held = 0;
    for (scala.collection.Iterator<BlockId> ids =
            blocks().getMatchingBlockIds(id -> id.name().matches("broadcast_\\d+")).iterator();
        ids.hasNext(); ) {
      var values = blocks().memoryStore().getValues(ids.next());
      held +=
          values.isDefined() && values.get().next() instanceof byte[] sealed && isStep(sealed)
              ? 1
              : 0;
    }
    return held;
  }

  @Test
  void concurrentFitsDoNotDisturbEachOther() {
    context().setCheckpointDir(folder.toString());
    Dataset<Row> rows = TestSpark.small();
    List<CompletableFuture<DeCSVMModel>> fits =
        Stream.of(0.02, 0.02, 0.2)
            .map(
                regParam ->
                    CompletableFuture.supplyAsync(
                        () -> estimator().setRegParam(regParam).fit(rows),
                        task -> new Thread(task).start()))
            .toList();
    assertThat(fits.get(2).join().coefficients()).isNotEqualTo(fits.get(0).join().coefficients());
    assertThat(fits.get(1).join().coefficients()).isEqualTo(fits.get(0).join().coefficients());
    assertUnchanged(fits.get(0).join());
  }

  @Test
  void jobsAreNamedAndTheirGroupCanBeCancelled() {
    SparkContext context = context();
    List<String> names = new CopyOnWriteArrayList<>();
    SparkListener canceller =
        new SparkListener() {
          @Override
          public void onJobStart(SparkListenerJobStart job) {
            String name = String.valueOf(job.properties().getProperty("spark.job.description"));
            names.add(name);
            if (name.contains("from round")) {
              context.cancelJobGroup("doomed");
            }
          }
        };
    DeCSVM estimator = estimator().setMaxIter(100_000);
    context.addSparkListener(canceller);
    context.setJobGroup("doomed", "mine", false);
    try {
      assertThatThrownBy(() -> estimator.fit(TestSpark.small()))
          .isInstanceOf(SparkException.class)
          .hasMessageContaining("cancelled");
      assertThat(context.getLocalProperty("spark.job.description")).isEqualTo("mine");
    } finally {
      context.clearJobGroup();
      context.removeSparkListener(canceller);
    }
    assertThat(names)
        .contains(estimator.uid() + ": place rows on 4 nodes", estimator.uid() + ": from round 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"group", "tag", "all"})
  void cancellingBetweenTwoJobsIsNoticed(String by) {
    if (by.equals("group")) {
      context().setJobGroup("between", "mine", false);
    } else if (by.equals("tag")) {
      context().addJobTag("between");
    }
    AtomicBoolean first = new AtomicBoolean(true);
    try {
      assertThatThrownBy(
              () ->
                  estimator()
                      .setMaxIter(300)
                      .onProgress(
                          line -> {
                            if (first.getAndSet(false)) {
                              switch (by) {
                                case "group" -> context().cancelJobGroup("between");
                                case "tag" -> context().cancelJobsWithTag("between");
                                default -> context().cancelAllJobs();
                              }
                            }
                          })
                      .fit(TestSpark.small()))
          .hasMessageContaining("cancelled");
    } finally {
      context().clearJobGroup();
      context().clearJobTags();
    }
  }

  @Test
  void theLossOfTheUsersOwnCheckpointIsNotRetried() {
    Dataset<Row> rows = TestSpark.small().localCheckpoint();
    JavaSparkContext.fromSparkContext(context())
        .getPersistentRDDs()
        .keySet()
        .forEach(blocks()::removeRdd);
    int before = context().dagScheduler().numTotalJobs();
    assertThatThrownBy(() -> estimator().fit(rows)).hasMessageContaining("Checkpoint block");
    assertThat(context().dagScheduler().numTotalJobs() - before)
        .as("the watch, and one attempt")
        .isEqualTo(2);
  }

  /**
   * While the first fit waits, the second runs as another application would, with other parallelism
   * and its own directory.
   */
  @Test
  void anIdenticalFitGoesOnFromALiveCheckpointAndLeavesItAlone() {
    String directory = folder + "/run [1]";
    context().setCheckpointDir(directory);
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();
    DeCSVMModel model =
        estimator()
            .setNumNodes(3)
            .onProgress(
                line -> {
                  first.add(line);
                  if (first.size() == 4) {
                    List<Path> held = checkpointFiles();
                    context().setCheckpointDir(directory);
                    assertThat(
                            estimator()
                                .setNumNodes(3)
                                .onProgress(second::add)
                                .fit(TestSpark.small().coalesce(1))
                                .summary()
                                .objectiveHistory())
                        .hasSize(19);
                    assertThat(checkpointFiles()).isNotEmpty().isEqualTo(held);
                  }
                })
            .fit(TestSpark.small());
    assertThat(second).hasSizeLessThan(first.size() - 2);
    assertThat(model.summary().objectiveHistory()).hasSize(19);
    assertThat(checkpointFiles()).isEmpty();
  }

  /** A lineage that grew would slow each job, and in the end overflow the stack. */
  @Test
  void theLineageDoesNotGrowWithTheRounds() {
    List<Long> depths = new ArrayList<>();
    estimator()
        .setSolver("linearized")
        .setMaxIter(40)
        .onProgress(
            line ->
                depths.add(
                    JavaSparkContext.fromSparkContext(context())
                        .getPersistentRDDs()
                        .values()
                        .stream()
                        .filter(rdd -> String.valueOf(rdd.name()).endsWith("node state"))
                        .mapToLong(rdd -> rdd.toDebugString().lines().count())
                        .max()
                        .orElse(0)))
        .fit(TestSpark.small());
    assertThat(depths).hasSizeGreaterThan(3).allMatch(depth -> depth > 0 && depth <= 3);
  }
}
