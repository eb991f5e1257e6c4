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
import decsvm.tables.simulate.GaussianDesign;
import decsvm.tables.simulate.Generator;
import java.io.BufferedWriter;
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

/**
 * The default fit beside R's cv.glmnet and adelie's cv_grpnet, each with five folds, on the same
 * rows.
 */
public record GlmnetBench(PublicData data, int repeats, Consumer<String> progress) {
  public static final List<String> TABLES =
      List.of("a9a", "w8a", "bank", "cocoa", "one-hot", "dense");

  private static final int DENSE_ROWS = 100_000;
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
              case "dense" ->
                  GaussianDesign.paper(100, 0.5, 0.01).site(1, 0, DENSE_ROWS + 20_000).toList();
              default ->
                  throw new BadInputException("'" + name + "' is not one of " + Words.list(TABLES));
            });
    int training =
        switch (name) {
          case "a9a" -> data.libsvm("a9a").size();
          case "cocoa" -> data.libsvm("cocoa_small_train.dat").size();
          case "dense" -> DENSE_ROWS;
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
            "deCSVM warm, s",
            "in a new process, s",
            "glmnet, s",
            "over warm",
            "adelie, s",
            "over new",
            "deCSVM's AUC",
            "glmnet's",
            "adelie's");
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
    Dataset<Row> frame = Workload.cached(data.frame(rows.get(0), cores).localCheckpoint());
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
                    ours.result().hyperplane().scores(Generator.vector(row))[0],
                    row.label() > 0,
                    1));
    Path training = write(rows.get(0), folder.resolve("training"));
    Path test = write(rows.get(1), folder.resolve("test"));
    double[] glmnet = peer(new Script("Rscript", "glmnet.R"), training, test);
    double[] adelie = peer(new Script("python3", "grpnet.py"), training, test);
    Path csv = writeCsv(rows.get(0), folder.resolve("training.csv"));
    double[] fresh = new double[repeats];
    for (int run = 0; run < repeats; run++) {
      fresh[run] = inNewProcess(csv);
    }
    return Stream.of(
            Stream.of(name),
            DoubleStream.of(
                    ours.seconds(),
                    Race.median(fresh),
                    glmnet[0],
                    glmnet[0] / ours.seconds(),
                    adelie[0],
                    adelie[0] / Race.median(fresh))
                .mapToObj(value -> Words.format("%.2f", value)),
            DoubleStream.of(margins.quality(null).ranking().auc(), glmnet[1], adelie[1])
                .mapToObj(value -> Words.format("%.4f", value)))
        .flatMap(Function.identity())
        .toList();
  }

  /** Its seconds and its AUC. */
  private double[] peer(Script script, Path training, Path test) throws IOException {
    return script
        .run(training, test, repeats)
        .orElseGet(
            () -> {
              progress.accept(script.name() + " does not run here, so that peer is skipped");
              return new double[] {Double.NaN, Double.NaN};
            });
  }

  /** The command's fitSeconds, through the launcher of the checkout that this runs in. */
  private static double inNewProcess(Path rows) throws IOException {
    if (!Files.exists(Path.of("jobs/decsvm"))) {
      return Double.NaN;
    }
    Process process =
        new ProcessBuilder("jobs/decsvm", "train", "--data", rows.toString(), "--json")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    return Json.read(process.getInputStream().readAllBytes(), JsonNode.class)
        .path("fitSeconds")
        .asDouble(Double.NaN);
  }

  /** With every digit, so that all entrants get the same numbers. */
  private static Path writeCsv(List<Example> rows, Path file) throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write("label");
      for (int feature = 0; feature < rows.get(0).width(); feature++) {
        out.write(",x" + feature);
      }
      for (Example row : rows) {
        out.write("\n" + (int) row.label());
        for (double value : Generator.vector(row).toArray()) {
          out.write(
              ","
                  + (value == (int) value
                      ? Integer.toString((int) value)
                      : Double.toString(value)));
        }
      }
    }
    return file;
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
