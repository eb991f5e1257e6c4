package decsvm.sites;

import decsvm.Words;
import decsvm.core.linalg.Blas;
import decsvm.core.linalg.Cores;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Shard;
import decsvm.core.selection.Progress;
import decsvm.core.selection.Training;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Guards;
import decsvm.core.wire.Query;
import decsvm.metrics.Figures;
import decsvm.ml.DeCSVM;
import decsvm.ml.Evidence;
import decsvm.ml.FitParams;
import decsvm.ml.Fitted;
import decsvm.ml.Hyperplane;
import decsvm.ml.SiteMap;
import decsvm.spark.JoinedShard;
import decsvm.spark.Placement;
import decsvm.spark.Scope;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Vote;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** A whole fit at one site. The site's own Spark reads and holds its rows. */
public final class SiteFit {
  /** Sees what a curious site can: each question, its own term, and the total. */
  public interface Watcher {
    void see(Query query, double[][] own, double[][] total);
  }

  private final Agreement agreement;
  private final Circle circle;
  private final Account account;
  private final Consumer<Progress> progress;
  private final Consumer<String> notes;
  private final Watcher watcher;
  private int @Nullable [] allowedVectorFeatures;

  public SiteFit(
      Agreement agreement, Consumer<Progress> progress, Consumer<String> notes, Watcher watcher) {
    this.agreement = agreement;
    this.circle = agreement.circle();
    this.account = new Account(circle);
    this.progress = progress;
    this.notes = notes;
    this.watcher = watcher;
  }

  /** Of all sites' mail so far. */
  public long bytesSent() {
    return account.bytes();
  }

  public Fitted run(DeCSVM params) {
    if (new FitParams(params).settings().method().solver() != Settings.Solver.TOTALS) {

      notes.accept(
          "with --solver "
              + params.getSolver()
              + " each site sends its own coefficients, from which its neighbours can work out its"
              + " gradients, and from many of those its rows; masks and noise do not cover that."
              + " The default, totals, sends none");
    }
    Fitted fitted =
        run(
            params,
            agreement.preparation(),
            true,
            (training, engine, plain) ->
                plain.with(Evidence.of(params, plain.outcome(), engine, plain.featureNames())));
    return new FitParams(params).validatesBySite()
        ? fitted.with(
            validated(
                fitted.evidence(),
                Evidence.plain(params).setSolver(Words.of(Settings.Solver.TOTALS))))
        : fitted;
  }

  /**
   * Each site in turn adds nothing to the sums, scores that model on its rows, and tells the
   * figures.
   */
  private Evidence validated(Evidence evidence, DeCSVM params) {
    List<String> names = circle.post().graph().names();
    return evidence.validated(
        names,
        name -> {
          boolean heldOut = name.equals(circle.post().name());
          Preparation preparation = agreement.preparationWithout(names.indexOf(name));
          Hyperplane model =
              run(
                  params,
                  preparation,
                  !heldOut,
                  (training, engine, fitted) -> {
                    Hyperplane coarse = fitted.model().hyperplane();
                    return new Hyperplane(
                        coarse.coefficients(),
                        coarse.intercept(),
                        0,
                        coarse.regParam(),
                        training.exactSigmoid(fitted.outcome(), engine));
                  });
          double[] own =
              heldOut
                  ? Evidence.score(model, agreement.survey().encode(preparation)).toArray()
                  : new double[Figures.COUNT];
          double[][] total =
              circle.add(
                  "how the model without " + name + " does there",
                  new double[][] {
                    Arrays.stream(own)
                        .map(figure -> Double.isFinite(figure) ? figure : 0)
                        .toArray(),
                    Arrays.stream(own).map(figure -> Double.isFinite(figure) ? 0 : 1).toArray(),
                    account.term()
                  },
                  part -> Tape.Grid.WIDE);
          account.settle(
              total[2], Tape.wideBytes(Arrays.stream(total).mapToInt(part -> part.length).sum()));
          return Figures.of(
              IntStream.range(0, Figures.COUNT)
                  .mapToDouble(at -> total[1][at] > 0 ? Double.NaN : total[0][at])
                  .toArray());
        });
  }

  /** What follows a fit, while its rows are still at hand. */
  private interface Sequel<R> {
    R after(Training training, Engine engine, Fitted fitted);
  }

  private <R> R run(DeCSVM params, Preparation preparation, boolean takesPart, Sequel<R> sequel) {
    // A site that starts again must find the same numbers, to the last bit.
    Blas.roundAlike();
    FitParams settings = new FitParams(params);
    Post post = circle.post();
    JavaRDD<Arrival> rows = agreement.survey().encode(preparation);
    try (Scope scope = new Scope(rows.context(), params.uid())) {
      Shard shard =
          JoinedShard.of(new Placement(scope, rows, settings.folds()).evenly(1), post.own());
      Extent extent = Extent.of(shard, preparation.width());
      int cores =
          rows.context().isLocal() ? rows.context().defaultParallelism() : Cores.ofThisMachine();
      SiteEngine engine =
          new SiteEngine(
              circle,
              shard,
              extent,
              noise(),
              new Layout(allowed(preparation, extent)),
              account,
              takesPart,
              cores,
              watcher);
      Training training =
          new Training(
              settings.settings(),
              settings.path(),
              post.graph(),
              preparation.width(),
              guards(settings.settings().method()));
      while (!training.isDone()) {
        training.advance(engine);
        training.progress().ifPresent(progress);
      }
      SiteMap map =
          new SiteMap(
              post.graph(),
              IntStream.range(0, circle.size()).map(site -> 1).toArray(),
              site -> site == post.own() ? shard.intake().rows() : SiteMap.UNTOLD);
      return sequel.after(
          training,
          engine,
          new Fitted(
              params,
              training.outcome(engine, params.getThreshold()),
              Aggregation.EDGES,
              map,
              preparation.names()));
    }
  }

  private Guards guards(Settings.Method method) {
    boolean wanted =
        method.solver() == Settings.Solver.TOTALS
            || method.preconditioner() == Settings.Preconditioner.GRAM;
    return new Guards(noise().level(), agreement.crowd().mostMatrixFeatures(), wanted);
  }

  private Noise noise() {
    return agreement.noise().hiding(agreement.crowd());
  }

  /** A table's columns were voted on before they were summed. Vectors are voted on here. */
  private int[] allowed(Preparation preparation, Extent extent) {
    if (preparation.vectorWidth() == 0) {
      return IntStream.range(0, preparation.width()).toArray();
    }
    if (allowedVectorFeatures == null) {
      Vote vote = agreement.table().vote();
      double[] votes =
          circle
              .add(
                  "votes: for each feature, whether this site has plenty of rows with it, few or"
                      + " none",
                  new double[][] {
                    IntStream.range(0, preparation.width())
                        .mapToObj(
                            j ->
                                vote.cast(
                                    extent.holders()[j] == 0 && extent.most()[j] != 0
                                        ? vote.least()
                                        : extent.holders()[j]))
                        .flatMapToDouble(Arrays::stream)
                        .toArray()
                  },
                  part -> Tape.Grid.WHOLE)[0];
      List<String> dropped =
          IntStream.range(0, preparation.width())
              .filter(j -> !vote.isSafe(votes, Vote.SIZE * j))
              .mapToObj(preparation.names())
              .toList();
      if (!dropped.isEmpty()) {
        notes.accept(
            "left out the features "
                + Words.list(dropped)
                + ": too few rows hold them, so that sums could reveal those rows"
                + " (--min-category-rows)");
      }
      // In wide data most features are held by nobody, and would only lengthen the census.
      allowedVectorFeatures =
          IntStream.range(0, preparation.width())
              .filter(
                  j ->
                      vote.isSafe(votes, Vote.SIZE * j)
                          && votes[Vote.SIZE * j] + votes[Vote.SIZE * j + 1] > 0)
              .toArray();
    }
    return allowedVectorFeatures;
  }
}
