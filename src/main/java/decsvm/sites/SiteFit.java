package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.admm.Node;
import decsvm.core.graph.Network;
import decsvm.core.linalg.Cores;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Shard;
import decsvm.core.selection.Outcome;
import decsvm.core.selection.Progress;
import decsvm.core.selection.Training;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Aggregation;
import decsvm.inference.FeatureLayout;
import decsvm.inference.Intervals;
import decsvm.metrics.Figures;
import decsvm.ml.DeCSVM;
import decsvm.ml.Hyperplane;
import decsvm.ml.internal.Evidence;
import decsvm.ml.internal.FitParams;
import decsvm.ml.internal.Fitted;
import decsvm.ml.internal.SiteMap;
import decsvm.options.Choices;
import decsvm.spark.JoinedShard;
import decsvm.spark.Placement;
import decsvm.spark.Scope;
import decsvm.tables.preparation.Preparation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** An exact study at one site. It is train's own fit, on sums that travel by mail. */
public final class SiteFit {
  /** A finished study. */
  public record Result(Fitted fitted, Agreement.Settled settled, long bytesSent) {}

  private final Agreement agreement;
  private final DeCSVM params;
  private final Network graph;
  private final Consumer<Progress> progress;

  // Each is filled by a strand of its own.
  private final Map<String, Supplier<Figures>> heldOut = new HashMap<>();
  private final List<Agreement.Settled> settled = new ArrayList<>();
  private final List<Supplier<Fitted>> fitted = new ArrayList<>();

  public SiteFit(Agreement agreement, DeCSVM params, Consumer<Progress> progress) {
    this.agreement = agreement;
    this.params = params;
    this.graph = agreement.secureSum().post().graph();
    this.progress = progress;
  }

  /** Goes as far as the features, and throws whatever the fit would refuse. */
  public Preparation check() {
    agreement
        .trips()
        .run(
            () -> {
              Agreement.Settled all = settle();
              withRows(
                  params,
                  all,
                  engine -> Agreement.ofAll(() -> training(params, all).begin(engine)));
            });
    return settled.get(0).preparation();
  }

  private Agreement.Settled settle() {
    Agreement.Settled all = agreement.settle();
    settled.add(all);
    agreement.trips().fork(() -> agreement.shareWarnings(all));
    return all;
  }

  /**
   * Runs this site's part of the study.
   *
   * @param beforeFitting is told the features once they are settled
   */
  public Result run(Consumer<Preparation> beforeFitting) {
    List<String> validated = new FitParams(params).validatesBySite() ? graph.names() : List.of();
    agreement
        .trips()
        .run(
            () -> {
              validated.forEach(site -> agreement.trips().fork(() -> holdOut(site)));
              Agreement.Settled all = settle();
              beforeFitting.accept(all.preparation());
              fitted.add(Agreement.ofAll(() -> fit(params, all, progress)));
            });
    Fitted whole = fitted.get(0).get();
    return new Result(
        whole.with(
            whole
                .evidence()
                .validated(validated, site -> Objects.requireNonNull(heldOut.get(site)).get())),
        settled.get(0),
        agreement.door().account().bytes());
  }

  private Training training(DeCSVM asked, Agreement.Settled over) {
    Preparation preparation = over.preparation();
    FitParams settings =
        new FitParams(
            FitParams.signedFor(
                asked, preparation, agreement.survey().roles().dictionary() != null));
    return new Training(
        settings.settings(
            preparation.names(),
            preparation.width(),
            graph.size(),
            0,
            preparation.labels().numbered().orElse(null)),
        settings.path(),
        graph,
        preparation.width());
  }

  /** A site's arithmetic runs in its driver, so its rows are brought there. */
  private <T> T withRows(DeCSVM asked, Agreement.Settled over, Function<SiteEngine, T> work) {
    JavaRDD<Arrival> rows = agreement.survey().encode(over.preparation());
    int own = agreement.secureSum().post().own();
    int cores =
        rows.context().isLocal() ? rows.context().defaultParallelism() : Cores.ofThisMachine();
    try (Scope scope = new Scope(rows.context(), asked.uid())) {
      Shard shard =
          OwnFault.wrapping(
              true,
              () ->
                  JoinedShard.of(
                      new Placement(scope, rows, new FitParams(asked).folds()).evenly(1), own));
      return work.apply(
          new SiteEngine(
              agreement,
              new Node(shard, graph.neighbours(own), agreement.secureSum().relay(own), cores),
              over.absent()));
    }
  }

  /** The intervals may be under way until all strands have ended. */
  private Supplier<Fitted> fit(DeCSVM asked, Agreement.Settled over, Consumer<Progress> told) {
    return withRows(
        asked,
        over,
        engine -> {
          Preparation preparation = over.preparation();
          FeatureLayout layout = new FeatureLayout(preparation.names(), preparation.curves());
          Training training = training(asked, over);
          Problem first = training.begin(engine);
          // Ordinary intervals need no model, so their sums share the model's trips.
          boolean alongside = asked.getIntervals() && Intervals.areOrdinary(first, false);
          List<Intervals> early = new ArrayList<>();
          if (alongside) {
            agreement
                .trips()
                .fork(
                    () ->
                        early.add(
                            Intervals.of(first, new Sums(engine, new Ledger()), null, layout)));
          }
          Outcome outcome = training.run(engine, asked.getThreshold(), told);
          Evidence late =
              alongside && outcome.problem().loss().equals(first.loss())
                  ? null
                  : Evidence.of(asked, outcome, engine, layout);
          SiteMap map =
              new SiteMap(
                  graph,
                  IntStream.range(0, graph.size()).map(site -> 1).toArray(),
                  site ->
                      site == engine.node().id()
                          ? engine.node().rows().intake().rows()
                          : SiteMap.UNTOLD);
          return () ->
              new Fitted(
                  asked,
                  outcome,
                  Aggregation.EDGES,
                  map,
                  preparation.names(),
                  late != null ? late : Evidence.of(early.get(0)));
        });
  }

  /** Fits without one site, which then tells the others how that model does on its rows. */
  private void holdOut(String name) {
    int site = graph.names().indexOf(name);
    try {
      Agreement.Settled rest = agreement.settle(site, note -> {});
      Hyperplane model =
          fit(
                  Evidence.plain(params).setSolver(Words.of(Choices.Solver.TOTALS)),
                  rest,
                  reached -> {})
              .get()
              .model()
              .hyperplane();
      double[] own =
          site == agreement.secureSum().post().own()
              ? Evidence.score(model, agreement.survey().encode(rest.preparation())).toArray()
              : new double[Figures.COUNT];
      // The second vector marks the figures that are not numbers.
      double[][] total =
          agreement
              .trips()
              .sum(
                  Term.of(
                          "how the model without " + name + " does there",
                          FixedPointBuffer.Grid.WIDE,
                          new double[][] {
                            Arrays.stream(own)
                                .map(figure -> Double.isFinite(figure) ? figure : 0)
                                .toArray(),
                            Arrays.stream(own)
                                .map(figure -> Double.isFinite(figure) ? 0 : 1)
                                .toArray()
                          })
                      .perhapsLast());
      heldOut.put(
          name,
          () ->
              Figures.of(
                  IntStream.range(0, Figures.COUNT)
                      .mapToDouble(at -> total[1][at] > 0 ? Double.NaN : total[0][at])
                      .toArray()));
    } catch (BadInputException unfit) {
      heldOut.put(
          name,
          () -> {
            throw unfit;
          });
    }
  }
}
