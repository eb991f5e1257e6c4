package decsvm.core.admm;

import decsvm.core.penalty.ElasticNet;
import decsvm.core.wire.Update;

/** The paper's β-update (7a) itself, solved by Newton steps and in the coupling's metric. */
record ExactUpdate(NodeLoss loss, ElasticNet penalty, Update.Coupling coupling)
    implements BetaUpdate {
  /** What each exchange is stretched by. */
  static final double RELAXATION = 1.7;

  /**
   * A node with nobody to agree with is held to its last estimate instead, ever more lightly. That
   * keeps its Newton steps short while few rows are near the margin.
   */
  private static final double[] LONE_STIFFNESS = {1, 0.1, 0.01};

  @Override
  public ProximalProblem.Solution next(Iterate state, int[] edges) {
    // A lone node goes on for as many rounds as it takes, so it follows tau as that is adapted.
    return edges.length == 0
        ? alone(state, coupling.tau() / 10)
        : new ProximalProblem(
                loss,
                penalty,
                state.dual(),
                2 * coupling.tau() * edges.length,
                coupling.metric(),
                state.centre(edges))
            .solve(state.beta(), state.hessian());
  }

  /** The fit to the node's own rows. */
  ProximalProblem.Solution alone(Iterate state, double unit) {
    ProximalProblem.Solution fit = new ProximalProblem.Solution(state.beta(), 0, state.hessian());
    for (double stiffness : LONE_STIFFNESS) {
      fit =
          new ProximalProblem(
                  loss, penalty, state.dual(), unit * stiffness, coupling.metric(), fit.beta())
              .solve(fit.beta(), fit.hessian());
    }
    return fit;
  }
}
