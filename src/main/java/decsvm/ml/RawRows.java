package decsvm.ml;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import decsvm.BadInputException;
import decsvm.ml.internal.Fit;
import decsvm.ml.internal.Inputs;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.preparation.Labels;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.NumberStyle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Scores a DataFrame of raw columns with a model from the command line, as predict does. */
record RawRows(DeCSVMModel model, Preparation preparation) {
  private static final String FEATURES = "decsvm_features";
  private static final String SITE = "decsvm_site";
  private static final String WORD = "predictedLabel";

  /** Empty where the model takes vectors, or these rows have them. */
  static Optional<RawRows> of(DeCSVMModel model, StructType schema) {
    boolean hasVectors =
        Arrays.stream(schema.fields())
            .anyMatch(
                field ->
                    field.name().equalsIgnoreCase(model.getFeaturesCol())
                        && field.dataType().equals(SQLDataTypes.VectorType()));
    return Optional.ofNullable(model.inputs().preparation())
        .filter(preparation -> preparation.vectorWidth() == 0 && !hasVectors)
        .map(preparation -> new RawRows(model, preparation));
  }

  private boolean hasSites() {
    return !model.interceptsBySite().isEmpty() && Fit.isGiven(model, model.nodeCol());
  }

  private DeCSVMModel ofVectors() {
    DeCSVMModel scorer = model.with(Inputs.UNKNOWN).setFeaturesCol(FEATURES);
    if (hasSites()) {
      scorer.set(scorer.nodeCol(), SITE);
    }
    return scorer.hasProbability() && !scorer.isSet(scorer.probabilityCol())
        ? scorer.setProbabilityCol("probability")
        : scorer;
  }

  private List<List<String>> columnsRead(StructType schema) {
    Set<String> keys =
        preparation.features().stream()
            .map(feature -> Cells.key(feature.column()))
            .collect(Collectors.toSet());
    return paths(schema).filter(path -> keys.contains(Cells.key(String.join(".", path)))).toList();
  }

  /** Of the columns, and of the fields of those that are structs. */
  private static Stream<List<String>> paths(StructType schema) {
    return Arrays.stream(schema.fields())
        .flatMap(
            field ->
                Stream.concat(
                    Stream.of(List.of(field.name())),
                    field.dataType() instanceof StructType inner
                        ? paths(inner)
                            .map(
                                path ->
                                    Stream.concat(Stream.of(field.name()), path.stream()).toList())
                        : Stream.empty()));
  }

  private Encoder encoder(List<List<String>> columns) {
    Header header =
        new Header(
            columns.stream().map(path -> Cells.tidy(String.join(".", path))).toList(),
            true,
            false,
            List.of(new Header.Source("the DataFrame", "", false, NumberStyle.POINT, Set.of())),
            Map.of(),
            List.of(),
            Map.of());
    return new Encoder(preparation, header, false, model.hyperplane().inUse()::get);
  }

  StructType schema(StructType raw) {
    encoder(columnsRead(raw));
    if (Arrays.stream(raw.fieldNames()).anyMatch(WORD::equalsIgnoreCase)) {
      throw new BadInputException("Column " + WORD + " already exists.");
    }
    StructType scored =
        new StructType(
            Arrays.stream(
                    ofVectors()
                        .transformSchema(raw.add(FEATURES, SQLDataTypes.VectorType()))
                        .fields())
                .filter(field -> !field.name().equals(FEATURES))
                .toArray(StructField[]::new));
    return model.getPredictionCol().isEmpty() ? scored : scored.add(WORD, DataTypes.StringType);
  }

  Dataset<Row> transform(Dataset<?> raw) {
    schema(raw.schema());
    List<List<String>> columns = columnsRead(raw.schema());
    Column cells =
        array(columns.stream().map(RawRows::text).toArray(Column[]::new)).cast("array<string>");
    Dataset<Row> rows =
        raw.withColumn(
            FEATURES, udf(new Encoding(encoder(columns)), SQLDataTypes.VectorType()).apply(cells));
    Dataset<Row> scored =
        ofVectors()
            .transform(hasSites() ? rows.withColumn(SITE, site(raw)) : rows)
            .drop(FEATURES, SITE);
    Labels labels = preparation.labels();
    UDF1<Double, String> word = label -> labels.word(label.intValue());
    return model.getPredictionCol().isEmpty()
        ? scored
        : scored.withColumn(
            WORD, udf(word, DataTypes.StringType).apply(col(model.getPredictionCol())));
  }

  /** Each row's site, as the model spells it. */
  private Column site(Dataset<?> raw) {
    Preparation shipped = preparation;
    Map<String, String> byKey = new HashMap<>();
    model.interceptsBySite().keySet().forEach(site -> byKey.put(shipped.nameKey(site), site));
    UDF1<String, String> spelled = cell -> byKey.getOrDefault(shipped.nameKey(cell), cell);
    return Arrays.stream(raw.columns())
        .filter(name -> Cells.key(name).equals(Cells.key(model.getNodeCol())))
        .findFirst()
        .map(name -> udf(spelled, DataTypes.StringType).apply(text(List.of(name))))
        .orElse(lit(null).cast("string"));
  }

  private static Column text(List<String> path) {
    return org.apache.spark.sql.functions.coalesce(
        col(path.stream()
                .map(name -> "`" + name.replace("`", "``") + "`")
                .collect(Collectors.joining(".")))
            .cast("string"),
        lit(""));
  }

  private record Encoding(Encoder encoder) implements UDF1<scala.collection.Seq<String>, Vector> {
    @Override
    public Vector call(scala.collection.Seq<String> cells) {
      String[] row = new String[cells.size()];
      Arrays.setAll(row, cells::apply);
      return encoder.features(row);
    }
  }
}
