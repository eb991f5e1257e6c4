package decsvm.bench;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import decsvm.metrics.Margins;
import decsvm.metrics.Quality;
import decsvm.metrics.Sigmoid;
import decsvm.output.report.TextTable;
import decsvm.store.Parcel;
import decsvm.study.Commands;
import decsvm.study.PublicData;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Shaping;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** The defaults on held-out rows: against peers, or as four sites against one machine. */
public record QualityBench(PublicData data, int repeats, Consumer<String> progress) {
  private static final double HELD_OUT = 0.3;
  private static final int SITES = 4;

  /** A smaller table would leave each site a handful of rows. */
  private static final int LEAST_ROWS_AT_SITES = 200;

  /** Tables with more text than this are split once, and the others several times. */
  private static final int LARGE = 1_000_000;

  private static final double[] NONE = {Double.NaN, Double.NaN, Double.NaN};

  private record Split(QualityTables.Text table, List<String> lines, Path training, Path test) {
    List<String> flags(String... more) {
      return Stream.of(
              List.of("--test", test.toString()),
              table.rowsOfOne() > 1 ? List.of("--group", "person") : List.<String>of(),
              List.of(more))
          .flatMap(List::stream)
          .toList();
    }
  }

  /** Gives the AUC, the log loss and the features kept. */
  private interface Method {
    double[] on(Split split) throws IOException;
  }

  /** The first is the one that the others are compared with. */
  public String againstPeers() throws IOException {
    Map<String, Method> methods = new LinkedHashMap<>();
    methods.put("logistic", this::logistic);
    methods.put("deCSVM", split -> train(split));
    methods.put(
        "`--far-values keep`",
        split -> split.table().hasColumns() ? train(split, "--far-values", "keep") : NONE);
    methods.put(
        "`--curves`", split -> split.table().hasColumns() ? train(split, "--curves") : NONE);
    methods.put(
        "EBM",
        split ->
            !split.table().hasColumns()
                ? NONE
                : new Script("python3", "ebm.py")
                    .run(split.training(), split.test())
                    .map(both -> new double[] {both[0], both[1], Double.NaN})
                    .orElse(NONE));
    return compare(methods, 0);
  }

  /** An exact study of four sites, beside train. */
  public String atSites() throws IOException {
    Map<String, Method> methods = new LinkedHashMap<>();
    methods.put("`train`", split -> train(split));
    methods.put("four sites", QualityBench::sites);
    return compare(methods, LEAST_ROWS_AT_SITES);
  }

  private static double[] figures(JsonNode fit) {
    return new double[] {
      fit.at("/test/auc").asDouble(),
      fit.at("/test/logLoss").asDouble(),
      fit.path("coefficients").size()
    };
  }

  private static double[] train(Split split, String... more) {
    return figures(
        Commands.json(
            Stream.concat(
                    Stream.of("train", "--data", split.training().toString()),
                    split.flags(more).stream())
                .toList()));
  }

  private static double[] sites(Split split) throws IOException {
    Path folder = Files.createTempDirectory(split.training().getParent(), "sites");
    Map<String, Path> files = new TreeMap<>();
    int each = split.lines().size() / split.table().rowsOfOne() / SITES * split.table().rowsOfOne();
    for (int site = 0; site < SITES; site++) {
      files.put(
          "s" + site,
          split
              .table()
              .write(
                  folder.resolve("s" + site),
                  split
                      .lines()
                      .subList(
                          site * each,
                          site == SITES - 1 ? split.lines().size() : (site + 1) * each)));
    }
    return figures(
        SiteThreads.connected(files)
            .run(
                folder,
                folder + "/mail",
                split.flags("--exact", "--min-rows-per-coefficient", "0")));
  }

  /** It gets a feature for each column's gaps, and folds that keep a person's rows together. */
  private double[] logistic(Split split) {
    Roles roles =
        new Roles(
            "label",
            List.of(),
            null,
            null,
            List.of(),
            List.of(),
            split.table().rowsOfOne() > 1 ? "person" : null,
            new Shaping(false, 1, false, false, false, List.of(), false, List.of()),
            null,
            List.of(),
            false);
    Function<Path, Survey> survey =
        file ->
            new Survey(
                new DataFiles(data.spark(), ReadOptions.DETECT, note -> {})
                    .open(List.of(file.toString()), roles.names()),
                roles,
                ReadOptions.DETECT,
                note -> {});
    Survey training = survey.apply(split.training());
    Preparation preparation = training.prepare();
    Function<Survey, List<Example>> rows =
        each ->
            each.encode(preparation).map(Parcel::new).collect().stream()
                .map(row -> Objects.requireNonNull(row.content().example()))
                .toList();
    double[] beta = new LogisticPeer(rows.apply(training)).fit();
    Margins margins = new Margins(0);
    rows.apply(survey.apply(split.test()))
        .forEach(row -> margins.add(LogisticPeer.margin(row, beta), row.label() > 0, 1));
    Quality quality = margins.quality(new Sigmoid(1, 0));
    return new double[] {
      quality.ranking().auc(),
      quality.logLoss(),
      Arrays.stream(beta).skip(1).filter(value -> value != 0).count()
    };
  }

  private String compare(Map<String, Method> methods, int leastRows) throws IOException {
    TextTable table =
        new TextTable(String.join(" / ", methods.keySet()), "AUC", "log loss", "features");
    List<double[][]> results = new ArrayList<>();
    for (Map.Entry<String, QualityTables.Text> each : new QualityTables(data).all().entrySet()) {
      if (each.getValue().lines().size() < leastRows) {
        continue;
      }
      double[][] result = measure(each.getValue(), List.copyOf(methods.values()));
      results.add(result);
      List<String> line =
          Stream.concat(
                  Stream.of(each.getKey()),
                  IntStream.range(0, 3)
                      .mapToObj(
                          figure ->
                              Arrays.stream(result)
                                  .filter(method -> !Double.isNaN(method[figure]))
                                  .map(
                                      method ->
                                          Words.format(
                                              figure == 2 ? "%.0f" : "%.3f", method[figure]))
                                  .collect(Collectors.joining(" / "))))
              .toList();
      table.add(line);
      progress.accept(String.join("   ", line));
    }
    List<String> names = List.copyOf(methods.keySet());
    TextTable summary =
        new TextTable(
            "against " + names.get(0),
            "tables",
            "mean AUC",
            "AUC at worst",
            "log loss, as a mean of ratios");
    for (int at = 1; at < names.size(); at++) {
      int method = at;
      List<double[][]> run =
          results.stream().filter(result -> !Double.isNaN(result[method][0])).toList();
      java.util.DoubleSummaryStatistics auc =
          run.stream().mapToDouble(result -> result[method][0] - result[0][0]).summaryStatistics();
      if (run.isEmpty()) {
        progress.accept(names.get(at) + " is skipped: python3 lacks its package, interpret");
      } else {
        summary.add(
            names.get(at),
            run.size(),
            Words.format("%+.4f", auc.getAverage()),
            Words.format("%+.4f", auc.getMin()),
            Words.format(
                "%+.1f%%",
                100
                    * run.stream()
                        .mapToDouble(result -> result[method][1] / result[0][1] - 1)
                        .average()
                        .orElseThrow()));
      }
    }
    return table.markdown() + "\n" + summary.markdown();
  }

  private double[][] measure(QualityTables.Text table, List<Method> methods) throws IOException {
    int splits = table.lines().stream().mapToLong(String::length).sum() > LARGE ? 1 : repeats;
    double[][] mean = new double[methods.size()][3];
    Path folder = Files.createTempDirectory("decsvm-quality");
    try {
      for (int seed = 0; seed < splits; seed++) {
        List<List<String>> people =
            new ArrayList<>(
                org.apache.commons.collections4.ListUtils.partition(
                    table.lines(), table.rowsOfOne()));
        Collections.shuffle(people, new Random(seed));
        List<String> lines = people.stream().flatMap(List::stream).toList();
        int held = table.rowsOfOne() * (int) (HELD_OUT * people.size());
        List<String> training = lines.subList(held, lines.size());
        Split split =
            new Split(
                table,
                training,
                table.write(folder.resolve("training"), training),
                table.write(folder.resolve("test"), lines.subList(0, held)));
        for (int at = 0; at < methods.size(); at++) {
          Dense.axpy(1.0 / splits, methods.get(at).on(split), mean[at]);
        }
      }
      return mean;
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }
}
