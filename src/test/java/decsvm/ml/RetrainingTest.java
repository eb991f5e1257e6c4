package decsvm.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.testing.Cli;
import decsvm.testing.Samples;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a team needs to swap out LogisticRegression and retrain every day. */
class RetrainingTest {
  private static final String TRAIN = "train --json --data datasets/sample.csv --node site ";
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"exact", "totals"})
  void anEarlierModelSavesRoundsAndChangesNoOptimum(String solver) throws IOException {
    String train = TRAIN + "--reg-param 0.02 --topology ring --solver " + solver;
    Cli.run(train + " --ignore x6 --model %", folder.resolve("m")).succeeds();
    JsonNode cold = Cli.run(train).json();
    JsonNode warm = Cli.run(train + " --initial-model %", folder.resolve("m")).json();

    assertThat(warm.get("converged").asBoolean()).isTrue();
    assertThat(warm.get("objective").asDouble())
        .isCloseTo(cold.get("objective").asDouble(), withinPercentage(0.01));
    assertThat(warm.get("rounds").asInt()).isLessThan(cold.get("rounds").asInt());
  }

  /**
   * The first is near the best value, and the second so far below it that the search must widen.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.07, 0.002})
  void aSearchFromAnEarlierChoiceEndsAtTheSameOne(double regParam) {
    DeCSVMModel earlier = new DeCSVM().setRegParam(regParam).setBandwidth(1).fit(TestSpark.small());
    assertThat(new DeCSVM().setInitialModel(earlier).fit(TestSpark.small()).fittedRegParam())
        .isEqualTo(new DeCSVM().fit(TestSpark.small()).fittedRegParam());
  }

  @ParameterizedTest
  @ValueSource(strings = {"hinge", "logistic"})
  void aProbabilityThresholdCutsTheProbabilities(String loss) {
    DeCSVMModel model =
        new DeCSVM()
            .setLoss(loss)
            .setRegParam(0.02)
            .setProbabilityCol("p")
            .setProbabilityThreshold(0.3)
            .fit(TestSpark.small());
    assertThat(model.transform(TestSpark.small()).collectAsList())
        .allMatch(
            row ->
                (row.<Double>getAs("prediction") == 1) == (row.<Vector>getAs("p").apply(1) > 0.3));
    assertThat(model.summary().cutProbability()).isCloseTo(0.3, within(1e-12));
    assertThat(ModelAccess.fitted(model.summary()).outcome().training().accuracy())
        .isCloseTo(model.summary().accuracy(), within(1e-12));
  }

  @Test
  void aMarginThatLooksLikeAProbabilityIsNamed() {
    String train = TRAIN + "--loss logistic --reg-param 0.02 --threshold 0.3";
    assertThat(Cli.run(train).err()).contains("probabilityThreshold");
    Cli.run(train + " --probability-threshold 0.3").isRefusedWith("set only one");
  }

  @Test
  void aSearchFromASavedModelTakesFewerSums() throws IOException {
    Dataset<Row> rows =
        TestSpark.frame(Samples.split(Samples.thinned(Samples.rows(600, 300, 2)), 2));
    DeCSVMModel cold = new DeCSVM().fit(rows);
    cold.save(folder + "/m");
    DeCSVMTrainingSummary warm = new DeCSVM().setInitialModel(folder + "/m").fit(rows).summary();

    assertThat(DeCSVMModel.load(folder + "/m").hyperplane().tuning())
        .isEqualTo(
            new Hyperplane.Tuning(
                cold.summary().elasticNetParam(), cold.summary().interceptShift()));
    assertThat(warm.regParam()).isEqualTo(cold.fittedRegParam());
    assertThat(warm.probes()).isLessThan(cold.summary().probes());
  }
}
