package decsvm.output.export;

import decsvm.BadInputException;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.ModelAccess;
import decsvm.tables.readers.Cells;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.Bucketizer;
import org.apache.spark.ml.feature.ImputerModel;
import org.apache.spark.ml.feature.MinMaxScalerModel;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.StandardScalerModel;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;

/** Follows each feature back through Spark's usual stages to the raw column that it came from. */
final class Folding {
  private final Map<String, List<Slot>> made = new HashMap<>();
  private final Map<String, String> types;

  private Folding(Map<String, String> types) {
    this.types = types;
  }

  static List<Slot> of(List<Transformer> stages, DeCSVMModel model) {
    Folding folding = new Folding(ModelAccess.inputs(model).columnTypes());
    stages.forEach(folding::fold);
    List<Slot> slots = folding.read(model.getFeaturesCol());
    folding.requireWidth(model.getFeaturesCol(), model.numFeatures());
    return slots;
  }

  private List<Slot> read(String column) {
    return made.getOrDefault(
        Cells.key(column), List.of(Slot.of(Slot.Source.ofNumbers(column, Double.NaN, Double.NaN))));
  }

  private void requireWidth(String column, int width) {
    if (read(column).size() != width) {
      throw new BadInputException(
          "the pipeline is given vectors for "
              + Cells.quote(column)
              + ", and an export reads only plain columns");
    }
  }

  private void fold(Transformer stage) {
    List<String> in = FittedPipeline.columns(stage, "inputCol");
    List<String> out = FittedPipeline.columns(stage, "outputCol");
    for (int at = 0; at < Math.max(1, out.size()); at++) {
      List<Slot> slots = outputOf(stage, in, at);
      made.put(Cells.key(out.get(at)), slots);
    }
  }

  private List<Slot> outputOf(Transformer stage, List<String> in, int at) {
    if (stage instanceof VectorAssembler) {
      return in.stream().flatMap(column -> read(column).stream()).toList();
    } else if (stage instanceof StringIndexerModel indexer) {
      List<String> levels = List.of(indexer.labelsArray()[at]);
      double other = keeps(indexer.getHandleInvalid()) ? levels.size() : Double.NaN;
      return List.of(
          Slot.of(new Slot.Source(raw(stage, in.get(at)), levels, other, other, Double.NaN)));
    } else if (stage instanceof ImputerModel imputer) {
      return List.of(
          Slot.of(
              Slot.Source.ofNumbers(
                  raw(stage, in.get(at)),
                  fill(imputer, in.get(at), at),
                  imputer.getMissingValue())));
    } else if (stage instanceof Bucketizer buckets) {
      double[] splits =
          buckets.isSet(buckets.splitsArray()) ? buckets.getSplitsArray()[at] : buckets.getSplits();
      List<String> levels =
          IntStream.range(0, splits.length - 1).mapToObj(Integer::toString).toList();
      double ofNaN = keeps(buckets.getHandleInvalid()) ? levels.size() : Double.NaN;
      return List.of(
          Slot.of(
              new Slot.Source(
                  raw(stage, in.get(at)),
                  levels,
                  Double.NaN,
                  ofNaN,
                  Double.NaN,
                  Arrays.stream(splits).boxed().toList())));
    } else if (stage instanceof OneHotEncoderModel encoder) {
      return indicators(encoder, read(in.get(at)).get(0).source(), encoder.categorySizes()[at]);
    } else if (stage instanceof StandardScalerModel scaler) {
      return each(
          in.get(0),
          scaler.std().size(),
          (slot, j) -> {
            double spread = scaler.std().apply(j);
            return slot.scaled(1, scaler.getWithMean() ? -scaler.mean().apply(j) : 0)
                .scaled(!scaler.getWithStd() ? 1 : spread == 0 ? 0 : 1 / spread, 0);
          });
    } else if (stage instanceof MinMaxScalerModel scaler) {
      return each(
          in.get(0),
          scaler.originalMin().size(),
          (slot, j) -> {
            double range = scaler.originalMax().apply(j) - scaler.originalMin().apply(j);
            return range == 0
                ? slot.scaled(0, (scaler.getMin() + scaler.getMax()) / 2)
                : slot.scaled(1, -scaler.originalMin().apply(j))
                    .scaled((scaler.getMax() - scaler.getMin()) / range, scaler.getMin());
          });
    }
    throw new BadInputException(
        "export cannot fold in the stage "
            + stage.getClass().getSimpleName()
            + "; it knows VectorAssembler, StringIndexer, OneHotEncoder, StandardScaler,"
            + " MinMaxScaler, Bucketizer and Imputer");
  }

  private static boolean keeps(String handleInvalid) {
    return handleInvalid.equals("keep");
  }

  private String raw(Transformer stage, String column) {
    if (made.containsKey(Cells.key(column))) {
      throw new BadInputException(
          "export can fold in "
              + stage.getClass().getSimpleName()
              + " only on a raw column, and "
              + Cells.quote(column)
              + " is another stage's output");
    }
    return column;
  }

  /** Imputer casts its value to the column's type. */
  private double fill(ImputerModel imputer, String column, int at) {
    double value = imputer.surrogateDF().head().getDouble(at);
    String type = types.getOrDefault(column, "");
    if (type.isEmpty() && value != Math.rint(value)) {
      throw new BadInputException(
          "what Imputer puts in "
              + Cells.quote(column)
              + " depends on that column's type, which this model does not hold; fit the pipeline"
              + " again");
    }
    if (type.startsWith("decimal")) {
      return BigDecimal.valueOf(value)
          .setScale(Integer.parseInt(type.replaceAll(".*,|\\)", "")), RoundingMode.HALF_UP)
          .doubleValue();
    }
    return type.endsWith("int")
        ? (double) (long) value
        : type.equals("float") ? (double) (float) value : value;
  }

  private static List<Slot> indicators(OneHotEncoderModel encoder, Slot.Source given, int size) {
    boolean keeps = keeps(encoder.getHandleInvalid());
    Slot.Source source =
        given.levels().isEmpty()
            ? new Slot.Source(
                given.column(),
                IntStream.range(0, size).mapToObj(Integer::toString).toList(),
                given.gap(),
                size,
                given.marker())
            : given;
    return IntStream.range(0, size + (keeps ? 1 : 0) - (encoder.getDropLast() ? 1 : 0))
        .mapToObj(
            level ->
                new Slot(
                    source.column()
                        + "="
                        + (level < source.levels().size() ? source.levels().get(level) : "(other)"),
                    source,
                    x ->
                        x >= 0 && x < size
                            ? ((int) x == level ? 1 : 0)
                            : keeps ? (level == size ? 1 : 0) : Double.NaN,
                    1,
                    0))
        .toList();
  }

  private List<Slot> each(String column, int width, BiFunction<Slot, Integer, Slot> change) {
    requireWidth(column, width);
    List<Slot> slots = read(column);
    return IntStream.range(0, width).mapToObj(j -> change.apply(slots.get(j), j)).toList();
  }
}
