package decsvm.ml.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.internals.Stages;
import decsvm.store.Storage;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;

/**
 * A saved stage's one file, {@code metadata/part-00000}: a line of JSON that pipelines can read.
 * Spark's own writer runs a job, and fails on compressed output and on brackets in the path.
 */
public final class StageFile {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String FOLDER = "metadata";
  private static final String FILE = "part-00000";

  /** Holds the new content while the file is rewritten. Spark passes over names like this. */
  private static final String SPARE = "_next-";

  private StageFile() {}

  public static ObjectNode describe(Params stage) {
    ObjectNode json =
        JSON.createObjectNode()
            .put("class", stage.getClass().getName())
            .put("timestamp", System.currentTimeMillis())
            .put("sparkVersion", org.apache.spark.package$.MODULE$.SPARK_VERSION())
            .put("uid", stage.uid());
    ObjectNode given = json.putObject("paramMap");
    ObjectNode defaults = json.putObject("defaultParamMap");
    for (Param<?> each : stage.params()) {
      Param<Object> param = stage.getParam(each.name());
      if (stage.isSet(param)) {
        given.putRawValue(
            param.name(),
            new com.fasterxml.jackson.databind.util.RawValue(
                param.jsonEncode(stage.getOrDefault(param))));
      }
      if (stage.hasDefault(param)) {
        defaults.putRawValue(
            param.name(),
            new com.fasterxml.jackson.databind.util.RawValue(
                param.jsonEncode(stage.getDefault(param).get())));
      }
    }
    return json;
  }

  public static <T extends Params> T withParams(T stage, JsonNode json) {
    json.path("defaultParamMap")
        .properties()
        .forEach(
            entry -> {
              Param<Object> param = stage.getParam(entry.getKey());
              Stages.setDefault(
                  stage, param, param.jsonDecode(migrated(entry.getKey(), entry.getValue())));
            });
    json.path("paramMap")
        .properties()
        .forEach(
            entry -> {
              Param<Object> param = stage.getParam(entry.getKey());
              stage.set(param, param.jsonDecode(migrated(entry.getKey(), entry.getValue())));
            });
    return stage;
  }

  /** Earlier releases saved aggregation=edges under the name gossip too. */
  private static String migrated(String param, JsonNode value) {
    return param.equals("aggregation") && value.asText().equalsIgnoreCase("gossip")
        ? "\"edges\""
        : value.toString();
  }

  /**
   * Replaces all that is at the path. Nothing is renamed, and at every moment one whole copy, old
   * or new, can be read.
   */
  public static void write(Storage storage, Path stage, JsonNode json) throws IOException {
    Path folder = new Path(stage, FOLDER);
    if (storage.exists(stage) && storage.of(stage).getFileStatus(stage).isFile()) {
      storage.delete(stage);
    }
    // An earlier save that failed may have left the only whole copy in a spare.
    String spare = SPARE + UUID.randomUUID();
    storage.write(new Path(folder, spare), json + "\n");
    deleteAllBut(storage, folder, spare);
    storage.write(new Path(folder, FILE), json + "\n");
    deleteAllBut(storage, folder, FILE);
    deleteAllBut(storage, stage, FOLDER);
  }

  private static void deleteAllBut(Storage storage, Path folder, String kept) throws IOException {
    for (Path child : storage.children(folder)) {
      if (!child.getName().equals(kept)) {
        storage.of(child).delete(child, true);
      }
    }
  }

  public static JsonNode read(Storage storage, Path stage, Class<?> type) {
    JsonNode json;
    try {
      json = firstWhole(storage, stage);
    } catch (IOException failure) {
      throw new BadInputException(
          "cannot read the model " + stage + ": " + failure.getMessage(), failure);
    }
    if (!json.path("class").asText().equals(type.getName())) {
      throw new BadInputException(
          stage + " holds a " + json.path("class").asText() + ", not a " + type.getSimpleName());
    }
    return json;
  }

  private static JsonNode firstWhole(Storage storage, Path stage) throws IOException {
    List<Path> copies =
        storage.children(new Path(stage, FOLDER)).stream()
            .filter(file -> file.getName().startsWith("part-") || file.getName().startsWith(SPARE))
            .sorted(Comparator.comparing(file -> file.getName().startsWith(SPARE)))
            .toList();
    if (copies.isEmpty()) {
      throw new BadInputException(stage + " is not a saved model: it has no metadata");
    }
    IOException failure = new IOException("its metadata is empty");
    for (Path copy : copies) {
      CompressionCodec codec =
          copy.getName().contains(".")
              ? new CompressionCodecFactory(storage.conf()).getCodec(copy)
              : null;
      try (InputStream in =
          codec == null ? storage.open(copy) : codec.createInputStream(storage.open(copy))) {
        JsonNode json = JSON.readTree(in);
        if (json.isObject()) {
          return json;
        }
      } catch (com.fasterxml.jackson.core.JsonProcessingException cut) {
        failure = new IOException("its metadata is damaged: " + cut.getOriginalMessage(), cut);
      }
    }
    throw failure;
  }

  /** On this machine's disk, whatever the default file system is. */
  static String local(String path) {
    return "file://" + new File(path).getAbsolutePath();
  }

  public static final class Writer extends MLWriter {
    private final Supplier<JsonNode> content;

    public Writer(Supplier<JsonNode> content) {
      this.content = content;
    }

    /** Spark's own would delete the earlier stage before writing this one. */
    @Override
    public void save(String path) throws IOException {
      Storage storage = new Storage(Storage.confOf(sparkSession()));
      if (!shouldOverwrite() && storage.exists(new Path(path))) {
        throw new IOException(
            "Path "
                + path
                + " already exists. To overwrite it, use write().overwrite().save(path).");
      }
      write(storage, new Path(path), content.get());
    }

    @Override
    public void saveImpl(String path) {
      try {
        write(new Storage(Storage.confOf(sparkSession())), new Path(path), content.get());
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }

    @SuppressWarnings("MissingOverride") // Spark Connect's server calls it; Spark 3.5 lacks it.
    public void saveToLocal(String path) throws IOException {
      save(local(path));
    }
  }

  /** Makes a stage of what was saved at a path. */
  public interface Maker<T> {
    T make(JsonNode json, Path path, Supplier<SparkSession> session);
  }

  public static final class Reader<T> extends MLReader<T> {
    private final Class<T> type;
    private final Maker<T> maker;

    public Reader(Class<T> type, Maker<T> maker) {
      this.type = type;
      this.maker = maker;
    }

    @Override
    public T load(String path) {
      return maker.make(
          read(new Storage(Storage.confOf(sparkSession())), new Path(path), type),
          new Path(path),
          this::sparkSession);
    }

    @SuppressWarnings("MissingOverride") // As saveToLocal.
    public T loadFromLocal(String path) {
      return load(local(path));
    }
  }
}
