package decsvm.privacy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.store.Parcel;
import decsvm.tables.preparation.DeclaredTable;
import decsvm.tables.preparation.Dictionary;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Shaping;
import decsvm.tables.readers.DataFiles;
import decsvm.tables.readers.ReadOptions;
import decsvm.testing.Clinic;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Two tables that differ in one person, through every sum that a private fit releases. */
class SensitivityTest {
  private static final String DICTIONARY =
      """
      column,min,max,values
      age,30,90,
      weight,40,120,
      sex,,,F|M
      outcome,,,0|1
      one,0,1,
      other,0,1,
      ward,,,a|b|c
      """;
  private static final List<String> SITES = List.of("a", "b", "c");
  @TempDir Path folder;

  /** Each is a person that exact totals give away. In the other rows, the two flags are equal. */
  static Stream<String> people() {
    return Stream.of(
        "50,80,F,1,1,0,a,x", // the flags differ
        "50,80,F,1,,1,a,x", // their missing values differ
        "50,5000,F,0,0,0,a,x", // past a cap
        "90,120,M,1,1,1,b,x", // at the corner of a product
        "30,40,M,1,0,0,c,x", // the only one of a site
        "50,80,F,2,0,0,a,x", // of a class that is not declared
        "-1e300,heavy,?,1,1e308,,b,x",
        "30,40,M,1,0,1,a,x\n90,120,F,0,1,0,b,x\n90,40,F,1,1,1,c,x");
  }

  private DeclaredTable table(String name, String person) throws IOException {
    Path file =
        Clinic.of(200, 1)
            .text(
                folder.resolve(name),
                "age,weight,sex,outcome,one,other,ward,id\n",
                (row, cells) ->
                    String.join(",", cells)
                        + ","
                        + row % 2
                        + ","
                        + row % 2
                        + ","
                        + SITES.get(row / 100)
                        + ",p"
                        + row,
                person);
    Roles roles =
        new Roles(
            "outcome",
            List.of(),
            "ward",
            null,
            List.of(),
            List.of(),
            "id",
            Shaping.PLAIN.interacting(List.of("age:sex")),
            null,
            List.of(),
            false);
    Path dictionary = Files.writeString(folder.resolve("dictionary.csv"), DICTIONARY);
    return new DeclaredTable(
        new DataFiles(TestSpark.session(), ReadOptions.DETECT, note -> {})
            .open(List.of(file.toString()), roles.names()),
        roles.with(Dictionary.read(TestSpark.session(), dictionary.toString(), roles, note -> {})),
        ReadOptions.DETECT);
  }

  private static long[] sum(Release release, List<Parcel<List<Example>>> units) {
    long[] sum = new long[release.size()];
    units.forEach(unit -> release.add(unit.content(), sum));
    return sum;
  }

  @ParameterizedTest
  @MethodSource("people")
  void onePersonMovesEachSumWithinItsSensitivity(String person) throws IOException {
    DeclaredTable table = table("with.csv", person + "\n");
    List<Parcel<List<Example>>> with = table.units(SITES, -1).collect();
    List<Parcel<List<Example>>> without = table("without.csv", "").units(SITES, -1).collect();
    Budget budget = new Budget(4, Budget.DEFAULT_DELTA);
    Set<Release.Kind> kinds = EnumSet.noneOf(Release.Kind.class);

    for (DeCSVM params :
        List.of(
            new DeCSVM(),
            new DeCSVM().setIntervals(true),
            new DeCSVM().setLoss("logistic").setIntervals(true))) {
      List<Release> released = new ArrayList<>();
      PrivateFit.run(
          table.ranges(SITES.size()),
          new PrivateFit.Goal(
              new FitParams(params.setSiteIntercepts(true))
                  .settings(table.names(), table.places().length, SITES.size(), 0, null),
              null,
              params.getIntervals(),
              true),
          budget,
          Curator.alone(
              release -> {
                released.add(release);
                return sum(release, with);
              },
              1,
              new Keystream(new byte[32], 0)));

      assertThat(released.stream().mapToDouble(release -> release.mu() * release.mu()).sum())
          .isCloseTo(budget.mu() * budget.mu(), within(1e-12));
      for (Release release : released) {
        double[] moved =
            Dense.combine(
                1, release.inUnits(sum(release, with)), -1, release.inUnits(sum(release, without)));
        assertThat(Math.sqrt(Dense.dot(moved, moved)))
            .as("%s", release.kind())
            .isLessThanOrEqualTo(release.sensitivity());
        kinds.add(release.kind());
      }
    }
    assertThat(kinds).containsExactly(Release.Kind.values());
  }
}
