package decsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.core.wire.Probe;
import decsvm.core.wire.SumVector;
import decsvm.sites.Door;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a study with a study file announces, allows and catches. */
class StudyPlanTest {
  @TempDir Path folder;

  private KeyedStudy study(int rows) throws IOException {
    List<String> lines = Files.readAllLines(Clinic.of(rows, 3).csv(folder.resolve("all.csv")));
    return new KeyedStudy(folder, lines.get(0), lines.subList(1, lines.size()))
        .saying("label = outcome");
  }

  @Test
  void aStudyKeepsToThePlanThatItsPreviewLists() throws IOException {
    KeyedStudy study =
        study(900).saying("label = outcome", "intervals = true", "validation = sites");
    assertThat(study.run("a", "--preview").json().get("wouldSend").asText())
        .contains("usually takes 13 trips, and at most 42", "the census")
        .containsPattern("num-folds +5 \\(default\\)")
        .containsPattern("validation +sites");

    JsonNode fit = study.runAll("").get(0).json();

    assertThat(fit.get("converged").asBoolean()).isTrue();
    assertThat(fit.get("exchanges").asInt()).isLessThanOrEqualTo(14);
    assertThat(fit.get("siteValidation")).hasSize(3);
    assertThat(fit.get("intervals")).hasSize(3);
    assertThat(study.seen)
        .filteredOn(each -> each.absent() != Door.NOBODY)
        .isNotEmpty()
        .allMatch(
            each ->
                each.query().parts().stream()
                    .noneMatch(part -> part.exposure() == SumVector.Exposure.EXACT));
    List<File> pages =
        List.copyOf(
            FileUtils.listFiles(
                folder.resolve("b.log.trips").toFile(), new String[] {"txt"}, true));
    assertThat(pages).hasSize(fit.get("exchanges").asInt()).allMatch(page -> page.length() < 4000);
    assertThat(study.log("b"))
        .contains("trip 3 of usually 13", "exact numbers", "numbers with noise");
    for (File file :
        Stream.concat(pages.stream(), Stream.of(folder.resolve("b.log").toFile())).toList()) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file.toPath())))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void aFitThatMeetsTheLimitSaysHowNearItIsProvedToBe() throws IOException {
    KeyedStudy study = study(60).saying("label = outcome", "reg-param = 0.002", "tol = 1e-9");
    JsonNode fit = study.runAll("").get(0).json();
    double best =
        Cli.run(
                "train --data % --label outcome --reg-param 0.002 --tol 1e-8 --json",
                folder.resolve("all.csv"))
            .json()
            .get("objective")
            .asDouble();

    assertThat(study.seen).filteredOn(each -> each.query() instanceof Probe).hasSize(3);
    assertThat(fit.get("converged").asBoolean()).isFalse();
    assertThat(fit.get("warnings").toString())
        .contains("3 exact gradients", "proved to be within", "--epsilon");
    assertThat(1 - best / fit.get("objective").asDouble())
        .isBetween(0.0, fit.get("provedGap").asDouble());
  }

  @ParameterizedTest
  @ValueSource(strings = {"solver = exact", "max-iter = 31", "min-rows = 3"})
  void onlyTheSiteCanPassALimit(String setting) throws IOException {
    KeyedStudy study = study(90).saying("label = outcome", setting);
    String flag = "--" + setting.replace(" = ", " ");

    study.run("a", "--preview").isRefusedWith(flag, "own command line");
    assertThat(study.run("a", "--preview " + flag).json().get("warnings").toString())
        .contains(flag + " passes the site's limit");
  }

  @Test
  void fewPeopleGetFewerFolds() throws IOException {
    JsonNode fit = study(60).runAll("").get(0).json();

    assertThat(fit.get("warnings").toString()).contains("too few for 5 folds, so there are 3");
    assertThat(fit.get("bandwidth").asDouble()).isOne();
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
    assertThat(study.runAll("--check")).allMatch(site -> site.out().contains("\"warnings\":[]"));
    study.edit(
        "c",
        text ->
            mistake.equals("spell")
                ? text.replace(",F,", ",W,")
                : text.replace(",0\n", ",x\n").replace(",1\n", ",0\n").replace(",x\n", ",1\n"));

    for (String flags : List.of("--check --reveal-changed-rows", "--reveal-changed-rows")) {
      List<Cli> runs = study.runAll(flags);
      assertThat(runs.get(2).json().get("warnings").toString()).contains(warning);
      assertThat(runs.get(0).json().get("warnings").toString())
          .contains("there is a warning at c that");
    }
    assertThat(
            Cli.run(
                    "train --data % % % --label outcome --json",
                    study.data("a"), study.data("b"), study.data("c"))
                .json()
                .get("warnings")
                .toString())
        .contains(warning);
  }

  @Test
  void aCheckNamesAllMismatchesAndRefusesWhatTheFitWould() throws IOException {
    KeyedStudy study = study(150);
    study
        .saying("label = outcome", "penalty-factors = 1,2")
        .runAll("--check")
        .forEach(site -> site.isRefusedWith("penaltyFactors has 2 values"));
    study.edit(
        "a", text -> text.replace("weight", "kilos").replace(",F,", ",1,").replace(",M,", ",2,"));

    study
        .saying("label = outcome")
        .runAll("--check")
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
    JsonNode fit = study.runAll("").get(0).json();
    study.run("b", "--model " + folder.resolve("model")).succeeds();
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

    assertThat(fit.get("warnings").toString()).contains("filled like gaps");
    assertThat((margins[2] - margins[0]) / (margins[1] - margins[0])).isBetween(0.4, 0.6);
    assertThat(margins[3]).isEqualTo(margins[2]);
  }
}
