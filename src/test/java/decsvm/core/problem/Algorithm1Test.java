package decsvm.core.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.graph.Topology;
import decsvm.core.linalg.Dense;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.penalty.Penalty;
import decsvm.core.rows.Example;
import decsvm.core.wire.Aggregation;
import decsvm.study.Paths;
import decsvm.study.Sites;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.testing.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class Algorithm1Test {
  private static final int FEATURES = 4;
  private static final double TAU = 0.7;
  private static final double REG_PARAM = 0.1;
  private static final double L1_SHARE = 0.6;

  private static Settings plain(Settings.Solver solver, Kernel kernel, int rounds) {
    return new Settings(
        new Settings.DataTerm(LossKind.HINGE, kernel, 0.5, true, false),
        new Settings.Shrinkage(Penalty.L1, L1_SHARE, null, false, false),
        new Settings.Method(solver, Settings.Preconditioner.NONE, TAU, Settings.Init.ZERO),
        new Settings.Stop(rounds, 0));
  }

  private static List<Example> rows(int count) {
    return new GaussianDesign(FEATURES, 2, 0.5, 0.3, 0.05).site(5, 0, count).toList();
  }

  /** By round, then node. */
  private static List<double[][]> trace(Sites sites, Settings settings) {
    List<double[][]> rounds = new ArrayList<>();
    sites.fit(
        settings,
        Paths.fixed(REG_PARAM),
        Aggregation.SPARK,
        (step, states) ->
            rounds.add(
                states.stream().map(state -> state.iterate(0).beta()).toArray(double[][]::new)));
    return rounds;
  }

  /** The paper's two updates, symbol for symbol. */
  private static List<double[][]> transcription(Sites sites, SmoothedHinge loss, int rounds) {
    int m = sites.rows().size();
    double[][] beta = new double[m][FEATURES + 1];
    double[][] p = new double[m][FEATURES + 1];
    List<double[][]> history = new ArrayList<>();
    for (int t = 0; t < rounds; t++) {
      double[][] next = new double[m][FEATURES + 1];
      for (int l = 0; l < m; l++) {
        List<Example> rows = sites.rows().get(l);
        RealMatrix x =
            MatrixUtils.createRealMatrix(
                rows.stream()
                    .map(
                        row ->
                            DoubleStream.concat(DoubleStream.of(1), Arrays.stream(row.values()))
                                .toArray())
                    .toArray(double[][]::new));
        double rho =
            loss.maxCurvature()
                * new EigenDecomposition(x.transpose().multiply(x)).getRealEigenvalue(0)
                / rows.size();
        double[] scores = x.operate(beta[l]);
        int[] neighbours = sites.network().neighbours(l);
        for (int j = 0; j <= FEATURES; j++) {
          double inside = rho * beta[l][j] - p[l][j];
          for (int i = 0; i < rows.size(); i++) {
            double y = 2 * rows.get(i).label() - 1;
            inside += loss.pull(y * scores[i]) * y * x.getEntry(i, j) / rows.size();
          }
          for (int k : neighbours) {
            inside += TAU * (beta[l][j] + beta[k][j]);
          }
          double omega =
              1 / (2 * TAU * neighbours.length + rho + (j == 0 ? 0 : REG_PARAM * (1 - L1_SHARE)));
          double threshold = j == 0 ? 0 : REG_PARAM * L1_SHARE * omega;
          next[l][j] =
              Math.max(omega * inside - threshold, 0) - Math.max(-omega * inside - threshold, 0);
        }
      }
      beta = next;
      for (int l = 0; l < m; l++) {
        for (int k : sites.network().neighbours(l)) {
          for (int j = 0; j <= FEATURES; j++) {
            p[l][j] += TAU * (beta[l][j] - beta[k][j]);
          }
        }
      }
      history.add(beta);
    }
    return history;
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void equalsThePapersUpdatesRoundByRound(Kernel kernel) {
    Sites sites = Samples.on(Topology.ERDOS_RENYI, Samples.split(rows(100), 5));
    List<double[][]> ours = trace(sites, plain(Settings.Solver.LINEARIZED, kernel, 40));
    List<double[][]> papers = transcription(sites, new SmoothedHinge(kernel, 0.5), 40);
    assertThat(ours).hasSize(40);
    for (int round = 0; round < 40; round++) {
      for (int node = 0; node < 5; node++) {
        assertThat(ours.get(round)[node]).containsExactly(papers.get(round)[node], within(1e-10));
      }
    }
  }

  @Test
  void convergesLinearly() {
    List<double[][]> rounds =
        trace(
            Samples.on(Topology.RING, Samples.split(rows(200), 4)),
            plain(Settings.Solver.LINEARIZED, Kernel.GAUSSIAN, 3000));
    double[] limit = rounds.get(2999)[0];
    IntToDoubleFunction logError =
        round ->
            Math.log10(
                    Arrays.stream(rounds.get(round))
                        .map(beta -> Dense.combine(1, beta, -1, limit))
                        .mapToDouble(apart -> Dense.dot(apart, apart))
                        .sum())
                / 2;
    double firstDecades = logError.applyAsDouble(150) - logError.applyAsDouble(300);
    double laterDecades = logError.applyAsDouble(300) - logError.applyAsDouble(450);
    assertThat(firstDecades).isGreaterThan(1);
    assertThat(laterDecades).isCloseTo(firstDecades, withinPercentage(15));
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "LINEARIZED"})
  void aChangeNeedsOneExchangeForEachHop(Settings.Solver solver) {
    List<List<Example>> before = Samples.split(rows(180), 6);
    List<List<Example>> after = new ArrayList<>(before);
    after.set(
        0,
        before.get(0).stream().map(row -> Example.dense(1 - row.label(), row.values())).toList());
    List<double[][]> first =
        trace(Samples.on(Topology.LINE, before), plain(solver, Kernel.GAUSSIAN, 7));
    List<double[][]> second =
        trace(Samples.on(Topology.LINE, after), plain(solver, Kernel.GAUSSIAN, 7));
    for (int exchanges = 0; exchanges < 7; exchanges++) {
      for (int hops = 0; hops < 6; hops++) {
        assertThat(Arrays.equals(first.get(exchanges)[hops], second.get(exchanges)[hops]))
            .as("unchanged %d hops away after %d exchanges", hops, exchanges)
            .isEqualTo(hops > exchanges);
      }
    }
  }
}
