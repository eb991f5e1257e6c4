package decsvm.bench;

import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import decsvm.metrics.Interval;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.output.report.Csv;
import decsvm.output.report.TextTable;
import decsvm.privacy.Budget;
import decsvm.privacy.Curator;
import decsvm.privacy.Keystream;
import decsvm.privacy.PrivateFit;
import decsvm.study.PublicData;
import decsvm.tables.preparation.DeclaredTable;
import decsvm.tables.preparation.Dictionary;
import decsvm.tables.preparation.DictionaryDraft;
import decsvm.tables.preparation.Ranges;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.ReadOptions;
import decsvm.tables.readers.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;

/**
 * What the default privacy does to odds ratios, beside an ordinary regression on the pooled rows.
 */
public record NoisyIntervalsBench(PublicData data, int draws, Consumer<String> progress) {
  private static final Budget BUDGET = new Budget(4, Budget.DEFAULT_DELTA);

  record Study(String name, String path, String label, String positive, String columns) {}

  static final List<Study> STUDIES =
      List.of(
          new Study("stroke", "stroke", "occode", "1,2", "age,sbp,sex,consc,rxasp"),
          new Study(
              "stroke, with signs",
              "stroke",
              "occode",
              "1,2",
              "age,sbp,delay,sex,wake,af,infarct,aspirin3,face,arm,leg,rxasp"),
          new Study("heart", "heart-disease", "14", "1,2,3,4", "1,2,3,4,5,6,7,8,9,10"));

  /**
   * Medians over draws and coefficients.
   *
   * @param shift in the ordinary standard errors
   * @param given the share of intervals that were given
   */
  record Cost(
      int rows,
      int features,
      double shift,
      double width,
      double given,
      double coverage,
      double leastCoverage) {}

  public String run() throws IOException {
    TextTable table =
        new TextTable(
            "study",
            "rows",
            "features",
            "shift, in standard errors",
            "width",
            "intervals given",
            "coverage",
            "least coverage");
    for (Study study : STUDIES) {
      Cost cost = measure(study);
      List<String> line =
          List.of(
              study.name(),
              "" + cost.rows(),
              "" + cost.features(),
              Words.format("%.2f", cost.shift()),
              Words.format("%.2f", cost.width()),
              percent(cost.given()),
              percent(cost.coverage()),
              percent(cost.leastCoverage()));
      progress.accept(String.join("   ", line));
      table.add(line);
    }
    return table.markdown();
  }

  private static String percent(double share) {
    return Words.format("%.1f%%", 100 * share);
  }

  /** With the dictionary that the product drafts. */
  private DeclaredTable declared(Study study) throws IOException {
    Roles roles =
        new Roles(study.label(), List.of(study.positive()), null, null, List.of(), List.of());
    Table table =
        new DataFiles(data.spark(), ReadOptions.DETECT, note -> {})
            .open(List.of(data.folder() + "/" + study.path()), roles.names());
    List<String> wanted =
        List.of(("column," + study.label() + "," + study.columns()).split(",", -1));
    Path file = Files.createTempFile("dictionary", ".csv");
    try {
      Files.writeString(
          file,
          new DictionaryDraft(new Survey(table, roles, ReadOptions.DETECT, note -> {}), note -> {})
              .lines().stream()
                  .filter(line -> wanted.contains(line.get(0)))
                  .map(Csv::line)
                  .collect(Collectors.joining()));
      return new DeclaredTable(
          table,
          roles.with(Dictionary.read(data.spark(), file.toString(), roles, note -> {})),
          ReadOptions.DETECT);
    } finally {
      Files.delete(file);
    }
  }

  /**
   * Shift and width are on the real outcomes. Coverage is on outcomes drawn from the ordinary fit,
   * of its coefficients.
   */
  Cost measure(Study study) throws IOException {
    DeclaredTable table = declared(study);
    Ranges ranges = table.ranges(0);
    List<Example> rows =
        table.units(List.of(), -1).collect().stream()
            .map(unit -> unit.content().get(0))
            .filter(row -> Arrays.stream(row.values()).noneMatch(Double::isNaN))
            .toList();
    Ordinary ordinary = Ordinary.of(rows);
    PrivateFit.Goal goal =
        new PrivateFit.Goal(
            new FitParams(new DeCSVM().setLoss("logistic").setIntervals(true))
                .settings(table.names(), ranges.size(), 0, 0, null),
            null,
            true,
            false);
    BiFunction<List<Example>, Integer, List<Interval>> fit =
        (some, seed) ->
            PrivateFit.run(
                    ranges,
                    goal,
                    BUDGET,
                    Curator.alone(
                        release -> {
                          long[] sum = new long[release.size()];
                          some.forEach(row -> release.add(List.of(row), sum));
                          return sum;
                        },
                        Curator.excessNoise(4),
                        new Keystream(new byte[32], seed)))
                .intervals();

    List<Interval> real =
        IntStream.range(0, draws)
            .parallel()
            .boxed()
            .flatMap(seed -> fit.apply(rows, seed).stream())
            .toList();
    Map<Integer, DoubleSummaryStatistics> covered =
        IntStream.range(0, draws)
            .parallel()
            .boxed()
            .flatMap(
                seed -> {
                  SplittableRandom random = new SplittableRandom(seed);
                  return fit
                      .apply(
                          rows.stream()
                              .map(
                                  row ->
                                      Example.dense(
                                          random.nextDouble() < ordinary.risk(row) ? 1 : 0,
                                          row.values()))
                              .toList(),
                          draws + seed)
                      .stream();
                })
            .collect(
                Collectors.groupingBy(
                    Interval::feature,
                    Collectors.summarizingDouble(
                        each ->
                            each.lower() <= ordinary.estimate(each)
                                    && ordinary.estimate(each) <= each.upper()
                                ? 1
                                : 0)));
    return new Cost(
        rows.size(),
        ranges.size(),
        median(
            real,
            each -> Math.abs(each.estimate() - ordinary.estimate(each)) / ordinary.error(each)),
        median(real, each -> (each.upper() - each.lower()) / (2 * 1.959964) / ordinary.error(each)),
        (double) real.size() / draws / ranges.size(),
        covered.values().stream().mapToDouble(DoubleSummaryStatistics::getSum).sum()
            / covered.values().stream().mapToDouble(DoubleSummaryStatistics::getCount).sum(),
        covered.values().stream()
            .mapToDouble(DoubleSummaryStatistics::getAverage)
            .min()
            .orElseThrow());
  }

  private static double median(List<Interval> all, ToDoubleFunction<Interval> figure) {
    return StatUtils.percentile(all.stream().mapToDouble(figure).toArray(), 50);
  }

  /** A logistic regression by Newton's method, with the intercept first. */
  private record Ordinary(double[] beta, RealMatrix covariance) {
    static Ordinary of(List<Example> rows) {
      int size = rows.get(0).width() + 1;
      Ordinary fit = new Ordinary(new double[size], MatrixUtils.createRealIdentityMatrix(size));
      for (int step = 0; step < 12; step++) {
        RealMatrix hessian = MatrixUtils.createRealMatrix(size, size);
        double[] score = new double[size];
        for (Example row : rows) {
          RealVector x = new ArrayRealVector(new double[] {1}, row.values());
          double risk = fit.risk(row);
          hessian = hessian.add(x.outerProduct(x.mapMultiply(risk * (1 - risk))));
          Dense.axpy(row.label() - risk, x.toArray(), score);
        }
        RealMatrix covariance = MatrixUtils.inverse(hessian);
        fit = new Ordinary(Dense.combine(1, fit.beta(), 1, covariance.operate(score)), covariance);
      }
      return fit;
    }

    double risk(Example row) {
      return new Sigmoid(1, 0)
          .probability(beta[0] + Dense.dot(row.width(), row.values(), 0, beta, 1));
    }

    double estimate(Interval like) {
      return beta[like.feature() + 1];
    }

    double error(Interval like) {
      return Math.sqrt(covariance.getEntry(like.feature() + 1, like.feature() + 1));
    }
  }
}
