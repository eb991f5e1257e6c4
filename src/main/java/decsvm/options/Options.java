package decsvm.options;

import static decsvm.options.Option.choice;
import static decsvm.options.Option.number;
import static decsvm.options.Option.several;
import static decsvm.options.Option.toggle;
import static decsvm.options.Option.whole;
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

import decsvm.Limits;
import decsvm.Words;
import decsvm.core.graph.Topology;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Settings;
import decsvm.core.selection.PathSettings;
import decsvm.options.Option.Condition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Every option of a fit. The stage's params, the flags and help of train and site, and what a study
 * file may say all follow from this table. Tests hold the accessors, Python and the manual to it.
 */
public final class Options {
  private static final List<Option> ALL = new ArrayList<>();

  private static final Set<Place> EVERYWHERE = Set.of(Place.values());
  private static final Set<Place> PARAM = Set.of(STAGE, TRAIN, SITE, STUDY_FILE);
  private static final Set<Place> PARAM_OF_ONE_JOB = Set.of(STAGE, TRAIN);

  // Flags that a study file may set for all sites, and those that each user gives for themselves.
  private static final Set<Place> SHARED =
      Set.of(TRAIN, SITE, PRIVATE_TRAIN, PRIVATE_SITE, STUDY_FILE);
  private static final Set<Place> SHARED_IF_EXACT = Set.of(TRAIN, SITE, STUDY_FILE);
  private static final Set<Place> OWN = Set.of(TRAIN, SITE, PRIVATE_TRAIN, PRIVATE_SITE);
  private static final Set<Place> OWN_TO_A_SITE = Set.of(SITE, PRIVATE_SITE);

  private static final Condition PRIVATE =
      new Condition(
          "is for a private fit, which needs --epsilon", given -> given.isSet(Options.EPSILON));
  private static final Condition HINGE =
      new Condition(
          "applies only to the hinge loss", given -> given.is(Options.LOSS, LossKind.HINGE));
  private static final Condition PATH =
      new Condition("when regParam is given", given -> !given.isSet(Options.REG_PARAM));
  private static final Condition FOLDS =
      new Condition("unless cv chooses regParam", Options::crossValidates);
  private static final Condition ADMM =
      new Condition(
          "under solver=totals, which has no rounds of ADMM",
          given -> !given.is(Options.SOLVER, Choices.Solver.TOTALS));
  private static final Condition NEVER = new Condition("in deCSVM", given -> false);

  // Flags of train and site.

  public static final Option STUDY =
      declare(
          Option.of("study", "FILE", "the coordinator's file of sites, keys and settings")
              .in(MOST_USED, OWN_TO_A_SITE));
  public static final Option KEY =
      declare(
          Option.of("key", "FILE", "this site's private key, from keygen")
              .in(MOST_USED, OWN_TO_A_SITE));
  public static final Option MAILBOX =
      declare(
          Option.of("mailbox", "URI", "one folder for the messages of all edges")
              .in(MOST_USED, OWN_TO_A_SITE));
  public static final Option PREVIEW =
      declare(
          toggle(
                  "preview",
                  "send nothing: check the data, and say what will leave and who can learn what")
              .in(MOST_USED, OWN_TO_A_SITE));
  public static final Option STEP =
      declare(
          toggle(
                  "step",
                  "do what the mail at hand allows, say which files to carry, and exit (with 3 if"
                      + " more is awaited)")
              .in(MOST_USED, OWN_TO_A_SITE));
  public static final Option DATA =
      declare(
          several(
                  "data",
                  "PATH...",
                  "files, folders or patterns: CSV, LIBSVM, Parquet, ARFF, xlsx, JSON, Stata, SPSS,"
                      + " SAS or zip")
              .in(MOST_USED, OWN));
  public static final Option LABEL =
      declare(
          Option.of(
                  "label",
                  "COL",
                  "the column to predict, by name or by number from 1 (default: label)")
              .in(MOST_USED, SHARED));
  public static final Option IGNORE =
      declare(several("ignore", "COL,...", "columns to leave out").in(MOST_USED, SHARED));
  public static final Option PREDICTORS =
      declare(
          several("columns", "COL,...", "the only columns to predict from")
              .in(MOST_USED, SHARED_IF_EXACT));
  public static final Option NODE =
      declare(
          Option.of(
                  "node",
                  "COL",
                  "the column that names each row's site (default: each file is a node)")
              .in(MOST_USED, Set.of(TRAIN, PRIVATE_TRAIN)));
  public static final Option GROUP =
      declare(
          Option.of(
                  "group",
                  "COL",
                  "the column whose rows with one value, such as a patient's visits, are one"
                      + " person")
              .in(MOST_USED, SHARED));
  public static final Option TEST =
      declare(several("test", "PATH...", "held-out rows to score the model on").in(MOST_USED, OWN));
  public static final Option MODEL =
      declare(Option.of("model", "DIR", "the folder of the saved model").in(MOST_USED, OWN));
  public static final Option REPORT =
      declare(Option.of("report", "FILE", "write the result as one HTML page").in(MOST_USED, OWN));
  public static final Option JSON =
      declare(toggle("json", "print one JSON object in place of the table").in(MOST_USED, OWN));
  public static final Option OVERWRITE =
      declare(toggle("overwrite", "replace output that exists").in(MOST_USED, OWN));
  public static final Option POSITIVE =
      declare(
          several(
                  "positive",
                  "VALUE,...",
                  "the label values of the positive class (default: the larger number, or the later"
                      + " word)")
              .in(COLUMNS, SHARED)
              .forTwoClasses());
  public static final Option MULTICLASS =
      declare(
          toggle("multiclass", "take each value of the label for a class of its own")
              .in(COLUMNS, SHARED_IF_EXACT));
  public static final Option CATEGORICAL =
      declare(
          several("categorical", "COL,...", "columns to one-hot encode although they hold numbers")
              .in(COLUMNS, SHARED_IF_EXACT));
  public static final Option WEIGHT =
      declare(Option.of("weight", "COL", "the column of row weights").in(COLUMNS, SHARED_IF_EXACT));
  public static final Option CURVES =
      declare(
          toggle(
                  "curves",
                  "let each number bend at a few knots, so that risk can rise at both of its ends")
              .in(COLUMNS, SHARED_IF_EXACT));
  public static final Option INTERACT =
      declare(
          several("interact", "A:B,...", "pairs of columns whose products are features too")
              .in(COLUMNS, SHARED_IF_EXACT));
  public static final Option GAPS =
      declare(
          Option.of(
                  "gaps",
                  "NAME",
                  "fill a gap with the mean, or also mark it with a feature; auto is mark under cv")
              .byDefault("auto")
              .in(COLUMNS, SHARED)
              .refusing("mark", PRIVATE_TRAIN, PRIVATE_SITE));
  public static final Option FAR_VALUES =
      declare(
          Option.of(
                  "far-values",
                  "NAME",
                  "cap each number at limits near its column's bulk, or keep it; auto is cap under"
                      + " cv")
              .byDefault("auto")
              .in(COLUMNS, SHARED_IF_EXACT));
  public static final Option MISSING =
      declare(
          several(
                  "missing",
                  "TEXT,...",
                  "what stands for a gap besides an empty cell; numbers alone add to, and words"
                      + " replace, "
                      + String.join(" ", Words.USUAL_GAPS))
              .in(COLUMNS, SHARED));
  public static final Option FORMAT =
      declare(
          Option.of(
                  "format",
                  "NAME",
                  "csv, libsvm, parquet, arff, xlsx or json (default: from the content)")
              .in(READING, SHARED));
  public static final Option ENCODING =
      declare(
          Option.of(
                  "encoding",
                  "NAME",
                  "of text with no byte-order mark (default: UTF-8, or else Windows-1252)")
              .in(READING, SHARED));
  public static final Option SEPARATOR =
      declare(
          Option.of(
                  "separator",
                  "CHAR",
                  "between cells; tab and space may be spelled out (default: from the content)")
              .in(READING, SHARED));
  public static final Option DECIMAL =
      declare(
          Option.of("decimal", "MARK", "point or comma (default: from the content)")
              .in(READING, SHARED));
  public static final Option HEADER =
      declare(
          toggle("header", "the first row names the columns; --no-header says that it does not")
              .in(READING, SHARED));
  public static final Option ZERO_BASED =
      declare(toggle("zero-based", "LIBSVM indices start at 0").in(READING, SHARED));
  public static final Option SHEET =
      declare(
          Option.of(
                  "sheet", "NAME", "of a workbook (default: the first that has the named columns)")
              .in(READING, SHARED));
  public static final Option CONFIG =
      declare(
          Option.of("config", "FILE", "read flags from a file of name = value lines")
              .in(READING, OWN));
  public static final Option EPSILON =
      declare(
          Option.of("epsilon", "E", "fit with differential privacy; 1 is strong and 8 is weak")
              .in(PRIVACY, SHARED)
              .forTwoClasses());
  public static final Option DELTA =
      declare(
          Option.of("delta", "D", "the chance that this guarantee fails (default: 1e-6)")
              .in(PRIVACY, SHARED)
              .requiring(PRIVATE));
  public static final Option DICTIONARY =
      declare(
          Option.of(
                  "dictionary",
                  "FILE",
                  "the columns to use, each with its range or its values; --epsilon needs one")
              .in(COLUMNS, OWN));
  public static final Option MAPPING =
      declare(
          Option.of("mapping", "FILE", "how to rename, recode and convert this data's own columns")
              .in(COLUMNS, OWN));
  public static final Option MAX_EPSILON =
      declare(
          Option.of("max-epsilon", "E", "the most epsilon that this site spends, over all its runs")
              .byDefault(10)
              .in(PRIVACY, Set.of(PRIVATE_SITE, SITE))
              .requiring(PRIVATE));

  public static final Option MIN_ROWS =
      declare(
          Option.of("min-rows", "N", "refuse to take part with fewer people")
              .byDefault(10)
              .in(PRIVACY, Set.of(SITE, STUDY_FILE)));
  public static final Option MIN_CATEGORY_ROWS =
      declare(
          Option.of(
                  "min-category-rows",
                  "N",
                  "name no category, and sum no feature, that fewer people hold")
              .byDefault(5)
              .in(PRIVACY, Set.of(SITE, STUDY_FILE)));
  public static final Option REVEAL_CHANGED_ROWS =
      declare(
          toggle(
                  "reveal-changed-rows",
                  "run although only a few rows differ from an earlier run's, which reveals those"
                      + " rows")
              .in(PRIVACY, Set.of(SITE)));
  public static final Option CHECK =
      declare(
          toggle(
                  "check",
                  "only compare settings and columns with the other sites, and list what a fit"
                      + " would send")
              .in(RUNNING_A_SITE, OWN_TO_A_SITE));
  public static final Option NAME =
      declare(
          Option.of("name", "NAME", "without a study file: this site, as --edges names it")
              .in(RUNNING_A_SITE, OWN_TO_A_SITE));
  public static final Option LINKS =
      declare(
          several("links", "NEIGHBOUR=URI,...", "a folder for each neighbour")
              .in(RUNNING_A_SITE, OWN_TO_A_SITE));
  public static final Option SECRET =
      declare(
          several(
                  "secret",
                  "FILE|NEIGHBOUR=FILE,...",
                  "without a study file: authenticate messages with the secret in this file, which"
                      + " both ends of an edge hold")
              .in(RUNNING_A_SITE, OWN_TO_A_SITE));
  public static final Option RUN =
      declare(
          Option.of(
                  "run",
                  "NAME",
                  "tells fits apart in one mailbox; the same at all sites (default: run, or the"
                      + " study's fingerprint)")
              .in(RUNNING_A_SITE, Set.of(SITE, PRIVATE_SITE, STUDY_FILE)));
  public static final Option TIMEOUT =
      declare(
          Option.of("timeout", "SECONDS", "the longest wait for a neighbour (default: 86400)")
              .in(RUNNING_A_SITE, OWN_TO_A_SITE));
  public static final Option LOG =
      declare(
          Option.of(
                  "log",
                  "FILE",
                  "where to list all that is sent (default: MODEL.sent.log, or NAME.sent.log)")
              .in(RUNNING_A_SITE, OWN_TO_A_SITE));
  public static final Option STATE =
      declare(
          Option.of(
                  "state",
                  "DIR",
                  "a private folder for what the site must remember (default: KEY.state, or"
                      + " .decsvm-state beside the log)")
              .in(RUNNING_A_SITE, OWN_TO_A_SITE));
  public static final Option EDGES_FILE =
      declare(
          Option.of("edges", "FILE", "your own graph, as an edge list or GraphML")
              .in(NETWORK, Set.of(TRAIN, SITE, PRIVATE_SITE)));
  public static final Option CHECKPOINT_DIR =
      declare(
          Option.of(
                  "checkpoint-dir",
                  "DIR",
                  "keep checkpoints here; the same command then resumes after a crash")
              .in(NETWORK, Set.of(TRAIN)));

  // Params of the stage alone. A command has the flags above in their place.

  public static final Option WEIGHT_COL =
      declare(
          Option.of("weightCol", "COL", "the column of row weights; unset: all are 1")
              .in(COLUMNS, Set.of(STAGE)));
  public static final Option NODE_COL =
      declare(
          Option.of("nodeCol", "COL", "the column that names each row's site")
              .in(COLUMNS, Set.of(STAGE)));
  public static final Option GROUP_COL =
      declare(
          Option.of(
                  "groupCol",
                  "COL",
                  "the column whose rows with one value, such as a patient's visits, are one"
                      + " person")
              .in(COLUMNS, Set.of(STAGE)));
  public static final Option PROBABILITY_COL =
      declare(
          Option.of(
                  "probabilityCol",
                  "COL",
                  "the column for the two classes' probabilities; unset: none is added")
              .in(COLUMNS, Set.of(STAGE)));
  public static final Option EDGES =
      declare(
          several("edges", "NAME...", "your own graph: node names, two for each edge")
              .accepting(names -> ((String[]) names).length % 2 == 0)
              .in(NETWORK, Set.of(STAGE)));

  // Params that are flags too.

  public static final Option INTERVALS =
      declare(
          toggle(
                  "intervals",
                  "whether to give a debiased estimate and a 95% interval for each coefficient")
              .byDefault(false)
              .in(EVIDENCE, PARAM)
              .forTwoClasses("false"));
  public static final Option VALIDATION =
      declare(
          choice(
                  "validation",
                  Choices.Validation.NONE,
                  "sites fits without each site in turn, and scores on that site")
              .in(EVIDENCE, PARAM)
              .forTwoClasses("none"));
  public static final Option NUM_NODES =
      declare(
          whole(
                  "numNodes",
                  count -> count >= 1,
                  "the number of nodes to split the rows evenly over")
              .in(NETWORK, PARAM_OF_ONE_JOB));
  public static final Option TOPOLOGY =
      declare(
          choice("topology", Topology.AUTO, "the graph over the nodes")
              .in(NETWORK, PARAM_OF_ONE_JOB));
  public static final Option EDGE_PROBABILITY =
      declare(
          number(
                  "edgeProbability",
                  chance -> chance > 0 && chance <= 1,
                  "the chance of each edge in an erdos-renyi graph, in (0, 1]")
              .byDefault(0.5)
              .in(NETWORK, PARAM_OF_ONE_JOB)
              .takingEffect(
                  new Condition(
                      "unless topology is erdos-renyi",
                      given -> given.is(TOPOLOGY, Topology.ERDOS_RENYI))));
  public static final Option AGGREGATION =
      declare(
          choice(
                  "aggregation",
                  Choices.Aggregation.AUTO,
                  "how every sum is formed; auto is edges if edges is set, and gossip is another"
                      + " name for edges")
              .in(NETWORK, PARAM)
              .refusing("spark", SITE)
              .differingBetweenSites());
  public static final Option CHECKPOINT_INTERVAL =
      declare(
          whole(
                  "checkpointInterval",
                  rounds -> rounds == -1 || rounds >= 1,
                  "the rounds between checkpoints, if there is a checkpoint directory, or -1 for"
                      + " none")
              .byDefault(10)
              .in(NETWORK, PARAM_OF_ONE_JOB));
  public static final Option LOSS =
      declare(
          choice("loss", LossKind.HINGE, "the smoothed hinge, or the loss of logistic regression")
              .in(Section.MODEL, PARAM));
  public static final Option REG_PARAM =
      declare(
          number(
                  "regParam",
                  Options::isNotNegative,
                  "the strength of the penalty; unset: fit a path and select")
              .in(Section.MODEL, EVERYWHERE));
  public static final Option ELASTIC_NET_PARAM =
      declare(
          number(
                  "elasticNetParam",
                  share -> share >= 0 && share <= 1,
                  "the share of the l1 term, in [0, 1]; unless set, cv may lower it where rows are"
                      + " few")
              .byDefault(1.0)
              .in(Section.MODEL, PARAM)
              .meaningMoreWhenSet(Options::crossValidates));
  public static final Option PENALTY =
      declare(choice("penalty", Penalty.L1, "the sparsity penalty").in(Section.MODEL, PARAM));
  public static final Option PENALTY_FACTORS =
      declare(
          new Option(
                  "penaltyFactors",
                  Option.Type.NUMBERS,
                  "X,...",
                  "a multiplier, not negative, of each feature's penalty; 0 keeps the feature in")
              .accepting(
                  factors -> Arrays.stream((double[]) factors).allMatch(Options::isNotNegative))
              .in(Section.MODEL, PARAM));
  public static final Option KEEP =
      declare(
          several("keep", "NAME,...", "columns or features that have no penalty")
              .in(Section.MODEL, PARAM));
  public static final Option INCREASING =
      declare(
          several("increasing", "NAME,...", "columns or features whose effect cannot be negative")
              .in(Section.MODEL, PARAM)
              .forTwoClasses());
  public static final Option DECREASING =
      declare(
          several("decreasing", "NAME,...", "columns or features whose effect cannot be positive")
              .in(Section.MODEL, PARAM)
              .forTwoClasses());
  public static final Option SITE_INTERCEPTS =
      declare(
          toggle("siteIntercepts", "whether each site has an intercept of its own")
              .byDefault(false)
              .in(Section.MODEL, PARAM)
              .requiring(
                  new Condition(
                      "cannot be found by plain ADMM, with solver=linearized or"
                          + " preconditioner=none",
                      given ->
                          !given.isOn(Options.SITE_INTERCEPTS)
                              || !(given.is(Options.SOLVER, Choices.Solver.LINEARIZED)
                                  || given.is(
                                      Options.PRECONDITIONER, Settings.Preconditioner.NONE))))
              .forTwoClasses("false"));
  public static final Option SITE_SPREAD =
      declare(
          number(
                  "siteSpread",
                  spread -> spread >= 1e-3 && spread <= 1e3,
                  "how far the sites' intercepts are expected to differ, from 0.001 to 1000")
              .byDefault(1.0)
              .in(Section.MODEL, PARAM)
              .requiring(
                  new Condition("needs siteIntercepts", given -> given.isOn(SITE_INTERCEPTS))));
  public static final Option RELAX =
      declare(
          toggle("relax", "whether to refit the kept features without the l1 term")
              .byDefault(false)
              .in(Section.MODEL, PARAM));
  public static final Option KERNEL =
      declare(
          choice("kernel", Kernel.EPANECHNIKOV, "the kernel that smooths the hinge")
              .in(Section.MODEL, PARAM)
              .requiring(HINGE)
              .forTwoClasses("logistic"));
  public static final Option BANDWIDTH =
      declare(
          number(
                  "bandwidth",
                  value -> isNotNegative(value) && value > 0,
                  "the kernel's bandwidth; unset: chosen under cv, and otherwise max((ln p /"
                      + " N)^(1/4), 0.05)")
              .in(Section.MODEL, PARAM)
              .requiring(HINGE));
  public static final Option CLASS_WEIGHT =
      declare(
          choice(
                  "classWeight",
                  Choices.ClassWeight.AUTO,
                  "whether each class carries half of the loss; auto is balanced for the hinge"
                      + " under cv, and otherwise none")
              .in(Section.MODEL, PARAM)
              .forTwoClasses("auto", "none"));
  public static final Option FIT_INTERCEPT =
      declare(
          toggle("fitIntercept", "whether to fit an intercept, which is never penalized")
              .byDefault(true)
              .in(Section.MODEL, PARAM));
  public static final Option STANDARDIZATION =
      declare(
          toggle(
                  "standardization",
                  "whether the penalty weighs each coefficient by its feature's standard deviation")
              .byDefault(true)
              .in(Section.MODEL, PARAM));
  public static final Option THRESHOLD =
      declare(
          number(
                  "threshold",
                  margin -> true,
                  "the margin above which the positive class is predicted; may be infinite")
              .byDefault(0.0)
              .in(Section.MODEL, EVERYWHERE)
              .forTwoClasses("0", "0.0"));
  public static final Option SELECTION =
      declare(
          choice("selection", PathSettings.Selection.CV, "how regParam is chosen when it is unset")
              .in(CHOOSING, PARAM)
              .takingEffect(PATH));
  public static final Option SCORING =
      declare(
          choice("scoring", PathSettings.Score.LOGLOSS, "what cv compares on held-out rows")
              .in(CHOOSING, PARAM)
              .takingEffect(FOLDS)
              .requiring(new Condition("hinge needs the hinge loss", Options::scoresItsOwnLoss))
              .forTwoClasses("logloss"));
  public static final Option NUM_FOLDS =
      declare(
          whole(
                  "numFolds",
                  folds -> folds >= 2 && folds <= Limits.FOLDS,
                  "the number of folds, 2 to 100; unless set, large data holds out only one of"
                      + " them")
              .byDefault(PathSettings.DEFAULT_NUM_FOLDS)
              .in(CHOOSING, PARAM)
              .takingEffect(FOLDS)
              .meaningMoreWhenSet(given -> true));
  public static final Option NUM_LAMBDAS =
      declare(
          whole(
                  "numLambdas",
                  values -> values >= 2 && values <= 1000,
                  "the number of values on the path, 2 to 1000; unless set, the path may stop once"
                      + " past its best")
              .byDefault(PathSettings.DEFAULT_NUM_LAMBDAS)
              .in(CHOOSING, PARAM)
              .takingEffect(PATH)
              .meaningMoreWhenSet(given -> true));
  public static final Option LAMBDA_MIN_RATIO =
      declare(
          number(
                  "lambdaMinRatio",
                  ratio -> ratio > 0 && ratio < 1,
                  "the path's last value over its first, in (0, 1); unset: 0.001, or 0.01 with no"
                      + " more rows than features")
              .in(CHOOSING, PARAM)
              .takingEffect(PATH));
  public static final Option SEED =
      declare(
          new Option("seed", Option.Type.LONG, "N", "the seed of the folds and of random graphs")
              .byDefault(0L)
              .in(CHOOSING, PARAM));
  public static final Option SOLVER =
      declare(
          choice(
                  "solver",
                  Choices.Solver.AUTO,
                  "exact is ADMM, linearized is the paper's Algorithm 1, and totals steps on summed"
                      + " gradients; auto is exact, with cv's search by totals, and at a site it is"
                      + " totals")
              .in(Section.SOLVER, PARAM));
  public static final Option PRECONDITIONER =
      declare(
          choice(
                  "preconditioner",
                  Settings.Preconditioner.AUTO,
                  "the metric of the exact solver's consensus penalty")
              .in(Section.SOLVER, PARAM)
              .takingEffect(
                  new Condition(
                      "under solver=linearized",
                      given -> !given.is(SOLVER, Choices.Solver.LINEARIZED))));
  public static final Option TAU =
      declare(
          number(
                  "tau",
                  value -> isNotNegative(value) && value > 0,
                  "the strength of the consensus penalty; unset: chosen from the data and the"
                      + " graph")
              .in(Section.SOLVER, PARAM)
              .takingEffect(ADMM));
  public static final Option INIT =
      declare(
          choice("init", Settings.Init.ZERO, "where the nodes start")
              .in(Section.SOLVER, PARAM)
              .takingEffect(ADMM));
  public static final Option MAX_ITER =
      declare(
          whole("maxIter", rounds -> rounds >= 0, "the most rounds for each value of regParam")
              .byDefault(500)
              .in(Section.SOLVER, PARAM));
  public static final Option TOL =
      declare(
          number(
                  "tol",
                  Options::isNotNegative,
                  "the relative distance from the minimum that counts as converged; 0 runs every"
                      + " round")
              .byDefault(1e-4)
              .in(Section.SOLVER, PARAM));
  public static final Option AGGREGATION_DEPTH =
      declare(
          whole(
                  "aggregationDepth",
                  depth -> depth >= 2,
                  "no effect; accepted as LinearSVC's, at least 2")
              .byDefault(2)
              .in(Section.SOLVER, PARAM)
              .takingEffect(NEVER)
              .differingBetweenSites());
  public static final Option MAX_BLOCK_SIZE_IN_MB =
      declare(
          number(
                  "maxBlockSizeInMB",
                  size -> size >= 0,
                  "no effect; accepted as LinearSVC's, not negative")
              .byDefault(0.0)
              .in(Section.SOLVER, PARAM)
              .takingEffect(NEVER)
              .differingBetweenSites());

  private Options() {}

  private static Option declare(Option option) {
    ALL.add(option);
    return option;
  }

  static List<Option> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** Those that apply in all of these places. */
  public static List<Option> in(Place... places) {
    List<Option> applying = new ArrayList<>(ALL);
    for (Place place : places) {
      applying.removeIf(option -> !option.appliesIn(place));
    }
    return Collections.unmodifiableList(applying);
  }

  public static boolean crossValidates(Given given) {
    return !given.isSet(REG_PARAM) && given.is(SELECTION, PathSettings.Selection.CV);
  }

  private static boolean scoresItsOwnLoss(Given given) {
    return HINGE.holds().test(given) || !given.is(SCORING, PathSettings.Score.HINGE);
  }

  private static boolean isNotNegative(double value) {
    return value >= 0 && Double.isFinite(value);
  }
}
