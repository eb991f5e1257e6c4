package decsvm.core.steering;

import decsvm.core.wire.Engine;
import decsvm.core.wire.Query;
import decsvm.core.wire.Step;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/** How the steering asks the nodes. Every step is entered in the ledger. */
public record Sums(Engine engine, Ledger ledger) {
  public double[][] of(Query query) {
    return run(Step.sum(query), 0);
  }

  /**
   * Runs a step whose one sum answers all the questions, and that counts as at least these rounds.
   */
  void ask(Function<Query, Step> step, List<Question> questions, int leastRounds) {
    Query.All all = new Query.All(questions.stream().map(Question::query).toList());
    Iterator<double[][]> totals = all.split(run(step.apply(all), leastRounds)).iterator();
    questions.forEach(question -> question.answer().accept(totals.next()));
  }

  private double[][] run(Step asked, int leastRounds) {
    Step step = ledger.underFailures(asked, engine.relayLength() > 0);
    Engine.Total total = engine.run(step);
    ledger.record(step, Math.max(leastRounds, step.exchanges(engine.relayLength())), total);
    return total.parts();
  }
}
