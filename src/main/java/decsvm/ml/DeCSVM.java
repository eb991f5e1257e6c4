package decsvm.ml;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.graph.Outage;
import decsvm.inference.ProgressText;
import decsvm.internals.Stages;
import decsvm.metrics.Sigmoid;
import decsvm.ml.internal.EdgeNames;
import decsvm.ml.internal.Fit;
import decsvm.ml.internal.Fitted;
import decsvm.ml.internal.Inputs;
import decsvm.ml.internal.StageFile;
import decsvm.options.Choices;
import decsvm.store.Storage;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.spark.graphx.Graph;
import org.apache.spark.ml.classification.Classifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * A sparse linear classifier, fitted by nodes that talk only to their neighbours. It reaches the
 * model that pooling their rows would give, on any connected graph.
 *
 * <p>See Chen, Qiao and Zhu, <i>Efficient Distributed Learning over Decentralized Networks with
 * Convoluted Support Vector Machine</i>.
 */
@SuppressWarnings("unchecked") // Spark's Scala bridge methods are raw.
public final class DeCSVM extends Classifier<Vector, DeCSVM, DeCSVMModel>
    implements DeCSVMParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;
  private static final Logger LOG = LoggerFactory.getLogger(DeCSVM.class);

  private final @Nullable String uid;
  private final ParamSet paramSet;
  private transient @Nullable Consumer<String> progress;
  private transient @Nullable DeCSVMModel initial;

  public DeCSVM() {
    this(EarlyUid.random());
  }

  public DeCSVM(String uid) {
    this(EarlyUid.announce(uid));
  }

  private DeCSVM(EarlyUid early) {
    uid = early.take();
    paramSet = new ParamSet(this);
    paramSet.setDefaults(this);
  }

  public static MLReader<DeCSVM> read() {
    return new StageFile.Reader<>(DeCSVM.class, (json, path, session) -> loaded(json));
  }

  private static DeCSVM loaded(JsonNode json) {
    DeCSVM estimator = StageFile.withParams(new DeCSVM(json.path("uid").asText()), json);
    // An earlier release saved exact as this default, and ran what auto now names.
    Stages.setDefault(estimator, estimator.solver(), Words.of(Choices.Solver.AUTO));
    return estimator;
  }

  @Override
  public MLWriter write() {
    return new StageFile.Writer(() -> StageFile.describe(this));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return DeCSVMModel.withProbability(this, super.transformSchema(schema), 0);
  }

  public static DeCSVM load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return uid != null ? uid : EarlyUid.announced();
  }

  @Override
  public ParamSet paramSet() {
    return paramSet;
  }

  @Override
  public DeCSVM copy(ParamMap extra) {
    DeCSVM copy = copyValues(new DeCSVM(uid()), extra);
    copy.progress = progress;
    copy.initial = initial;
    return copy;
  }

  @Override
  public DeCSVMModel train(Dataset<?> data) {
    TrainingRows rows = new TrainingRows(this, data);
    if (rows.isEmptyClassOfMany()) {
      return copyValues(
              new DeCSVMModel(
                  uid(),
                  new Hyperplane(
                      Vectors.zeros(rows.width()).toSparse(),
                      Hyperplane.NEVER,
                      0,
                      0,
                      new Sigmoid(1, 0))),
              ParamMap.empty())
          .setParent(this);
    }
    Consumer<String> listener = progress != null ? progress : LOG::info;
    Fitted fitted =
        new Fit(
                this,
                rows.arrivals(),
                rows.featureNames(),
                reached -> listener.accept(new ProgressText(reached).line()))
            .withDeclaredClasses(rows.declaredClasses())
            .run(Storage.confOf(data.sparkSession()));
    fitted.warnings().forEach(warning -> LOG.warn("{}: {}", uid(), warning));
    DeCSVMModel model = fitted.model().with(Inputs.of(data.schema(), rows.namesOfAll()));
    return model.withSummary(DeCSVMTrainingSummary.of(model, data, fitted));
  }

  /** Receives a line of progress after each batch of rounds, in place of the log. Not saved. */
  public DeCSVM onProgress(Consumer<String> listener) {
    progress = listener;
    return this;
  }

  private <T> DeCSVM with(Param<T> param, T value) {
    set(param, value);
    return this;
  }

  /** Each row is an edge: two node names. */
  public DeCSVM setEdges(String[][] edges) {
    return setEdges(EdgeNames.of(edges));
  }

  /** From Scala: {@code setEdges(Seq("north" -> "south"))}. */
  public DeCSVM setEdges(scala.collection.Seq<Tuple2<String, String>> edges) {
    return setEdges(EdgeNames.of(edges));
  }

  /** A node's name is its vertex's attribute where those are distinct strings, or else its id. */
  public DeCSVM setEdges(Graph<?, ?> graph) {
    return setEdges(EdgeNames.of(graph));
  }

  public DeCSVM setWeightCol(String value) {
    return with(weightCol(), value);
  }

  public DeCSVM setThreshold(double value) {
    return with(threshold(), value);
  }

  public DeCSVM setFitIntercept(boolean value) {
    return with(fitIntercept(), value);
  }

  public DeCSVM setStandardization(boolean value) {
    return with(standardization(), value);
  }

  public DeCSVM setSeed(long value) {
    return with(seed(), value);
  }

  public DeCSVM setRegParam(double value) {
    return with(regParam(), value);
  }

  public DeCSVM setElasticNetParam(double value) {
    return with(elasticNetParam(), value);
  }

  public DeCSVM setLoss(String value) {
    return with(loss(), value);
  }

  public DeCSVM setKernel(String value) {
    return with(kernel(), value);
  }

  public DeCSVM setBandwidth(double value) {
    return with(bandwidth(), value);
  }

  public DeCSVM setNodeCol(String value) {
    return with(nodeCol(), value);
  }

  public DeCSVM setNumNodes(int value) {
    return with(numNodes(), value);
  }

  public DeCSVM setTopology(String value) {
    return with(topology(), value);
  }

  public DeCSVM setEdgeProbability(double value) {
    return with(edgeProbability(), value);
  }

  public DeCSVM setEdges(String[] value) {
    return with(edges(), value);
  }

  public DeCSVM setLinkLoss(double value) {
    return with(linkLoss(), value);
  }

  public DeCSVM setOutages(String[] value) {
    return with(outages(), value);
  }

  /**
   * Each row is a node, a neighbour, and the rounds from and until. The second and the last may be
   * empty.
   */
  public DeCSVM setOutages(String[][] outages) {
    if (Arrays.stream(outages).anyMatch(outage -> outage.length != Outage.FIELDS.size())) {
      throw new BadInputException("an outage needs four fields: " + Words.list(Outage.FIELDS));
    }
    return setOutages(
        Arrays.stream(outages)
            .flatMap(Arrays::stream)
            .map(field -> Objects.requireNonNullElse(field, ""))
            .toArray(String[]::new));
  }

  public DeCSVM setInitialModel(String folder) {
    return with(initialModel(), folder);
  }

  /** Only its uid is saved with this estimator. */
  public DeCSVM setInitialModel(DeCSVMModel model) {
    initial = model;
    return setInitialModel(model.uid());
  }

  DeCSVMModel initial() {
    return initial != null && initial.uid().equals(getInitialModel())
        ? initial
        : DeCSVMModel.load(getInitialModel());
  }

  public DeCSVM setProbabilityThreshold(double value) {
    return with(probabilityThreshold(), value);
  }

  public DeCSVM setMaxSeconds(double value) {
    return with(maxSeconds(), value);
  }

  public DeCSVM setSolver(String value) {
    return with(solver(), value);
  }

  public DeCSVM setPreconditioner(String value) {
    return with(preconditioner(), value);
  }

  public DeCSVM setTau(double value) {
    return with(tau(), value);
  }

  public DeCSVM setInit(String value) {
    return with(init(), value);
  }

  public DeCSVM setMaxIter(int value) {
    return with(maxIter(), value);
  }

  public DeCSVM setTol(double value) {
    return with(tol(), value);
  }

  public DeCSVM setSelection(String value) {
    return with(selection(), value);
  }

  public DeCSVM setNumLambdas(int value) {
    return with(numLambdas(), value);
  }

  public DeCSVM setLambdaMinRatio(double value) {
    return with(lambdaMinRatio(), value);
  }

  public DeCSVM setNumFolds(int value) {
    return with(numFolds(), value);
  }

  public DeCSVM setAggregation(String value) {
    return with(aggregation(), value);
  }

  public DeCSVM setPenalty(String value) {
    return with(penalty(), value);
  }

  public DeCSVM setPenaltyFactors(double[] value) {
    return with(penaltyFactors(), value);
  }

  public DeCSVM setCheckpointInterval(int value) {
    return with(checkpointInterval(), value);
  }

  public DeCSVM setClassWeight(String value) {
    return with(classWeight(), value);
  }

  public DeCSVM setScoring(String value) {
    return with(scoring(), value);
  }

  public DeCSVM setRelax(boolean value) {
    return with(relax(), value);
  }

  public DeCSVM setProbabilityCol(String value) {
    return with(probabilityCol(), value);
  }

  public DeCSVM setAggregationDepth(int value) {
    return with(aggregationDepth(), value);
  }

  public DeCSVM setMaxBlockSizeInMB(double value) {
    return with(maxBlockSizeInMB(), value);
  }

  public DeCSVM setGroupCol(String value) {
    return with(groupCol(), value);
  }

  public DeCSVM setIntervals(boolean value) {
    return with(intervals(), value);
  }

  public DeCSVM setValidation(String value) {
    return with(validation(), value);
  }

  public DeCSVM setKeep(String[] value) {
    return with(keep(), value);
  }

  public DeCSVM setIncreasing(String[] value) {
    return with(increasing(), value);
  }

  public DeCSVM setDecreasing(String[] value) {
    return with(decreasing(), value);
  }

  public DeCSVM setSiteIntercepts(boolean value) {
    return with(siteIntercepts(), value);
  }

  public DeCSVM setSiteSpread(double value) {
    return with(siteSpread(), value);
  }
}
