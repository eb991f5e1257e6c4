package decsvm.core.steering;

import decsvm.core.problem.LossTerm;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Update;
import decsvm.solver.Coefficients;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One problem over all rows, solved by a {@link Proof} alone. No node has a β of its own. */
public final class TotalsFit implements Wave, Wave.Course {
  private static final long serialVersionUID = 1L;

  /** From this many tolerances, the next step may be the last. */
  private static final double NEARLY = 40;

  private final int stepLimit;
  private final double threshold;
  private double @Nullable [][] scores;
  private final Descent descent;

  /** The features of a Gram matrix that has yet to be summed. It shares the first step's sum. */
  private int[] wanted = new int[0];

  private final History history = new History();
  private Objective objective;
  private Certificate certificate;
  private Proof proof;
  private Track.@Nullable Result result;

  /**
   * @param start an exact reading at its solution, or else a search's estimate and Gram matrix
   * @param threshold that of {@link #scores}
   */
  public TotalsFit(Problem problem, double regParam, Start start, int stepLimit, double threshold) {
    this.threshold = threshold;
    this.stepLimit = stepLimit;
    this.objective = new Objective(problem, regParam);
    this.descent =
        new Descent(objective, start.gradient() != null ? Start.DIAGONAL : start.hessian());
    this.certificate = new Certificate(objective, problem.settings().stop().tol());
    this.proof = new Proof(objective, certificate, descent);
    Reading reading = start.gradient();
    if (reading == null) {
      proof.begin(start.solution());
    } else {
      wanted =
          problem.affordsDenseMetric(problem.candidates().length)
              ? problem.candidates()
              : WorkingSet.renew(objective, reading.point(), reading.gradient());
      proof.begin(reading);
      review();
    }
  }

  @Override
  public List<TotalsFit> courses() {
    return List.of(this);
  }

  @Override
  public boolean isDone() {
    return result != null;
  }

  @Override
  public void advance(Engine engine, Ledger ledger) {
    if (isDone()) {
      return;
    }
    Question question =
        proof.question(descent.lowest().map(descent::value).orElse(Double.POSITIVE_INFINITY));
    List<Query> queries = new ArrayList<>(List.of(question.query()));
    Problem problem = objective.problem();
    Coefficients asked = null;
    if (problem.guards().areOn()
        && certificate.bestDistance() < NEARLY
        && question.query() instanceof Probe probe) {
      asked = new Coefficients(probe.loss().columns().features(), probe.point());
      queries.add(
          new Scoring(
              List.of(
                  new Scoring.Model(
                      Update.NO_PARENT,
                      probe.loss().columns(),
                      probe.point(),
                      LossTerm.NO_FOLD,
                      threshold)),
              Scoring.coarseBins(problem.rows())));
    }
    Optional<Query> gram = Start.gramQuery(problem, wanted);
    gram.ifPresent(queries::add);
    List<double[][]> totals = ledger.step(engine, queries);
    gram.ifPresent(
        summed -> descent.use(Start.gram(problem, wanted, totals.get(totals.size() - 1))));
    wanted = new int[0];
    question.answer().accept(totals.get(0));
    scores =
        asked != null && Arrays.equals(asked.values(), certificate.best().values())
            ? totals.get(1)
            : null;
    history.add(new double[] {value()}, new double[1], 1);

    review();
  }

  /**
   * Between sites a sum is dear, so what may be the last step also scores its point on all rows.
   */
  public Optional<double[][]> scores() {
    return Optional.ofNullable(scores);
  }

  private double value() {
    return certificate.bestLoss() + objective.truePenalty(certificate.best());
  }

  private void review() {
    boolean proved = certificate.bestDistance() <= 1;
    Optional<Objective> next = proved ? objective.after(certificate.best(), 1) : Optional.empty();
    if ((proved && next.isEmpty()) || history.rounds() >= stepLimit) {
      result =
          new Track.Result(
              Update.NO_PARENT,
              objective.regParam(),
              certificate.best().withoutZeros(),
              value(),
              proved && next.isEmpty(),
              history,
              0);
    } else if (next.isPresent()) {
      Coefficients solution = certificate.best();
      objective = next.get();
      descent.reweight(objective);
      certificate = new Certificate(objective, objective.problem().settings().stop().tol());
      proof = new Proof(objective, certificate, descent);
      proof.begin(solution);
    }
  }

  @Override
  public int heldOut() {
    return LossTerm.NO_FOLD;
  }

  @Override
  public int[] features() {
    return result().solution().features();
  }

  @Override
  public History history() {
    return history;
  }

  @Override
  public double distance() {
    return certificate.bestDistance();
  }

  @Override
  public Track.Result result() {
    return Objects.requireNonNull(result, "the fit is not done");
  }

  @Override
  public Start handOver() {
    return new Start(Update.NO_PARENT, result().solution(), descent.base(), Hessian.UNKNOWN, true);
  }
}
