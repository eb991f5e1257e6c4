package decsvm.ml.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.selection.PathSettings;
import decsvm.internals.Stages;
import decsvm.metrics.Sigmoid;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.Hyperplane;
import decsvm.ml.ModelAccess;
import decsvm.options.Choices;
import decsvm.store.Storage;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * The formats of a saved model. Format 1 has its coefficients in Parquet under {@code data}, and no
 * probabilities; format 2 has all in its {@link StageFile}. Formats 3 to 5 have the same layout,
 * each with params or steps of preparation that earlier readers do not know.
 */
public final class ModelFiles {
  private static final int FORMAT_VERSION = 5;
  private static final String VERSION_KEY = "formatVersion";
  private static final ObjectMapper JSON = new ObjectMapper();

  private ModelFiles() {}

  /** A model of a hyperplane that no estimator's fit has made. */
  public static DeCSVMModel model(DeCSVM params, Hyperplane plane) {
    return params.copyValues(ModelAccess.create(params.uid(), plane), ParamMap.empty());
  }

  public static ObjectNode describe(DeCSVMModel model) {
    return ModelAccess.inputs(model)
        .addTo(
            StageFile.describe(model)
                .put(VERSION_KEY, FORMAT_VERSION)
                .set("model", describe(model.hyperplane())));
  }

  public static ObjectNode describe(Hyperplane plane) {
    SparseVector kept = plane.coefficients().toSparse();
    ObjectNode json =
        JSON.createObjectNode()
            .put("numFeatures", plane.features())
            .put("intercept", plane.intercept())
            .put("negativeLabel", plane.negativeLabel())
            .put("regParam", plane.regParam())
            .put("elasticNetParam", plane.tuning().elasticNetParam())
            .put("interceptShift", plane.tuning().interceptShift());
    json.set("indices", JSON.valueToTree(kept.indices()));
    json.set("values", JSON.valueToTree(kept.values()));
    if (!plane.siteIntercepts().isEmpty()) {
      json.set("siteIntercepts", JSON.valueToTree(plane.siteIntercepts()));
    }
    if (plane.classIntercepts().length > 0) {
      json.set("classIntercepts", JSON.valueToTree(plane.classIntercepts()));
    }
    Sigmoid sigmoid = plane.sigmoid();
    return sigmoid == null
        ? json
        : json.put("sigmoidSlope", sigmoid.slope()).put("sigmoidOffset", sigmoid.offset());
  }

  /** The session is asked for only if the format needs one. */
  public static DeCSVMModel model(JsonNode json, Path path, Supplier<SparkSession> session) {
    int version = json.path(VERSION_KEY).asInt();
    if (version < 1 || version > FORMAT_VERSION) {
      throw new BadInputException(
          path
              + " has format version "
              + json.path(VERSION_KEY)
              + ", but this deCSVM reads versions 1 to "
              + FORMAT_VERSION
              + "; upgrade it");
    }
    DeCSVMModel model =
        ModelAccess.create(
            json.path("uid").asText(),
            version == 1 ? fromParquet(session.get(), path) : hyperplane(json.path("model"), path));
    if (version == 1) {
      Stages.setDefault(model, model.classWeight(), Words.of(Choices.ClassWeight.NONE));
      Stages.setDefault(model, model.scoring(), Words.of(PathSettings.Score.HINGE));
    }
    return ModelAccess.with(
        StageFile.withParams(model, json),
        version == 1
            ? Inputs.ofFormat1(new Storage(Storage.confOf(session.get())), path)
            : Inputs.read(json, path));
  }

  private static Hyperplane hyperplane(JsonNode json, Path path) {
    try {
      double[] ofClasses =
          json.has("classIntercepts")
              ? JSON.convertValue(json.required("classIntercepts"), double[].class)
              : new double[0];
      Map<String, Double> levels = new LinkedHashMap<>();
      json.path("siteIntercepts")
          .fieldNames()
          .forEachRemaining(site -> levels.put(site, number(json.path("siteIntercepts"), site)));
      return new Hyperplane(
          Vectors.sparse(
                  ((int) number(json, "numFeatures")) * Math.max(1, ofClasses.length),
                  JSON.convertValue(json.required("indices"), int[].class),
                  JSON.convertValue(json.required("values"), double[].class))
              .compressed(),
          number(json, "intercept"),
          number(json, "negativeLabel"),
          number(json, "regParam"),
          json.has("sigmoidSlope")
              ? new Sigmoid(number(json, "sigmoidSlope"), number(json, "sigmoidOffset"))
              : null,
          levels,
          ofClasses,
          json.has("interceptShift")
              ? new Hyperplane.Tuning(
                  number(json, "elasticNetParam"), number(json, "interceptShift"))
              : Hyperplane.Tuning.UNKNOWN);
    } catch (IllegalArgumentException damaged) {
      throw new BadInputException(
          "the model " + path + " is damaged: " + damaged.getMessage(), damaged);
    }
  }

  private static double number(JsonNode json, String key) {
    if (!json.path(key).isNumber()) {
      throw new IllegalArgumentException(key + " is not a number");
    }
    return json.path(key).asDouble();
  }

  private static Hyperplane fromParquet(SparkSession session, Path path) {
    StructType schema =
        new StructType()
            .add("coefficients", SQLDataTypes.VectorType())
            .add("intercept", "double")
            .add("negativeLabel", "double")
            .add("regParam", "double");
    // Spark takes the path for a pattern.
    String data = new Path(path, "data").toString().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0");
    Row row = session.read().schema(schema).parquet(data).head();
    return new Hyperplane(row.getAs(0), row.getDouble(1), row.getDouble(2), row.getDouble(3), null);
  }
}
