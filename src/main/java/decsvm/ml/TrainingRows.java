package decsvm.ml;

import static org.apache.spark.sql.functions.lit;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.rows.Arrival;
import decsvm.internals.Stages;
import decsvm.internals.StoredRows;
import decsvm.ml.internal.Fit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/** Reads the columns that a fit uses out of a DataFrame. */
final class TrainingRows {

  private final DeCSVM params;
  private final Dataset<?> data;

  TrainingRows(DeCSVM params, Dataset<?> data) {
    this.params = params;
    this.data = data;
  }

  private Column column(String name, String role) {
    if (Arrays.asList(data.columns()).contains(name)) {
      return data.col("`" + name.replace("`", "``") + "`");
    }
    try {
      return data.col(name);
    } catch (Exception unresolved) {
      throw new BadInputException(
          role + " is '" + name + "', but the columns are " + Words.list(List.of(data.columns())),
          unresolved);
    }
  }

  private DataType typeOf(Column column) {
    return data.select(column).schema().fields()[0].dataType();
  }

  private Column weight() {
    if (!Fit.isGiven(params, params.weightCol())) {
      return lit(1.0);
    }
    return column(params.getWeightCol(), "weightCol").cast("double");
  }

  /** Whether this is OneVsRest's fit for a class with no rows, as where labels have a gap. */
  boolean isEmptyClassOfMany() {
    return Stages.isOneVsRestLabel(params.getLabelCol())
        && data.where(label().equalTo(1).and(weight().notEqual(0))).isEmpty();
  }

  int width() {
    return data.select(features()).head().<Vector>getAs(0).size();
  }

  private Column label() {
    return column(params.getLabelCol(), "labelCol").cast("double");
  }

  private Column features() {
    return column(params.getFeaturesCol(), "featuresCol");
  }

  JavaRDD<Arrival> arrivals() {
    if (!Fit.isGiven(params, params.nodeCol())) {
      return read(lit(null).cast("string"));
    }
    String name = params.getNodeCol();
    if (!List.of(data.columns()).contains(name)) {
      Optional<Attribute> slot =
          attributes().stream()
              .filter(each -> each.name().isDefined() && each.name().get().equals(name))
              .findFirst();
      if (slot.isPresent()) {
        if (params.getSiteIntercepts()) {
          throw new BadInputException(
              "siteIntercepts needs nodeCol to be a column, and not a feature");
        }
        return read(lit(null).cast("string")).map(new SiteSlot(slot.get()));
      }
      if (Stages.isOneVsRestLabel(params.getLabelCol())) {
        throw new BadInputException(
            "OneVsRest drops the node column '"
                + name
                + "'. To keep the sites, index them with StringIndexer, add that column to the"
                + " features with VectorAssembler, and set nodeCol to its name; that feature then"
                + " names the site and stays out of the model");
      }
    }
    Column site = column(name, "nodeCol");
    boolean numeric = typeOf(site) instanceof NumericType;
    return read(site.cast("string"))
        .map(
            row -> {
              String text = row.site();
              if (text == null) {
                return row.example() == null
                    ? row
                    : Arrival.refused("the node column '" + name + "' is null in some rows");
              }
              return numeric ? new Arrival(SiteSlot.plain(text), row.example(), row.fault()) : row;
            });
  }

  private JavaRDD<Arrival> read(Column site) {
    Column group =
        Fit.isGiven(params, params.groupCol())
            ? column(params.getGroupCol(), "groupCol")
            : lit(null);
    return StoredRows.arrivals(
        data.select(label(), weight(), features(), site, group.cast("string")));
  }

  private List<Attribute> attributes() {
    scala.Option<Attribute[]> attributes =
        AttributeGroup.fromStructField(data.select(features()).schema().fields()[0]).attributes();
    return attributes.isDefined() ? List.of(attributes.get()) : List.of();
  }

  /** Empty unless the column's metadata names every feature. */
  List<String> namesOfAll() {
    List<Attribute> attributes = attributes();
    return attributes.stream().allMatch(attribute -> attribute.name().isDefined())
        ? attributes.stream().map(attribute -> attribute.name().get()).toList()
        : List.of();
  }

  /** Names that VectorAssembler or the like left in the column's metadata, or else the index. */
  IntFunction<String> featureNames() {
    List<Attribute> attributes = attributes();
    return index ->
        index < attributes.size() && attributes.get(index).name().isDefined()
            ? attributes.get(index).name().get()
            : Integer.toString(index);
  }

  /** By the label's metadata, or 0. StringIndexer's place for unseen values is no class. */
  int declaredClasses() {
    StructField label = data.select(column(params.getLabelCol(), "labelCol")).schema().fields()[0];
    if (!(Attribute.fromStructField(label) instanceof NominalAttribute nominal)
        || nominal.getNumValues().isEmpty()) {
      return 0;
    }
    return (int) nominal.getNumValues().get()
        - (nominal.values().isDefined() && nominal.hasValue("__unknown") ? 1 : 0);
  }
}
