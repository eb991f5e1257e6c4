package decsvm.bench;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.Words;
import decsvm.metrics.Sigmoid;
import decsvm.output.report.TextTable;
import decsvm.study.PublicData;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/**
 * What an exact study costs in mail: four heart hospitals, crime's nine divisions, four countries'
 * strokes, and a wide table.
 */
public record SitesBench(PublicData data, Consumer<String> progress) {
  private static final List<String> EVIDENCE = List.of("--intervals", "--validation", "sites");
  private static final int WIDE_FEATURES = 20_000;

  private record Study(String name, SiteThreads sites, List<String> flags) {
    Study withEvidence() {
      return new Study(
          name + ", intervals and validation",
          sites,
          Stream.concat(flags.stream(), EVIDENCE.stream()).toList());
    }
  }

  /** Runs each study with this many seeds, and then heart once with a slow mailbox. */
  public String run(int seeds) throws IOException {
    data.spark()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.slow.impl", SlowFileSystem.class.getName());
    Path folder = Files.createTempDirectory("decsvm-sites");
    try {
      Map<String, Path> divisions = divisions(folder);
      List<String> crime = List.of("--label", "high_crime", "--ignore", "division");
      List<Study> real =
          List.of(
              new Study(
                  "heart",
                  named(
                      "heart-disease/processed.",
                      ".data",
                      "cleveland",
                      "hungarian",
                      "switzerland",
                      "va"),
                  List.of("--label", "14", "--positive", "1,2,3,4")),
              new Study("crime", SiteThreads.connected(divisions), crime),
              new Study(
                  "stroke",
                  named("stroke/", ".csv", "uk", "italy", "swiss", "poland"),
                  List.of("--label", "occode", "--positive", "1,2", "--ignore", "patid")));
      TextTable table =
          new TextTable("study", "exchanges, by seed", "converged", "MB, all sites", "seconds");
      for (Study study : real) {
        table.add(measure(study, seeds, 0, folder));
        table.add(measure(study.withEvidence(), seeds, 0, folder));
      }
      table.add(
          measure(
              new Study(
                  "crime, on its own graph",
                  new SiteThreads(divisions, data.graph("crime/divisions.edges").edges()),
                  crime),
              1,
              0,
              folder));
      table.add(
          measure(new Study("20,000 features, four sites", wide(folder), List.of()), 1, 0, folder));
      table.add(
          measure(
              new Study(
                  "heart, 100 ms for each call to the mailbox",
                  real.get(0).sites(),
                  real.get(0).flags()),
              1,
              100,
              folder));
      return table.markdown();
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private SiteThreads named(String prefix, String suffix, String... names) {
    Map<String, Path> files = new TreeMap<>();
    Arrays.stream(names)
        .forEach(name -> files.put(name, Path.of(data.folder(), prefix + name + suffix)));
    return SiteThreads.connected(files);
  }

  private Map<String, Path> divisions(Path folder) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(data.folder(), "crime/crime.csv"));
    Map<String, Path> files = new TreeMap<>();
    for (Map.Entry<String, List<String>> site :
        lines.stream()
            .skip(1)
            .collect(Collectors.groupingBy(line -> line.substring(0, line.indexOf(','))))
            .entrySet()) {
      files.put(
          site.getKey(),
          Files.write(
              folder.resolve(site.getKey() + ".csv"),
              Stream.concat(Stream.of(lines.get(0)), site.getValue().stream()).toList()));
    }
    return files;
  }

  /**
   * Each site has 1,500 rows, of about 100 values each. The first 40 features are common, and tell
   * the label.
   */
  private static SiteThreads wide(Path folder) throws IOException {
    Random random = new Random(1);
    Map<String, Path> files = new TreeMap<>();
    for (int site = 0; site < 4; site++) {
      List<String> lines = new ArrayList<>();
      for (int row = 0; row < 1500; row++) {
        StringBuilder cells = new StringBuilder();
        double logOdds = 0;
        for (int j :
            IntStream.concat(random.ints(12, 0, 40), random.ints(100, 0, WIDE_FEATURES))
                .distinct()
                .sorted()
                .toArray()) {
          double value = random.nextGaussian();
          logOdds += j >= 40 ? 0 : j % 2 == 0 ? value : -value;
          cells.append(Words.format(" %d:%.3f", j + 1, value));
        }
        lines.add(
            (random.nextDouble() < new Sigmoid(1, 0).probability(logOdds) ? "1" : "0") + cells);
      }
      files.put("s" + site, Files.write(folder.resolve("wide" + site + ".libsvm"), lines));
    }
    return SiteThreads.connected(files);
  }

  private List<String> measure(Study study, int seeds, int delayMillis, Path folder)
      throws IOException {
    SlowFileSystem.DELAY_MILLIS.set(delayMillis);
    List<JsonNode> fits = new ArrayList<>();
    long bytes = 0;
    long start = System.nanoTime();
    for (int seed = 0; seed < seeds; seed++) {
      Path run = Files.createTempDirectory(folder, "run");
      File mail = run.resolve("mail").toFile();
      fits.add(
          study
              .sites()
              .run(
                  run,
                  "slow://" + mail,
                  Stream.concat(
                          study.flags().stream(),
                          Stream.of(
                              "--exact", "--min-rows-per-coefficient", "0", "--seed", "" + seed))
                      .toList()));
      bytes += FileUtils.sizeOfDirectory(mail);
      FileUtils.deleteDirectory(run.toFile());
    }
    List<String> line =
        List.of(
            study.name(),
            fits.stream()
                .map(fit -> fit.path("exchanges").asText())
                .collect(Collectors.joining(", ")),
            fits.stream().filter(fit -> fit.path("converged").asBoolean()).count() + " of " + seeds,
            RoundsBench.megabytes(bytes / seeds),
            Words.format("%.0f", (System.nanoTime() - start) / 1e9 / seeds));
    progress.accept(String.join("   ", line));
    return line;
  }
}
