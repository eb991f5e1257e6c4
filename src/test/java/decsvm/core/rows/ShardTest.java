package decsvm.core.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import decsvm.core.problem.ClassWeights;
import decsvm.core.steering.Population;
import decsvm.tables.simulate.GaussianDesign;
import decsvm.tables.simulate.SparseDesign;
import decsvm.testing.Samples;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.spark.util.SizeEstimator;
import org.junit.jupiter.api.Test;

class ShardTest {
  private static List<Example> rows(int count, int width, int percentFilled, long seed) {
    Random random = new Random(seed);
    return Stream.generate(
            () ->
                new Example(
                    random.nextInt(2),
                    0.5 + random.nextDouble(),
                    width,
                    null,
                    DoubleStream.generate(
                            () ->
                                random.nextInt(100) < percentFilled ? 3 + random.nextGaussian() : 0)
                        .limit(width)
                        .toArray()))
        .limit(count)
        .toList();
  }

  @Property(tries = 60, seed = "1")
  void blocksAgreeWithPlainLoops(
      @ForAll @IntRange(min = 1, max = 90) int count,
      @ForAll @IntRange(min = 1, max = 11) int columns,
      @ForAll @IntRange(max = 100) int percentFilled,
      @ForAll boolean sparse,
      @ForAll boolean wide) {
    int width = columns + (wide ? DenseRows.LEAST_WIDTH : 0);
    List<Example> rows = rows(count, width, percentFilled, count);
    Shard shard =
        ShardBuilder.of(
            0, new Folds(2, 0), sparse ? rows.stream().map(Samples::sparse).toList() : rows);
    double[] ones = DoubleStream.generate(() -> 1).limit(count).toArray();
    ColumnBlock block =
        shard
            .blocks()
            .get(0)
            .features()
            .select(
                IntStream.range(0, width).toArray(),
                new double[width],
                IntStream.range(0, count).toArray(),
                ones);
    double[][] gram = block.gram();
    Population census = Samples.population(shard, 2);
    for (int a = 0; a < width; a++) {
      int first = a;
      double mean =
          rows.stream().mapToDouble(row -> row.weight() * row.values()[first]).sum()
              / census.weight();
      double variance =
          rows.stream()
                  .mapToDouble(row -> row.weight() * Math.pow(row.values()[first] - mean, 2))
                  .sum()
              / census.weight();
      assertThat(census.moments(new ClassWeights(1, 1)).mean(a, census.weight()))
          .isCloseTo(mean, within(1e-12));
      assertThat(census.moments(new ClassWeights(1, 1)).variance(a, census.weight()))
          .isCloseTo(variance, within(1e-11));
      assertThat(block.dot(a, ones))
          .isCloseTo(rows.stream().mapToDouble(row -> row.values()[first]).sum(), within(1e-10));
      for (int b = a; b < width; b++) {
        int second = b;
        assertThat(gram[a][b])
            .isCloseTo(
                rows.stream().mapToDouble(row -> row.values()[first] * row.values()[second]).sum(),
                within(1e-9));
      }
    }
  }

  /** One block is asked again and again, so wide rows must keep, drop and bypass their columns. */
  @Property(tries = 30, seed = "2")
  void passesOverAnyFeaturesAgreeWithPlainLoops(
      @ForAll @IntRange(min = 1, max = 300) int count,
      @ForAll @IntRange(min = 1, max = Block.LANES) int lanes,
      @ForAll boolean full,
      @ForAll boolean wide) {
    int width = wide ? 70 : 9;
    List<Example> rows = rows(count, width, full ? 100 : 30, count);
    Block block = ShardBuilder.of(0, new Folds(1, 0), rows).blocks().get(0).features();
    Random random = new Random(count);
    IntFunction<double[][]> partlyZero =
        length ->
            Stream.generate(() -> random.doubles(length, -1, 2).map(x -> Math.max(0, x)).toArray())
                .limit(lanes)
                .toArray(double[][]::new);
    for (int percent : new int[] {10, 20, 40, 30, 100, 0, 45}) {
      int[] features =
          IntStream.range(0, width).filter(j -> random.nextInt(100) < percent).toArray();
      double[][] factors = partlyZero.apply(features.length + 1);
      double[][] perRow = partlyZero.apply(count);
      double[][] scores = new double[lanes][count];
      double[][] sums = new double[lanes][features.length + 1];
      block.addTo(block.slotsOf(features), factors, scores);
      block.dots(block.slotsOf(features), perRow, sums);
      for (int lane = 0; lane < lanes; lane++) {
        double[] plainScores = new double[count];
        double[] plainSums = new double[features.length + 1];
        for (int i = 0; i < count; i++) {
          for (int j = 0; j < features.length; j++) {
            plainScores[i] += factors[lane][j + 1] * rows.get(i).values()[features[j]];
            plainSums[j + 1] += perRow[lane][i] * rows.get(i).values()[features[j]];
          }
        }
        assertThat(scores[lane]).containsExactly(plainScores, within(1e-10));
        assertThat(sums[lane]).containsExactly(plainSums, within(1e-10));
      }
    }
  }

  @Test
  void wideDenseRowsAreNotCopied() {
    List<Example> rows = rows(10, 200, 100, 1);
    Shard shard = ShardBuilder.of(0, new Folds(1, 0), rows);
    assertThat(SizeEstimator.estimate(List.of(rows, shard)) - SizeEstimator.estimate(List.of(rows)))
        .isLessThan(10 * 200 * Double.BYTES / 4);
  }

  @Test
  void cachedRowsTakeAtMostOneAndAHalfTimesTheirRawSize() {
    Shard sparse =
        ShardBuilder.of(
            0, new Folds(5, 0), new SparseDesign(1_000_000, 50).site(1, 0, 5000).toList());
    Shard dense =
        ShardBuilder.of(
            0, new Folds(5, 0), GaussianDesign.paper(50, 0.5, 0).site(1, 0, 30_000).toList());
    assertThat(SizeEstimator.estimate(sparse)).isLessThan((long) (1.5 * 5000 * 50 * 12));
    assertThat(SizeEstimator.estimate(dense)).isLessThan((long) (1.5 * 30_000 * 50 * 8));
    assertThat(dense.blocks()).hasSizeGreaterThan(1);
  }

  @Test
  void aRowsFoldDoesNotDependOnItsNodeAndAGroupSharesOne() {
    List<Example> rows = Samples.rows(300, 3, 1);
    Function<List<Example>, List<Byte>> folds =
        some ->
            List.of(
                org.apache.commons.lang3.ArrayUtils.toObject(
                    ShardBuilder.of(some.size(), new Folds(5, 9), some).blocks().get(0).folds()));

    assertThat(folds.apply(rows).subList(100, 170))
        .isEqualTo(folds.apply(rows.subList(100, 170)))
        .contains((byte) 0, (byte) 1, (byte) 2, (byte) 3, (byte) 4);
    assertThat(Set.copyOf(folds.apply(rows.stream().map(row -> row.in("one")).toList())))
        .hasSize(1);
    assertThat(Set.copyOf(folds.apply(Collections.nCopies(5, rows.get(0))))).hasSize(5);
  }

  @Test
  void foldsAndChecksumDoNotDependOnTheOrderOfRows() {
    List<Example> rows = rows(100, 2, 100, 1);
    List<Example> reversed = new ArrayList<>(rows);
    Collections.reverse(reversed);
    Shard first = ShardBuilder.of(0, new Folds(5, 9), rows);
    Shard second = ShardBuilder.of(0, new Folds(5, 9), reversed);
    byte[] folds = second.blocks().get(0).folds();
    org.apache.commons.lang3.ArrayUtils.reverse(folds);
    assertThat(folds).isEqualTo(first.blocks().get(0).folds());
    assertThat(second.intake().checksum())
        .isEqualTo(first.intake().checksum())
        .isNotEqualTo(
            ShardBuilder.of(0, new Folds(5, 9), rows(100, 2, 100, 2)).intake().checksum());
  }
}
