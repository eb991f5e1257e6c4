package decsvm.ml;

import decsvm.ml.internal.Fit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds a model's output columns where a row's margin depends on its site. */
final class SiteScores implements UDF2<Vector, String, Vector> {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(DeCSVM.class);

  private final DeCSVMModel model;
  private boolean numeric;
  private transient boolean warned;

  SiteScores(DeCSVMModel model) {
    this.model = model;
  }

  Dataset<Row> transform(Dataset<?> data, StructType output) {
    String name = model.getNodeCol();
    Optional<Column> found =
        Arrays.stream(data.columns())
            .filter(name::equalsIgnoreCase)
            .findFirst()
            .map(column -> data.col("`" + column.replace("`", "``") + "`"));
    Column site = found.orElse(functions.lit(null));
    numeric = data.select(site).schema().fields()[0].dataType() instanceof NumericType;
    Column raw =
        functions
            .udf(this, SQLDataTypes.VectorType())
            .apply(data.col(model.getFeaturesCol()), site.cast("string"));
    DeCSVMModel shipped = model;
    Map<Param<String>, Column> columns = new LinkedHashMap<>();
    columns.put(model.rawPredictionCol(), raw);
    columns.put(
        model.predictionCol(),
        functions
            .udf((UDF1<Vector, Double>) shipped::raw2prediction, DataTypes.DoubleType)
            .apply(raw));
    columns.put(
        model.probabilityCol(),
        functions
            .udf((UDF1<Vector, Vector>) shipped::probabilityOf, SQLDataTypes.VectorType())
            .apply(raw));
    Dataset<Row> scored = data.toDF();
    for (Map.Entry<Param<String>, Column> column : columns.entrySet()) {
      if (Fit.isGiven(model, column.getKey())) {
        String added = model.getOrDefault(column.getKey());
        scored =
            scored.withColumn(added, column.getValue().as(added, output.apply(added).metadata()));
      }
    }
    return scored;
  }

  @Override
  public Vector call(Vector features, @Nullable String site) {
    Double own =
        site == null ? null : model.interceptsBySite().get(numeric ? SiteSlot.plain(site) : site);
    if (own == null && !warned) {
      warned = true;
      LOG.warn(
          "{}: {} is {} in some rows, which get the common intercept",
          model.uid(),
          model.getNodeCol(),
          site == null ? "null or absent" : "a site that training never saw");
    }
    return model.raw(features, own == null ? 0 : own);
  }
}
