package decsvm.core.admm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import decsvm.core.linalg.Dense;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.wire.SandwichSums;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SandwichPassTest {
  private static final int ROWS = 90;
  private static final int GROUPS = 11;
  private static final SmoothedHinge HINGE = new SmoothedHinge(Kernel.EPANECHNIKOV, 1);

  @ParameterizedTest
  @CsvSource({"14,false", "16,false", "40,false", "80,false", "40,true"})
  void aGroupCountsAsOneRowInTheCovariance(int width, boolean sparse) {
    Random random = new Random(width);
    int size = width / 2;
    Columns columns =
        new Columns(
            IntStream.range(0, size).map(j -> 2 * j).toArray(),
            random.doubles(size).toArray(),
            random.doubles(size, 0.5, 2).toArray());
    double[] point = random.doubles(size + 1, -0.2, 0.2).toArray();
    List<Example> rows = new ArrayList<>();
    double[][] gradients = new double[GROUPS][size + 1];
    for (int row = 0; row < ROWS; row++) {
      int[] held =
          IntStream.range(0, width).filter(j -> !sparse || random.nextInt(8) == 0).toArray();
      double[] values = random.doubles(held.length, -2, 2).toArray();
      rows.add(new Example(row % 2, 1, width, sparse ? held : null, values).in("g" + row % GROUPS));
      double[] x = new double[width];
      IntStream.range(0, held.length).forEach(at -> x[held[at]] = values[at]);
      double[] z =
          IntStream.rangeClosed(0, size)
              .mapToDouble(
                  j ->
                      j == 0
                          ? 1
                          : (x[2 * j - 2] - columns.centre()[j - 1])
                              * columns.inverseScale()[j - 1])
              .toArray();
      double sign = row % 2 == 1 ? 1 : -1;
      Dense.axpy(sign * HINGE.pull(sign * Dense.dot(z, point)), z, gradients[row % GROUPS]);
    }
    SandwichSums query =
        new SandwichSums(
            new LossTerm(HINGE, columns, LossTerm.NO_FOLD, new ClassWeights(1, 1), 0),
            point,
            columns,
            true,
            0);
    double[][] sum = query.empty();

    new SandwichPass(
            new Node(ShardBuilder.of(0, new Folds(1, 0), rows), new int[0], null, 1), query)
        .addTo(sum);

    double[] expected = new double[sum[SandwichSums.COVARIANCE].length];
    for (double[] gradient : gradients) {
      for (int a = 0, at = 0; a <= size; a++) {
        for (int b = a; b <= size; b++) {
          expected[at++] += gradient[a] * gradient[b];
        }
      }
    }
    assertThat(sum[SandwichSums.LOSS_AND_UNITS][1]).isEqualTo(GROUPS);
    assertThat(sum[SandwichSums.COVARIANCE]).containsExactly(expected, within(1e-9));
  }
}
