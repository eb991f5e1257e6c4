package decsvm.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import decsvm.internals.Scala;
import decsvm.output.report.Csv;
import decsvm.testing.Cli;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.SparkConf;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.reflect.ClassTag;

class PersistenceTest {

  private static final String FORMAT_1 = "src/test/resources/format-1";

  @TempDir Path folder;

  private static DeCSVM estimator() {
    return new DeCSVM()
        .setRegParam(0.05)
        .setKernel("gaussian")
        .setThreshold(Double.NEGATIVE_INFINITY)
        .setSeed(1L << 40)
        .setPenaltyFactors(new double[] {1, 0, 1, 1, 2, 1})
        .setEdges(new String[][] {{"0", "1"}, {"1", "2"}, {"2", "3"}});
  }

  private static void assertSameParams(Params loaded, Params saved) {
    assertThat(loaded.uid()).isEqualTo(saved.uid());
    for (Param<?> param : saved.params()) {
      Param<Object> twin = loaded.getParam(param.name());
      assertThat(loaded.isSet(twin)).as(param.name()).isEqualTo(saved.isSet(param));
      if (saved.isDefined(param)) {
        assertThat(loaded.getOrDefault(twin)).isEqualTo(saved.getOrDefault(param));
      }
    }
  }

  @Test
  void stagesComeBackWholeWithDefaultsStillDefaults() throws IOException {
    DeCSVM estimator = estimator();
    DeCSVMModel model = estimator.fit(TestSpark.small());
    estimator.save(folder + "/estimator");
    model.save(folder + "/model");
    DeCSVMModel loaded = DeCSVMModel.load(folder + "/model");
    assertSameParams(DeCSVM.load(folder + "/estimator"), estimator);
    assertSameParams(loaded, model);
    assertThat(loaded.hyperplane()).isEqualTo(model.hyperplane());
    assertThat(loaded.hasSummary()).isFalse();
    assertThatThrownBy(() -> DeCSVMModel.load(folder + "/estimator"))
        .hasMessageContaining("not a DeCSVMModel");
  }

  /**
   * The local disk under the scheme bucket. Like an object store it cannot rename, and it may run
   * out of room.
   */
  public static final class Bucket extends org.apache.hadoop.fs.RawLocalFileSystem {
    static final AtomicInteger FILES_LEFT = new AtomicInteger();

    @Override
    public URI getUri() {
      return URI.create("bucket:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      throw new IOException("no rename");
    }

    @Override
    public org.apache.hadoop.fs.FSDataOutputStream create(
        org.apache.hadoop.fs.Path path,
        boolean overwrite,
        int buffer,
        short replication,
        long block,
        org.apache.hadoop.util.Progressable progress)
        throws IOException {
      org.apache.hadoop.fs.FSDataOutputStream out =
          super.create(path, overwrite, buffer, replication, block, progress);
      if (FILES_LEFT.getAndDecrement() == 0) {
        out.writeBytes("{\"class\":");
        out.close();
        throw new IOException("the disk is full");
      }
      return out;
    }
  }

  @Test
  void savesUnderCompressionWithBracketsAndThroughKryo() throws IOException {
    DeCSVMModel model = estimator().fit(TestSpark.small());
    TestSpark.session().conf().set("mapreduce.output.fileoutputformat.compress", "true");
    try {
      model.save(folder + "/model[1]");
      estimator().save(folder + "/estimator{1}");
    } finally {
      TestSpark.session().conf().unset("mapreduce.output.fileoutputformat.compress");
    }
    assertThat(DeCSVM.load(folder + "/estimator{1}").getKernel()).isEqualTo("gaussian");
    org.apache.spark.serializer.SerializerInstance kryo =
        new org.apache.spark.serializer.KryoSerializer(new SparkConf()).newInstance();
    ClassTag<DeCSVMModel> type = Scala.tag(DeCSVMModel.class);
    assertThat(
            kryo.deserialize(kryo.serialize(DeCSVMModel.load(folder + "/model[1]"), type), type)
                .hyperplane())
        .isEqualTo(model.hyperplane());
  }

  @Test
  void overwritingMustBeAskedForAndAFailedSaveKeepsTheEarlierModel() throws IOException {
    DeCSVMModel first = estimator().fit(TestSpark.small());
    DeCSVMModel second = first.with(new Hyperplane(Vectors.zeros(6), 7, -1, 0.5, null));
    String path = "bucket://" + folder + "/model";
    TestSpark.session().conf().set("fs.bucket.impl", Bucket.class.getName());
    Bucket.FILES_LEFT.set(-1);
    first.save(path);
    assertThatThrownBy(() -> second.save(path))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("already exists");
    for (int written = 0; written < 2; written++) {
      Bucket.FILES_LEFT.set(written);
      assertThatThrownBy(() -> second.write().overwrite().save(path))
          .hasMessage("the disk is full");
      assertThat(DeCSVMModel.load(path).hyperplane())
          .isEqualTo((written == 0 ? first : second).hyperplane());
    }
    Bucket.FILES_LEFT.set(0);
    assertThatThrownBy(() -> first.write().overwrite().save(path)).hasMessage("the disk is full");
    assertThat(DeCSVMModel.load(path).hyperplane())
        .as("after two failures in a row")
        .isEqualTo(second.hyperplane());
    first.write().overwrite().save(path);
    assertThat(DeCSVMModel.load(path).hyperplane()).isEqualTo(first.hyperplane());
    assertThat(folder.resolve("model/metadata").toFile().list()).containsExactly("part-00000");
  }

  @Test
  void aLaterFormatIsRefused() throws IOException {
    estimator().fit(TestSpark.small()).save(folder + "/model");
    Path metadata =
        folder
            .resolve("model/metadata")
            .toFile()
            .listFiles((parent, name) -> name.startsWith("part-"))[0]
            .toPath();
    Files.writeString(
        metadata, Files.readString(metadata).replace("\"formatVersion\":5", "\"formatVersion\":6"));
    assertThatThrownBy(() -> DeCSVMModel.load(folder + "/model"))
        .hasMessageContaining("format version 6");
  }

  /** That folder was saved by the first release, from datasets/sample.csv. Never regenerate it. */
  @Test
  void aModelOfFormat1StillPredictsTheSame() throws IOException {
    Cli.run(
            "predict --model % --data datasets/sample-test.csv --output %",
            FORMAT_1 + "/model", folder + "/now.csv")
        .succeeds();
    List<String[]> now = Csv.parse(Files.readAllBytes(folder.resolve("now.csv")));
    List<String[]> then = Csv.parse(Files.readAllBytes(Path.of(FORMAT_1, "predictions.csv")));
    assertThat(now).hasSameSizeAs(then);
    for (int row = 1; row < then.size(); row++) {
      assertThat(Arrays.copyOf(now.get(row), 3)).isEqualTo(Arrays.copyOf(then.get(row), 3));
      assertThat(Double.parseDouble(now.get(row)[3]))
          .isCloseTo(Double.parseDouble(then.get(row)[3]), within(1e-12));
    }
    assertThat(DeCSVMModel.load(FORMAT_1 + "/model").getSelection()).isEqualTo("bic");
  }

  @Test
  void aModelOfFormat1SaysThatItHasNoProbabilitiesAndCanBeSavedAgain() throws IOException {
    DeCSVMModel old = DeCSVMModel.load(FORMAT_1 + "/model");
    assertThatThrownBy(() -> old.predictProbability(Vectors.zeros(20)))
        .hasMessageContaining("format 1");
    assertThat(old.getClassWeight()).isEqualTo("none");
    old.save(folder + "/again");
    assertThat(DeCSVMModel.load(folder + "/again").hyperplane()).isEqualTo(old.hyperplane());
  }

  @Test
  void anEarlierReleasesEstimatorStillRunsItsDefaults() throws IOException {
    new DeCSVM().save(folder + "/estimator");
    Path metadata = folder.resolve("estimator/metadata/part-00000");
    Files.writeString(
        metadata,
        Files.readString(metadata)
            .replace("\"solver\":\"auto\"", "\"solver\":\"exact\"")
            .replace("\"loss\":\"hinge\",", ""));
    assertThat(metadata).content().contains("exact").doesNotContain("hinge");

    DeCSVM loaded = DeCSVM.load(folder + "/estimator");
    assertThat(List.of(loaded.getSolver(), loaded.getLoss())).containsExactly("auto", "hinge");
    assertThat(DeCSVMModel.load("src/test/resources/format-3/model").getLoss()).isEqualTo("hinge");
  }

  /** Never regenerate those folders either. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "format-2",
        "format-3",
        "format-4",
        "format-4/sites",
        "format-4/classes",
        "format-5"
      })
  void aModelOfALaterFormatStillPredictsTheSame(String format) throws IOException {
    Path saved = Path.of("src/test/resources", format);
    Cli.run(
            "predict --model % --data datasets/sample-test.csv --output %",
            saved.resolve("model"), folder + "/now.csv")
        .succeeds();
    assertThat(folder.resolve("now.csv")).hasSameTextualContentAs(saved.resolve("predictions.csv"));
  }

  @Test
  void aStageThatWasSavedWithGossipAggregatesAlongEdges() throws IOException {
    new DeCSVM().setAggregation("edges").save(folder.resolve("old").toString());
    Path file = folder.resolve("old/metadata/part-00000");
    Files.writeString(file, Files.readString(file).replace("\"edges\"", "\"gossip\""));
    assertThat(DeCSVM.load(folder.resolve("old").toString()).getAggregation()).isEqualTo("edges");
  }
}
