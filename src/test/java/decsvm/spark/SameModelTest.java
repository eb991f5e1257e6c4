package decsvm.spark;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.bench.HashedText;
import decsvm.core.rows.Example;
import decsvm.metrics.PathPoint;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * However many cores share the nodes, a fit has the same bits. The cluster test has real executors.
 */
class SameModelTest {
  private static void assertSameWith(
      DeCSVM estimator, List<List<Example>> partitions, int... cores) {
    DeCSVMModel usual = estimator.fit(TestSpark.frame(partitions));
    for (int count : cores) {
      DeCSVMModel other =
          TestSpark.with(
              Map.of("spark.default.parallelism", count),
              () -> estimator.fit(TestSpark.frame(partitions)));

      assertThat(other.coefficients()).isEqualTo(usual.coefficients());
      assertThat(other.summary().path().stream().map(PathPoint::score))
          .isEqualTo(usual.summary().path().stream().map(PathPoint::score).toList());
    }
  }

  @Test
  void withAnEmptyPartition() {
    List<List<Example>> partitions = new ArrayList<>(Samples.split(Samples.rows(300, 8, 1), 6));
    partitions.add(2, List.of());
    assertSameWith(new DeCSVM(), partitions, 3);
  }

  /** Its search turns a last digit into another choice. */
  @Tag("slow")
  @Test
  void onHashedText() {
    assertSameWith(new DeCSVM(), Samples.split(HashedText.rows(600, 2, 1), 7), 1, 5);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {11, 70})
  void whereRowsMoveAndTasksAreAddedInGroups(int nodes) {
    assertSameWith(
        new DeCSVM().setNumNodes(nodes).setNumLambdas(3),
        Samples.split(Samples.rows(700, 8, 2), 3),
        37);
  }
}
