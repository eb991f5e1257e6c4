package decsvm.ml.internal;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.graph.Outage;
import decsvm.core.graph.Topology;
import decsvm.core.loss.Classes;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.penalty.Penalty;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Folds;
import decsvm.core.selection.PathSettings;
import decsvm.core.steering.Failures;
import decsvm.core.wire.Aggregation;
import decsvm.ml.DeCSVM;
import decsvm.options.Choices;
import decsvm.options.Given;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Rules;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Signs;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.jspecify.annotations.Nullable;

/** The estimator's params, as the fit's own settings. */
public record FitParams(DeCSVM params) {

  /** A copy whose signs are {@link Signs#against} these reference levels. */
  public static DeCSVM signedFor(DeCSVM params, Preparation preparation, boolean declared) {
    Function<Param<String[]>, List<String>> names =
        param -> params.isSet(param) ? List.of(params.getOrDefault(param)) : List.of();
    Signs signs =
        new Signs(names.apply(params.increasing()), names.apply(params.decreasing()))
            .against(preparation, declared);
    DeCSVM copy = params.copy(ParamMap.empty());
    Map.of(copy.increasing(), signs.increasing(), copy.decreasing(), signs.decreasing())
        .forEach(
            (param, listed) -> {
              copy.clear(param);
              if (!listed.isEmpty()) {
                copy.set(param, listed.toArray(String[]::new));
              }
            });
    return copy;
  }

  public boolean validatesBySite() {
    return Words.choice(Choices.Validation.class, params.getValidation())
        == Choices.Validation.SITES;
  }

  public Settings settings() {
    return new Settings(
        new Settings.DataTerm(
            lossKind(),
            Words.choice(Kernel.class, params.getKernel()),
            (Double) ifSet(params.bandwidth()),
            params.getFitIntercept(),
            isBalanced()),
        new Settings.Shrinkage(
            Words.choice(Penalty.class, params.getPenalty()),
            params.getElasticNetParam(),
            ifSet(params.penaltyFactors()),
            params.getStandardization(),
            params.getRelax()),
        new Settings.Method(
            choosesSolver()
                ? Settings.Solver.EXACT
                : Words.choice(Settings.Solver.class, params.getSolver()),
            Words.choice(Settings.Preconditioner.class, params.getPreconditioner()),
            (Double) ifSet(params.tau()),
            Words.choice(Settings.Init.class, params.getInit())),
        new Settings.Stop(params.getMaxIter(), params.getTol()));
  }

  /**
   * With the params that name features, or need to know the sites.
   *
   * @param marked how many of the sites lie on several nodes
   * @param classes null for two
   */
  public Settings settings(
      IntFunction<String> names, int features, int sites, int marked, @Nullable Classes classes) {
    if (classes != null) {
      Fit.rules(params).requireNoneForTwoClasses(Place.STAGE);
      long size = (long) classes.withEmpty() * features;
      if (size > Limits.FEATURES) {
        throw new BadInputException(
            "classes times features is " + size + "; the limit is " + Limits.FEATURES);
      }
    }
    Settings plain = settings();
    Settings.DataTerm loss = plain.loss();
    Settings.Shrinkage shrinkage = plain.shrinkage();
    NamedFeatures named = new NamedFeatures(names, features);
    return new Settings(
        new Settings.DataTerm(
            loss.kind(),
            loss.kernel(),
            loss.bandwidth(),
            loss.fitIntercept(),
            loss.balanced() && classes == null),
        new Settings.Shrinkage(
            shrinkage.penalty(),
            shrinkage.elasticNetParam(),
            named.factors(shrinkage.penaltyFactors(), ifSet(params.keep())),
            shrinkage.standardization(),
            shrinkage.relax(),
            named.signs(ifSet(params.increasing()), ifSet(params.decreasing()))),
        plain.method(),
        plain.stop(),
        params.getSiteIntercepts()
            ? new Settings.SiteLevels(params.getSiteSpread(), sites - marked, marked)
            : null,
        classes);
  }

  private LossKind lossKind() {
    return Words.choice(LossKind.class, params.getLoss());
  }

  private boolean choosesSolver() {
    return Words.choice(Choices.Solver.class, params.getSolver()) == Choices.Solver.AUTO;
  }

  /**
   * The hinge may ignore a rare class. Balancing moves its boundary, and it takes folds and an
   * intercept to move it back.
   */
  private boolean isBalanced() {
    Choices.ClassWeight choice = Words.choice(Choices.ClassWeight.class, params.getClassWeight());
    return choice == Choices.ClassWeight.BALANCED
        || (choice == Choices.ClassWeight.AUTO
            && lossKind() == LossKind.HINGE
            && path().crossValidates()
            && params.getFitIntercept());
  }

  public PathSettings path() {
    Given given = Fit.given(params);
    boolean folds = new Rules(given).crossValidates();
    // Whoever gives a graph, or sets how ADMM runs, wants the nodes to find the model.
    boolean fromInit =
        given.get(Options.TOPOLOGY) != Topology.AUTO
            || Stream.of(
                    Options.EDGES,
                    Options.LINK_LOSS,
                    Options.OUTAGES,
                    Options.PRECONDITIONER,
                    Options.TAU,
                    Options.INIT)
                .anyMatch(given::has);
    return new PathSettings(
        (Double) ifSet(params.regParam()),
        Words.choice(PathSettings.Selection.class, params.getSelection()),
        (Integer) ifSet(params.numLambdas()),
        (Double) ifSet(params.lambdaMinRatio()),
        (Integer) ifSet(params.numFolds()),
        Words.choice(PathSettings.Score.class, params.getScoring()),
        Integer.MAX_VALUE,
        folds && choosesSolver(),
        !fromInit,
        folds,
        folds && !params.isSet(params.elasticNetParam()));
  }

  private boolean mayFail() {
    return params.getLinkLoss() > 0 || !outages().isEmpty();
  }

  public List<Outage> outages() {
    return params.isSet(params.outages()) ? Outage.parse(List.of(params.getOutages())) : List.of();
  }

  /** Null if nothing fails. */
  public @Nullable Failures failures(Network network) {
    return mayFail()
        ? new Failures(network, params.getLinkLoss(), params.getSeed(), outages()).checked()
        : null;
  }

  public Folds folds() {
    return new Folds(path().folds(), params.getSeed());
  }

  public Aggregation aggregation() {
    Choices.Aggregation choice = Words.choice(Choices.Aggregation.class, params.getAggregation());
    return choice == Choices.Aggregation.SPARK
            || (choice == Choices.Aggregation.AUTO
                && !params.isDefined(params.edges())
                && !mayFail())
        ? Aggregation.SPARK
        : Aggregation.EDGES;
  }

  private <T> @Nullable T ifSet(Param<T> param) {
    return params.isSet(param) ? params.getOrDefault(param) : null;
  }
}
