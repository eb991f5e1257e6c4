package decsvm.core.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.graph.Topology;
import decsvm.core.problem.People;
import decsvm.core.rows.Example;
import decsvm.metrics.Figures;
import decsvm.ml.DeCSVM;
import decsvm.study.Sites;
import decsvm.testing.Cli;
import decsvm.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Six visits that say the same are no more evidence than one. */
class PeopleTest {
  @TempDir Path folder;

  /** A person's visits lie apart, so that they fall on several nodes. */
  private static List<Example> visits(List<Example> people, int each) {
    return IntStream.range(0, each * people.size())
        .mapToObj(row -> people.get(row % people.size()).in("p" + row % people.size()))
        .toList();
  }

  private static Outcome fit(List<Example> rows, DeCSVM params) {
    return Samples.fit(Samples.on(Topology.RING, Samples.split(rows, 4)), params);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cv", "bic"})
  void repeatedVisitsChangeNeitherTheChoiceNorTheInterval(String selection) {
    List<Example> people = Samples.rows(80, 12, 3);
    DeCSVM params = new DeCSVM().setSelection(selection).setBandwidth(1);
    Outcome once = fit(visits(people, 1), params);
    Outcome repeated = fit(visits(people, 6), params);

    assertThat(repeated.problem().people()).isEqualTo(once.problem().people());
    assertThat(repeated.chosen()).isEqualTo(once.chosen());
    assertThat(repeated.model().score()).isCloseTo(once.model().score(), within(1e-4));
    assertThat(repeated.model().standardError())
        .isCloseTo(once.model().standardError(), within(1e-4));
    Function<Outcome, Figures> shown =
        outcome ->
            Figures.of(Objects.requireNonNullElse(outcome.crossValidated(), outcome.training()));
    assertThat(shown.apply(repeated).aucError())
        .isCloseTo(shown.apply(once).aucError(), withinPercentage(1));
  }

  @Test
  void manyPeopleAreCountedNearlyAndAlikeOnAnySplit() {
    List<Example> rows = visits(Samples.rows(10_000, 2, 4), 2);
    DeCSVM params = new DeCSVM().setRegParam(0.1);
    People counted = fit(rows, params).problem().people();

    assertThat(counted).isEqualTo(Samples.fit(Sites.single(rows), params).problem().people());
    assertThat(counted.all()).isCloseTo(10_000, withinPercentage(6));
  }

  @Test
  void heldOutRowsCountAsPeopleToo() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("datasets/sample-test.csv"));
    IntFunction<List<String>> table =
        each ->
            Stream.concat(
                    Stream.of(lines.get(0) + ",person"),
                    IntStream.range(0, 180 * each)
                        .mapToObj(row -> lines.get(1 + row % 180) + ",p" + row % 180))
                .toList();
    Path once = Files.write(folder.resolve("once.csv"), table.apply(1));
    Path repeated = Files.write(folder.resolve("repeated.csv"), table.apply(6));

    double tested =
        Cli.run(
                "train --data % --ignore site --group person --reg-param 0.1 --test % --model %"
                    + " --json",
                once, repeated, folder.resolve("m"))
            .json()
            .at("/test/aucLower")
            .asDouble();

    String evaluate = "evaluate --json --model % --data %";
    assertThat(tested)
        .isCloseTo(
            Cli.run(evaluate, folder.resolve("m"), once).json().get("aucLower").asDouble(),
            within(1e-12))
        .isCloseTo(
            Cli.run(evaluate + " --group person", folder.resolve("m"), repeated)
                .json()
                .get("aucLower")
                .asDouble(),
            within(1e-12))
        .isLessThan(
            Cli.run(evaluate + " --ignore person", folder.resolve("m"), repeated)
                .json()
                .get("aucLower")
                .asDouble());
  }
}
