package decsvm.ml;

import com.esotericsoftware.kryo.DefaultSerializer;
import decsvm.BadInputException;
import decsvm.core.linalg.Dense;
import decsvm.ml.internal.Fit;
import decsvm.ml.internal.Inputs;
import decsvm.ml.internal.ModelFiles;
import decsvm.ml.internal.StageFile;
import decsvm.options.Place;
import decsvm.spark.Shipped;
import decsvm.store.JavaInKryo;
import decsvm.tables.preparation.Preparation;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.classification.ClassificationModel;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A fitted {@link DeCSVM}. It predicts in its training labels: 0 and 1, -1 and +1, or 0 to K - 1.
 */
@DefaultSerializer(JavaInKryo.class)
@SuppressWarnings("unchecked") // Spark's Scala bridge methods are raw.
public final class DeCSVMModel extends ClassificationModel<Vector, DeCSVMModel>
    implements DeCSVMParams, MLWritable {
  private static final long serialVersionUID = 1L;

  /** With more coefficients or penalty factors than this, tasks get the model by broadcast. */
  private static final int WIDE = 10_000;

  private final @Nullable String uid;
  private final ParamSet paramSet;
  private final Hyperplane hyperplane;
  private Inputs inputs = Inputs.UNKNOWN;
  private @Nullable Shipped<Hyperplane> shipped;
  private transient @Nullable Supplier<DeCSVMTrainingSummary> summary;

  /** For Spark Connect's server, which finds stages through a ServiceLoader. */
  public DeCSVMModel() {
    this(EarlyUid.random());
  }

  /** A blank model. */
  public DeCSVMModel(String uid) {
    this(uid, blank());
  }

  DeCSVMModel(String uid, Hyperplane hyperplane) {
    this(EarlyUid.announce(uid), hyperplane);
  }

  private DeCSVMModel(EarlyUid early, Hyperplane hyperplane) {
    this.uid = early.take();
    this.hyperplane = hyperplane;
    this.paramSet = new ParamSet(this);
    paramSet.setDefaults(this);
  }

  private static Hyperplane blank() {
    return new Hyperplane(Vectors.zeros(0), 0, 0, 0, null);
  }

  public static MLReader<DeCSVMModel> read() {
    return new StageFile.Reader<>(DeCSVMModel.class, ModelFiles::model);
  }

  public static DeCSVMModel load(String path) {
    return read().load(path);
  }

  @Override
  public MLWriter write() {
    return new StageFile.Writer(() -> ModelFiles.describe(this));
  }

  @Override
  public String uid() {
    return uid != null ? uid : EarlyUid.announced();
  }

  @Override
  public ParamSet paramSet() {
    return paramSet;
  }

  /** Not for users. */
  public Hyperplane hyperplane() {
    return shipped == null ? hyperplane : shipped.content();
  }

  @SuppressWarnings("MissingOverride") // Spark Connect's server calls it; Spark 3.5 lacks it.
  public long estimatedSize() {
    return 4096 + 12L * hyperplane().coefficients().numActives();
  }

  /** On the scale of the data. A feature that was not kept has exactly zero. */
  public Vector coefficients() {
    requireTwoClasses("coefficients", "coefficientMatrix");
    return hyperplane().coefficients();
  }

  public double intercept() {
    requireTwoClasses("intercept", "interceptVector");
    return hyperplane.intercept();
  }

  private void requireTwoClasses(String member, String instead) {
    if (numClasses() > 2) {
      throw new UnsupportedOperationException(
          "a model of more than two classes has no " + member + "; use " + instead);
    }
  }

  /**
   * A row for each class, whose scores' softmax is the probabilities; or one row for two classes.
   */
  public Matrix coefficientMatrix() {
    SparseVector all = hyperplane().coefficients().toSparse();
    int rows = interceptVector().size();
    int[] starts = new int[numFeatures() + 1];
    Arrays.stream(all.indices()).forEach(index -> starts[index / rows + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    return Matrices.sparse(
        rows,
        numFeatures(),
        starts,
        Arrays.stream(all.indices()).map(index -> index % rows).toArray(),
        Dense.scaled(scoreFactor(), all.values()));
  }

  public Vector interceptVector() {
    return Vectors.dense(
        numClasses() > 2
            ? Dense.scaled(scoreFactor(), hyperplane().classIntercepts())
            : new double[] {hyperplane().intercept()});
  }

  /** By the names in the features' metadata, or the command line's; empty if they had none. */
  public List<String> featureNames() {
    Preparation preparation = inputs.preparation();
    return preparation == null || preparation.vectorWidth() > 0
        ? Collections.unmodifiableList(inputs.featureNames())
        : IntStream.range(0, numFeatures()).mapToObj(preparation.names()).toList();
  }

  Inputs inputs() {
    return inputs;
  }

  /** The regParam that this model was fitted at, whether given or selected. */
  public double fittedRegParam() {
    return hyperplane.regParam();
  }

  @Override
  public int numFeatures() {
    return hyperplane().features();
  }

  @Override
  public int numClasses() {
    return Math.max(2, hyperplane().classIntercepts().length);
  }

  public DeCSVMModel setThreshold(double value) {
    clear(probabilityThreshold());
    set(threshold(), value);
    return this;
  }

  public DeCSVMModel setProbabilityThreshold(double value) {
    clear(threshold());
    set(probabilityThreshold(), value);
    return this;
  }

  /** The margin above which a row is positive, by whichever threshold is set. */
  public double marginThreshold() {
    return isSet(probabilityThreshold())
        ? hyperplane().requireSigmoid().thresholdFor(getProbabilityThreshold())
        : getThreshold();
  }

  /** (-margin, margin), or with more classes their scores. */
  @Override
  public Vector predictRaw(Vector features) {
    return raw(features, ownIntercept());
  }

  Vector raw(Vector features, double siteIntercept) {
    double[] scores = hyperplane().scores(features);
    return scores.length > 1
        ? Vectors.dense(scores)
        : Vectors.dense(-(scores[0] + siteIntercept), scores[0] + siteIntercept);
  }

  private static double[] scoresOf(Vector raw) {
    return raw.size() > 2 ? raw.toArray() : new double[] {raw.apply(1)};
  }

  /** By site, what is added to the margins of its rows. Empty unless siteIntercepts was set. */
  public Map<String, Double> interceptsBySite() {
    return Collections.unmodifiableMap(hyperplane().siteIntercepts());
  }

  /** A model that was fitted at a site has no nodeCol, and takes every row for that site's. */
  private double ownIntercept() {
    Map<String, Double> bySite = hyperplane().siteIntercepts();
    return bySite.size() != 1 || Fit.isGiven(this, nodeCol())
        ? 0
        : bySite.values().iterator().next();
  }

  @Override
  public double raw2prediction(Vector raw) {
    int place = Hyperplane.predicted(scoresOf(raw), marginThreshold());
    return place == 0 ? hyperplane().negativeLabel() : place;
  }

  public DeCSVMModel setProbabilityCol(String value) {
    set(probabilityCol(), value);
    return this;
  }

  /** False only for a model that was saved in format 1. */
  public boolean hasProbability() {
    return hyperplane().sigmoid() != null;
  }

  /** Each class's probability; of two, the negative one's is first. */
  public Vector predictProbability(Vector features) {
    return probabilityOf(predictRaw(features));
  }

  Vector probabilityOf(Vector raw) {
    return Vectors.dense(hyperplane().probabilities(scoresOf(raw)));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Optional<RawRows> raw = RawRows.of(this, schema);
    if (raw.isPresent()) {
      return raw.get().schema(schema);
    }
    StructType scored = super.transformSchema(schema);
    if (Fit.isGiven(this, probabilityCol())) {
      hyperplane().requireSigmoid();
    }
    if (isSet(threshold()) && isSet(probabilityThreshold())) {
      throw new BadInputException("probabilityThreshold does not go with threshold; set only one");
    }
    if (numClasses() > 2) {
      Fit.rules(this).requireNoneForTwoClasses(Place.STAGE);
    }
    return withProbability(this, scored, numClasses());
  }

  static StructType withProbability(DeCSVMParams params, StructType schema, int classes) {
    if (!Fit.isGiven(params, params.probabilityCol())) {
      return schema;
    }
    if (List.of(schema.fieldNames()).contains(params.getProbabilityCol())) {
      throw new BadInputException("Column " + params.getProbabilityCol() + " already exists.");
    }
    return schema.add(
        (classes > 0
                ? new AttributeGroup(params.getProbabilityCol(), classes)
                : new AttributeGroup(params.getProbabilityCol()))
            .toStructField());
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    if (Description.isRequest(data)) {
      return Description.answer(this, data);
    }
    if (!inputs.equals(Inputs.UNKNOWN)) {
      // Tasks have no use for names.
      return RawRows.of(this, data.schema())
          .map(raw -> raw.transform(data))
          .orElseGet(() -> with(Inputs.UNKNOWN).transform(data));
    }
    if (shipped == null
        && (hyperplane.coefficients().numActives() > WIDE
            || (isSet(penaltyFactors()) && getPenaltyFactors().length > WIDE))) {
      DeCSVMModel light = with(blank());
      light.clear(light.penaltyFactors());
      light.shipped = new Shipped<>(data.sparkSession().sparkContext(), hyperplane);
      return light.transform(data);
    }
    if (!interceptsBySite().isEmpty() && Fit.isGiven(this, nodeCol())) {
      return new SiteScores(this).transform(data, transformSchema(data.schema()));
    }
    Dataset<Row> scored = super.transform(data);
    if (!Fit.isGiven(this, probabilityCol())) {
      return scored;
    }
    UDF1<Vector, Vector> probability = this::predictProbability;
    return scored.withColumn(
        getProbabilityCol(),
        org.apache
            .spark
            .sql
            .functions
            .udf(probability, SQLDataTypes.VectorType())
            .apply(org.apache.spark.sql.functions.col(getFeaturesCol()))
            .as(
                getProbabilityCol(),
                new AttributeGroup(getProbabilityCol(), numClasses()).toMetadata()));
  }

  /** LinearSVC's metrics on other data. */
  public DeCSVMSummary evaluate(Dataset<?> data) {
    if (RawRows.of(this, data.schema()).isPresent()) {
      throw new BadInputException(
          "evaluate needs a column of feature vectors; for raw rows, compare transform's"
              + " predictedLabel with the label, or run decsvm evaluate");
    }
    DeCSVMModel scorer = withBothOutputs();
    return new DeCSVMSummary(scorer, scorer.transform(data));
  }

  /** The metrics need both output columns, even where the user has switched one off. */
  DeCSVMModel withBothOutputs() {
    DeCSVMModel scorer = with(hyperplane);
    for (Param<String> output : List.of(rawPredictionCol(), predictionCol())) {
      if (!Fit.isGiven(this, output)) {
        scorer.set(output.name(), output.name() + "_" + uid());
      }
    }
    return scorer;
  }

  /** False after loading: as in MLlib, the summary is not saved. */
  public boolean hasSummary() {
    return summary != null;
  }

  public DeCSVMTrainingSummary summary() {
    if (summary == null) {
      throw new IllegalStateException("no training summary is available for " + uid());
    }
    return summary.get();
  }

  DeCSVMModel withSummary(@Nullable Supplier<DeCSVMTrainingSummary> trained) {
    summary = trained;
    return this;
  }

  /** Another hyperplane under the same params. */
  DeCSVMModel with(Hyperplane other) {
    DeCSVMModel copy = copyValues(new DeCSVMModel(uid(), other), ParamMap.empty());
    copy.inputs = inputs;
    return copy.setParent(parent());
  }

  DeCSVMModel with(Inputs other) {
    DeCSVMModel copy = with(hyperplane);
    copy.inputs = other;
    return copy;
  }

  @Override
  public DeCSVMModel copy(ParamMap extra) {
    return copyValues(with(hyperplane), extra).withSummary(summary);
  }

  @Override
  public String toString() {
    return "DeCSVMModel: uid="
        + uid()
        + ", numFeatures="
        + numFeatures()
        + ", kept="
        + hyperplane().coefficients().numNonzeros();
  }

  /** It differs from 1 only in a model of more classes that was saved in format 4. */
  private double scoreFactor() {
    return numClasses() > 2 ? hyperplane().requireSigmoid().slope() : 1;
  }
}
