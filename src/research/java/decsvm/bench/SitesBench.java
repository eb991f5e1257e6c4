package decsvm.bench;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.Words;
import decsvm.output.report.TextTable;
import decsvm.study.PublicData;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** What a study costs in mail: the four heart hospitals, and crime's nine divisions. */
public record SitesBench(PublicData data, Consumer<String> progress) {
  private static final List<String> GIVEN = List.of("--reg-param", "0.02");

  /**
   * Runs each study by default and at a given regParam.
   *
   * @param delays of the mailbox, in milliseconds
   */
  public String run(int... delays) throws IOException {
    data.spark()
        .sparkContext()
        .hadoopConfiguration()
        .set("fs.slow.impl", SlowFileSystem.class.getName());
    Path folder = Files.createTempDirectory("decsvm-sites");
    try {
      Map<String, Path> hospitals = new TreeMap<>();
      List.of("cleveland", "hungarian", "switzerland", "va")
          .forEach(
              name ->
                  hospitals.put(
                      name, Path.of(data.folder(), "heart-disease/processed." + name + ".data")));
      Map<String, Path> divisions = divisions(folder);
      List<String> crime = List.of("--label", "high_crime", "--ignore", "division");
      TextTable table =
          new TextTable("study", "fit", "delay, ms", "exchanges", "messages", "MB", "seconds");
      for (int delay : delays) {
        SlowFileSystem.DELAY_MILLIS.set(delay);
        measure(
            table,
            "heart, all connected",
            SiteThreads.connected(hospitals),
            List.of("--label", "14", "--positive", "1,2,3,4"),
            folder);
        measure(table, "crime, all connected", SiteThreads.connected(divisions), crime, folder);
        measure(
            table,
            "crime, its own graph",
            new SiteThreads(divisions, data.graph("crime/divisions.edges").edges()),
            crime,
            folder);
      }
      return table.markdown();
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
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

  private void measure(
      TextTable table, String study, SiteThreads sites, List<String> columns, Path folder)
      throws IOException {
    for (List<String> flags : List.of(List.<String>of(), GIVEN)) {
      Path run = Files.createTempDirectory(folder, "run");
      File mail = run.resolve("mail").toFile();
      long start = System.nanoTime();
      JsonNode result =
          sites.run(
              run, "slow://" + mail, Stream.concat(columns.stream(), flags.stream()).toList());
      double seconds = (System.nanoTime() - start) / 1e9;
      table.add(
          study,
          flags.isEmpty() ? "default" : "`regParam` 0.02",
          SlowFileSystem.DELAY_MILLIS.get(),
          result.path("exchanges"),
          FileUtils.listFiles(mail, null, true).size(),
          RoundsBench.megabytes(FileUtils.sizeOfDirectory(mail)),
          Words.format("%.0f", seconds));
      progress.accept(
          Words.format(
              "%s %s: regParam %.4f, objective %.6f",
              study,
              flags,
              result.path("regParam").asDouble(),
              result.path("objective").asDouble()));
    }
  }
}
