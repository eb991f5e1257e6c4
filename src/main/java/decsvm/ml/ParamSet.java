package decsvm.ml;

import decsvm.Limits;
import decsvm.Words;
import decsvm.core.graph.Topology;
import decsvm.core.loss.Kernel;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Settings;
import decsvm.core.selection.PathSettings;
import decsvm.internals.Stages;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import scala.runtime.AbstractFunction1;

/** The params that the estimator and its model share, owned by one stage, with their defaults. */
final class ParamSet implements Serializable {
  private static final long serialVersionUID = 1L;

  final Param<String> weightCol;
  final DoubleParam threshold;
  final BooleanParam fitIntercept;
  final BooleanParam standardization;
  final LongParam seed;
  final DoubleParam regParam;
  final DoubleParam elasticNetParam;
  final Param<String> kernel;
  final DoubleParam bandwidth;
  final Param<String> nodeCol;
  final Param<String> groupCol;
  final BooleanParam intervals;
  final Param<String> validation;
  final IntParam numNodes;
  final Param<String> topology;
  final DoubleParam edgeProbability;
  final StringArrayParam edges;
  final Param<String> solver;
  final Param<String> preconditioner;
  final DoubleParam tau;
  final Param<String> init;
  final IntParam maxIter;
  final DoubleParam tol;
  final Param<String> selection;
  final IntParam numLambdas;
  final DoubleParam lambdaMinRatio;
  final IntParam numFolds;
  final Param<String> aggregation;
  final Param<String> penalty;
  final DoubleArrayParam penaltyFactors;
  final IntParam checkpointInterval;
  final Param<String> classWeight;
  final Param<String> scoring;
  final BooleanParam relax;
  final Param<String> probabilityCol;
  final IntParam aggregationDepth;
  final DoubleParam maxBlockSizeInMB;

  ParamSet(Params owner) {
    String uid = owner.uid();
    weightCol = new Param<>(uid, "weightCol", "the column of row weights; unset: all are 1");
    threshold =
        new DoubleParam(
            uid,
            "threshold",
            "the margin above which the positive class is predicted; may be infinite");
    fitIntercept =
        new BooleanParam(
            uid, "fitIntercept", "whether to fit an intercept, which is never penalized");
    standardization =
        new BooleanParam(
            uid,
            "standardization",
            "whether the penalty weighs each coefficient by its feature's standard deviation");
    seed = new LongParam(uid, "seed", "the seed of the folds and of random graphs");
    regParam =
        new DoubleParam(
            uid,
            "regParam",
            "the strength of the penalty; unset: fit a path and select",
            valid(ParamSet::isNotNegative));
    elasticNetParam =
        new DoubleParam(
            uid,
            "elasticNetParam",
            "the share of the l1 term, in [0, 1]; unless set, cv may lower it where rows are few",
            ParamValidators.inRange(0, 1));
    kernel = choice(uid, "kernel", "the kernel that smooths the hinge", Kernel.class);
    bandwidth =
        new DoubleParam(
            uid,
            "bandwidth",
            "the kernel's bandwidth; unset: chosen under cv, and otherwise max((ln p / N)^(1/4),"
                + " 0.05)",
            valid(ParamSet::isPositive));
    nodeCol = new Param<>(uid, "nodeCol", "the column that names each row's site");
    groupCol =
        new Param<>(
            uid,
            "groupCol",
            "the column whose rows with one value, such as a patient's visits, stay in one fold");
    intervals =
        new BooleanParam(
            uid,
            "intervals",
            "whether to give a debiased estimate and a 95% interval for each coefficient");
    validation =
        choice(
            uid,
            "validation",
            "sites fits without each site in turn, and scores on that site",
            FitParams.Validation.class);
    numNodes =
        new IntParam(
            uid,
            "numNodes",
            "the number of nodes to split the rows evenly over",
            ParamValidators.gtEq(1));
    topology = choice(uid, "topology", "the graph over the nodes", Topology.class);
    edgeProbability =
        new DoubleParam(
            uid,
            "edgeProbability",
            "the chance of each edge in an erdos-renyi graph, in (0, 1]",
            ParamValidators.inRange(0, 1, false, true));
    edges =
        new StringArrayParam(
            owner,
            "edges",
            "your own graph: node names, two for each edge",
            valid(names -> names.length % 2 == 0));
    solver =
        choice(
            uid,
            "solver",
            "exact is ADMM, linearized is the paper's Algorithm 1, and totals steps on summed"
                + " gradients, as sites do unless told",
            Settings.Solver.class);
    preconditioner =
        choice(
            uid,
            "preconditioner",
            "the metric of the exact solver's consensus penalty",
            Settings.Preconditioner.class);
    tau =
        new DoubleParam(
            uid,
            "tau",
            "the strength of the consensus penalty; unset: chosen from the data and the graph",
            valid(ParamSet::isPositive));
    init = choice(uid, "init", "where the nodes start", Settings.Init.class);
    maxIter =
        new IntParam(
            uid, "maxIter", "the most rounds for each value of regParam", ParamValidators.gtEq(0));
    tol =
        new DoubleParam(
            uid,
            "tol",
            "the relative distance from the minimum that counts as converged; 0 runs every round",
            valid(ParamSet::isNotNegative));
    selection =
        choice(
            uid,
            "selection",
            "how regParam is chosen when it is unset",
            PathSettings.Selection.class);
    numLambdas =
        new IntParam(
            uid,
            "numLambdas",
            "the number of values on the path, 2 to 1000; unless set, the path may stop once past"
                + " its best",
            ParamValidators.inRange(2, 1000));
    lambdaMinRatio =
        new DoubleParam(
            uid,
            "lambdaMinRatio",
            "the path's last value over its first, in (0, 1); unset: 0.001, or 0.01 with no more"
                + " rows than features",
            ParamValidators.inRange(0, 1, false, false));
    numFolds =
        new IntParam(
            uid,
            "numFolds",
            "the number of folds, 2 to 100; unless set, large data holds out only one of them",
            ParamValidators.inRange(2, Limits.FOLDS));
    aggregation =
        choice(
            uid,
            "aggregation",
            "how every sum is formed; auto is edges if edges is set, and gossip is another name for"
                + " edges",
            FitParams.Sums.class);
    classWeight =
        choice(
            uid,
            "classWeight",
            "whether each class carries half of the loss; auto is balanced under cv, and otherwise"
                + " none",
            FitParams.ClassWeight.class);
    scoring = choice(uid, "scoring", "what cv compares on held-out rows", PathSettings.Score.class);
    relax =
        new BooleanParam(uid, "relax", "whether to refit the kept features without the l1 term");
    probabilityCol =
        new Param<>(
            uid,
            "probabilityCol",
            "the column for the two classes' probabilities; unset: none is added");
    aggregationDepth =
        new IntParam(
            uid,
            "aggregationDepth",
            "no effect; accepted as LinearSVC's, at least 2",
            ParamValidators.gtEq(2));
    maxBlockSizeInMB =
        new DoubleParam(
            uid,
            "maxBlockSizeInMB",
            "no effect; accepted as LinearSVC's, not negative",
            ParamValidators.gtEq(0));
    penalty = choice(uid, "penalty", "the sparsity penalty", Penalty.class);
    penaltyFactors =
        new DoubleArrayParam(
            owner,
            "penaltyFactors",
            "a multiplier, not negative, of each feature's penalty; 0 keeps the feature in",
            valid(factors -> Arrays.stream(factors).allMatch(ParamSet::isNotNegative)));
    checkpointInterval =
        new IntParam(
            uid,
            "checkpointInterval",
            "the rounds between checkpoints, or -1 for none; ignored without a checkpoint"
                + " directory",
            valid(rounds -> (int) rounds == -1 || (int) rounds >= 1));
  }

  void setDefaults(Params stage) {
    Stages.setDefault(stage, threshold, 0.0);
    Stages.setDefault(stage, fitIntercept, true);
    Stages.setDefault(stage, standardization, true);
    Stages.setDefault(stage, seed, 0L);
    Stages.setDefault(stage, elasticNetParam, 1.0);
    Stages.setDefault(stage, kernel, Words.of(Kernel.EPANECHNIKOV));
    Stages.setDefault(stage, topology, Words.of(Topology.AUTO));
    Stages.setDefault(stage, edgeProbability, 0.5);
    Stages.setDefault(stage, solver, Words.of(Settings.Solver.EXACT));
    Stages.setDefault(stage, preconditioner, Words.of(Settings.Preconditioner.AUTO));
    Stages.setDefault(stage, init, Words.of(Settings.Init.ZERO));
    Stages.setDefault(stage, maxIter, Settings.DEFAULT.stop().maxIter());
    Stages.setDefault(stage, tol, Settings.DEFAULT.stop().tol());
    Stages.setDefault(stage, selection, Words.of(PathSettings.Selection.CV));
    Stages.setDefault(stage, numLambdas, PathSettings.DEFAULT_NUM_LAMBDAS);
    Stages.setDefault(stage, numFolds, PathSettings.DEFAULT_NUM_FOLDS);
    Stages.setDefault(stage, aggregation, Words.of(FitParams.Sums.AUTO));
    Stages.setDefault(stage, classWeight, Words.of(FitParams.ClassWeight.AUTO));
    Stages.setDefault(stage, scoring, Words.of(PathSettings.Score.LOGLOSS));
    Stages.setDefault(stage, relax, false);
    Stages.setDefault(stage, intervals, false);
    Stages.setDefault(stage, validation, Words.of(FitParams.Validation.NONE));
    Stages.setDefault(stage, aggregationDepth, 2);
    Stages.setDefault(stage, maxBlockSizeInMB, 0.0);
    Stages.setDefault(stage, penalty, Words.of(Penalty.L1));
    Stages.setDefault(stage, checkpointInterval, 10);
  }

  private static Param<String> choice(
      String uid, String name, String doc, Class<? extends Enum<?>> type) {
    List<String> words = Words.choices(type);
    return new Param<>(
        uid,
        name,
        doc + " (" + Words.list(words) + ")",
        valid(word -> words.contains(word.toLowerCase(Locale.ROOT))));
  }

  private static boolean isNotNegative(Object value) {
    return (double) value >= 0 && Double.isFinite((double) value);
  }

  private static boolean isPositive(Object value) {
    return isNotNegative(value) && (double) value > 0;
  }

  private interface Rule<T> extends Predicate<T>, Serializable {}

  private static <T> Validator<T> valid(Rule<T> rule) {
    return new Validator<>(rule);
  }

  private static final class Validator<T> extends AbstractFunction1<T, Object>
      implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Rule<T> rule;

    Validator(Rule<T> rule) {
      this.rule = rule;
    }

    @Override
    public Object apply(T value) {
      return rule.test(value);
    }
  }
}
