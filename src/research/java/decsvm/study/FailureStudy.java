package decsvm.study;

import decsvm.core.selection.PathSettings;
import decsvm.core.steering.Failures;
import java.util.ArrayList;
import java.util.List;

/** The error by round when links fail, beside D-subGD on links that do not. */
public record FailureStudy() implements Experiment {
  @Override
  public List<String> cells() {
    return new IterationStudy().cells();
  }

  @Override
  public int defaultReplications() {
    return 20;
  }

  @Override
  public List<Measurement> replicate(int cell, long seed) {
    Sites sites = IterationStudy.SETTINGS.get(cell).draw(seed);
    double[] truth = IterationStudy.SETTINGS.get(cell).design().truth();
    double lambda = Methods.fitDefault(sites, 1, PathSettings.Selection.BIC).model().regParam();
    List<Measurement> measurements = new ArrayList<>();
    for (int percent : List.of(0, 10, 30, 50)) {
      Failures failures = new Failures(sites.network(), percent / 100.0, seed, List.of());
      IterationStudy.trace(
              "ADMM, " + percent + "% of links down",
              sites,
              Methods.DEFAULTS,
              failures,
              lambda,
              truth)
          .stream()
          .filter(each -> !each.method().endsWith(Methods.THRESHOLDED))
          .forEach(measurements::add);
    }
    List<double[]> local = Competitors.local(sites);
    double pooledLambda = Competitors.pooled(sites.pooled()).lambda();
    for (int round : IterationStudy.REPORTED) {
      measurements.add(
          new Measurement(
              Methods.SUBGRADIENT + ", none down",
              IterationStudy.METRIC + round,
              SimulationStudy.error(
                  Competitors.subgradient(sites, local, pooledLambda, round), truth)));
    }
    return measurements;
  }
}
