package decsvm.core.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import decsvm.core.graph.Topology;
import decsvm.core.rows.Example;
import decsvm.metrics.PathPoint;
import decsvm.ml.DeCSVM;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What users get with nothing set, against stored results and against an independent solver. */
class DefaultFitTest {
  /** To record other results, delete this file and run the test. Say why in the commit. */
  private static final Path GOLDEN = Path.of("src/test/resources/golden.json");

  private static final ObjectMapper JSON = new ObjectMapper();

  enum Table {
    TALL(() -> Samples.rows(600, 12, 1)),
    SMALL(() -> Samples.rows(60, 6, 2)),
    WIDE(() -> Samples.rows(80, 400, 3)),
    MANY_WEAK_FEATURES(() -> new GaussianDesign(200, 100, 0.12, 0, 0).site(4, 0, 150).toList()),
    RARE_CLASS(() -> Samples.thinned(Samples.rows(2000, 10, 5))),
    SEPARABLE(
        () ->
            Samples.rows(300, 5, 6).stream()
                .map(
                    row ->
                        Example.dense(row.values()[0] + row.values()[1] > 2 ? 1 : 0, row.values()))
                .toList()),
    WEIGHTED(
        () ->
            Samples.rows(300, 8, 7).stream()
                .map(row -> row.weighing(1 + Math.abs(row.values()[7]) % 3))
                .toList());

    @SuppressWarnings("ImmutableEnumChecker")
    final Supplier<List<Example>> rows;

    Table(Supplier<List<Example>> rows) {
      this.rows = rows;
    }

    Outcome fit() {
      return Samples.fit(Samples.on(Topology.RING, Samples.split(rows.get(), 4)), new DeCSVM());
    }
  }

  record Golden(
      double regParam,
      double elasticNetParam,
      double bandwidth,
      double objective,
      double score,
      double standardError,
      int featuresKept) {
    static Golden of(Outcome outcome) {
      PathPoint model = outcome.model();
      return new Golden(
          model.regParam(),
          outcome.problem().settings().shrinkage().elasticNetParam(),
          outcome.problem().loss().bandwidth(),
          model.objective(),
          model.score(),
          model.standardError(),
          model.featuresKept());
    }
  }

  private static Golden stored(Table table) throws IOException {
    if (!Files.exists(GOLDEN)) {
      Map<Table, Golden> all = new TreeMap<>();
      Arrays.stream(Table.values()).forEach(each -> all.put(each, Golden.of(each.fit())));
      JSON.writerWithDefaultPrettyPrinter().writeValue(GOLDEN.toFile(), all);
      throw new AssertionError("there were no golden results, so these were recorded");
    }
    return JSON.treeToValue(JSON.readTree(GOLDEN.toFile()).required(table.name()), Golden.class);
  }

  @ParameterizedTest
  @EnumSource(Table.class)
  void makesTheStoredChoicesAndReachesTheirOptimum(Table table) throws IOException {
    Golden then = stored(table);
    Outcome outcome = table.fit();
    Golden now = Golden.of(outcome);

    assertThat(now.elasticNetParam()).isEqualTo(then.elasticNetParam());
    assertThat(now.bandwidth()).isEqualTo(then.bandwidth());
    assertThat(now.regParam()).isCloseTo(then.regParam(), withinPercentage(1e-7));
    assertThat(now.objective()).isCloseTo(then.objective(), withinPercentage(0.01));
    assertThat(now.featuresKept()).isEqualTo(then.featuresKept());
    assertThat(now.score())
        .as("folds are only estimated")
        .isCloseTo(then.score(), within(then.standardError() / 10));
    new Pooled(table.rows.get(), outcome.problem().settings(), now.regParam())
        .assertSolvedBy(outcome);
  }
}
