package decsvm.core.steering;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.core.problem.LossTerm;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.metrics.PathPoint;
import decsvm.ml.DeCSVM;
import decsvm.study.Sites;
import decsvm.testing.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScreeningTest {
  /** Each row has a few words, of which most are rare. */
  private static Example row(Random random) {
    int[] words =
        IntStream.generate(() -> (int) Math.pow(400, random.nextDouble()) - 1)
            .limit(5)
            .sorted()
            .distinct()
            .toArray();
    double lean = Arrays.stream(words).map(word -> word % 2 * 2 - 1).sum();
    return new Example(
        lean + random.nextGaussian() > 0 ? 1 : 0,
        1,
        400,
        words,
        Arrays.stream(words).mapToDouble(word -> 1).toArray());
  }

  /** ADMM's path is proved over all features, so it knows nothing of the search's screening. */
  @Test
  void noFeatureThatASearchLeavesOutIsInUseAtTheOptimum() {
    Random random = new Random(1);
    Outcome proved =
        Samples.fit(
            Sites.single(IntStream.range(0, 300).mapToObj(at -> row(random)).toList()),
            new DeCSVM()
                .setSolver("exact")
                .setNumFolds(3)
                .setNumLambdas(8)
                .setLambdaMinRatio(0.2)
                .setElasticNetParam(1));
    Problem problem = proved.problem();

    for (PathPoint point : proved.path()) {
      int[] ofAllRows = problem.candidates(point.regParam(), List.of(LossTerm.NO_FOLD));
      assertThat(Arrays.stream(ofAllRows).boxed())
          .containsAll(Arrays.stream(point.coefficients().features()).boxed().toList());
      assertThat(problem.candidates(point.regParam(), List.of(0, 1, 2))).contains(ofAllRows);
    }
    PathPoint early = proved.path().get(3);
    assertThat(early.featuresKept()).isPositive();
    assertThat(problem.candidates(early.regParam(), List.of(0, 1, 2)))
        .hasSizeLessThan(problem.candidates().length / 2);
  }
}
