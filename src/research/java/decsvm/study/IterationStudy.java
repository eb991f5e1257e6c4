package decsvm.study;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.Words;
import decsvm.core.admm.NodeState;
import decsvm.core.loss.Kernel;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Settings;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.PathSettings;
import decsvm.core.steering.Failures;
import decsvm.core.wire.Aggregation;
import decsvm.output.report.Json;
import decsvm.output.report.Page;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The error by round, for Algorithm 1 under each kernel and for the default solver. */
public record IterationStudy() implements Experiment {
  private static final int ROUNDS = 300;
  static final List<SimulationStudy.Setting> SETTINGS =
      List.of(
          new SimulationStudy.Setting("n 100 p 50", 10, 100, 50, 0.5, 0.01, 0.5),
          new SimulationStudy.Setting("n 200 p 100", 10, 200, 100, 0.5, 0.01, 0.5));

  /** The prefix of the metrics, each of which is the error after some round. */
  static final String METRIC = "round ";

  static final List<Integer> REPORTED =
      List.of(1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 75, 100, 150, 200, 250, ROUNDS);

  @Override
  public List<String> cells() {
    return SETTINGS.stream().map(SimulationStudy.Setting::name).toList();
  }

  @Override
  public int defaultReplications() {
    return 20;
  }

  @Override
  public List<Measurement> replicate(int cell, long seed) {
    Sites sites = SETTINGS.get(cell).draw(seed);
    double[] truth = SETTINGS.get(cell).design().truth();
    List<Measurement> measurements = new ArrayList<>();
    for (Kernel kernel : Kernel.values()) {
      double lambda = Methods.fitAlgorithm1(sites, kernel).model().regParam();
      measurements.addAll(
          trace(
              Methods.ALGORITHM_1 + ", " + Words.of(kernel),
              sites,
              Methods.algorithm1(kernel, ROUNDS),
              null,
              lambda,
              truth));
    }
    double lambda = Methods.fitDefault(sites, 1, PathSettings.Selection.BIC).model().regParam();
    measurements.addAll(
        trace(Methods.DEFAULT, sites, Methods.defaults(Penalty.L1, 1), null, lambda, truth));
    return measurements;
  }

  /** A page with a chart for each cell. */
  public static String plot(Results results) throws IOException {
    ObjectNode charts = Json.object();
    for (String cell : results.cells()) {
      ObjectNode lines = charts.putObject(cell);
      for (String method :
          results.methods().stream().filter(name -> !name.endsWith(Methods.THRESHOLDED)).toList()) {
        lines.set(
            method,
            Json.of(
                REPORTED.stream()
                    .map(round -> new double[] {round, results.mean(cell, method, METRIC + round)})
                    .toList()));
      }
    }
    return Page.render("iterations", charts, "iterations");
  }

  /** A fit that has converged stays where it stopped. */
  static List<Measurement> trace(
      String method,
      Sites sites,
      Settings settings,
      @Nullable Failures failures,
      double lambda,
      double[] truth) {
    List<List<NodeState>> rounds = new ArrayList<>();
    Outcome outcome =
        sites.fit(
            settings,
            Paths.fixed(lambda),
            Aggregation.SPARK,
            failures,
            (step, states) -> rounds.add(states));
    List<Measurement> measurements = new ArrayList<>();
    for (boolean thresholded : List.of(false, true)) {
      for (int round : REPORTED) {
        List<double[]> estimates =
            rounds.get(Math.min(round, rounds.size()) - 1).stream()
                .map(
                    state ->
                        Methods.dense(
                            outcome.scaling().original(state.iterate(0).estimate()), outcome))
                .toList();
        double error =
            SimulationStudy.error(
                thresholded ? Methods.thresholded(estimates, outcome) : estimates, truth);
        measurements.add(
            new Measurement(
                method + (thresholded ? Methods.THRESHOLDED : ""), METRIC + round, error));
      }
    }
    return measurements;
  }
}
