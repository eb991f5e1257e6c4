package decsvm.study;

import decsvm.core.rows.Example;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** A random 80:20 split of real sites' rows, standardized by the training part. */
record HoldOut(Sites training, List<Example> test) {
  /**
   * @param flip the chance that a training label is reversed; test labels stay true
   */
  static HoldOut of(Sites all, double flip, long seed) {
    Random random = new Random(seed);
    List<List<Example>> training = new ArrayList<>();
    List<Example> test = new ArrayList<>();
    for (List<Example> site : all.rows()) {
      List<Example> rows = new ArrayList<>(site);
      Collections.shuffle(rows, random);
      int held = Math.round(rows.size() / 5f);
      test.addAll(rows.subList(0, held));
      training.add(
          rows.subList(held, rows.size()).stream()
              .map(
                  row ->
                      random.nextDouble() < flip
                          ? Example.dense(1 - row.label(), row.values())
                          : row)
              .toList());
    }
    List<Example> pooled = training.stream().flatMap(List::stream).toList();
    SummaryStatistics[] census =
        Stream.generate(SummaryStatistics::new)
            .limit(pooled.get(0).width())
            .toArray(SummaryStatistics[]::new);
    pooled.forEach(
        row -> IntStream.range(0, row.width()).forEach(j -> census[j].addValue(row.values()[j])));
    UnaryOperator<List<Example>> standardize =
        rows -> rows.stream().map(row -> standardized(row, census)).toList();
    return new HoldOut(
        new Sites(training.stream().map(standardize).toList(), all.network()),
        standardize.apply(test));
  }

  private static Example standardized(Example row, SummaryStatistics[] census) {
    double[] values = new double[row.width()];
    for (int j = 0; j < values.length; j++) {
      double spread = Math.sqrt(census[j].getPopulationVariance());
      values[j] = spread == 0 ? 0 : (row.values()[j] - census[j].getMean()) / spread;
    }
    return Example.dense(row.label(), values);
  }

  /** Accuracy on the pooled test rows and features kept, each a mean over the estimates. */
  List<Experiment.Measurement> measure(Map<String, List<double[]>> methods) {
    List<Experiment.Measurement> measurements = new ArrayList<>();
    methods.forEach(
        (method, estimates) -> {
          double correct =
              estimates.stream()
                  .mapToLong(
                      beta -> test.stream().filter(row -> Sites.margin(row, beta) > 0).count())
                  .average()
                  .orElseThrow();
          measurements.add(new Experiment.Measurement(method, "accuracy", correct / test.size()));
          measurements.add(
              new Experiment.Measurement(
                  method,
                  "features",
                  estimates.stream().mapToLong(Sites::support).average().orElseThrow()));
        });
    return measurements;
  }
}
