package decsvm.core.selection;

import decsvm.core.graph.Network;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Settings;
import decsvm.core.steering.AdmmWave;
import decsvm.core.steering.History;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Population;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Start;
import decsvm.core.steering.TotalsFit;
import decsvm.core.steering.Track;
import decsvm.core.steering.Wave;
import decsvm.core.wire.Census;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Guards;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Odds;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Step;
import decsvm.core.wire.Update;
import decsvm.metrics.Quality;
import decsvm.metrics.Ranking;
import decsvm.metrics.Sigmoid;
import decsvm.selection.PathPoint;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A whole fit, in steps that any engine can run, and between which it can be saved: the census, the
 * paths, the chosen model where a search only estimated it, and that model's own scores.
 */
public final class Training implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int SIGMOID_STEPS = 2;

  private final Settings settings;
  private final PathSettings asked;
  private final Network network;
  private final int features;
  private final Guards guards;
  private final Ledger ledger = new Ledger();
  private final ArrayList<PathFit> paths = new ArrayList<>();
  private PathSettings pathSettings;
  private @Nullable Population population;
  private @Nullable Wave finish;
  private boolean done;

  public Training(Settings settings, PathSettings pathSettings, Network network, int features) {
    this(settings, pathSettings, network, features, Guards.NONE);
  }

  public Training(
      Settings settings, PathSettings pathSettings, Network network, int features, Guards guards) {
    this.settings = settings;
    this.asked = pathSettings;
    this.pathSettings = pathSettings;
    this.network = network;
    this.features = features;
    this.guards = guards;
  }

  /** Runs to the end with no checkpoints. */
  public Outcome run(Engine engine) {
    while (!isDone()) {
      advance(engine);
    }
    return outcome(engine, 0);
  }

  public boolean hasFolds() {
    return asked.crossValidates();
  }

  public boolean isDone() {
    return done;
  }

  public int rounds() {
    return ledger.rounds();
  }

  /** Empty until there is something to tell. */
  public Optional<Progress> progress() {
    if (finish == null) {
      return paths.isEmpty() ? Optional.empty() : latest().progress(paths.size());
    }
    History history = finish.courses().get(0).history();
    return Optional.of(Progress.of(ledger.rounds(), 1, 0, 1, finish.courses(), history))
        .filter(told -> history.rounds() > 0);
  }

  private PathFit latest() {
    return paths.get(paths.size() - 1);
  }

  private Tuning tuning() {
    return new Tuning(settings, pathSettings);
  }

  public void advance(Engine engine) {
    if (population == null) {
      // Signatures would be one more exact sum of the rows, for no more than speed.
      population =
          new Population(
              ledger.run(
                  engine,
                  Step.sum(
                      new Census(
                          features, asked.folds(), asked.regParam() == null && !guards.areOn()))));
      Problem problem = problem(tuning().first());
      pathSettings = asked.feasible(problem);
      paths.add(new PathFit(problem, pathSettings, ledger, 0));
    } else if (finish != null) {
      finish.advance(engine, ledger);
      done = finish.isDone();
    } else {
      latest().advance(engine);
      if (latest().isDone()) {
        tuning()
            .after(paths)
            .ifPresentOrElse(
                next ->
                    paths.add(
                        new PathFit(problem(next), pathSettings, ledger, latest().nextTrack())),
                () -> beginFinish(engine));
      }
    }
  }

  private Problem problem(Settings objective) {
    return new Problem(
        objective,
        Objects.requireNonNull(population),
        network,
        Objects.requireNonNullElse(asked.regParam(), 0.0),
        guards);
  }

  /** The nodes hold only the last path's tracks, so an earlier path's model is fitted again too. */
  private void beginFinish(Engine engine) {
    PathFit best = tuning().best(paths);
    if (!best.isSearch() && best.equals(latest())) {
      done = true;
      return;
    }
    Problem problem = best.problem();
    Track.Result estimate = best.points().get(tuning().choose(best)).fit();
    int maxIter = settings.stop().maxIter();
    finish =
        settings.method().solver() == Settings.Solver.TOTALS
            ? new TotalsFit(
                problem,
                estimate.regParam(),
                new Start(Update.NO_PARENT, estimate.solution(), null, best.gram(), true),
                maxIter,
                -best.points().get(tuning().choose(best)).calibration().shift())
            : new AdmmWave(
                List.of(
                    new Track(
                        latest().nextTrack(),
                        problem,
                        estimate.regParam(),
                        LossTerm.NO_FOLD,
                        Start.near(
                            problem,
                            estimate.solution(),
                            query -> ledger.run(engine, Step.sum(query))),
                        maxIter)),
                Set.of());
  }

  /**
   * Refits the sigmoid of a model with no folds to the rows themselves, in place of a coarse
   * histogram.
   */
  public Sigmoid exactSigmoid(Outcome outcome, Engine engine) {
    Sigmoid sigmoid = outcome.calibrations().get(outcome.chosen()).sigmoid();
    Problem problem = outcome.problem();
    double positives = problem.rows() * problem.positiveShare();
    ClassWeights targets =
        new ClassWeights(1 / (problem.rows() - positives + 2), 1 - 1 / (positives + 2));
    for (int step = 0;
        step < SIGMOID_STEPS
            && !pathSettings.crossValidates()
            && outcome.model().featuresKept() > 0;
        step++) {
      sigmoid =
          sigmoid.stepped(
              ledger
                  .run(
                      engine,
                      Step.sum(
                          new Odds(
                              latest().model(outcome.fit(), LossTerm.NO_FOLD, 0),
                              sigmoid.slope(),
                              sigmoid.offset(),
                              targets)))[0]);
    }
    return sigmoid;
  }

  /** For a model that predicts the positive class above this margin. */
  public Outcome outcome(Engine engine, double threshold) {
    Population all = Objects.requireNonNull(population, "the fit has not run");
    PathFit fitted = tuning().best(paths);
    Problem problem = fitted.problem();
    int chosen = tuning().choose(fitted);
    List<PathFit.Point> points = new ArrayList<>(fitted.points());
    if (finish != null) {
      points.set(
          chosen, fitted.judge(finish.courses().get(0).result(), points.get(chosen).scores()));
    }
    List<PathPoint> judged = points.stream().map(PathFit.Point::judged).toList();
    PathFit.Point point = points.get(chosen);
    Calibration calibration = point.calibration();
    Coefficients model = point.judged().coefficients();
    Scoring.Model scored =
        fitted.model(point.fit(), LossTerm.NO_FOLD, threshold - calibration.shift());
    // With one regParam this very model has been scored on all rows, but at a threshold of 0.
    boolean known =
        threshold == 0
            && (asked.regParam() != null
                || !(pathSettings.crossValidates()
                    || fitted.scoresOwnEstimates()
                    || fitted.isSearch()
                    || guards.areOn()));
    Optional<double[][]> ridden =
        finish instanceof TotalsFit fit
                && scored.threshold() == -fitted.points().get(chosen).calibration().shift()
            ? fit.scores()
            : Optional.empty();
    Scores scores =
        known
            ? point.scores()
            : new Scores(
                ridden.orElseGet(
                    () -> ledger.run(engine, Step.sum(fitted.scoring(List.of(scored))))));
    Quality training =
        new Quality(
            all.allRows(),
            scores.confusion(),
            calibration.ranking(model, scores),
            calibration.sigmoid());
    Ranking heldOut = calibration.ranking(model, point.scores());
    long heldOutRows =
        Math.min(
            problem.rows(),
            Math.round(problem.rows() * point.scores().weight() / problem.weight()));
    Quality crossValidated =
        !pathSettings.crossValidates()
            ? null
            : new Quality(
                pathSettings.heldOutFolds(problem).length > 1 ? problem.rows() : heldOutRows,
                heldOut.confusion(threshold),
                heldOut,
                calibration.sigmoid());
    List<NodeReport> nodes =
        engine.reports(point.fit().track(), scored).stream()
            .sorted(Comparator.comparingInt(NodeReport::node))
            .map(
                node ->
                    new NodeReport(
                        node.node(),
                        point.fit().track() == Update.NO_PARENT
                            ? model
                            : problem.scaling().original(node.estimate()),
                        node.scores(),
                        node.traffic()))
            .toList();
    return new Outcome(
        problem,
        judged,
        points.stream().map(PathFit.Point::calibration).toList(),
        chosen,
        point.fit(),
        nodes,
        ledger,
        all.negativeLabel(),
        training,
        crossValidated,
        new Advice(problem, pathSettings, asked.crossValidates(), fitted.isSearch())
            .on(judged, chosen, training, threshold));
  }
}
