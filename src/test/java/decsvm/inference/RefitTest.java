package decsvm.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.graph.Network;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Shard;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Aggregation;
import decsvm.study.LocalEngine;
import decsvm.study.Sites;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RefitTest {
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.1, 0})
  void hasNoPenaltyWhateverTheMix(double elasticNetParam) {
    List<Example> rows = Samples.rows(400, 4, 8);
    Settings settings = Samples.defaults().withElasticNetParam(elasticNetParam);
    Shard shard = ShardBuilder.of(0, new Folds(1, 0), rows);
    Network alone = Sites.single(rows).network();
    Problem problem = new Problem(settings, Samples.population(shard, 1), alone, 0);
    Coefficients start =
        new Coefficients(new int[] {0, 1, 2, 3}, new double[] {0, 0.1, 0.1, 0.1, 0.1});

    Coefficients refit =
        new Refit(
                problem,
                new Sums(
                    new LocalEngine(List.of(shard), alone, Aggregation.SPARK, (step, states) -> {}),
                    new Ledger()))
            .from(start);

    Pooled unpenalized = new Pooled(rows, settings, 0);
    assertThat(unpenalized.objective(Samples.dense(problem.scaling().original(refit), 4)))
        .isCloseTo(unpenalized.objective(unpenalized.minimizer()), withinPercentage(0.001));
  }
}
