package decsvm.study;

import decsvm.output.report.Csv;
import decsvm.store.Parcel;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * Runs a study's replications as Spark tasks. Each batch is saved, so a rerun does only what is
 * missing.
 */
public final class Replications {
  private static final int TASKS_PER_CORE = 6;

  private record Task(int cell, int replication) implements Serializable {}

  private final String name;
  private final Experiment experiment;
  private final long seed;
  private final Storage storage;
  private final Path batches;

  /**
   * @param folder where the study keeps its finished batches
   */
  public Replications(String name, Experiment experiment, long seed, Storage storage, Path folder) {
    this.name = name;
    this.experiment = experiment;
    this.seed = seed;
    this.storage = storage;
    this.batches = new Path(folder, name + "-seed-" + seed);
  }

  public Results run(SparkSession spark, int replications, Consumer<String> progress)
      throws IOException {
    List<String> cells = experiment.cells();
    List<Results.Line> lines = saved();
    Set<Task> finished =
        lines.stream()
            .map(line -> new Task(cells.indexOf(line.cell()), line.replication()))
            .collect(Collectors.toSet());
    int total = replications * cells.size();
    List<Task> missing =
        IntStream.range(0, total)
            .mapToObj(at -> new Task(at % cells.size(), at / cells.size()))
            .filter(task -> !finished.contains(task))
            .toList();
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    int size = TASKS_PER_CORE * context.defaultParallelism();
    for (int from = 0; from < missing.size(); from += size) {
      progress.accept(
          name + ": " + (total - missing.size() + from) + " of " + total + " replications done");
      List<Results.Line> batch =
          replicate(
              context,
              experiment,
              seed,
              List.copyOf(missing.subList(from, Math.min(missing.size(), from + size))));
      String text =
          batch.stream().map(line -> Csv.line(line.cells())).collect(Collectors.joining());
      storage.replace(
          new Path(batches, UUID.randomUUID() + ".csv"), fresh -> storage.write(fresh, text));
      lines.addAll(batch);
    }
    return new Results(
        name,
        lines.stream()
            .filter(line -> line.replication() < replications)
            .distinct()
            .sorted(
                Comparator.<Results.Line>comparingInt(line -> cells.indexOf(line.cell()))
                    .thenComparingInt(Results.Line::replication))
            .toList());
  }

  private static List<Results.Line> replicate(
      JavaSparkContext context, Experiment experiment, long seed, List<Task> tasks) {
    return context
        .parallelize(tasks.stream().map(Parcel::new).toList(), tasks.size())
        .map(
            task -> {
              int cell = task.content().cell();
              int replication = task.content().replication();
              long own =
                  new SplittableRandom(seed * 1_000_000_007L + cell * 1_000_003L + replication)
                      .nextLong();
              return new Parcel<>(
                  experiment.replicate(cell, own).stream()
                      .map(
                          measured ->
                              new Results.Line(experiment.cells().get(cell), replication, measured))
                      .toList());
            })
        .collect()
        .stream()
        .flatMap(parcel -> parcel.content().stream())
        .toList();
  }

  private List<Results.Line> saved() throws IOException {
    List<Results.Line> lines = new ArrayList<>();
    if (storage.exists(batches)) {
      for (FileStatus file :
          storage.of(batches).listStatus(batches, path -> path.getName().endsWith(".csv"))) {
        Csv.parse(storage.read(file.getPath())).forEach(row -> lines.add(Results.Line.of(row)));
      }
    }
    return lines;
  }
}
