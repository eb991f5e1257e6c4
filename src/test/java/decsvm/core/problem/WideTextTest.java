package decsvm.core.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import decsvm.core.graph.Topology;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Nodes with a few long documents each, at a regParam that lets the model learn single rows. */
class WideTextTest {
  private static final int WORDS = 50_000;
  private static final int DOCUMENTS = 40;
  private static final double REG_PARAM = 0.005;

  private static List<Example> documents() {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, DOCUMENTS)
        .mapToObj(
            row -> {
              double[] has = new double[WORDS];
              random.doubles(300).forEach(draw -> has[(int) Math.pow(WORDS, draw) - 1] = 1);
              return Example.dense(row % 2, has);
            })
        .toList();
  }

  private static Outcome assertConverges(DeCSVM params) {
    List<Example> rows = documents();
    Outcome outcome =
        Samples.fit(
            Samples.on(
                Topology.COMPLETE, Samples.split(rows.stream().map(Samples::sparse).toList(), 8)),
            params.setRegParam(REG_PARAM).setMaxIter(150));
    Pooled pooled = new Pooled(rows, new FitParams(params).settings(), REG_PARAM);
    assertThat(outcome.model().converged()).isTrue();
    assertThat(pooled.objective(Samples.dense(outcome.model().coefficients(), WORDS)))
        .isCloseTo(outcome.model().objective(), within(1e-9));
    return outcome;
  }

  @Test
  void oneOfSeveralEqualColumnsStandsForAll() {
    List<Example> rows = documents();
    assertThat(
            Arrays.stream(assertConverges(new DeCSVM()).model().coefficients().features())
                .mapToObj(word -> rows.stream().map(row -> row.values()[word]).toList()))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  /** A ridge shares among equal columns, so here they all move, and overshoot together. */
  @Test
  void noRoundIsWorseThanHavingNoModel() {
    Outcome outcome = assertConverges(new DeCSVM().setElasticNetParam(0.5));
    double hingeAtZero = 1;
    assertThat(Arrays.stream(outcome.fit().history().objective()))
        .allMatch(objective -> objective < hingeAtZero);
  }
}
