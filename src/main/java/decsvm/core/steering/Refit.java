package decsvm.core.steering;

import decsvm.core.problem.LossTerm;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Query;
import decsvm.core.wire.Slopes;
import decsvm.core.wire.Spread;
import decsvm.core.wire.Step;
import decsvm.core.wire.Update;
import decsvm.solver.Coefficients;
import java.util.List;

/** The loss's minimum over some features with no l1 term, and its spread there. */
public record Refit(Problem problem, Engine engine, Ledger ledger) {
  private static final int MOST_STEPS = 25;
  private static final int MOST_NOISY_STEPS = 6;
  private static final double TOL = 1e-5;

  /** Its ridge is a thousandth of this, which only keeps separable rows finite. */
  private static final double REG_PARAM = 1e-2;

  /** Over the features that the start uses. */
  public Coefficients from(Coefficients start) {
    int[] features = start.features();
    Hessian gram = Start.gram(problem, features, query -> ledger.run(engine, Step.sum(query)));
    Lane lane =
        new Lane(
            new Objective(problem, REG_PARAM, start, true),
            LossTerm.NO_FOLD,
            new Start(Update.NO_PARENT, start, null, gram, true),
            gram,
            TOL);
    for (int step = 0;
        step < (problem.guards().areOn() ? MOST_NOISY_STEPS : MOST_STEPS) && !lane.isSettled();
        step++) {
      Slopes slopes =
          new Slopes(problem.loss(), problem.scaling().columns(features), List.of(lane.point()));
      lane.take(Reading.of(slopes, ledger.run(engine, Step.sum(new Query.Noisy(slopes))), 0));
      lane.propose(features);
    }
    return lane.result().solution();
  }

  public double[][] spread(Coefficients point, int[] features) {
    return ledger.run(
        engine,
        Step.sum(
            new Query.Noisy(
                new Spread(
                    problem.pooledLoss(point.features(), LossTerm.NO_FOLD),
                    point.values(),
                    problem.scaling().columns(features)))));
  }
}
