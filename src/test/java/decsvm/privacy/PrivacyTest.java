package decsvm.privacy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import decsvm.tables.preparation.Ranges;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrivacyTest {
  private static final Budget BUDGET = new Budget(1, 1e-6);
  private static final Ranges RANGES =
      new Ranges(
          List.of(
              new Ranges.Span(0, 1, true),
              new Ranges.Span(1, 2, true),
              new Ranges.Span(2, 4, false)),
          new double[] {-5, -5, 0, 0},
          new double[] {5, 9, 1, 1},
          List.of(),
          0);

  @TempDir Path folder;

  /** Those of a real fit. */
  private static List<Release> releases() {
    List<List<Example>> units =
        Samples.mapped(
                Samples.rows(500, 4, 1),
                x -> new double[] {x[0], x[1], x[2] > 6 ? 1 : 0, x[2] > 6 ? 0 : 1})
            .stream()
            .map(List::of)
            .toList();
    List<Release> all = new ArrayList<>();
    PrivateFit.run(
        RANGES,
        new PrivateFit.Goal(Samples.defaults(), null, true, false),
        BUDGET,
        Curator.alone(
            release -> {
              all.add(release);
              return sum(release, units);
            },
            1,
            new Keystream(new byte[32], 0)));
    return all;
  }

  private static long[] sum(Release release, List<List<Example>> units) {
    long[] sum = new long[release.size()];
    units.forEach(unit -> release.add(unit, sum));
    return sum;
  }

  private static final List<Release> RELEASES = releases();

  @Test
  void theReleasesSpendTheBudgetAndNoMore() {
    assertThat(
            BUDGET.epsilonOf(
                Math.sqrt(
                    RELEASES.stream().mapToDouble(release -> release.mu() * release.mu()).sum())))
        .isCloseTo(1, within(1e-9));
  }

  @Property(tries = 300, seed = "23")
  void noUnitMovesASumByMoreThanItsSensitivity(@ForAll long seed) {
    Random random = new Random(seed);
    double[] wild = {0, 1, -1, 4.9, 1e300, -1e-300, Double.NaN, Double.NEGATIVE_INFINITY};
    List<Example> unit =
        Stream.generate(
                () ->
                    Example.dense(
                        random.nextInt(2),
                        random.ints(4, 0, wild.length).mapToDouble(at -> wild[at]).toArray()))
            .limit(1 + random.nextInt(3))
            .toList();

    for (Release release : RELEASES) {
      double[] moved = release.inUnits(sum(release, List.of(unit)));
      assertThat(Math.sqrt(Dense.dot(moved, moved))).isLessThanOrEqualTo(release.sensitivity());
    }
  }

  /**
   * The best test of whether a planted row is in, on all releases. Its error rates, each at its
   * 99.9% bound, give a lower bound on epsilon.
   *
   * @param hiding more than 1 leaves too little noise
   */
  private static double audit(int hiding) {
    int trials = 20_000;
    Random random = new Random(1);
    // Of many rows, the one that moves the sums most.
    List<long[]> planted =
        Stream.generate(
                () ->
                    List.of(
                        List.of(
                            Example.dense(
                                random.nextInt(2),
                                new double[] {
                                  random.nextDouble(-5, 5), random.nextDouble(-5, 9), 1, 0
                                }))))
            .limit(300)
            .map(unit -> RELEASES.stream().map(release -> sum(release, unit)).toList())
            .max(
                Comparator.comparingDouble(
                    sums ->
                        IntStream.range(0, sums.size())
                            .mapToDouble(
                                at ->
                                    Math.pow(RELEASES.get(at).mu(), 2)
                                        * Arrays.stream(sums.get(at))
                                            .mapToDouble(steps -> (double) steps * steps)
                                            .sum())
                            .sum()))
            .orElseThrow();
    Keystream noise = new Keystream(new byte[32], 1);

    double[][] scores = new double[2][trials];
    for (int trial = 0; trial < 2 * trials; trial++) {
      for (int at = 0; at < planted.size(); at++) {
        long[] row = planted.get(at);
        long[] seen =
            RELEASES.get(at).withNoise(trial % 2 == 1 ? row : new long[row.length], hiding, noise);
        scores[trial % 2][trial / 2] +=
            Math.pow(RELEASES.get(at).mu(), 2)
                * IntStream.range(0, row.length).mapToDouble(j -> (double) row[j] * seen[j]).sum();
      }
    }
    Arrays.sort(scores[0]);
    int falseAlarms = trials / 100;
    long hits =
        Arrays.stream(scores[1]).filter(score -> score > scores[0][trials - falseAlarms]).count();
    return Math.log(
        (hits - 3.1 * Math.sqrt((double) hits)) / (falseAlarms + 3.1 * Math.sqrt(falseAlarms)));
  }

  @Test
  void anAuditFindsNoMoreThanEpsilonUnlessNoiseIsLacking() {
    assertThat(audit(1)).isLessThan(1);
    assertThat(audit(16)).isGreaterThan(1);
  }

  private String flags() throws IOException {
    return "--epsilon 8 --dictionary " + Clinic.dictionary(folder);
  }

  @Test
  void whatIsNotDeclaredNeverAppears() throws IOException {
    Path data =
        Clinic.of(600, 1)
            .with(2, (row, sex) -> row % 9 == 0 ? "ODD" : sex)
            .with(0, (row, age) -> row == 3 ? "ODD" : row == 4 ? "1e9" : age)
            .with(3, (row, label) -> row == 5 ? "ODD" : label)
            .csv(folder.resolve("t.csv"));
    String train =
        "train --data % --label outcome --test % --json --overwrite --model % " + flags();
    Cli first =
        Cli.run(train, data, Clinic.of(500, 2).csv(folder.resolve("test.csv")), folder + "/m");

    assertThat(first.json().at("/test/auc").asDouble()).isGreaterThan(0.8);
    assertThat(first.json().at("/privacy/unit").asText()).isEqualTo("row");
    assertThat(
            first.out() + first.err() + Files.readString(folder.resolve("m/metadata/part-00000")))
        .doesNotContain("ODD");
    assertThat(Cli.run(train, data, folder + "/test.csv", folder + "/m").json().get("intercept"))
        .as("the seed does not fix the noise")
        .isNotEqualTo(first.json().get("intercept"));
    Cli.run("train --data % --label outcome --epsilon 1", data)
        .isRefusedWith("--dictionary", "column,min,max,values");
  }

  @Test
  void aFitOfNoRowsSaysSo() throws IOException {
    Path data = Clinic.of(50, 1).with(3, (row, label) -> "yes").csv(folder.resolve("t.csv"));
    // The count's noise is not seeded. It exceeds three deviations in about one fit in 700.
    assertThat(warningsOfAFit(data) + warningsOfAFit(data)).contains("near zero");
  }

  private String warningsOfAFit(Path data) throws IOException {
    return Cli.run(
            "train --data % --label outcome --json --epsilon 1 --dictionary %",
            data, Clinic.dictionary(folder))
        .json()
        .get("warnings")
        .toString();
  }

  @Test
  void rowsWithNoGroupAreNotOnePersonAndTheReportHasNoisyFigures() throws IOException {
    Path data =
        Clinic.of(3000, 1)
            .csv(
                folder.resolve("t.csv"),
                "patient",
                (row, cells) -> row < 2000 ? "" : "p" + row / 2);

    JsonNode fit =
        Cli.run(
                "train --data % --test % --label outcome --group patient --json --report % "
                    + flags(),
                data,
                data,
                folder.resolve("r.html"))
            .json();

    assertThat(fit.get("rows").asDouble())
        .isCloseTo(2500, within(8 * fit.at("/noisy/rowsNoise").asDouble()));
    assertThat(fit.at("/noisy/auc").asDouble())
        .isCloseTo(fit.at("/test/auc").asDouble(), within(0.08));
    assertThat(folder.resolve("r.html")).content().contains("The guarantee", "\"standardized\"");
  }
}
