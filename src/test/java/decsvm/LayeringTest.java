package decsvm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LayeringTest {
  /** Each wing, and the others that it may see. Any may see metrics. */
  private static final Map<String, String> WINGS =
      Map.ofEntries(
          Map.entry("core", ""),
          Map.entry("store", ""),
          Map.entry("options", "core"),
          Map.entry("inference", "core"),
          Map.entry("internals", "core"),
          Map.entry("spark", "core store internals"),
          Map.entry("tables", "core store"),
          Map.entry("ml", "core store options inference internals spark tables"),
          Map.entry("privacy", "core tables"),
          Map.entry("output", "core options inference tables ml privacy"),
          Map.entry("production", "core tables ml output"),
          Map.entry("sites", "core store options inference spark tables ml privacy"),
          Map.entry("cli", "core store options inference tables ml privacy output sites"));

  /** Within and across wings, a package may use only those after it. */
  private static final List<String> TOP_DOWN =
      List.of(
          "bench",
          "study",
          "cli",
          "production",
          "sites",
          "output.report",
          "output.export",
          "privacy",
          "ml",
          "tables.preparation",
          "tables.readers",
          "tables.readers.packages",
          "tables.simulate",
          "spark",
          "internals",
          "options",
          "inference",
          "core.selection",
          "core.steering",
          "core.admm",
          "metrics",
          "core.wire",
          "core.problem",
          "core.rows",
          "core.loss",
          "core.penalty",
          "core.graph",
          "store",
          "core.linalg");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_JARS)
          .importPackages("decsvm");

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "decsvm." + name).toArray(String[]::new);
  }

  @Test
  void everyPackageHasALayer() {
    assertThat(
            CLASSES.stream()
                .map(type -> type.getPackageName().replace(".ml.internal", ".ml"))
                .filter(name -> !name.matches("decsvm(\\.(core|tables|output))?"))
                .distinct())
        .containsExactlyInAnyOrder(packages(TOP_DOWN));
  }

  @Test
  void eachWingSeesOnlyWhatItMay() {
    WINGS.forEach(
        (wing, seen) ->
            noClasses()
                .that()
                .resideInAPackage("decsvm." + wing + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                    WINGS.keySet().stream()
                        .filter(
                            other ->
                                !other.equals(wing)
                                    && !List.of(seen.split(" ", -1)).contains(other))
                        .map(other -> "decsvm." + other + "..")
                        .toArray(String[]::new))
                .check(CLASSES));
  }

  @Test
  void noArrowPointsUp() {
    for (int layer = 1; layer <= TOP_DOWN.size(); layer++) {
      String own = layer == TOP_DOWN.size() ? "decsvm" : "decsvm." + TOP_DOWN.get(layer);
      noClasses()
          .that()
          .resideInAPackage(own)
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(TOP_DOWN.subList(0, layer)))
          .check(CLASSES);
    }
  }

  @Test
  void theMathematicsKnowsNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("core..", "options", "inference", "metrics")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..")
        .check(CLASSES);
  }

  @Test
  void graphXStaysBehindTheExchangeAndTheEdgesParam() {
    noClasses()
        .that()
        .haveNameNotMatching(
            ".*\\.(PregelGraph|HomeVertices|RoutedVertices|Rdds|EdgeNames|DeCSVM)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark.graphx..")
        .check(CLASSES);
  }

  @Test
  void json4sStaysOutOfOurBytecode() {
    noClasses().should().dependOnClassesThat().resideInAPackage("org.json4s..").check(CLASSES);
  }

  @Test
  void theSteeringSeesOnlyTotals() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(
                List.of("core.steering", "core.selection", "inference", "metrics", "core.wire")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(List.of("core.rows", "core.admm")))
        .check(CLASSES);
  }

  /** Sites on unlike machines must take the same decisions. */
  @Test
  void theSteeringRoundsAlikeEverywhere() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(
                List.of(
                    "core.steering",
                    "core.selection",
                    "inference",
                    "metrics",
                    "core.wire",
                    "core.problem",
                    "core.penalty",
                    "core.graph")))
        .should()
        .callMethodWhere(
            com.tngtech.archunit.base.DescribedPredicate.describe(
                "round as they please",
                call ->
                    call.getTarget()
                        .getFullName()
                        .matches(
                            "(java.lang.Math.(exp|log|pow|sin|cos|tan|hypot|cbrt)|java.util.stream.DoubleStream.(sum\\(|average)).*")))
        .check(CLASSES);
  }

  @Test
  void readingAndPreparingKnowNoEngine() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("tables..")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("decsvm.core.admm", "decsvm.spark", "decsvm.ml..")
        .check(CLASSES);
  }

  @Test
  void sparksPrivatePackagesStayInOnePlace() {
    noClasses()
        .that()
        .resideOutsideOfPackage("decsvm.internals")
        // It is no part of the product, and listens to the jobs of a benchmark's peers.
        .and()
        .doNotHaveFullyQualifiedName("decsvm.bench.Meter")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark.graphx.impl",
            "org.apache.spark.scheduler",
            "org.apache.spark.sql.catalyst..",
            "org.apache.spark.sql.execution..")
        .check(CLASSES);
  }

  @Test
  void messagesBetweenSitesAreNeverJavaObjects() {
    noClasses()
        .that()
        .resideInAPackage("decsvm.sites")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*(ObjectInputStream|SerializationUtils)")
        .check(CLASSES);
  }
}
