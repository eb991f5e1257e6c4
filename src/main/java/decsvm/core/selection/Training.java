package decsvm.core.selection;

import decsvm.core.graph.Network;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.steering.Batch;
import decsvm.core.steering.Failures;
import decsvm.core.steering.Fit;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.History;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Population;
import decsvm.core.steering.Problem;
import decsvm.core.steering.ProximalNewton;
import decsvm.core.steering.Question;
import decsvm.core.steering.Regression;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Census;
import decsvm.core.wire.Engine;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Update;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A whole fit, in steps that any engine can run, and between which it can be saved: the census, the
 * search for the penalty unless that is given, and the fit of the model unless the search made it.
 */
public final class Training implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Settings settings;
  private final PathSettings asked;
  private final Network network;
  private final int features;

  private final Ledger ledger;

  /** The rounds of fits that ended when a node left. */
  private final ArrayList<History.Round> earlierRounds = new ArrayList<>();

  private @Nullable InitialModel initial;
  private @Nullable Population population;

  private @Nullable Choice choice;

  private @Nullable HyperparameterSearch search;
  private @Nullable Batch finalFit;

  /** The scores of the final fit's latest trial, which will serve if that is its last. */
  private transient @Nullable Scored ahead;

  private record Scored(Coefficients point, double[][] total) {}

  public Training(Settings settings, PathSettings asked, Network network, int features) {
    this(settings, asked, network, features, null);
  }

  /**
   * @param failures null if nothing fails
   */
  public Training(
      Settings settings,
      PathSettings asked,
      Network network,
      int features,
      @Nullable Failures failures) {
    this.ledger = new Ledger(failures);
    this.settings = settings;
    this.asked = asked;

    this.network = network;
    this.features = features;
  }

  public Training startingFrom(@Nullable InitialModel model) {
    initial = model;
    return this;
  }

  /** Runs to the end with no checkpoints, and in as few sums as it can. */
  public Outcome run(Engine engine, double threshold, Consumer<Progress> told) {
    while (!isDone()) {
      if (finalFit instanceof ProximalNewton totals && choice != null) {
        Coefficients trial = totals.fits().get(0).trial().withoutZeros();
        ProximalNewton.advance(
            List.of(totals),
            new Sums(engine, ledger),
            List.of(
                new Question(
                    choice.scoring(Update.NO_PARENT, trial, threshold),
                    total -> ahead = new Scored(trial, total))));
      } else {
        advance(engine);
      }
      progress().ifPresent(told);
    }
    return outcome(engine, threshold);
  }

  public boolean hasFolds() {
    return asked.crossValidates();
  }

  public boolean isDone() {
    return finalFit != null ? finalFit.isDone() : choice != null && search != null;
  }

  public int rounds() {
    return ledger.rounds();
  }

  /** Empty until there is something to tell. */
  public Optional<Progress> progress() {
    if (finalFit == null) {
      return search == null ? Optional.empty() : search.progress(rounds());
    }
    History history = finalFit.fits().get(0).history();
    return Optional.of(Progress.of(rounds(), 1, 0, 1, finalFit.fits(), history))
        .filter(told -> history.rounds() > 0);
  }

  /**
   * From now on, it ends with the best model so far. A search's estimate is better than rounds that
   * began at zero.
   */
  public void passDeadline() {
    if (!ledger.isLate() && finalFit != null && search != null && !asked.admmFromEstimate()) {
      earlierRounds.addAll(finalFit.fits().get(0).history().entries());
      finalFit = null;
      choice = null;
    }
    ledger.passDeadline();
  }

  /** Once a node has left, the fit begins again on the other nodes' rows. */
  public void advance(Engine engine) {
    int gone = ledger.gone().size();
    step(engine);
    if (ledger.gone().size() > gone) {
      earlierRounds.addAll(
          finalFit == null ? List.of() : finalFit.fits().get(0).history().entries());
      choice = null;
      search = null;
      finalFit = null;
    }
  }

  private void step(Engine engine) {
    Sums sums = new Sums(engine, ledger);
    if (finalFit != null) {
      finalFit.advance(sums);
    } else if (search != null) {
      search.advance(sums, this::problem);
      if (search.isDone()) {
        choose(search, sums);
      }
    } else if (choice != null) {
      finalFit =
          FinalFit.of(
              choice.problem(),
              Objects.requireNonNull(asked.regParam()),
              initial == null ? null : choice.problem().working(initial.coefficients()),
              Hessian.UNKNOWN,
              true,
              sums);
    } else {
      begin(engine);
    }
  }

  /** Takes the census, and returns the first objective that will be fitted. */
  public Problem begin(Engine engine) {
    Sums sums = new Sums(engine, ledger);
    Double regParam = asked.regParam();
    boolean signed =
        settings.classes() == null && (regParam == null || Problem.outgrowsHessian(features));
    population =
        new Population(sums.of(new Census(features, asked.folds(), signed)))
            .withSumsOf(settings.classes(), sums);
    Problem first = problem(HyperparameterSearch.first(settings, asked));

    if (regParam == null) {
      search =
          new HyperparameterSearch(settings, first, asked.feasible(first), initial, this::problem);
    } else {
      choice = new Choice(first, asked, List.of(), 0);
    }
    return first;
  }

  private Problem problem(Settings objective) {
    return new Problem(
        objective,
        Objects.requireNonNull(population),
        ledger.left(network),
        Objects.requireNonNullElse(asked.regParam(), 0.0));
  }

  /** The nodes hold only the last path's fits, so an earlier path's model is fitted again too. */
  private void choose(HyperparameterSearch done, Sums sums) {
    PathFit best = done.best();
    choice = best.settled();
    if (best.isSearch() || !best.equals(done.latest())) {
      finalFit =
          FinalFit.of(
              best.problem(),
              best.choice().fit().regParam(),
              best.choice().fit().solution(),
              best.gram(),
              asked.admmFromEstimate() || ledger.isLate(),
              sums);
    }
  }

  /** For a model that predicts the positive class above this margin. */
  public Outcome outcome(Engine engine, double threshold) {
    Choice made = Objects.requireNonNull(choice, "the fit has not run");
    Fit.Result found =
        finalFit != null ? finalFit.fits().get(0).result() : made.path().get(made.chosen()).fit();
    Optional<Fit.Result> firths = firths(made.problem(), found, new Sums(engine, ledger));
    Fit.Result fit = firths.orElse(found);
    Scoring scoring = made.scoring(fit.id(), fit.solution(), threshold);
    double[][] total =
        ahead != null
                && Arrays.equals(ahead.point().features(), fit.solution().features())
                && Arrays.equals(ahead.point().values(), fit.solution().values())
            ? ahead.total()
            : new Sums(engine, ledger).of(scoring);
    List<NodeReport> reports = engine.reports(found.id(), scoring);
    found
        .history()
        .complete(
            reports.stream()
                .filter(report -> !ledger.gone().contains(report.node()))
                .map(NodeReport::log)
                .toList(),
            earlierRounds);
    return made.outcome(
        asked.selection(), fit, total, reports, ledger, threshold, firths.isPresent());
  }

  /** The model, where a logistic loss with no penalty turns out to have no minimum. */
  private Optional<Fit.Result> firths(Problem problem, Fit.Result fit, Sums sums) {
    int[] varying = problem.scaling().varying();
    if (fit.regParam() != 0
        || settings.classes() != null
        || !problem.loss().givesLogOdds()
        || settings.shrinkage().signs() != null
        || varying.length > Math.min(Regression.MOST_FEATURES, problem.rows() / 2)) {
      return Optional.empty();
    }
    return Optional.of(new Regression(problem, sums).from(fit.solution()))
        .filter(Regression.Result::isFirths)
        .map(
            firths ->
                new Fit.Result(
                    Update.NO_PARENT,
                    0,
                    new Coefficients(varying, firths.at().point()),
                    firths.at().loss(),
                    firths.unbounded().isEmpty(),
                    fit.history(),
                    0,
                    0));
  }
}
