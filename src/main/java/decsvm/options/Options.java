package decsvm.options;

import static decsvm.options.Place.PRIVATE_SITE;
import static decsvm.options.Place.PRIVATE_TRAIN;
import static decsvm.options.Place.SITE;
import static decsvm.options.Place.STAGE;
import static decsvm.options.Place.STUDY_FILE;
import static decsvm.options.Place.TRAIN;
import static decsvm.options.Section.CHOOSING;
import static decsvm.options.Section.COLUMNS;
import static decsvm.options.Section.EVIDENCE;
import static decsvm.options.Section.MOST_USED;
import static decsvm.options.Section.NETWORK;
import static decsvm.options.Section.PRIVACY;
import static decsvm.options.Section.READING;
import static decsvm.options.Section.RUNNING_A_SITE;
import static decsvm.options.Type.CHARACTER;
import static decsvm.options.Type.COUNT;
import static decsvm.options.Type.DECIMAL_MARK;
import static decsvm.options.Type.INT;
import static decsvm.options.Type.LONG;
import static decsvm.options.Type.NAMES;
import static decsvm.options.Type.NUMBER;
import static decsvm.options.Type.NUMBERS;
import static decsvm.options.Type.SWITCH;
import static decsvm.options.Type.TEXT;
import static decsvm.options.Type.TEXTS;
import static decsvm.options.Type.choice;
import static decsvm.options.Type.text;

import decsvm.Limits;
import decsvm.Words;
import decsvm.core.graph.Outage;
import decsvm.core.graph.Topology;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Settings;
import decsvm.core.selection.PathSettings;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Every option of a fit. The stage's params, the flags and help of train and site, and what a study
 * file may say all follow from this table. Tests hold the accessors, Python and the manual to it.
 */
public final class Options {
  private static final List<Option<?>> ALL = new ArrayList<>();

  private static final Set<Place> EVERYWHERE = Set.of(Place.values());
  private static final Set<Place> PARAM = Set.of(STAGE, TRAIN, SITE, STUDY_FILE);
  private static final Set<Place> PARAM_OF_ONE_JOB = Set.of(STAGE, TRAIN);

  // Flags that a study file may set for all sites, and those that each user gives for themselves.
  private static final Set<Place> SHARED =
      Set.of(TRAIN, SITE, PRIVATE_TRAIN, PRIVATE_SITE, STUDY_FILE);
  private static final Set<Place> SHARED_IF_EXACT = Set.of(TRAIN, SITE, STUDY_FILE);
  private static final Set<Place> PRIVATE = Set.of(PRIVATE_TRAIN, PRIVATE_SITE, STUDY_FILE);
  private static final Set<Place> OWN = Set.of(TRAIN, SITE, PRIVATE_TRAIN, PRIVATE_SITE);
  private static final Set<Place> OWN_TO_A_SITE = Set.of(SITE, PRIVATE_SITE);

  // Flags of train and site.
  public static final Option<String> STUDY =
      option(
          "study",
          TEXT,
          "FILE",
          null,
          MOST_USED,
          OWN_TO_A_SITE,
          "the coordinator's file of sites, keys and settings");
  public static final Option<String> KEY =
      option(
          "key",
          TEXT,
          "FILE",
          null,
          MOST_USED,
          OWN_TO_A_SITE,
          "this site's private key, from keygen");
  public static final Option<String> MAILBOX =
      option(
          "mailbox",
          TEXT,
          "URI",
          null,
          MOST_USED,
          OWN_TO_A_SITE,
          "one folder for the messages of all edges");
  public static final Option<Boolean> PREVIEW =
      option(
          "preview",
          SWITCH,
          "",
          false,
          MOST_USED,
          OWN_TO_A_SITE,
          "send nothing: check the data, and say what will leave and who can learn what");
  public static final Option<Boolean> EXACT =
      option(
          "exact",
          SWITCH,
          "",
          false,
          MOST_USED,
          OWN_TO_A_SITE,
          "send sums with no noise, from which partners may work out rows; every site must give"
              + " this itself");
  public static final Option<Boolean> STEP =
      option(
          "step",
          SWITCH,
          "",
          false,
          MOST_USED,
          OWN_TO_A_SITE,
          "do what the mail at hand allows, say which files to carry, and exit (with 3 if more is"
              + " awaited)");
  public static final Option<List<String>> DATA =
      option(
          "data",
          TEXTS,
          "PATH...",
          null,
          MOST_USED,
          OWN,
          "files, folders or patterns: CSV, LIBSVM, Parquet, ARFF, xlsx, JSON, Stata, SPSS, SAS or"
              + " zip");
  public static final Option<String> LABEL =
      option(
          "label",
          TEXT,
          "COL",
          "label",
          MOST_USED,
          SHARED,
          "the column to predict, by name or by number from 1");
  public static final Option<List<String>> IGNORE =
      option("ignore", NAMES, "COL,...", List.of(), MOST_USED, SHARED, "columns to leave out");
  public static final Option<List<String>> PREDICTORS =
      option(
          "columns",
          NAMES,
          "COL,...",
          List.of(),
          MOST_USED,
          SHARED,
          "the only columns to predict from");
  public static final Option<String> NODE =
      option(
          "node",
          TEXT,
          "COL",
          null,
          MOST_USED,
          Set.of(TRAIN, PRIVATE_TRAIN),
          "the column that names each row's site (default: each file is a node)");
  public static final Option<String> GROUP =
      option(
          "group",
          TEXT,
          "COL",
          null,
          MOST_USED,
          SHARED,
          "the column whose rows with one value, such as a patient's visits, are one person");
  public static final Option<List<String>> TEST =
      option(
          "test",
          TEXTS,
          "PATH...",
          List.of(),
          MOST_USED,
          OWN,
          "held-out rows to score the model on");
  public static final Option<String> MODEL =
      option("model", TEXT, "DIR", null, MOST_USED, OWN, "the folder of the saved model");
  public static final Option<String> REPORT =
      option("report", TEXT, "FILE", null, MOST_USED, OWN, "write the result as one HTML page");
  public static final Option<Boolean> JSON =
      option(
          "json", SWITCH, "", false, MOST_USED, OWN, "print one JSON object in place of the table");
  public static final Option<Boolean> OVERWRITE =
      option("overwrite", SWITCH, "", false, MOST_USED, OWN, "replace output that exists");
  public static final Option<List<String>> POSITIVE =
      option(
          "positive",
          TEXTS,
          "VALUE,...",
          List.of(),
          COLUMNS,
          SHARED,
          "the label values of the positive class (default: the larger number, or the later word)");
  public static final Option<Boolean> MULTICLASS =
      option(
          "multiclass",
          SWITCH,
          "",
          false,
          COLUMNS,
          SHARED_IF_EXACT,
          "take each value of the label for a class of its own");
  public static final Option<List<String>> CATEGORICAL =
      option(
          "categorical",
          NAMES,
          "COL,...",
          List.of(),
          COLUMNS,
          SHARED_IF_EXACT,
          "columns to one-hot encode although they hold numbers");
  public static final Option<String> WEIGHT =
      option("weight", TEXT, "COL", null, COLUMNS, SHARED_IF_EXACT, "the column of row weights");
  public static final Option<Boolean> CURVES =
      option(
          "curves",
          SWITCH,
          "",
          false,
          COLUMNS,
          SHARED_IF_EXACT,
          "let each number bend at a few knots, so that risk can rise at both of its ends");
  public static final Option<List<String>> INTERACT =
      option(
          "interact",
          NAMES,
          "A:B,...",
          List.of(),
          COLUMNS,
          SHARED,
          "pairs of columns whose products are features too");
  public static final Option<Choices.Gaps> GAPS =
      option(
          "gaps",
          choice(Choices.Gaps.class),
          "NAME",
          Choices.Gaps.AUTO,
          COLUMNS,
          SHARED,
          "fill a missing value with the mean, also mark it with a feature, or drop its row; auto"
              + " is drop under --intervals, and mark under cv");
  public static final Option<Choices.FarValues> FAR_VALUES =
      option(
          "far-values",
          choice(Choices.FarValues.class),
          "NAME",
          Choices.FarValues.AUTO,
          COLUMNS,
          SHARED_IF_EXACT,
          "cap each number at limits near its column's bulk, or keep it; auto is cap under cv");
  public static final Option<List<String>> MISSING =
      option(
          "missing",
          NAMES,
          "TEXT,...",
          List.of(),
          COLUMNS,
          SHARED,
          "what stands for a gap besides an empty cell; numbers alone add to, and words replace, "
              + String.join(" ", Words.USUAL_GAPS));
  public static final Option<String> FORMAT =
      option(
          "format",
          TEXT,
          "NAME",
          null,
          READING,
          SHARED,
          "csv, libsvm, parquet, arff, xlsx or json (default: from the content)");
  public static final Option<Charset> ENCODING =
      option(
          "encoding",
          text("the name of a character set", Encodings::named),
          "NAME",
          null,
          READING,
          SHARED,
          "of text with no byte-order mark, such as windows-1252 or cp932 (default: UTF-8)");
  public static final Option<Character> SEPARATOR =
      option(
          "separator",
          CHARACTER,
          "CHAR",
          null,
          READING,
          SHARED,
          "between cells; tab and space may be spelled out (default: from the content)");
  public static final Option<Character> DECIMAL =
      option(
          "decimal",
          DECIMAL_MARK,
          "MARK",
          null,
          READING,
          SHARED,
          "point or comma (default: from the content)");
  public static final Option<Boolean> HEADER =
      option(
          "header",
          SWITCH,
          "",
          false,
          READING,
          SHARED,
          "the first row names the columns; --no-header says that it does not");
  public static final Option<Boolean> ZERO_BASED =
      option("zero-based", SWITCH, "", false, READING, SHARED, "LIBSVM indices start at 0");
  public static final Option<String> SHEET =
      option(
          "sheet",
          TEXT,
          "NAME",
          null,
          READING,
          SHARED,
          "of a workbook (default: the first that has the named columns)");
  public static final Option<String> CONFIG =
      option(
          "config",
          TEXT,
          "FILE",
          null,
          READING,
          OWN,
          "read flags from a file of name = value lines");
  public static final Option<Double> EPSILON =
      option(
          "epsilon",
          NUMBER,
          "E",
          4.0,
          PRIVACY,
          PRIVATE,
          "the strength of differential privacy; 1 is strong and 8 is weak. train is private only"
              + " if this is given");
  public static final Option<Double> DELTA =
      option("delta", NUMBER, "D", 1e-6, PRIVACY, PRIVATE, "the chance that this guarantee fails");
  public static final Option<String> DICTIONARY =
      option(
          "dictionary",
          TEXT,
          "FILE",
          null,
          COLUMNS,
          OWN,
          "the columns to use, each with its range or its values; a private fit needs one");
  public static final Option<String> MAPPING =
      option(
          "mapping",
          TEXT,
          "FILE",
          null,
          COLUMNS,
          OWN,
          "how to rename, recode and convert this data's own columns");
  public static final Option<Double> MAX_EPSILON =
      option(
          "max-epsilon",
          NUMBER,
          "E",
          10.0,
          PRIVACY,
          Set.of(PRIVATE_SITE),
          "the most epsilon that this site spends, over all its runs");
  public static final Option<Integer> MIN_ROWS =
      option(
          "min-rows",
          COUNT,
          "N",
          10,
          PRIVACY,
          Set.of(SITE, STUDY_FILE),
          "under --exact, refuse to take part with fewer people");
  public static final Option<Integer> MIN_CATEGORY_ROWS =
      option(
          "min-category-rows",
          COUNT,
          "N",
          5,
          PRIVACY,
          Set.of(SITE, STUDY_FILE),
          "under --exact, name no category that fewer people hold");
  public static final Option<Double> MIN_ROWS_PER_COEFFICIENT =
      option(
          "min-rows-per-coefficient",
          NUMBER.where(Options::isNotNegative),
          "X",
          3.0,
          PRIVACY,
          Set.of(SITE, STUDY_FILE),
          "under --exact, the people that the other sites need for each coefficient, not negative");
  public static final Option<Boolean> CHECK =
      option(
          "check",
          SWITCH,
          "",
          false,
          RUNNING_A_SITE,
          OWN_TO_A_SITE,
          "only compare settings and columns with the other sites, and list what a fit would send");
  public static final Option<String> NAME =
      option(
          "name",
          TEXT,
          "NAME",
          null,
          RUNNING_A_SITE,
          OWN_TO_A_SITE,
          "without a study file: this site, as --edges names it");
  public static final Option<List<String>> LINKS =
      option(
          "links",
          NAMES,
          "NEIGHBOUR=URI,...",
          List.of(),
          RUNNING_A_SITE,
          OWN_TO_A_SITE,
          "a folder for each neighbour");
  public static final Option<List<String>> SECRET =
      option(
          "secret",
          TEXTS,
          "FILE|NEIGHBOUR=FILE,...",
          List.of(),
          RUNNING_A_SITE,
          OWN_TO_A_SITE,
          "without a study file: authenticate messages with the secret in this file, which both"
              + " ends of an edge hold");
  public static final Option<String> RUN =
      option(
          "run",
          TEXT,
          "NAME",
          null,
          RUNNING_A_SITE,
          Set.of(SITE, PRIVATE_SITE, STUDY_FILE),
          "tells fits apart in one mailbox; the same at all sites (default: run, or the study's"
              + " fingerprint)");
  public static final Option<Double> TIMEOUT =
      option(
          "timeout",
          NUMBER,
          "SECONDS",
          86_400.0,
          RUNNING_A_SITE,
          OWN_TO_A_SITE,
          "the longest wait for a neighbour");
  public static final Option<String> LOG =
      option(
          "log",
          TEXT,
          "FILE",
          null,
          RUNNING_A_SITE,
          OWN_TO_A_SITE,
          "where to list all that is sent (default: MODEL.sent.log, or NAME.sent.log)");
  public static final Option<String> STATE =
      option(
          "state",
          TEXT,
          "DIR",
          null,
          RUNNING_A_SITE,
          OWN_TO_A_SITE,
          "a private folder for what the site must remember (default: KEY.state, or .decsvm-state"
              + " beside the log)");
  public static final Option<String> EDGES_FILE =
      option(
          "edges",
          TEXT,
          "FILE",
          null,
          NETWORK,
          Set.of(TRAIN, SITE, PRIVATE_SITE),
          "your own graph, as an edge list or GraphML");
  public static final Option<String> OUTAGES_FILE =
      option(
          "outages",
          TEXT,
          "FILE",
          null,
          NETWORK,
          Set.of(TRAIN),
          "a table of nodes or links that are down, with the columns node, neighbour, from and"
              + " until");
  public static final Option<String> CHECKPOINT_DIR =
      option(
          "checkpoint-dir",
          TEXT,
          "DIR",
          null,
          NETWORK,
          Set.of(TRAIN),
          "keep checkpoints here; the same command then resumes after a crash");

  // Params of the stage alone. A command has the flags above in their place.
  public static final Option<String> WEIGHT_COL =
      option(
          "weightCol",
          TEXT,
          "COL",
          null,
          COLUMNS,
          Set.of(STAGE),
          "the column of row weights; unset: all are 1");
  public static final Option<String> NODE_COL =
      option(
          "nodeCol",
          TEXT,
          "COL",
          null,
          COLUMNS,
          Set.of(STAGE),
          "the column that names each row's site");
  public static final Option<String> GROUP_COL =
      option(
          "groupCol",
          TEXT,
          "COL",
          null,
          COLUMNS,
          Set.of(STAGE),
          "the column whose rows with one value, such as a patient's visits, are one person");
  public static final Option<String> PROBABILITY_COL =
      option(
          "probabilityCol",
          TEXT,
          "COL",
          null,
          COLUMNS,
          Set.of(STAGE),
          "the column for the two classes' probabilities; unset: none is added");
  public static final Option<List<String>> EDGES =
      option(
          "edges",
          TEXTS.where(names -> names.size() % 2 == 0),
          "NAME...",
          List.of(),
          NETWORK,
          Set.of(STAGE),
          "your own graph: node names, two for each edge");

  public static final Option<List<String>> OUTAGES =
      option(
          "outages",
          TEXTS.where(fields -> fields.size() % Outage.FIELDS.size() == 0),
          "FIELD...",
          List.of(),
          NETWORK,
          Set.of(STAGE),
          "nodes or links that are down: for each its node, neighbour, from and until");

  // Params that are flags too.
  public static final Option<Boolean> INTERVALS =
      option(
          "intervals",
          SWITCH,
          "",
          false,
          EVIDENCE,
          EVERYWHERE,
          "whether to give an unpenalized estimate and a 95% interval for each coefficient");
  public static final Option<Choices.Validation> VALIDATION =
      option(
          "validation",
          choice(Choices.Validation.class),
          "NAME",
          Choices.Validation.NONE,
          EVIDENCE,
          PARAM,
          "sites fits without each site in turn, and scores on that site");
  public static final Option<Integer> NUM_NODES =
      option(
          "numNodes",
          INT.where(count -> count >= 1),
          "N",
          null,
          NETWORK,
          PARAM_OF_ONE_JOB,
          "the number of nodes to split the rows evenly over");
  public static final Option<Topology> TOPOLOGY =
      option(
          "topology",
          choice(Topology.class),
          "NAME",
          Topology.AUTO,
          NETWORK,
          PARAM_OF_ONE_JOB,
          "the graph over the nodes");
  public static final Option<Double> EDGE_PROBABILITY =
      option(
          "edgeProbability",
          NUMBER.where(chance -> chance > 0 && chance <= 1),
          "X",
          0.5,
          NETWORK,
          PARAM_OF_ONE_JOB,
          "the chance of each edge in an erdos-renyi graph, in (0, 1]");
  public static final Option<Double> LINK_LOSS =
      option(
          "linkLoss",
          NUMBER.where(chance -> chance >= 0 && chance <= 0.99),
          "X",
          0.0,
          NETWORK,
          PARAM_OF_ONE_JOB,
          "the chance, up to 0.99, that a link carries nothing in a superstep");
  public static final Option<String> INITIAL_MODEL =
      option(
          "initialModel",
          TEXT,
          "DIR",
          null,
          Section.SOLVER,
          PARAM_OF_ONE_JOB,
          "an earlier model to start from; features are matched by name");
  public static final Option<Double> MAX_SECONDS =
      option(
          "maxSeconds",
          NUMBER.where(seconds -> seconds > 0),
          "X",
          null,
          Section.SOLVER,
          PARAM_OF_ONE_JOB,
          "a deadline above 0, after which the fit ends with its best model so far");
  public static final Option<Choices.Aggregation> AGGREGATION =
      option(
          "aggregation",
          choice(Choices.Aggregation.class),
          "NAME",
          Choices.Aggregation.AUTO,
          NETWORK,
          PARAM,
          "how every sum is formed; auto is edges if edges is set");
  public static final Option<Integer> CHECKPOINT_INTERVAL =
      option(
          "checkpointInterval",
          INT.where(rounds -> rounds == -1 || rounds >= 1),
          "N",
          10,
          NETWORK,
          PARAM_OF_ONE_JOB,
          "the rounds between checkpoints, if there is a checkpoint directory, or -1 for none");
  public static final Option<LossKind> LOSS =
      option(
          "loss",
          choice(LossKind.class),
          "NAME",
          LossKind.HINGE,
          Section.MODEL,
          EVERYWHERE,
          "the smoothed hinge, or the loss of logistic regression");
  public static final Option<Double> REG_PARAM =
      option(
          "regParam",
          NUMBER.where(Options::isNotNegative),
          "X",
          null,
          Section.MODEL,
          EVERYWHERE,
          "the strength of the penalty; unset: fit a path and select");
  public static final Option<Double> ELASTIC_NET_PARAM =
      option(
          "elasticNetParam",
          NUMBER.where(share -> share >= 0 && share <= 1),
          "X",
          1.0,
          Section.MODEL,
          EVERYWHERE,
          "the share of the l1 term, in [0, 1]; unless set, cv may lower it where rows are few");
  public static final Option<Penalty> PENALTY =
      option(
          "penalty",
          choice(Penalty.class),
          "NAME",
          Penalty.L1,
          Section.MODEL,
          PARAM,
          "the sparsity penalty");
  public static final Option<double[]> PENALTY_FACTORS =
      option(
          "penaltyFactors",
          NUMBERS.where(all -> Arrays.stream(all).allMatch(Options::isNotNegative)),
          "X,...",
          null,
          Section.MODEL,
          PARAM,
          "a multiplier, not negative, of each feature's penalty; 0 keeps the feature in");
  public static final Option<List<String>> KEEP =
      option(
          "keep",
          NAMES,
          "NAME,...",
          List.of(),
          Section.MODEL,
          EVERYWHERE,
          "columns or features that have no penalty");
  public static final Option<List<String>> INCREASING =
      option(
          "increasing",
          NAMES,
          "NAME,...",
          List.of(),
          Section.MODEL,
          EVERYWHERE,
          "columns or features whose effect cannot be negative");
  public static final Option<List<String>> DECREASING =
      option(
          "decreasing",
          NAMES,
          "NAME,...",
          List.of(),
          Section.MODEL,
          EVERYWHERE,
          "columns or features whose effect cannot be positive");
  public static final Option<Boolean> SITE_INTERCEPTS =
      option(
          "siteIntercepts",
          SWITCH,
          "",
          false,
          Section.MODEL,
          EVERYWHERE,
          "whether each site has an intercept of its own");
  public static final Option<Double> SITE_SPREAD =
      option(
          "siteSpread",
          NUMBER.where(spread -> spread >= 1e-3 && spread <= 1e3),
          "X",
          1.0,
          Section.MODEL,
          EVERYWHERE,
          "how far the sites' intercepts are expected to differ, from 0.001 to 1000");
  public static final Option<Boolean> RELAX =
      option(
          "relax",
          SWITCH,
          "",
          false,
          Section.MODEL,
          PARAM,
          "whether to refit the kept features without the l1 term");
  public static final Option<Kernel> KERNEL =
      option(
          "kernel",
          choice(Kernel.class),
          "NAME",
          Kernel.EPANECHNIKOV,
          Section.MODEL,
          PARAM,
          "the kernel that smooths the hinge");
  public static final Option<Double> BANDWIDTH =
      option(
          "bandwidth",
          NUMBER.where(value -> isNotNegative(value) && value > 0),
          "X",
          null,
          Section.MODEL,
          PARAM,
          "the kernel's bandwidth; unset: chosen under cv, and otherwise max((ln p / N)^(1/4),"
              + " 0.05)");
  public static final Option<Choices.ClassWeight> CLASS_WEIGHT =
      option(
          "classWeight",
          choice(Choices.ClassWeight.class),
          "NAME",
          Choices.ClassWeight.AUTO,
          Section.MODEL,
          PARAM,
          "whether each class carries half of the loss; auto is balanced for the hinge under cv,"
              + " and otherwise none");
  public static final Option<Boolean> FIT_INTERCEPT =
      option(
          "fitIntercept",
          SWITCH,
          "",
          true,
          Section.MODEL,
          PARAM,
          "whether to fit an intercept, which is never penalized");
  public static final Option<Boolean> STANDARDIZATION =
      option(
          "standardization",
          SWITCH,
          "",
          true,
          Section.MODEL,
          PARAM,
          "whether the penalty weighs each coefficient by its feature's standard deviation");
  public static final Option<Double> THRESHOLD =
      option(
          "threshold",
          NUMBER,
          "X",
          0.0,
          Section.MODEL,
          EVERYWHERE,
          "the margin above which the positive class is predicted; may be infinite");
  public static final Option<Double> PROBABILITY_THRESHOLD =
      option(
          "probabilityThreshold",
          NUMBER.where(chance -> chance > 0 && chance < 1),
          "P",
          null,
          Section.MODEL,
          PARAM_OF_ONE_JOB,
          "the probability, in (0, 1), above which the positive class is predicted");
  public static final Option<PathSettings.Selection> SELECTION =
      option(
          "selection",
          choice(PathSettings.Selection.class),
          "NAME",
          PathSettings.Selection.CV,
          CHOOSING,
          PARAM,
          "how regParam is chosen when it is unset");
  public static final Option<PathSettings.Score> SCORING =
      option(
          "scoring",
          choice(PathSettings.Score.class),
          "NAME",
          PathSettings.Score.LOGLOSS,
          CHOOSING,
          PARAM,
          "what cv compares on held-out rows");
  public static final Option<Integer> NUM_FOLDS =
      option(
          "numFolds",
          INT.where(folds -> folds >= 2 && folds <= Limits.FOLDS),
          "N",
          PathSettings.DEFAULT_NUM_FOLDS,
          CHOOSING,
          PARAM,
          "the number of folds, 2 to 100; unless set, large data holds out only one of them");
  public static final Option<Integer> NUM_LAMBDAS =
      option(
          "numLambdas",
          INT.where(values -> values >= 2 && values <= 1000),
          "N",
          PathSettings.DEFAULT_NUM_LAMBDAS,
          CHOOSING,
          PARAM,
          "the number of values on the path, 2 to 1000; unless set, the path may stop once past its"
              + " best");
  public static final Option<Double> LAMBDA_MIN_RATIO =
      option(
          "lambdaMinRatio",
          NUMBER.where(ratio -> ratio > 0 && ratio < 1),
          "X",
          null,
          CHOOSING,
          PARAM,
          "the path's last value over its first, in (0, 1); unset: 0.001, or 0.01 with no more rows"
              + " than features");
  public static final Option<Long> SEED =
      option("seed", LONG, "N", 0L, CHOOSING, PARAM, "the seed of the folds and of random graphs");
  public static final Option<Choices.Solver> SOLVER =
      option(
          "solver",
          choice(Choices.Solver.class),
          "NAME",
          Choices.Solver.AUTO,
          Section.SOLVER,
          PARAM,
          "exact is ADMM, linearized is the paper's Algorithm 1, and totals steps on summed"
              + " gradients; auto is exact, with cv's search by totals, and at a site it is"
              + " totals");
  public static final Option<Settings.Preconditioner> PRECONDITIONER =
      option(
          "preconditioner",
          choice(Settings.Preconditioner.class),
          "NAME",
          Settings.Preconditioner.AUTO,
          Section.SOLVER,
          PARAM,
          "the metric of the exact solver's consensus penalty");
  public static final Option<Double> TAU =
      option(
          "tau",
          NUMBER.where(value -> isNotNegative(value) && value > 0),
          "X",
          null,
          Section.SOLVER,
          PARAM,
          "the strength of the consensus penalty; unset: chosen from the data and the graph");
  public static final Option<Settings.Init> INIT =
      option(
          "init",
          choice(Settings.Init.class),
          "NAME",
          Settings.Init.ZERO,
          Section.SOLVER,
          PARAM,
          "where the nodes start");
  public static final Option<Integer> MAX_ITER =
      option(
          "maxIter",
          INT.where(rounds -> rounds >= 0),
          "N",
          500,
          Section.SOLVER,
          PARAM,
          "the most rounds for each value of regParam");
  public static final Option<Double> TOL =
      option(
          "tol",
          NUMBER.where(Options::isNotNegative),
          "X",
          1e-4,
          Section.SOLVER,
          PARAM,
          "the relative distance from the minimum that counts as converged; 0 runs every round");
  public static final Option<Integer> AGGREGATION_DEPTH =
      option(
          "aggregationDepth",
          INT.where(depth -> depth >= 2),
          "N",
          2,
          Section.SOLVER,
          PARAM,
          "no effect; accepted as LinearSVC's, at least 2");
  public static final Option<Double> MAX_BLOCK_SIZE_IN_MB =
      option(
          "maxBlockSizeInMB",
          NUMBER.where(size -> size >= 0),
          "X",
          0.0,
          Section.SOLVER,
          PARAM,
          "no effect; accepted as LinearSVC's, not negative");

  private Options() {}

  private static <T> Option<T> option(
      String key,
      Type<T> type,
      String placeholder,
      @Nullable T byDefault,
      Section section,
      Set<Place> places,
      String help) {
    Option<T> option = new Option<>(key, type, placeholder, byDefault, section, places, help);
    ALL.add(option);
    return option;
  }

  /** Those that apply in either place. */
  public static List<Option<?>> inEither(Place one, Place other) {
    return ALL.stream().filter(option -> option.appliesIn(one) || option.appliesIn(other)).toList();
  }

  /** Those that apply in all of these places. */
  public static List<Option<?>> in(Place... places) {
    return ALL.stream().filter(option -> option.places().containsAll(List.of(places))).toList();
  }

  private static boolean isNotNegative(double value) {
    return value >= 0 && Double.isFinite(value);
  }
}
