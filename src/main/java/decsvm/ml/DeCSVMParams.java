package decsvm.ml;

import decsvm.options.Options;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.param.shared.HasWeightCol;

/**
 * The params of {@link DeCSVM} and {@link DeCSVMModel}; {@code explainParams()} describes them. The
 * getter of an unset param with no default throws, as everywhere in Spark.
 */
public interface DeCSVMParams extends HasWeightCol {
  /** Where the params are kept, since a Java interface has no fields. Not for users. */
  ParamSet paramSet();

  /** Scala's hook for initializing the trait, which is how OneVsRest learns of weights. Unused. */
  @Override
  default void org$apache$spark$ml$param$shared$HasWeightCol$_setter_$weightCol_$eq(
      Param<String> param) {}

  @Override
  default Param<String> weightCol() {
    return paramSet().of(Options.WEIGHT_COL);
  }

  default DoubleParam threshold() {
    return paramSet().of(Options.THRESHOLD);
  }

  default double getThreshold() {
    return (double) getOrDefault(threshold());
  }

  default BooleanParam fitIntercept() {
    return paramSet().of(Options.FIT_INTERCEPT);
  }

  default boolean getFitIntercept() {
    return (boolean) getOrDefault(fitIntercept());
  }

  default BooleanParam standardization() {
    return paramSet().of(Options.STANDARDIZATION);
  }

  default boolean getStandardization() {
    return (boolean) getOrDefault(standardization());
  }

  default LongParam seed() {
    return paramSet().of(Options.SEED);
  }

  default long getSeed() {
    return (long) getOrDefault(seed());
  }

  default DoubleParam regParam() {
    return paramSet().of(Options.REG_PARAM);
  }

  default double getRegParam() {
    return (double) getOrDefault(regParam());
  }

  default DoubleParam elasticNetParam() {
    return paramSet().of(Options.ELASTIC_NET_PARAM);
  }

  default double getElasticNetParam() {
    return (double) getOrDefault(elasticNetParam());
  }

  default Param<String> loss() {
    return paramSet().of(Options.LOSS);
  }

  default String getLoss() {
    return getOrDefault(loss());
  }

  default Param<String> kernel() {
    return paramSet().of(Options.KERNEL);
  }

  default String getKernel() {
    return getOrDefault(kernel());
  }

  default DoubleParam bandwidth() {
    return paramSet().of(Options.BANDWIDTH);
  }

  default double getBandwidth() {
    return (double) getOrDefault(bandwidth());
  }

  default Param<String> nodeCol() {
    return paramSet().of(Options.NODE_COL);
  }

  default String getNodeCol() {
    return getOrDefault(nodeCol());
  }

  default IntParam numNodes() {
    return paramSet().of(Options.NUM_NODES);
  }

  default int getNumNodes() {
    return (int) getOrDefault(numNodes());
  }

  default Param<String> topology() {
    return paramSet().of(Options.TOPOLOGY);
  }

  default String getTopology() {
    return getOrDefault(topology());
  }

  default DoubleParam edgeProbability() {
    return paramSet().of(Options.EDGE_PROBABILITY);
  }

  default double getEdgeProbability() {
    return (double) getOrDefault(edgeProbability());
  }

  default StringArrayParam edges() {
    return paramSet().of(Options.EDGES);
  }

  default String[] getEdges() {
    return getOrDefault(edges());
  }

  default DoubleParam linkLoss() {
    return paramSet().of(Options.LINK_LOSS);
  }

  default double getLinkLoss() {
    return (double) getOrDefault(linkLoss());
  }

  default StringArrayParam outages() {
    return paramSet().of(Options.OUTAGES);
  }

  default String[] getOutages() {
    return getOrDefault(outages());
  }

  default Param<String> initialModel() {
    return paramSet().of(Options.INITIAL_MODEL);
  }

  default String getInitialModel() {
    return getOrDefault(initialModel());
  }

  default DoubleParam probabilityThreshold() {
    return paramSet().of(Options.PROBABILITY_THRESHOLD);
  }

  default double getProbabilityThreshold() {
    return (double) getOrDefault(probabilityThreshold());
  }

  default DoubleParam maxSeconds() {
    return paramSet().of(Options.MAX_SECONDS);
  }

  default double getMaxSeconds() {
    return (double) getOrDefault(maxSeconds());
  }

  default Param<String> solver() {
    return paramSet().of(Options.SOLVER);
  }

  default String getSolver() {
    return getOrDefault(solver());
  }

  default Param<String> preconditioner() {
    return paramSet().of(Options.PRECONDITIONER);
  }

  default String getPreconditioner() {
    return getOrDefault(preconditioner());
  }

  default DoubleParam tau() {
    return paramSet().of(Options.TAU);
  }

  default double getTau() {
    return (double) getOrDefault(tau());
  }

  default Param<String> init() {
    return paramSet().of(Options.INIT);
  }

  default String getInit() {
    return getOrDefault(init());
  }

  default IntParam maxIter() {
    return paramSet().of(Options.MAX_ITER);
  }

  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  default DoubleParam tol() {
    return paramSet().of(Options.TOL);
  }

  default double getTol() {
    return (double) getOrDefault(tol());
  }

  default Param<String> selection() {
    return paramSet().of(Options.SELECTION);
  }

  default String getSelection() {
    return getOrDefault(selection());
  }

  default IntParam numLambdas() {
    return paramSet().of(Options.NUM_LAMBDAS);
  }

  default int getNumLambdas() {
    return (int) getOrDefault(numLambdas());
  }

  default DoubleParam lambdaMinRatio() {
    return paramSet().of(Options.LAMBDA_MIN_RATIO);
  }

  default double getLambdaMinRatio() {
    return (double) getOrDefault(lambdaMinRatio());
  }

  default IntParam numFolds() {
    return paramSet().of(Options.NUM_FOLDS);
  }

  default int getNumFolds() {
    return (int) getOrDefault(numFolds());
  }

  default Param<String> aggregation() {
    return paramSet().of(Options.AGGREGATION);
  }

  default String getAggregation() {
    return getOrDefault(aggregation());
  }

  default Param<String> penalty() {
    return paramSet().of(Options.PENALTY);
  }

  default String getPenalty() {
    return getOrDefault(penalty());
  }

  default DoubleArrayParam penaltyFactors() {
    return paramSet().of(Options.PENALTY_FACTORS);
  }

  default double[] getPenaltyFactors() {
    return getOrDefault(penaltyFactors());
  }

  default IntParam checkpointInterval() {
    return paramSet().of(Options.CHECKPOINT_INTERVAL);
  }

  default int getCheckpointInterval() {
    return (int) getOrDefault(checkpointInterval());
  }

  default Param<String> classWeight() {
    return paramSet().of(Options.CLASS_WEIGHT);
  }

  default String getClassWeight() {
    return getOrDefault(classWeight());
  }

  default Param<String> scoring() {
    return paramSet().of(Options.SCORING);
  }

  default String getScoring() {
    return getOrDefault(scoring());
  }

  default BooleanParam relax() {
    return paramSet().of(Options.RELAX);
  }

  default boolean getRelax() {
    return (boolean) getOrDefault(relax());
  }

  default Param<String> probabilityCol() {
    return paramSet().of(Options.PROBABILITY_COL);
  }

  default String getProbabilityCol() {
    return getOrDefault(probabilityCol());
  }

  default IntParam aggregationDepth() {
    return paramSet().of(Options.AGGREGATION_DEPTH);
  }

  default int getAggregationDepth() {
    return (int) getOrDefault(aggregationDepth());
  }

  default DoubleParam maxBlockSizeInMB() {
    return paramSet().of(Options.MAX_BLOCK_SIZE_IN_MB);
  }

  default double getMaxBlockSizeInMB() {
    return (double) getOrDefault(maxBlockSizeInMB());
  }

  default Param<String> groupCol() {
    return paramSet().of(Options.GROUP_COL);
  }

  default String getGroupCol() {
    return getOrDefault(groupCol());
  }

  default BooleanParam intervals() {
    return paramSet().of(Options.INTERVALS);
  }

  default boolean getIntervals() {
    return (boolean) getOrDefault(intervals());
  }

  default Param<String> validation() {
    return paramSet().of(Options.VALIDATION);
  }

  default String getValidation() {
    return getOrDefault(validation());
  }

  default StringArrayParam keep() {
    return paramSet().of(Options.KEEP);
  }

  default String[] getKeep() {
    return getOrDefault(keep());
  }

  default StringArrayParam increasing() {
    return paramSet().of(Options.INCREASING);
  }

  default String[] getIncreasing() {
    return getOrDefault(increasing());
  }

  default StringArrayParam decreasing() {
    return paramSet().of(Options.DECREASING);
  }

  default String[] getDecreasing() {
    return getOrDefault(decreasing());
  }

  default BooleanParam siteIntercepts() {
    return paramSet().of(Options.SITE_INTERCEPTS);
  }

  default boolean getSiteIntercepts() {
    return (boolean) getOrDefault(siteIntercepts());
  }

  default DoubleParam siteSpread() {
    return paramSet().of(Options.SITE_SPREAD);
  }

  default double getSiteSpread() {
    return (double) getOrDefault(siteSpread());
  }
}
