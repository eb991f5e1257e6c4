package decsvm.core.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CoefficientsTest {
  @Property(tries = 300, seed = "1")
  void movingToOtherFeaturesKeepsTheValuesOfThoseInBoth(
      @ForAll long seed,
      @ForAll @IntRange(max = 10) int ownTenths,
      @ForAll @IntRange(max = 10) int otherTenths) {
    Random random = new Random(seed);
    int[] own = IntStream.range(0, 40).filter(j -> random.nextInt(10) < ownTenths).toArray();
    int[] others = IntStream.range(0, 40).filter(j -> random.nextInt(10) < otherTenths).toArray();
    double[] values = random.doubles(own.length + 1).toArray();
    double[] expected = new double[others.length + 1];
    expected[0] = values[0];
    for (int j = 0; j < others.length; j++) {
      int at = Arrays.binarySearch(own, others[j]);
      expected[j + 1] = at < 0 ? 0 : values[at + 1];
    }
    assertThat(new Coefficients(own, values).on(others)).containsExactly(expected);
  }
}
