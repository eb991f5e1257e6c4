package decsvm.core.steering;

import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import java.util.function.Consumer;

/** A sum that some part of the steering wants, and what it does with the total. */
public record Question(Query query, Consumer<double[][]> answer) {
  public static Question of(Probe probe, Problem problem, Consumer<LossEvaluation> answer) {
    return new Question(probe, total -> answer.accept(LossEvaluation.of(probe, total, problem)));
  }
}
