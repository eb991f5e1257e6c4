package decsvm.study;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.metrics.Sigmoid;
import decsvm.output.report.TextTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How often the odds ratios of train --loss logistic --intervals cover, on tables as trials have
 * them.
 */
record ClinicalCoverage(int draws, Consumer<String> progress) {
  /**
   * A kind of table.
   *
   * @param truth the log odds ratio of each column, in order
   * @param person draws the lines of one person: the cells of those columns, an id and the outcome
   */
  private record Setting(
      String name,
      int people,
      double[] truth,
      BiFunction<SplittableRandom, Integer, String> person) {}

  private static final List<Setting> SETTINGS =
      List.of(
          new Setting(
              "a 1.5% outcome, and strong flags that 0.5% and 3% have",
              4800,
              new double[] {0.6, 0, 1.9, 1.4},
              (random, id) -> {
                double[] x = {
                  random.nextGaussian(),
                  random.nextGaussian(),
                  flag(random, 0.005),
                  flag(random, 0.03)
                };
                return line(
                    id,
                    outcome(random.nextDouble(), -4.5 + 0.6 * x[0] + 1.9 * x[2] + 1.4 * x[3]),
                    x);
              }),
          new Setting(
              "a confounder that is missing at random in 30%",
              2000,
              new double[] {0, 1.2},
              (random, id) -> {
                double severity = random.nextGaussian();
                double drug = outcome(random.nextDouble(), 1.5 * severity);
                return line(
                    id,
                    outcome(random.nextDouble(), 1.2 * severity - 0.5),
                    drug,
                    random.nextDouble() < 0.2 + 0.2 * drug ? Double.NaN : severity);
              }),
          new Setting(
              "five visits of each patient, with no --group",
              200,
              new double[] {0.8, 0, -0.4},
              (random, id) -> {
                double[] own = {random.nextGaussian(), random.nextGaussian()};
                double luck = random.nextDouble();
                return DoubleStream.generate(random::nextGaussian)
                    .limit(5)
                    .mapToObj(
                        visit ->
                            line(
                                id,
                                outcome(luck, 0.8 * own[0] - 0.4 * visit),
                                own[0],
                                own[1],
                                visit))
                    .collect(Collectors.joining());
              }));

  private static double flag(SplittableRandom random, double share) {
    return random.nextDouble() < share ? 1 : 0;
  }

  private static int outcome(double luck, double logOdds) {
    return luck < new Sigmoid(1, 0).probability(logOdds) ? 1 : 0;
  }

  private static String line(int id, int outcome, double... cells) {
    return Arrays.stream(cells)
            .mapToObj(cell -> Words.format("%.4f,", cell))
            .collect(Collectors.joining())
        + "P"
        + id
        + ","
        + outcome
        + "\n";
  }

  String run() {
    TextTable table =
        new TextTable("train, with its defaults", "people", "coverage", "least of any feature");
    for (Setting setting : SETTINGS) {
      double[] shares =
          Dense.scaled(
              1.0 / draws,
              IntStream.range(0, draws)
                  .mapToObj(seed -> covered(setting, seed))
                  .reduce((one, other) -> Dense.combine(1, one, 1, other))
                  .orElseThrow());
      List<String> line =
          List.of(
              setting.name(),
              "" + setting.people(),
              Words.format("%.1f%%", 100 * Dense.sum(shares) / shares.length),
              Words.format("%.1f%%", 100 * Arrays.stream(shares).min().orElseThrow()));
      table.add(line);
      progress.accept(String.join("  ", line));
    }
    return table.markdown();
  }

  /** By feature, 1 if its interval holds the truth. */
  private static double[] covered(Setting setting, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    String header =
        IntStream.range(0, setting.truth().length)
            .mapToObj(j -> "x" + j + ",")
            .collect(Collectors.joining("", "", "patient_id,label\n"));
    try {
      Path file =
          Files.writeString(
              Files.createTempFile("coverage", ".csv"),
              IntStream.range(0, setting.people())
                  .mapToObj(id -> setting.person().apply(random, id))
                  .collect(Collectors.joining("", header, "")));
      JsonNode intervals =
          Commands.json(
                  List.of("train", "--data", file.toString(), "--loss", "logistic", "--intervals"))
              .get("intervals");
      Files.delete(file);
      return IntStream.range(0, setting.truth().length)
          .mapToDouble(
              j ->
                  intervals.at("/x" + j + "/lower").asDouble(Double.NaN) <= setting.truth()[j]
                          && setting.truth()[j]
                              <= intervals.at("/x" + j + "/upper").asDouble(Double.NaN)
                      ? 1
                      : 0)
          .toArray();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
