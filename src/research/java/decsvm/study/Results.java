package decsvm.study;

import decsvm.Words;
import decsvm.output.report.Csv;
import decsvm.output.report.TextTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** A study's measurements, as means with standard errors. */
public final class Results {
  /** One measurement, and a line of the CSV. */
  public record Line(String cell, int replication, Experiment.Measurement measurement)
      implements Serializable {
    List<String> cells() {
      return List.of(
          cell,
          Integer.toString(replication),
          measurement.method(),
          measurement.metric(),
          Double.toString(measurement.value()));
    }

    static Line of(String[] cells) {
      return new Line(
          cells[0],
          Integer.parseInt(cells[1]),
          new Experiment.Measurement(cells[2], cells[3], Double.parseDouble(cells[4])));
    }
  }

  private final String study;
  private final List<Line> lines;
  private final Map<List<String>, SummaryStatistics> statistics = new HashMap<>();
  private final Map<List<String>, String> published = new HashMap<>();

  Results(String study, List<Line> lines) throws IOException {
    this.study = study;
    this.lines = lines;
    for (Line line : lines) {
      Experiment.Measurement measured = line.measurement();
      statistics
          .computeIfAbsent(
              List.of(line.cell(), measured.method(), measured.metric()),
              key -> new SummaryStatistics())
          .addValue(measured.value());
    }
    try (InputStream in =
        Objects.requireNonNull(Results.class.getResourceAsStream("published.csv"))) {
      for (String[] row : Csv.parse(in.readAllBytes())) {
        published.put(List.of(row[0], row[1], row[2], row[3]), row[4]);
        if (row[2].equals(Methods.ALGORITHM_1)) {
          published.put(List.of("relaxed", row[1], Methods.RELAXED, row[3]), row[4]);
        }
      }
    }
  }

  public String csv() {
    return Csv.line(List.of("cell", "replication", "method", "metric", "value"))
        + lines.stream().map(line -> Csv.line(line.cells())).collect(Collectors.joining());
  }

  public List<String> cells() {
    return distinct(Line::cell);
  }

  public List<String> methods() {
    return distinct(line -> line.measurement().method());
  }

  public List<String> metrics() {
    return distinct(line -> line.measurement().metric());
  }

  private List<String> distinct(Function<Line, String> part) {
    return lines.stream().map(part).distinct().toList();
  }

  public double mean(String cell, String method, String metric) {
    return statistics(cell, method, metric).getMean();
  }

  private SummaryStatistics statistics(String cell, String method, String metric) {
    return Objects.requireNonNull(statistics.get(List.of(cell, method, metric)));
  }

  /**
   * Markdown: a table for each metric or, where there are more of those than cells, for each cell.
   */
  public String tables() {
    long replications = lines.stream().map(Line::replication).distinct().count();
    StringBuilder text =
        new StringBuilder(
            "Mean ± standard error over "
                + replications
                + " replications; the paper's figure, where it has one, is in brackets.\n");
    boolean byCell = metrics().size() > cells().size();
    for (String title : byCell ? cells() : metrics()) {
      TextTable table = new TextTable(Stream.concat(Stream.of(""), methods().stream()).toList());
      for (String row : byCell ? metrics() : cells()) {
        table.add(
            Stream.concat(
                    Stream.of(row),
                    methods().stream()
                        .map(
                            method ->
                                byCell ? entry(title, method, row) : entry(row, method, title)))
                .toList());
      }
      text.append("\n## ").append(title).append("\n\n").append(table.markdown());
    }
    return text.toString();
  }

  private String entry(String cell, String method, String metric) {
    SummaryStatistics values = statistics(cell, method, metric);
    // The paper's F1 seems to count the intercept, so it stands beside both of ours.
    String figure =
        published.get(List.of(study, cell, method, metric.startsWith("F1") ? "F1" : metric));
    String pattern = metric.equals("features") ? "%.1f ± %.1f" : "%.4f ± %.4f";
    return Words.format(
            pattern,
            values.getMean(),
            values.getStandardDeviation() / Math.sqrt((double) values.getN()))
        + (figure == null ? "" : " [" + figure + "]");
  }
}
