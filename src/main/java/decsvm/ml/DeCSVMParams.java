package decsvm.ml;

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
    return paramSet().weightCol;
  }

  default DoubleParam threshold() {
    return paramSet().threshold;
  }

  default double getThreshold() {
    return (double) getOrDefault(threshold());
  }

  default BooleanParam fitIntercept() {
    return paramSet().fitIntercept;
  }

  default boolean getFitIntercept() {
    return (boolean) getOrDefault(fitIntercept());
  }

  default BooleanParam standardization() {
    return paramSet().standardization;
  }

  default boolean getStandardization() {
    return (boolean) getOrDefault(standardization());
  }

  default LongParam seed() {
    return paramSet().seed;
  }

  default long getSeed() {
    return (long) getOrDefault(seed());
  }

  default DoubleParam regParam() {
    return paramSet().regParam;
  }

  default double getRegParam() {
    return (double) getOrDefault(regParam());
  }

  default DoubleParam elasticNetParam() {
    return paramSet().elasticNetParam;
  }

  default double getElasticNetParam() {
    return (double) getOrDefault(elasticNetParam());
  }

  default Param<String> kernel() {
    return paramSet().kernel;
  }

  default String getKernel() {
    return getOrDefault(kernel());
  }

  default DoubleParam bandwidth() {
    return paramSet().bandwidth;
  }

  default double getBandwidth() {
    return (double) getOrDefault(bandwidth());
  }

  default Param<String> nodeCol() {
    return paramSet().nodeCol;
  }

  default String getNodeCol() {
    return getOrDefault(nodeCol());
  }

  default IntParam numNodes() {
    return paramSet().numNodes;
  }

  default int getNumNodes() {
    return (int) getOrDefault(numNodes());
  }

  default Param<String> topology() {
    return paramSet().topology;
  }

  default String getTopology() {
    return getOrDefault(topology());
  }

  default DoubleParam edgeProbability() {
    return paramSet().edgeProbability;
  }

  default double getEdgeProbability() {
    return (double) getOrDefault(edgeProbability());
  }

  default StringArrayParam edges() {
    return paramSet().edges;
  }

  default String[] getEdges() {
    return getOrDefault(edges());
  }

  default Param<String> solver() {
    return paramSet().solver;
  }

  default String getSolver() {
    return getOrDefault(solver());
  }

  default Param<String> preconditioner() {
    return paramSet().preconditioner;
  }

  default String getPreconditioner() {
    return getOrDefault(preconditioner());
  }

  default DoubleParam tau() {
    return paramSet().tau;
  }

  default double getTau() {
    return (double) getOrDefault(tau());
  }

  default Param<String> init() {
    return paramSet().init;
  }

  default String getInit() {
    return getOrDefault(init());
  }

  default IntParam maxIter() {
    return paramSet().maxIter;
  }

  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  default DoubleParam tol() {
    return paramSet().tol;
  }

  default double getTol() {
    return (double) getOrDefault(tol());
  }

  default Param<String> selection() {
    return paramSet().selection;
  }

  default String getSelection() {
    return getOrDefault(selection());
  }

  default IntParam numLambdas() {
    return paramSet().numLambdas;
  }

  default int getNumLambdas() {
    return (int) getOrDefault(numLambdas());
  }

  default DoubleParam lambdaMinRatio() {
    return paramSet().lambdaMinRatio;
  }

  default double getLambdaMinRatio() {
    return (double) getOrDefault(lambdaMinRatio());
  }

  default IntParam numFolds() {
    return paramSet().numFolds;
  }

  default int getNumFolds() {
    return (int) getOrDefault(numFolds());
  }

  default Param<String> aggregation() {
    return paramSet().aggregation;
  }

  default String getAggregation() {
    return getOrDefault(aggregation());
  }

  default Param<String> penalty() {
    return paramSet().penalty;
  }

  default String getPenalty() {
    return getOrDefault(penalty());
  }

  default DoubleArrayParam penaltyFactors() {
    return paramSet().penaltyFactors;
  }

  default double[] getPenaltyFactors() {
    return getOrDefault(penaltyFactors());
  }

  default IntParam checkpointInterval() {
    return paramSet().checkpointInterval;
  }

  default int getCheckpointInterval() {
    return (int) getOrDefault(checkpointInterval());
  }

  default Param<String> classWeight() {
    return paramSet().classWeight;
  }

  default String getClassWeight() {
    return getOrDefault(classWeight());
  }

  default Param<String> scoring() {
    return paramSet().scoring;
  }

  default String getScoring() {
    return getOrDefault(scoring());
  }

  default BooleanParam relax() {
    return paramSet().relax;
  }

  default boolean getRelax() {
    return (boolean) getOrDefault(relax());
  }

  default Param<String> probabilityCol() {
    return paramSet().probabilityCol;
  }

  default String getProbabilityCol() {
    return getOrDefault(probabilityCol());
  }

  default IntParam aggregationDepth() {
    return paramSet().aggregationDepth;
  }

  default int getAggregationDepth() {
    return (int) getOrDefault(aggregationDepth());
  }

  default DoubleParam maxBlockSizeInMB() {
    return paramSet().maxBlockSizeInMB;
  }

  default double getMaxBlockSizeInMB() {
    return (double) getOrDefault(maxBlockSizeInMB());
  }

  default Param<String> groupCol() {
    return paramSet().groupCol;
  }

  default String getGroupCol() {
    return getOrDefault(groupCol());
  }

  default BooleanParam intervals() {
    return paramSet().intervals;
  }

  default boolean getIntervals() {
    return (boolean) getOrDefault(intervals());
  }

  default Param<String> validation() {
    return paramSet().validation;
  }

  default String getValidation() {
    return getOrDefault(validation());
  }
}
