package decsvm.bench;

import decsvm.Words;
import decsvm.output.report.Csv;
import decsvm.output.report.TextTable;
import decsvm.study.Commands;
import decsvm.study.PublicData;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.NumberStyle;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** What --epsilon costs in test AUC, beside the exact fit and diffprivlib with the same ranges. */
public record PrivacyBench(PublicData data, int draws, Consumer<String> progress) {
  private static final List<String> EPSILONS = List.of("1", "4");

  public String run() throws IOException {
    Map<String, QualityTables.Text> tables = new QualityTables(data).all();
    TextTable table =
        new TextTable(
            Stream.concat(
                    Stream.of("deCSVM / diffprivlib", "exact"),
                    EPSILONS.stream().map(epsilon -> "ε " + epsilon))
                .toList());
    for (String name : List.of("heart disease", "bank", "crime", "a9a")) {
      Path folder = Files.createTempDirectory("decsvm-privacy");
      try {
        List<String> line =
            measure(name, withColumns(Objects.requireNonNull(tables.get(name))), folder);
        progress.accept(String.join("   ", line));
        table.add(line);
      } finally {
        FileUtils.deleteDirectory(folder.toFile());
      }
    }
    return table.markdown();
  }

  private static QualityTables.Text withColumns(QualityTables.Text table) {
    if (table.hasColumns()) {
      return table;
    }
    List<Map<String, String>> rows =
        table.lines().stream()
            .map(
                line ->
                    Arrays.stream(line.strip().split(" ", -1))
                        .map(pair -> pair.contains(":") ? pair : "0:" + pair)
                        .collect(
                            Collectors.toMap(
                                pair -> pair.substring(0, pair.indexOf(':')),
                                pair -> pair.substring(pair.indexOf(':') + 1))))
            .toList();
    int width =
        rows.stream()
            .flatMap(row -> row.keySet().stream())
            .mapToInt(Integer::parseInt)
            .max()
            .orElseThrow();
    return new QualityTables.Text(
        QualityTables.header(width) + "\n",
        rows.stream()
            .map(
                row ->
                    Csv.line(
                        IntStream.rangeClosed(0, width)
                            .mapToObj(j -> row.getOrDefault(Integer.toString(j), "0"))
                            .toList()))
            .toList(),
        1);
  }

  /** These tables have no protocol, so a number's range is from its 1% to its 99% quantile. */
  private static String dictionary(QualityTables.Text table) {
    List<String[]> rows =
        Csv.parse(String.join("", table.lines()).getBytes(StandardCharsets.UTF_8));
    String[] names = table.header().strip().split(",", -1);
    StringBuilder text = new StringBuilder("column,min,max,values\nlabel,,,0|1\n");
    for (int column = 1; column < names.length; column++) {
      int at = column;
      List<String> cells =
          rows.stream()
              .map(row -> row[at])
              .filter(cell -> cell != null && !Gaps.USUAL.has(cell))
              .toList();
      double[] numbers = cells.stream().mapToDouble(NumberStyle.POINT::parse).sorted().toArray();
      int tail =
          numbers[numbers.length / 100] < numbers[numbers.length - 1 - numbers.length / 100]
              ? numbers.length / 100
              : 0;
      text.append(names[at])
          .append(
              Double.isNaN(numbers[0])
                  ? ",,," + String.join("|", new TreeSet<>(cells))
                  : "," + numbers[tail] + "," + numbers[numbers.length - 1 - tail] + ",")
          .append('\n');
    }
    return text.toString();
  }

  private List<String> measure(String name, QualityTables.Text table, Path folder)
      throws IOException {
    List<String> lines = new ArrayList<>(table.lines());
    Collections.shuffle(lines, new Random(0));
    Path test = table.write(folder.resolve("test.csv"), lines.subList(0, lines.size() * 3 / 10));
    Path training =
        table.write(
            folder.resolve("training.csv"), lines.subList(lines.size() * 3 / 10, lines.size()));
    Path dictionary = Files.writeString(folder.resolve("dictionary.csv"), dictionary(table));
    ToDoubleFunction<List<String>> auc =
        flags ->
            Commands.json(
                    Stream.concat(
                            Stream.of(
                                "train", "--data", training.toString(), "--test", test.toString()),
                            flags.stream())
                        .toList())
                .at("/test/auc")
                .asDouble();
    Optional<double[]> peer =
        new Script("python3", "private_logistic.py")
            .run(
                Stream.concat(Stream.of(training, test, dictionary, draws), EPSILONS.stream())
                    .toArray());
    return Stream.concat(
            Stream.of(name, Words.format("%.3f", auc.applyAsDouble(List.of()))),
            IntStream.range(0, EPSILONS.size())
                .mapToObj(
                    at ->
                        Words.format(
                            "%.3f / %s",
                            IntStream.range(0, draws)
                                .mapToDouble(
                                    draw ->
                                        auc.applyAsDouble(
                                            List.of(
                                                "--epsilon",
                                                EPSILONS.get(at),
                                                "--dictionary",
                                                dictionary.toString())))
                                .average()
                                .orElseThrow(),
                            peer.map(all -> Words.format("%.3f", all[at]))
                                .orElse("not installed"))))
        .toList();
  }
}
