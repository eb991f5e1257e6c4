package decsvm.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.Consortium;
import decsvm.testing.Gzip;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Option;

/**
 * Against a real HDFS and an S3 server, both on loopback. The Maven profile stores brings them in.
 */
@org.junit.jupiter.api.condition.EnabledIfSystemProperty(named = "decsvm.stores", matches = "true")
class RealStoresTest {
  @TempDir Path folder;

  private void assertEverythingWorks(String root, Map<String, String> hadoop) throws IOException {
    hadoop.forEach(TestSpark.session().sparkContext().hadoopConfiguration()::set);
    Storage storage = new Storage(TestSpark.session().sparkContext().hadoopConfiguration());

    storage.write(
        Storage.path(root + "/data.csv"),
        Files.readString(Consortium.ROWS.csv(folder.resolve("all.csv"))));
    String train =
        "train --data % --label outcome --reg-param 0.02 --num-nodes 3 --model % --report %"
            + " --checkpoint-dir % --checkpoint-interval 1 --overwrite --json";
    try {
      for (int run = 0; run < 2; run++) {
        assertThat(
                Cli.run(
                        train,
                        root + "/data.csv",
                        root + "/model",
                        root + "/report.html",
                        root + "/checkpoints")
                    .json()
                    .get("converged")
                    .asBoolean())
            .isTrue();
      }
      assertGoesOnFromACheckpoint();
    } finally {
      TestSpark.session().sparkContext().checkpointDir_$eq(Option.empty());
    }
    assertThat(DeCSVMModel.load(root + "/model").numFeatures()).isEqualTo(3);
    Cli.run(
            "predict --model % --data % --output %",
            root + "/model", root + "/data.csv", root + "/out.csv")
        .succeeds();
    assertThat(storage.readText(root + "/out.csv")).hasLineCount(151);
    try (OutputStream out = storage.create(Storage.path(root + "/members.csv.gz"))) {
      out.write(
          Gzip.members(Files.readString(Clinic.of(60_000, 1).csv(folder.resolve("many.csv"))), 40));
    }
    assertThat(
            Cli.run("evaluate --model % --data % --json", root + "/model", root + "/members.csv.gz")
                .json()
                .get("rows")
                .asInt())
        .isEqualTo(60_000);

    Consortium sites = Consortium.of(folder, root + "/mail");
    String flags = "--reg-param 0.02";
    JsonNode first = sites.assertAgreeWithTrain(sites.run(site -> flags), flags);
    assertThat(sites.run("south", flags).json().get("coefficients"))
        .as("started again")
        .isEqualTo(first.get("coefficients"));
  }

  private static void assertGoesOnFromACheckpoint() {
    List<String> progress = new ArrayList<>();
    new DeCSVM()
        .setRegParam(0.02)
        .setTol(0)
        .setMaxIter(19)
        .setCheckpointInterval(1)
        .onProgress(
            line -> {
              progress.add(line);
              if (progress.size() == 4) {
                JavaSparkContext.fromSparkContext(TestSpark.session().sparkContext())
                    .getPersistentRDDs()
                    .keySet()
                    .forEach(org.apache.spark.SparkEnv.get().blockManager()::removeRdd);
              }
            })
        .fit(TestSpark.small());
    assertThat(progress.get(4)).isNotEqualTo(progress.get(0));
  }

  @Test
  void hdfs() throws Exception {
    Configuration conf = new Configuration();
    conf.set("hdfs.minidfs.basedir", folder + "/hdfs");
    Object builder =
        Class.forName("org.apache.hadoop.hdfs.MiniDFSCluster$Builder")
            .getConstructor(Configuration.class)
            .newInstance(conf);
    try (AutoCloseable cluster =
        (AutoCloseable) builder.getClass().getMethod("build").invoke(builder)) {
      assertEverythingWorks(
          cluster.getClass().getMethod("getURI").invoke(cluster) + "/study", Map.of());
    }
  }

  @Test
  void s3() throws Exception {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    String endpoint = "http://127.0.0.1:" + port;
    Process server =
        new ProcessBuilder("moto_server", "-H", "127.0.0.1", "-p", "" + port)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("moto.log").toFile())
            .start();
    try {
      makeBucket(endpoint + "/study");
      assertEverythingWorks(
          "s3a://study/run",
          Map.of(
              "fs.s3a.endpoint",
              endpoint,
              "fs.s3a.endpoint.region",
              "us-east-1",
              "fs.s3a.path.style.access",
              "true",
              "fs.s3a.access.key",
              "test",
              "fs.s3a.secret.key",
              "test",
              "fs.s3a.aws.credentials.provider",
              "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider"));
    } finally {
      server.destroy();
    }
  }

  private static void makeBucket(String address) throws IOException, InterruptedException {
    for (int tries = 0; ; tries++) {
      try {
        HttpURLConnection request =
            (HttpURLConnection) URI.create(address).toURL().openConnection();
        request.setRequestMethod("PUT");
        assertThat(request.getResponseCode()).isEqualTo(200);
        return;
      } catch (ConnectException starting) {
        if (tries == 300) {
          throw starting;
        }
        Thread.sleep(200);
      }
    }
  }
}
