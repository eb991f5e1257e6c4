package decsvm.ml.internal;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Curve;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Intake;
import decsvm.core.selection.InitialModel;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.Progress;
import decsvm.core.selection.Training;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Engine;
import decsvm.inference.FeatureLayout;
import decsvm.metrics.Figures;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMModel;
import decsvm.ml.Hyperplane;
import decsvm.ml.ModelAccess;
import decsvm.options.Given;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Rules;
import decsvm.options.Type;
import decsvm.spark.Nodes;
import decsvm.spark.Placement;
import decsvm.spark.Scope;
import decsvm.spark.SparkFit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** The steps of one fit on Spark, as the estimator's params spell them out. */
public final class Fit implements SparkFit.Plan<Fitted> {
  private final DeCSVM params;
  private final JavaRDD<Arrival> rows;
  private final IntFunction<String> featureNames;
  private final Consumer<Progress> progress;
  private final long started = System.nanoTime();
  private List<Curve> curves = List.of();
  private int declaredClasses;

  /**
   * @param rows they name their sites if nodeCol is set
   */
  public Fit(
      DeCSVM params,
      JavaRDD<Arrival> rows,
      IntFunction<String> featureNames,
      Consumer<Progress> progress) {
    this.params = params;
    this.rows = rows;
    this.featureNames = featureNames;
    this.progress = progress;
    rules(params).requireApplicable(Place.STAGE);
    if (isGiven(params, params.nodeCol()) && params.isDefined(params.numNodes())) {
      throw new BadInputException("nodeCol and numNodes both say what the nodes are; set only one");
    }
    if (params.getSiteIntercepts() && !isGiven(params, params.nodeCol())) {
      throw new BadInputException(
          "siteIntercepts needs sites: set nodeCol (--node), or give a file for each");
    }
    if (params.isDefined(params.edges()) && topology() != Topology.AUTO) {
      throw new BadInputException("edges and topology both say what the graph is; set only one");
    }
  }

  /** Intervals then come as bands along these. */
  public Fit withCurves(List<Curve> bent) {
    curves = bent;
    return this;
  }

  public Fit withDeclaredClasses(int count) {
    declaredClasses = count;
    return this;
  }

  /** The params that are set. */
  public static Given given(Params stage) {
    Map<Option<?>, List<String>> typed = new HashMap<>();
    for (Option<?> option : Options.in(Place.STAGE)) {
      Param<Object> param = stage.getParam(option.key());
      if (stage.isSet(param)) {
        typed.put(option, Type.typed(stage.getOrDefault(param)));
      }
    }
    return new Given(typed);
  }

  public static Rules rules(Params stage) {
    return new Rules(given(stage));
  }

  public Fitted run(Configuration files) {
    return run(files, site -> rows);
  }

  /**
   * Fits, and then validates by site if that was asked for.
   *
   * @param preparedWithout all rows, as they would be prepared if this site's were not there
   */
  public Fitted run(Configuration files, Function<String, JavaRDD<Arrival>> preparedWithout) {
    boolean validates = new FitParams(params).validatesBySite();
    boolean named = isGiven(params, params.nodeCol());
    if (validates && !named && params.isDefined(params.numNodes())) {
      throw new BadInputException(
          "validation by site needs real sites, but numNodes deals the rows out; set nodeCol"
              + " (--node) in its place");
    }
    Fitted fitted =
        new SparkFit(rows.context(), files, params.uid(), params.getCheckpointInterval()).run(this);
    if (!validates) {
      return fitted;
    }
    List<String> sites =
        fitted.sites().stream().filter(site -> site.rows() > 0).map(SiteMap.Site::name).toList();
    if (sites.size() < 2) {
      throw new BadInputException(
          "validation by site needs at least two sites; set nodeCol (--node), or give a file for"
              + " each");
    }
    return fitted.with(
        fitted
            .evidence()
            .validated(
                sites,
                site ->
                    without(site, named ? preparedWithout.apply(site) : byPartition(rows), files)));
  }

  private static JavaRDD<Arrival> byPartition(JavaRDD<Arrival> rows) {
    return rows.mapPartitionsWithIndex(
        (partition, part) ->
            IteratorUtils.transformedIterator(
                part, row -> new Arrival(partition.toString(), row.example(), row.fault())),
        false);
  }

  /** With a graph the site stays in it, and relays. With none, the rows need not be moved again. */
  private Figures without(String site, JavaRDD<Arrival> all, Configuration files) {
    DeCSVM plain = Evidence.plain(params);
    if (!params.isDefined(params.edges()) && !params.getSiteIntercepts()) {
      plain.clear(plain.nodeCol());
    }
    JavaRDD<Arrival> others =
        all.map(
            row ->
                site.equals(row.site())
                    ? new Arrival(site, Objects.requireNonNull(row.example()).weighing(0), "")
                    : row);
    return Evidence.score(
        new Fit(plain, others, featureNames, progress).run(files).model().hyperplane(),
        all.filter(row -> site.equals(row.site())));
  }

  @Override
  public Nodes place(Scope scope) {
    Placement placement = new Placement(scope, rows, new FitParams(params).folds());
    Set<String> named =
        new LinkedHashSet<>(
            params.isDefined(params.edges()) ? List.of(params.getEdges()) : List.of());
    if (isGiven(params, params.nodeCol())) {
      return placement.bySite(
          sites -> EdgeNames.withRelays(sites, named), params.getSiteIntercepts());
    }
    // An interval counts a group as one row, so all of its rows must be on one node.
    if (params.getIntervals()
        && isGiven(params, params.groupCol())
        && !params.isDefined(params.edges())) {
      return placement.dealt(
          params.isDefined(params.numNodes())
              ? params.getNumNodes()
              : Math.min(rows.getNumPartitions(), rows.context().defaultParallelism()));
    }
    return params.isDefined(params.numNodes())
        ? placement.evenly(params.getNumNodes())
        : placement.byPartition(named);
  }

  @Override
  public Network connect(List<String> sites) {
    return params.isDefined(params.edges())
        ? Network.named(sites, EdgeNames.pairs(params.getEdges()))
        : topology().connect(sites, params.getEdgeProbability(), params.getSeed());
  }

  @Override
  public Aggregation aggregation() {
    return new FitParams(params).aggregation();
  }

  @Override
  public Training start(Network network, Nodes nodes) {
    int marked =
        params.getSiteIntercepts()
            ? (int) Arrays.stream(nodes.pieces()).filter(pieces -> pieces > 1).count()
            : 0;
    return new Training(
            new FitParams(params)
                .settings(
                    featureNames,
                    nodes.features(),
                    nodes.sites().size(),
                    marked,
                    Intake.total(nodes.intakes()).classes(declaredClasses).orElse(null)),
            new FitParams(params).path(),
            network,
            nodes.features() + marked,
            new FitParams(params).failures(network))
        .startingFrom(isGiven(params, params.initialModel()) ? initial(nodes.features()) : null);
  }

  /** Features are matched by name where the earlier model has names, and otherwise by index. */
  private InitialModel initial(int features) {
    DeCSVMModel earlier = ModelAccess.initial(params);
    if (earlier.numClasses() > 2) {
      throw new BadInputException("initialModel applies only to two classes");
    }
    List<String> names = earlier.featureNames();
    Map<String, Double> kept = new HashMap<>();
    SparseVector all = earlier.coefficients().toSparse();
    for (int at = 0; at < all.indices().length; at++) {
      kept.put(
          names.isEmpty() ? Integer.toString(all.indices()[at]) : names.get(all.indices()[at]),
          all.values()[at]);
    }
    IntFunction<String> name = names.isEmpty() ? Integer::toString : featureNames;
    int[] shared =
        IntStream.range(0, features).filter(j -> kept.containsKey(name.apply(j))).toArray();
    if (shared.length == 0 && !kept.isEmpty()) {
      throw new BadInputException(
          "initialModel has no feature in common with these rows; it uses "
              + Words.list(kept.keySet()));
    }
    Hyperplane.Tuning tuning = earlier.hyperplane().tuning();
    // The shift undid the balancing of the classes.
    double shift = new FitParams(params).settings().loss().balanced() ? tuning.interceptShift() : 0;
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(earlier.intercept() - shift),
                Arrays.stream(shared).mapToDouble(j -> kept.getOrDefault(name.apply(j), 0.0)))
            .toArray();
    return new InitialModel(
        new Coefficients(shared, values), earlier.fittedRegParam(), tuning.elasticNetParam());
  }

  @Override
  public boolean isPastDeadline() {
    return params.isSet(params.maxSeconds())
        && System.nanoTime() - started > 1e9 * params.getMaxSeconds();
  }

  @Override
  public void report(Progress reached) {
    progress.accept(reached);
  }

  @Override
  public Fitted finish(Training training, Engine engine, Nodes nodes, Network sites) {
    Outcome outcome = training.outcome(engine, params.getThreshold());
    if (params.isSet(params.probabilityThreshold())) {
      // Its margin is known only once the model has a sigmoid.
      outcome = training.outcome(engine, Fitted.threshold(params, outcome));
    }
    return new Fitted(
        params,
        outcome,
        aggregation(),
        new SiteMap(sites, nodes.pieces(), node -> nodes.intakes().get(node).rows()),
        featureNames,
        Evidence.of(params, outcome, engine, new FeatureLayout(featureNames, curves)));
  }

  private Topology topology() {
    return Words.choice(Topology.class, params.getTopology());
  }

  /** Whether a column param names a column: as in Spark, the empty name means none. */
  public static boolean isGiven(Params params, Param<String> column) {
    return params.isDefined(column) && !params.getOrDefault(column).isEmpty();
  }
}
