package decsvm.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.admm.Node;
import decsvm.core.admm.NodeTerms;
import decsvm.core.linalg.Moments;
import decsvm.core.problem.ClassWeights;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.steering.Population;
import decsvm.core.wire.Census;
import decsvm.testing.Samples;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MaskedSumTest {
  private static List<Masks> masks(int sites) {
    return IntStream.range(0, sites)
        .mapToObj(
            own ->
                new Masks(
                    own,
                    IntStream.range(0, sites)
                        .mapToObj(
                            other ->
                                Key.derive(
                                    "pair " + Math.min(own, other) + " " + Math.max(own, other),
                                    new byte[1]))
                        .toList()))
        .toList();
  }

  private static double[][] census(List<Example> rows, Census query) {
    double[][] sum =
        new NodeTerms(
                new Node(ShardBuilder.of(0, new Folds(1, 0), rows), new int[0], null, 1), Map.of())
            .of(query);
    return sum;
  }

  @Property(tries = 60, seed = "17")
  void maskedSumsEqualPlainOnesOnAnyScale(
      @ForAll @IntRange(min = 2, max = 7) int sites,
      @ForAll @IntRange(min = -9, max = 12) int power,
      @ForAll long seed) {
    double scale = Math.pow(10, power);
    List<Example> rows =
        Samples.mapped(
            Samples.rows(20 * sites, 4, seed),
            x -> new double[] {scale * x[0], -scale * (1e3 + x[1]), x[2], scale * 0.7});
    Census query = new Census(4, 1, false);
    List<byte[]> terms =
        IntStream.range(0, sites)
            .mapToObj(
                site -> {
                  FixedPointBuffer.Writer buffer = new FixedPointBuffer.Writer(sites);
                  Layout.write(query, census(Samples.split(rows, sites).get(site), query), buffer);
                  return masks(sites).get(site).hide(buffer.words(), 3);
                })
            .toList();
    double[][] total = Layout.read(query, new FixedPointBuffer.Reader(Masks.add(terms), sites));

    Moments masked = new Population(total).moments(new ClassWeights(1, 1));
    Moments plain = new Population(census(rows, query)).moments(new ClassWeights(1, 1));
    for (int j = 0; j < 4; j++) {
      assertThat(masked.mean(j, rows.size()))
          .isCloseTo(plain.mean(j, rows.size()), withinPercentage(1e-9));
      assertThat(masked.variance(j, rows.size()))
          .isCloseTo(plain.variance(j, rows.size()), within(1e-9 * plain.variance(j, rows.size())));
    }
    assertThatThrownBy(() -> new FixedPointBuffer.Reader(Masks.add(terms.subList(1, sites)), sites))
        .hasMessageContaining("did not cancel");
  }

  @Property(tries = 200, seed = "18")
  void numbersOfBothSignsOnAllGridsAddApart(@ForAll long seed) {
    Random random = new Random(seed);
    List<FixedPointBuffer.Grid> grids =
        random
            .ints(12, 0, FixedPointBuffer.Grid.values().length)
            .mapToObj(List.of(FixedPointBuffer.Grid.values())::get)
            .toList();
    double[][] terms =
        Stream.generate(() -> random.ints(12, -3, 4).asDoubleStream().toArray())
            .limit(3)
            .toArray(double[][]::new);
    FixedPointBuffer.Reader total =
        new FixedPointBuffer.Reader(
            Masks.add(
                IntStream.range(0, 3)
                    .mapToObj(
                        site -> {
                          FixedPointBuffer.Writer buffer = new FixedPointBuffer.Writer(3);
                          IntStream.range(0, 12)
                              .forEach(at -> buffer.put(grids.get(at), terms[site][at]));
                          return masks(3).get(site).hide(buffer.words(), 0);
                        })
                    .toList()),
            3);

    IntStream.range(0, 12)
        .forEach(
            at ->
                assertThat(total.get(grids.get(at)))
                    .isEqualTo(terms[0][at] + terms[1][at] + terms[2][at]));
  }

  @Test
  void overflowIsAnError() {
    assertThatThrownBy(() -> new FixedPointBuffer.Writer(4).put(FixedPointBuffer.Grid.NARROW, 200))
        .hasMessageContaining("overflow");
    assertThatThrownBy(
            () -> new FixedPointBuffer.Writer(4).put(FixedPointBuffer.Grid.WIDE, Double.NaN))
        .hasMessageContaining("overflow");
    assertThatThrownBy(() -> new FixedPointBuffer.Writer(4).putExact(new BigDecimal("1e38")))
        .hasMessageContaining("overflow");
  }

  /** From RFC 7748, section 6.1. */
  @Test
  void keysAreX25519() {
    Key alice =
        new Key(
            HexFormat.of()
                .parseHex("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a"));
    Key bob = Key.fresh();

    assertThat(alice.publicText())
        .startsWith("decsvm18520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a");
    assertThat(alice.agree(bob.publicText()))
        .isEqualTo(Key.parse(bob.privateText(), "").agree(alice.publicText()));
  }
}
