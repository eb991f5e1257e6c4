package decsvm.bench;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.rows.Example;
import decsvm.metrics.Margins;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.output.report.Json;
import decsvm.output.report.TextTable;
import decsvm.study.PublicData;
import decsvm.tables.preparation.Roles;
import decsvm.tables.simulate.Generator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The default fit beside R's cv.glmnet with five folds, on the same rows. */
public record GlmnetBench(PublicData data, int repeats, Consumer<String> progress) {
  public static final List<String> TABLES =
      List.of("a9a", "w8a", "bank", "cocoa", "one-hot", "dense");

  private static final int ONE_HOT_COLUMNS = 20;
  private static final int ONE_HOT_LEVELS = 50;

  /** The training rows, and then the test rows. */
  private List<List<Example>> rows(String name) {
    List<Example> all =
        new ArrayList<>(
            switch (name) {
              case "a9a" -> data.libsvm("a9a", "a9a.t");
              case "w8a" -> data.libsvm("w8a");
              case "bank" -> data.rows(Roles.label("y"), "csv/bank.csv");
              case "cocoa" -> data.libsvm("cocoa_small_train.dat", "cocoa_small_test.dat");
              case "one-hot" -> oneHot(20_000);
              case "dense" -> Workload.DENSE_DESIGN.site(1, 0, 520_000).toList();
              default ->
                  throw new BadInputException("'" + name + "' is not one of " + Words.list(TABLES));
            });
    int training =
        switch (name) {
          case "a9a" -> data.libsvm("a9a").size();
          case "cocoa" -> data.libsvm("cocoa_small_train.dat").size();
          case "dense" -> 500_000;
          default -> {
            Collections.shuffle(all, new Random(0));
            yield all.size() * 3 / 4;
          }
        };
    return List.of(all.subList(0, training), all.subList(training, all.size()));
  }

  /** A fifth of the levels matter. */
  private static List<Example> oneHot(int rows) {
    Random random = new Random(1);
    double[] effects =
        DoubleStream.generate(() -> random.nextInt(5) == 0 ? random.nextGaussian() : 0)
            .limit(ONE_HOT_COLUMNS * ONE_HOT_LEVELS)
            .toArray();
    return Stream.generate(
            () -> {
              int[] levels =
                  IntStream.range(0, ONE_HOT_COLUMNS)
                      .map(column -> column * ONE_HOT_LEVELS + random.nextInt(ONE_HOT_LEVELS))
                      .toArray();
              double risk =
                  new Sigmoid(1, 0)
                      .probability(
                          Arrays.stream(levels).mapToDouble(level -> effects[level]).sum());
              return new Example(
                  random.nextDouble() < risk ? 1 : 0,
                  1,
                  effects.length,
                  levels,
                  Arrays.stream(levels).mapToDouble(level -> 1).toArray());
            })
        .limit(rows)
        .toList();
  }

  public String run(List<String> names) throws IOException {
    TextTable table =
        new TextTable(
            "table",
            "glmnet, s",
            "deCSVM warm, s",
            "ratio",
            "new process, s",
            "glmnet's AUC",
            "deCSVM's AUC");
    for (String name : names) {
      Path folder = Files.createTempDirectory("decsvm-glmnet");
      try {
        List<String> line = measure(name, rows(name), folder);
        progress.accept(String.join("  ", line));
        table.add(line);
      } finally {
        FileUtils.deleteDirectory(folder.toFile());
      }
    }
    return table.markdown();
  }

  private List<String> measure(String name, List<List<Example>> rows, Path folder)
      throws IOException {
    int cores = data.spark().sparkContext().defaultParallelism();
    String parquet = folder + "/training.parquet";
    (name.equals("dense")
            ? Workload.DENSE_DESIGN
                .frame(data.spark(), cores, 500_000 / cores, 1)
                .select("label", "features")
            : data.frame(rows.get(0), cores))
        .write()
        .parquet(parquet);
    Dataset<Row> frame = Workload.cached(data.spark().read().parquet(parquet));
    Race.Timing<DeCSVMModel> ours =
        Race.<DeCSVMModel>run(Map.of("deCSVM", () -> new DeCSVM().fit(frame)), repeats, progress)
            .values()
            .iterator()
            .next();
    frame.unpersist(true);
    Margins margins = new Margins(0);
    rows.get(1)
        .forEach(
            row ->
                margins.add(
                    ours.result().hyperplane().margin(Generator.vector(row)), row.label() > 0, 1));
    double[] peer =
        new Script("Rscript", "glmnet.R")
            .run(
                write(rows.get(0), folder.resolve("training")),
                write(rows.get(1), folder.resolve("test")),
                repeats)
            .orElseGet(
                () -> {
                  progress.accept("there is no R with glmnet here, so the peer is skipped");
                  return new double[] {Double.NaN, Double.NaN};
                });
    return Stream.of(
            Stream.of(name),
            DoubleStream.of(
                    peer[0], ours.seconds(), peer[0] / ours.seconds(), inNewProcess(parquet))
                .mapToObj(value -> Words.format("%.2f", value)),
            DoubleStream.of(peer[1], margins.quality(null).ranking().auc())
                .mapToObj(value -> Words.format("%.4f", value)))
        .flatMap(Function.identity())
        .toList();
  }

  /** The command's fitSeconds, through the launcher of the checkout that this runs in. */
  private static double inNewProcess(String rows) throws IOException {
    if (!Files.exists(Path.of("jobs/decsvm"))) {
      return Double.NaN;
    }
    Process process =
        new ProcessBuilder("jobs/decsvm", "train", "--data", rows, "--json")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    return Json.read(process.getInputStream().readAllBytes(), JsonNode.class)
        .path("fitSeconds")
        .asDouble();
  }

  private static Path write(List<Example> rows, Path file) throws IOException {
    int width = rows.get(0).width();
    boolean dense = rows.stream().allMatch(row -> row.values().length == width);
    try (java.io.DataOutputStream out =
        new java.io.DataOutputStream(
            new java.io.BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeInt(rows.size());
      out.writeInt(width);
      out.writeInt(rows.stream().mapToInt(row -> row.values().length).sum());
      for (Example row : rows) {
        out.writeDouble(row.label());
      }
      for (int row = 0, end = 0; !dense && row < rows.size(); row++) {
        end += rows.get(row).values().length;
        out.writeInt(end);
      }
      for (Example row : dense ? List.<Example>of() : rows) {
        for (int feature :
            Objects.requireNonNullElseGet(
                row.indices(), () -> IntStream.range(0, width).toArray())) {
          out.writeInt(feature);
        }
      }
      for (Example row : rows) {
        for (double value : row.values()) {
          out.writeDouble(value);
        }
      }
    }
    return file;
  }
}
