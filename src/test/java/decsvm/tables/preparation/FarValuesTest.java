package decsvm.tables.preparation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.tables.readers.ReadOptions;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Import;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wild cells, codes and heavy tails, in training and in rows to score. */
class FarValuesTest {
  private static final Clinic CLINIC = Clinic.of(400, 5);

  @TempDir Path folder;

  private Import read(Clinic rows, Shaping shaping) throws IOException {
    return Import.of(
        ReadOptions.DETECT,
        Roles.label("outcome").with(shaping),
        rows.csv(folder.resolve("t.csv")));
  }

  private static Bulk bulk(DoubleStream numbers) {
    Histogram histogram = new Histogram();
    numbers.forEach(histogram::add);
    return new Bulk(histogram);
  }

  @Test
  void limitsAreTheQuantilesWidenedByAQuarter() {
    assertThat(bulk(IntStream.rangeClosed(1, 400).asDoubleStream()).limits(1))
        .containsExactly(new double[] {10 - 381 / 4.0, 391 + 381 / 4.0}, within(1.0));
    // Far from zero, with more numbers than bins.
    assertThat(bulk(new Random(1).doubles(100_000, 51.5073, 51.5075)).limits(1))
        .containsExactly(new double[] {51.5074 - 1.425e-4, 51.5074 + 1.425e-4}, within(3e-6));
  }

  @Test
  void aColumnThatIsMostlyZeroTakesItsLimitsFromTheRest() {
    assertThat(
            bulk(IntStream.range(0, 5000)
                    .mapToDouble(row -> row < 10 ? 98 : row < 110 ? 1 + row % 4 : 0))
                .limits(1))
        .containsExactly(-1, 5);
  }

  @Test
  void theBinsDoNotDependOnHowTheRowsAreSplit() {
    double[] numbers =
        new Random(2).doubles(9000).map(share -> Math.tan(3.14 * (share - 0.5))).toArray();
    Histogram merged = new Histogram();
    for (int[] span : new int[][] {{8900, 9000}, {0, 40}, {40, 8900}}) {
      Histogram part = new Histogram();
      Arrays.stream(numbers, span[0], span[1]).forEach(part::add);
      merged.merge(part);
    }
    assertThat(merged.bins())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("sum")
        .isEqualTo(bulk(Arrays.stream(numbers)).bins);
  }

  @ParameterizedTest
  @ValueSource(strings = {"99999999", "7350", "-4321.5"})
  void aWildCellIsNamedAndMovesNeitherKnotsNorLimits(String wild) throws IOException {
    for (boolean folds : new boolean[] {false, true}) {
      Shaping shaping =
          new Shaping(true, Long.MAX_VALUE, false, folds, false, List.of(), folds, List.of());
      Import clean = read(CLINIC, shaping);
      Import slipped = read(CLINIC.with(1, (row, weight) -> row == 7 ? wild : weight), shaping);
      assertThat(clean.notes()).isEmpty();
      assertThat(slipped.told()).contains("'weight' holds " + wild + " in 1 row");
      assertThat(slipped.names())
          .isEqualTo(clean.names())
          .anyMatch(name -> name.startsWith("min(weight"));
      Preparation.Feature weight = slipped.preparation().features().get(1);
      assertThat(weight.bulk())
          .containsExactly(clean.preparation().features().get(1).bulk(), within(1.0));
      assertThat(weight.range()).hasSize(folds ? 2 : 0);
      assertThat(Math.abs(weight.means()[0] - clean.preparation().features().get(1).means()[0]) < 1)
          .isEqualTo(folds);
    }
  }

  @Test
  void cappingSavesTheFeatureAndIsPartOfTheModel() throws IOException {
    Path file = CLINIC.with(0, (row, age) -> row == 3 ? "54000" : age).csv(folder.resolve("t.csv"));
    String train = "train --json --label outcome --data % --test % --far-values %";
    Path test = Clinic.of(400, 6).csv(folder.resolve("test.csv"));
    JsonNode capped = Cli.run(train, file, test, "auto").json();
    JsonNode kept = Cli.run(train, file, test, "keep").json();
    assertThat(capped.at("/test/auc").asDouble())
        .isGreaterThan(kept.at("/test/auc").asDouble() + 0.05);
    assertThat(capped.at("/limits/age/1").asDouble()).isBetween(76.0, 90.0);
    assertThat(kept.get("limits")).isEmpty();
    assertThat(kept.get("warnings").toString()).contains("54000");
  }

  @Test
  void theAdviceWorksAsPrinted() throws IOException {
    Path file =
        CLINIC
            .with(0, (row, age) -> row % 20 == 0 ? "999" : row % 20 == 1 ? "NA" : age)
            .csv(folder.resolve("t.csv"));
    String train = "train --json --label outcome --reg-param 0.02 --data %";
    assertThat(Cli.run(train, file).err()).contains("add --missing 999");
    assertThat(Cli.run(train + " --missing 999", file).succeeds().err())
        .contains("age: 40")
        .doesNotContain("far from");
  }

  @ParameterizedTest
  @ValueSource(doubles = {12, 0.01})
  void scoringWarnsOfOtherUnits(double factor) throws IOException {
    Import trained = read(CLINIC, Shaping.PLAIN);
    Clinic fresh = Clinic.of(100, 9);
    assertThat(trained.applyTo(fresh.csv(folder.resolve("new.csv")), false).notes()).isEmpty();
    assertThat(
            trained
                .applyTo(
                    fresh
                        .with(0, (row, age) -> "" + factor * Integer.parseInt(age))
                        .csv(folder.resolve("new.csv")),
                    false)
                .told())
        .contains("'age' lies far from what training saw")
        .doesNotContain("'weight'");
  }

  @Test
  void vectorsCannotBeCapped() throws IOException {
    Cli.run(
            "train --far-values cap --data %",
            Files.writeString(folder.resolve("a"), "1 1:2\n0 2:1\n"))
        .isRefusedWith("--far-values", "vectors");
  }
}
