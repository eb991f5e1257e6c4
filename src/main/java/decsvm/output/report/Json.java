package decsvm.output.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.metrics.Figures;
import decsvm.metrics.Quality;
import decsvm.ml.internal.Evidence;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** JSON for programs and pages. A figure that is not a finite number is null. */
public final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static JsonNode of(Object value) {
    return MAPPER.valueToTree(value);
  }

  public static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  public static <T> T read(byte[] json, Class<T> type) throws IOException {
    return MAPPER.readValue(json, type);
  }

  public static ObjectNode of(Quality quality) {
    return object()
        .put("rows", quality.rows())
        .put("accuracy", finite(quality.accuracy()))
        .put("majorityAccuracy", finite(quality.majorityAccuracy()))
        .put("auc", finite(quality.ranking().auc()))
        .put("precision", finite(quality.precision()))
        .put("recall", finite(quality.recall()))
        .put("averagePrecision", finite(quality.ranking().averagePrecision()))
        .put("logLoss", finite(quality.logLoss()))
        .<ObjectNode>setAll((ObjectNode) of(Evidence.describe(Figures.of(quality))))
        .set("confusion", of((Object) quality.confusion()));
  }
}
