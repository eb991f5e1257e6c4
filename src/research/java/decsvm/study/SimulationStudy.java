package decsvm.study;

import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.linalg.Dense;
import decsvm.core.penalty.Penalty;
import decsvm.core.selection.PathSettings;
import decsvm.tables.simulate.GaussianDesign;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paper's simulations, which vary one thing about a base setting, and ours of the penalties and
 * of one setting in all their cells.
 */
public enum SimulationStudy implements Experiment {
  SAMPLE_SIZE,
  NODES,
  CONNECTIVITY,
  FLIPS,
  PENALTIES,
  RELAXED;

  /** m nodes of n rows and p features. */
  record Setting(
      String name,
      int nodes,
      int rowsEach,
      int features,
      double edgeProbability,
      double flip,
      double rho) {
    GaussianDesign design() {
      return GaussianDesign.paper(features, rho, flip);
    }

    Sites draw(long seed) {
      return Sites.simulated(
          design(),
          Topology.ERDOS_RENYI.connect(Network.numberedNames(nodes), edgeProbability, seed),
          rowsEach,
          seed);
    }
  }

  private List<Setting> settings() {
    return Stream.of(0.3, 0.5, 0.7, 0.9).flatMap(this::settings).toList();
  }

  private Stream<Setting> settings(double rho) {
    String prefix = "rho " + rho;
    return switch (this) {
      case SAMPLE_SIZE ->
          Stream.of(List.of(100, 100), List.of(200, 100), List.of(200, 200))
              .map(
                  size ->
                      new Setting(
                          prefix + " n " + size.get(0) + " p " + size.get(1),
                          10,
                          size.get(0),
                          size.get(1),
                          0.5,
                          0.01,
                          rho));
      case NODES ->
          Stream.of(5, 10, 20)
              .map(
                  nodes ->
                      new Setting(prefix + " m " + nodes, nodes, 4000 / nodes, 100, 1, 0.01, rho));
      case CONNECTIVITY ->
          Stream.of(0.3, 0.5, 0.8)
              .map(
                  chance -> new Setting(prefix + " pc " + chance, 10, 200, 100, chance, 0.01, rho));
      case FLIPS ->
          Stream.of(0.01, 0.05, 0.1)
              .map(flip -> new Setting(prefix + " flip " + flip, 10, 200, 100, 0.5, flip, rho));
      case RELAXED ->
          Stream.of(SAMPLE_SIZE, NODES, CONNECTIVITY, FLIPS).flatMap(study -> study.settings(rho));
      case PENALTIES -> Stream.of(new Setting(prefix, 10, 200, 100, 0.5, 0.01, rho));
    };
  }

  @Override
  public List<String> cells() {
    return settings().stream().map(Setting::name).toList();
  }

  @Override
  public int defaultReplications() {
    return this == SAMPLE_SIZE || this == RELAXED ? 100 : 20;
  }

  @Override
  public List<Measurement> replicate(int cell, long seed) {
    Setting setting = settings().get(cell);
    Sites sites = setting.draw(seed);
    double[] truth = setting.design().truth();
    List<Measurement> measurements = new ArrayList<>();
    (this == PENALTIES
            ? penalties(sites)
            : this == RELAXED ? Map.of(Methods.RELAXED, Methods.relaxed(sites)) : methods(sites))
        .forEach(
            (method, estimates) -> {
              measurements.add(new Measurement(method, "error", error(estimates, truth)));
              measurements.add(new Measurement(method, "F1", f1(estimates, truth, 1)));
              if (this != PENALTIES && this != RELAXED) {
                measurements.add(
                    new Measurement(method, "F1 with intercept", f1(estimates, truth, 0)));
              }
            });
    return measurements;
  }

  private Map<String, List<double[]>> methods(Sites sites) {
    Map<String, List<double[]>> estimates = Methods.compare(sites);

    if (this == SAMPLE_SIZE) {
      estimates.put(
          Methods.DEFAULT + ", pooled",
          Methods.model(
              Methods.fitDefault(Sites.single(sites.pooled()), 1, PathSettings.Selection.BIC)));
      estimates.put(
          Methods.DEFAULT + ", elastic net",
          Methods.model(Methods.fitDefault(sites, 0.5, PathSettings.Selection.BIC)));
    }
    return estimates;
  }

  private static Map<String, List<double[]>> penalties(Sites sites) {
    PathSettings bic = Methods.path(PathSettings.Selection.BIC, Integer.MAX_VALUE);
    Map<String, List<double[]>> estimates = new LinkedHashMap<>();
    for (Penalty penalty : Penalty.values()) {
      estimates.put(Words.of(penalty), Methods.model(sites.fit(Methods.defaults(penalty, 1), bic)));
    }
    estimates.put("elastic net", Methods.model(sites.fit(Methods.defaults(Penalty.L1, 0.5), bic)));

    return estimates;
  }

  /** The root mean square, over nodes, of the distance from the truth. */
  static double error(List<double[]> estimates, double[] truth) {
    return Math.sqrt(
        estimates.stream()
            .map(beta -> Dense.combine(1, beta, -1, truth))
            .mapToDouble(apart -> Dense.dot(apart, apart))
            .average()
            .orElseThrow());
  }

  /** The mean over nodes. From coordinate 0, a non-zero intercept is a false positive. */
  static double f1(List<double[]> estimates, double[] truth, int from) {
    return estimates.stream()
        .mapToDouble(
            beta -> {
              long both =
                  IntStream.range(from, beta.length)
                      .filter(j -> beta[j] != 0 && truth[j] != 0)
                      .count();
              return 2.0
                  * both
                  / (IntStream.range(from, beta.length).filter(j -> beta[j] != 0).count()
                      + Sites.support(truth));
            })
        .average()
        .orElseThrow();
  }
}
