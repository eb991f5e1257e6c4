package decsvm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Consortium;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvidenceTest {
  @TempDir Path folder;

  @Tag("slow")
  @Test
  void intervalsCoverWithCorrelatedFeaturesAndGroups() {
    double[] shares =
        new Coverage(60, line -> {}).measure(new Coverage.Setting(1000, 12, 0.5, 0, 5));

    assertThat(shares[0]).isBetween(0.9, 0.98);
    assertThat(shares[1]).isBetween(0.9, 0.98);
  }

  @Test
  void whatCannotHaveAnIntervalIsNamed() throws IOException {
    Path data =
        Clinic.of(400, 1)
            .text(
                folder.resolve("t.csv"),
                "age,weight,sex,outcome,twice,ward\n",
                (row, cells) ->
                    String.join(",", cells)
                        + ","
                        + 2 * Double.parseDouble(cells.get(1))
                        + ",w"
                        + Math.min(2, row % 4),
                "");
    JsonNode fit = Cli.run("train --data % --label outcome --intervals --json", data).json();

    assertThat(fit.get("intervals").fieldNames())
        .toIterable()
        .containsExactly("age", "sex=M", "ward=w0", "ward=w1");
    assertThat(fit.at("/intervals/age/lower").asDouble()).isPositive();
    assertThat(fit.get("warnings").toString())
        .contains("weight, twice: these columns are collinear");
    assertThat(fit.at("/references/ward").asText()).isEqualTo("w2");
    assertThat(
            Cli.run(
                    "train --data % --label outcome --intervals --reg-param 0.1",
                    Clinic.of(15, 1).csv(folder.resolve("few.csv")))
                .succeeds()
                .err())
        .contains("no intervals are given");
  }

  @Test
  void validationIsTrainingWithoutASiteAndEvaluatingOnIt() throws IOException {
    Consortium sites = Consortium.of(folder, "");
    Consortium.ROWS
        .part(0, 50)
        .with(0, (row, age) -> row % 3 == 0 ? "" : age)
        .csv(sites.file("north"));
    Consortium.ROWS.part(100, 150).with(3, (row, label) -> "1").csv(sites.file("west"));
    JsonNode all =
        Cli.run(
                "train --data % --label outcome --reg-param 0.02 --validation sites --json",
                folder.resolve("sites"))
            .json()
            .get("siteValidation");
    Cli.run(
            "train --data % % --label outcome --reg-param 0.02 --model %",
            sites.file("south"), sites.file("west"), folder + "/m")
        .succeeds();
    JsonNode alone =
        Cli.run("evaluate --model % --data % --by sex --json", folder + "/m", sites.file("north"))
            .json();

    for (String figure :
        List.of("rows", "auc", "aucLower", "brier", "calibrationSlope", "calibrationIntercept")) {
      assertThat(all.get(0).get(figure).asDouble())
          .isCloseTo(alone.get(figure).asDouble(), within(1e-3));
    }
    assertThat(all.get(2).get("auc").isNull() && all.get(2).get("brier").isNumber()).isTrue();
    assertThat(alone.at("/by/0/rows").asInt() + alone.at("/by/1/rows").asInt()).isEqualTo(50);
  }

  @Test
  void theStagesSummaryHasBoth() {
    DeCSVMTrainingSummary summary =
        new DeCSVM()
            .setRegParam(0.02)
            .setIntervals(true)
            .setValidation("sites")
            .fit(TestSpark.small())
            .summary();

    assertThat(summary.intervals()).hasSize(6);
    assertThat(summary.siteValidation())
        .hasSize(4)
        .allSatisfy((site, figures) -> assertThat(figures.auc()).isGreaterThan(0.7));
    assertThat(summary.acrossSites().get("auc").newSiteLower())
        .isLessThan(summary.acrossSites().get("auc").lower());
  }
}
