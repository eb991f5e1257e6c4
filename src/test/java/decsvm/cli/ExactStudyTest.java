package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A study in which every site passes --exact. */
class ExactStudyTest {
  @TempDir Path folder;

  private KeyedStudy study(int rows) throws IOException {
    return KeyedStudy.of(folder, Clinic.of(rows, 3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--loss logistic --site-intercepts",
        "--reg-param 0.02",
        "--loss logistic --reg-param 0 --curves"
      })
  void givesTrainsAnswers(String model) throws IOException {
    KeyedStudy study = study(900);
    String flags = model + " --intervals --validation sites";
    JsonNode fit = study.runAll("--exact " + flags).get(0).json();
    JsonNode pooled = study.pooled(flags);
    assertThat(fit.get("intervals").fieldNames())
        .toIterable()
        .isNotEmpty()
        .containsExactlyElementsOf(pooled.get("intervals")::fieldNames);
    pooled
        .get("intervals")
        .fieldNames()
        .forEachRemaining(
            name -> {
              JsonNode expected = pooled.get("intervals").get(name);
              double error =
                  (expected.get("upper").asDouble() - expected.get("lower").asDouble()) / 4;
              Stream.of("lower", "upper")
                  .forEach(
                      end ->
                          assertThat(fit.get("intervals").get(name).get(end).asDouble())
                              .isCloseTo(expected.get(end).asDouble(), within(0.03 * error)));
            });
    Stream.of("auc", "brier", "calibrationSlope", "calibrationIntercept")
        .forEach(
            figure ->
                assertThat(fit.at("/siteValidation/1/" + figure).asDouble())
                    .as(figure)
                    .isCloseTo(
                        pooled.at("/siteValidation/1/" + figure).doubleValue(), within(0.005)));
    assertThat(fit.get("bytesSent").asLong())
        .isEqualTo(FileUtils.sizeOfDirectory(folder.resolve("mail").toFile()));
  }

  @Test
  void eachTripHasAShortPageThatOnlyItsSiteCanRead() throws IOException {
    KeyedStudy study = study(300);
    assertThat(study.run("a", "--exact --preview").json().get("wouldSend").asText())
        .contains("Partners may then work out rows")
        .containsPattern("num-folds +5 \\(default\\)");
    JsonNode fit = study.runAll("--exact").get(0).json();
    Collection<File> pages =
        FileUtils.listFiles(folder.resolve("b.log.trips").toFile(), new String[] {"txt"}, true);
    assertThat(pages).hasSize(fit.get("exchanges").asInt()).allMatch(page -> page.length() < 4000);
    for (File file :
        Stream.concat(pages.stream(), Stream.of(folder.resolve("b.log").toFile())).toList()) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file.toPath())))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void oneSiteWithoutTheFlagStopsAllBeforeAnySum() throws IOException {
    KeyedStudy study = study(90);
    study.run("a", "").isRefusedWith("decsvm dictionary", "--exact");
    String dictionary = "--dictionary " + Clinic.dictionary(folder);
    CompletableFuture<Cli> exact =
        CompletableFuture.supplyAsync(
            () -> study.run("a", dictionary + " --exact"), task -> new Thread(task).start());
    CompletableFuture<Cli> other =
        CompletableFuture.supplyAsync(
            () -> study.run("c", dictionary), task -> new Thread(task).start());
    Stream.of(study.run("b", dictionary), exact.join(), other.join())
        .forEach(site -> site.isRefusedWith("the mode", "--exact"));
    assertThat(study.log("a") + study.log("b")).doesNotContain("masked");
  }

  @ParameterizedTest
  @ValueSource(strings = {"solver = exact", "min-rows-per-coefficient = 0", "min-rows = 3"})
  void onlyTheSiteCanLowerAGuard(String setting) throws IOException {
    KeyedStudy study = study(90).saying("label = outcome", setting);
    String flag = "--" + setting.replace(" = ", " ");
    study.run("a", "--exact --preview").isRefusedWith(flag, "own command line");
    study.run("a", "--exact --preview " + flag).succeeds();
  }

  @Test
  void tooManyCoefficientsForThePeopleAreRefused() throws IOException {
    study(90)
        .saying("label = outcome", "min-rows-per-coefficient = 20")
        .runAll("--exact")
        .forEach(site -> site.isRefusedWith("4 coefficients are too many"));
  }

  @Test
  void aSiteWithOneEventTakesPart() throws IOException {
    KeyedStudy study = study(300).saying("label = outcome", "reg-param = 0.02");
    study.edit("b", text -> text.replace(",1\n", ",0\n") + "70,90,M,1\n");
    assertThat(study.runAll("--exact").get(1).json().get("objective").asDouble())
        .isCloseTo(
            study.pooled("--reg-param 0.02").get("objective").asDouble(), withinPercentage(0.01));
  }

  @Test
  void aColumnThatASiteLacksOrNeverMeasuredIsNamedWithIt() throws IOException {
    KeyedStudy study =
        study(300).saying("label = outcome", "intervals = true", "columns = age,weight");
    study.edit("b", text -> text.replaceAll("(?m)^(\\d+),[^,]*", "$1,"));
    study.runAll("--exact").forEach(site -> site.isRefusedWith("b", "never measured 'weight'"));
    study.edit("b", text -> text.replace("weight", "kilos"));
    study.runAll("--exact").get(0).isRefusedWith("b stopped", "lacks the column 'weight'");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "swap|two values of 'outcome' swapped",
        "spell|has 'W' where the other sites have 'F'"
      })
  void aMistakeIsToldToItsSiteAndItsExistenceToTheOthers(String mistake, String warning)
      throws IOException {
    KeyedStudy study = study(900);
    assertThat(study.runAll("--exact --check"))
        .allMatch(site -> site.out().contains("\"warnings\":[]"));
    study.edit(
        "c",
        text ->
            mistake.equals("spell")
                ? text.replace(",F,", ",W,")
                : text.replace(",0\n", ",x\n").replace(",1\n", ",0\n").replace(",x\n", ",1\n"));
    for (String flags : List.of("--exact --check", "--exact")) {
      List<Cli> runs = study.runAll(flags);
      assertThat(runs.get(2).json().get("warnings").toString()).contains(warning);
      assertThat(runs.get(0).json().get("warnings").toString())
          .contains("there is a warning at c that");
    }
    assertThat(study.pooled("").get("warnings").toString()).contains(warning);
  }

  @Test
  void aCheckNamesAllMismatchesAndRefusesWhatTheFitWould() throws IOException {
    KeyedStudy study = study(150);
    study
        .saying("label = outcome", "penalty-factors = 1,2")
        .runAll("--exact --check")
        .forEach(site -> site.isRefusedWith("penaltyFactors has 2 values"));
    study.edit(
        "a", text -> text.replace("weight", "kilos").replace(",F,", ",1,").replace(",M,", ",2,"));
    study
        .saying("label = outcome")
        .runAll("--exact --check")
        .forEach(
            site ->
                site.isRefusedWith(
                    "only a has the feature column 'kilos'",
                    "a lacks the feature column 'weight'",
                    "'sex' holds numbers at a, but words at b, c"));
  }

  @Test
  void aRareCategoryAndAGapAreScoredAsTheMean() throws IOException {
    KeyedStudy study = study(600).saying("label = outcome", "reg-param = 0.001");
    study.edit("b", text -> text.replaceFirst(",F,", ",X,"));
    study.runAll("--exact").forEach(Cli::succeeds);
    study.run("b", "--exact --model " + folder.resolve("model")).succeeds();
    Path rows =
        Files.writeString(
            folder.resolve("new.csv"), "age,weight,sex\n50,80,F\n50,80,M\n50,80,X\n50,80,\n");
    Cli.run(
            "predict --model % --data % --output %",
            folder.resolve("model"), rows, folder.resolve("out.csv"))
        .succeeds();
    List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
    int margin = List.of(lines.get(0).split(",", -1)).indexOf("margin");
    double[] margins =
        lines.stream()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[margin]))
            .toArray();
    assertThat((margins[2] - margins[0]) / (margins[1] - margins[0])).isBetween(0.4, 0.6);
    assertThat(margins[3]).isEqualTo(margins[2]);
  }
}
