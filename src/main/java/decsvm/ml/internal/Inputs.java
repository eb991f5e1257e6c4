package decsvm.ml.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.store.Storage;
import decsvm.tables.preparation.Preparation;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * What a model knows of where its features came from.
 *
 * @param preparation null unless the command line fitted it
 * @param featureNames from the features' metadata, or none
 * @param columnTypes in Spark's words, for the plain columns of the DataFrame that it was fitted
 *     to. Earlier stages do not save these, although what they do depends on them.
 */
public record Inputs(
    @Nullable Preparation preparation, List<String> featureNames, Map<String, String> columnTypes)
    implements Serializable {
  public static final Inputs UNKNOWN = new Inputs(null, List.of(), Map.of());
  private static final String FORMAT_1_FILE = "preparation.json";
  private static final ObjectMapper JSON = new ObjectMapper();

  public static Inputs of(Preparation preparation) {
    return new Inputs(preparation, List.of(), Map.of());
  }

  public static Inputs of(StructType schema, List<String> featureNames) {
    Map<String, String> types = new LinkedHashMap<>();
    Arrays.stream(schema.fields())
        .filter(field -> !field.dataType().catalogString().contains("<"))
        .forEach(field -> types.put(field.name(), field.dataType().catalogString()));
    return new Inputs(null, featureNames, types);
  }

  ObjectNode addTo(ObjectNode json) {
    if (preparation != null) {
      return json.set("preparation", JSON.valueToTree(preparation));
    }
    json.set("featureNames", JSON.valueToTree(featureNames));
    return json.set("columnTypes", JSON.valueToTree(columnTypes));
  }

  static Inputs read(JsonNode json, Path folder) {
    List<String> names = new ArrayList<>();
    json.path("featureNames").forEach(name -> names.add(name.asText()));
    Map<String, String> types = new LinkedHashMap<>();
    json.path("columnTypes")
        .properties()
        .forEach(each -> types.put(each.getKey(), each.getValue().asText()));
    return new Inputs(
        json.has("preparation")
            ? preparation(
                json.get("preparation").toString().getBytes(StandardCharsets.UTF_8), folder)
            : null,
        names,
        types);
  }

  static Inputs ofFormat1(Storage storage, Path folder) {
    var file = new Path(folder, FORMAT_1_FILE);
    try {
      return storage.exists(file)
          ? new Inputs(preparation(storage.read(file), folder), List.of(), Map.of())
          : UNKNOWN;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Preparation preparation(byte[] json, Path folder) {
    try {
      return JSON.readValue(json, Preparation.class);
    } catch (IOException damaged) {
      throw new BadInputException(
          "the model "
              + folder
              + " is damaged: "
              + String.valueOf(damaged.getMessage()).lines().findFirst().orElse(""),
          damaged);
    }
  }
}
