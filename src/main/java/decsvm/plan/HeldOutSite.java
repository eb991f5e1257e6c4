package decsvm.plan;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.ClassWeights;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.selection.Scores;
import decsvm.core.steering.Hessian;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.NewtonFit;
import decsvm.core.steering.Problem;
import decsvm.core.steering.ProximalNewton;
import decsvm.core.steering.Start;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.PlattSums;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Step;
import decsvm.core.wire.Update;
import decsvm.metrics.Figures;
import decsvm.metrics.Ranking;
import decsvm.metrics.Sigmoid;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A model that is fitted without one site, as a fold's is, and then scored there. It starts with no
 * features and sees none of that site's gradients. It shares the study's features, scales, regParam
 * and Hessians.
 */
final class HeldOutSite {
  /** A class needs this many times its noise at the other sites. */
  private static final double SURELY_PRESENT = 3;

  private final int site;
  private final Trips trips;
  private final Problem problem;
  private final ClassWeights factors;
  private final Sums sums;
  private final boolean hasBothClasses;
  private Start start;

  /** Takes one sum. */
  HeldOutSite(int site, Problem problem, Trips trips) {
    this.site = site;
    this.trips = trips;
    this.problem = problem;
    this.sums = new Sums(trips.without(site), new Ledger());
    Subsample rest = Subsample.of(problem, LossTerm.NO_FOLD, sums);
    this.hasBothClasses =
        Stream.of(false, true)
            .allMatch(
                positive ->
                    rest.share(positive) * (double) problem.population().rows(positive)
                        > SURELY_PRESENT * problem.precision().noise());
    ClassWeights all = problem.factors(LossTerm.NO_FOLD);
    this.factors =
        problem.settings().loss().balanced()
            ? new ClassWeights(
                all.negative() / rest.share(false), all.positive() / rest.share(true))
            : all.times(1 / (rest.sums()[0][0] + rest.sums()[1][0]));
    this.start = rest.start(factors);
  }

  /** Steps towards the model at this value, from wherever earlier steps ended. */
  void approach(double regParam, Hessian hessian, int steps) {
    if (!hasBothClasses) {
      return;
    }
    ProximalNewton newton =
        ProximalNewton.search(
            problem,
            new double[] {regParam},
            problem.candidates(),
            Map.of(LossTerm.NO_FOLD, start),
            features -> hessian,
            steps);
    while (!newton.isDone()) {
      newton.advance(new Sums(new Reweighted(sums.engine(), factors), sums.ledger()));
    }
    NewtonFit fit = newton.fits().get(0);
    start =
        new Start(
            Update.NO_PARENT,
            fit.estimateAt(regParam).solution(),
            fit.handOver().gradient(),
            Hessian.UNKNOWN,
            true);
  }

  /** Empty if the other sites do not surely hold both classes. */
  Optional<Figures> figures() {
    return Optional.of(start.solution())
        .filter(model -> hasBothClasses)
        .map(model -> trips.figuresAt(site, problem.original(model), sigmoid(model)));
  }

  /** Fitted to a coarse histogram, and then by one step to the rows themselves. */
  private Sigmoid sigmoid(Coefficients point) {
    if (problem.loss().givesLogOdds()) {
      return new Sigmoid(1, StrictMath.log(factors.negative() / factors.positive()));
    }
    Scoring.Model model = problem.model(Update.NO_PARENT, point, LossTerm.NO_FOLD, 0);
    Ranking ranking = Scores.of(problem, sums.of(problem.scoring(List.of(model), true))).ranking();
    double people = (double) problem.people().all() * ranking.weight() / problem.weight();
    double share = Dense.sum(ranking.positives()) / ranking.weight();
    if (point.nonZeros() == 0) {
      return Sigmoid.constant(point.intercept(), share);
    }
    Sigmoid coarse = Sigmoid.fit(ranking, people, true);
    ClassWeights targets =
        new ClassWeights(1 / (people * (1 - share) + 2), 1 - 1 / (people * share + 2));
    return coarse.stepped(
        sums.of(new PlattSums(model, coarse.slope(), coarse.offset(), targets))[0]);
  }

  /** Answers a search's gradients with other factors for the classes. */
  private record Reweighted(Engine engine, ClassWeights factors) implements Engine {
    @Override
    public int relayLength() {
      return engine.relayLength();
    }

    @Override
    public Total run(Step step) {
      List<Query> members = new ArrayList<>();
      step.query()
          .forEachMember(
              step.query().empty(),
              (member, unused) -> members.add(reweighted((Gradients) member)));
      return engine.run(Step.sum(new Query.All(members)));
    }

    private Gradients reweighted(Gradients query) {
      return new Gradients(
          query.function(),
          query.columns(),
          query.points().stream()
              .map(point -> new Gradients.Point(point.beta(), point.heldOut(), factors))
              .toList(),
          query.siteRidge());
    }

    @Override
    public List<NodeReport> reports(int fitId, Scoring scoring) {
      return engine.reports(fitId, scoring);
    }
  }
}
