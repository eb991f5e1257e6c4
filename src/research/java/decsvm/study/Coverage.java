package decsvm.study;

import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.Training;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Engine;
import decsvm.inference.FeatureLayout;
import decsvm.inference.Intervals;
import decsvm.metrics.Interval;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.output.report.TextTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How often the 95% intervals hold the population's coefficient, with the default settings. */
public record Coverage(int draws, Consumer<String> progress) {
  private static final double[] EFFECTS = {0.8, -0.6, 0.5, -0.4, 0.3};
  private static final int APART = 2;
  private static final int POPULATION = 1_000_000;

  /**
   * Gaussian features, each correlated with the one before, and logistic labels.
   *
   * @param rowsOfOne a group's rows share half of their features' variance, and their label's luck
   */
  record Setting(int rows, int features, double correlation, double intercept, int rowsOfOne) {
    List<Example> draw(int count, int width, long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Example> all = new ArrayList<>();
      while (all.size() < count) {
        double[] shared = gaussians(width, random);
        double luck = random.nextDouble();
        for (int row = 0, group = all.size(); row < rowsOfOne; row++) {
          double[] x =
              rowsOfOne == 1
                  ? shared
                  : Dense.combine(Math.sqrt(0.5), shared, Math.sqrt(0.5), gaussians(width, random));
          double odds =
              intercept
                  + IntStream.range(0, EFFECTS.length)
                      .mapToDouble(at -> EFFECTS[at] * x[APART * at])
                      .sum();
          Example example = Example.dense(luck < new Sigmoid(1, 0).probability(odds) ? 1 : 0, x);
          all.add(rowsOfOne == 1 ? example : example.in(Integer.toString(group)));
        }
      }
      return all;
    }

    private double[] gaussians(int width, SplittableRandom random) {
      double[] x = new double[width];
      Arrays.setAll(
          x,
          j ->
              j == 0
                  ? random.nextGaussian()
                  : correlation * x[j - 1]
                      + Math.sqrt(1 - correlation * correlation) * random.nextGaussian());
      return x;
    }
  }

  static final List<Setting> SETTINGS =
      List.of(
          new Setting(400, 20, 0, 0, 1),
          new Setting(400, 100, 0, 0, 1),
          new Setting(400, 20, 0.6, 0, 1),
          new Setting(400, 20, 0, -2.7, 1),
          new Setting(1000, 250, 0.6, 0, 1),
          new Setting(2000, 50, 0.6, 0, 1),
          new Setting(2000, 50, 0, -2.7, 1),
          new Setting(2000, 20, 0.3, 0, 5),
          new Setting(5000, 50, 0.6, -2.6, 1));

  /** With the true log odds as the truth. */
  private String logistic() {
    TextTable table =
        new TextTable(
            "logistic loss: rows",
            "features",
            "positives",
            "sites with intercepts",
            "real features",
            "idle features");
    for (Setting setting : List.of(SETTINGS.get(0), SETTINGS.get(5), SETTINGS.get(6))) {
      for (int sites : new int[] {1, 10}) {
        double[] shares =
            covered(
                1,
                seed -> {
                  Random levels = new Random(seed);
                  DeCSVM params = new DeCSVM().setLoss("logistic").setSiteIntercepts(sites > 1);
                  return Draw.of(
                          IntStream.range(0, sites)
                              .mapToObj(
                                  site ->
                                      new Setting(
                                              0,
                                              0,
                                              setting.correlation(),
                                              setting.intercept()
                                                  + (sites > 1 ? 0.7 * levels.nextGaussian() : 0),
                                              1)
                                          .draw(
                                              setting.rows() / sites,
                                              setting.features(),
                                              (long) seed * sites + site))
                              .toList(),
                          params,
                          true)
                      .intervals();
                });
        List<String> line =
            List.of(
                "" + setting.rows(),
                "" + setting.features(),
                setting.intercept() == 0 ? "50%" : "10%",
                sites > 1 ? "" + sites : "none",
                Words.format("%.1f%%", 100 * shares[0]),
                Words.format("%.1f%%", 100 * shares[1]));
        table.add(line);
        progress.accept(String.join("  ", line));
      }
    }
    return table.markdown();
  }

  public String run() {
    String logistic = logistic();
    TextTable table =
        new TextTable(
            "rows",
            "features",
            "correlation",
            "positives",
            "rows in a group",
            "real features",
            "idle features");
    for (Setting setting : SETTINGS) {
      double[] shares = measure(setting);
      List<String> line =
          Stream.concat(
                  Stream.of(
                          setting.rows(),
                          setting.features(),
                          setting.correlation(),
                          setting.intercept() == 0 ? "50%" : "10%",
                          setting.rowsOfOne())
                      .map(String::valueOf),
                  Arrays.stream(shares).mapToObj(share -> Words.format("%.1f%%", 100 * share)))
              .toList();
      table.add(line);
      progress.accept(String.join("  ", line));
    }
    return table.markdown() + "\n" + logistic + "\n" + new ClinicalCoverage(draws, progress).run();
  }

  /** The coverage of real and of idle features. */
  double[] measure(Setting setting) {
    // With Gaussian features the smoothed hinge's minimum is a multiple of the logistic
    // coefficients.
    double[] population =
        Draw.of(
                List.of(setting.draw(POPULATION, APART * EFFECTS.length, -1)),
                new DeCSVM().setRegParam(1e-6).setBandwidth(1).setClassWeight("balanced"),
                false)
            .coefficients();
    double multiple =
        IntStream.range(0, EFFECTS.length)
                .mapToDouble(at -> EFFECTS[at] * population[APART * at + 1])
                .sum()
            / Dense.dot(EFFECTS, EFFECTS);
    return covered(
        multiple,
        seed ->
            Draw.of(
                    List.of(setting.draw(setting.rows(), setting.features(), seed)),
                    new DeCSVM(),
                    true)
                .intervals());
  }

  private double[] covered(double multiple, IntFunction<Intervals> ofDraw) {
    double[] counts =
        IntStream.range(0, draws)
            .parallel()
            .mapToObj(
                seed -> {
                  Intervals intervals = ofDraw.apply(seed);
                  double[] own = new double[4];
                  for (Interval each : intervals.all()) {
                    boolean real =
                        each.feature() % APART == 0 && each.feature() < APART * EFFECTS.length;
                    double truth = real ? multiple * EFFECTS[each.feature() / APART] : 0;
                    own[real ? 0 : 2]++;
                    own[real ? 1 : 3] += each.lower() <= truth && truth <= each.upper() ? 1 : 0;
                  }

                  return own;
                })
            .reduce(new double[4], (one, other) -> Dense.combine(1, one, 1, other));
    return new double[] {counts[1] / counts[0], counts[3] / counts[2]};
  }

  private record Draw(double[] coefficients, Intervals intervals) {
    static Draw of(List<List<Example>> sites, DeCSVM params, boolean withIntervals) {
      FitParams settings = new FitParams(params);
      Network network = Topology.COMPLETE.connect(Network.numberedNames(sites.size()), 1, 0);
      Engine engine =
          new LocalEngine(
              IntStream.range(0, sites.size())
                  .mapToObj(site -> ShardBuilder.of(site, settings.folds(), sites.get(site)))
                  .toList(),
              network,
              Aggregation.SPARK,
              (step, states) -> {});
      int width = sites.get(0).get(0).width();
      Outcome outcome =
          new Training(
                  settings.settings(Integer::toString, width, sites.size(), 0, null),
                  settings.path(),
                  network,
                  width)
              .run(engine, 0, progress -> {});
      return new Draw(
          outcome.model().coefficients().on(IntStream.range(0, width).toArray()),
          withIntervals
              ? Intervals.of(outcome, engine, new FeatureLayout(Integer::toString, List.of()))
              : Intervals.NONE);
    }
  }
}
