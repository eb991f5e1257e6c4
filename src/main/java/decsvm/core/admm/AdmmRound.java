package decsvm.core.admm;

import decsvm.core.linalg.Dense;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.Settings;
import decsvm.core.wire.RoundLog;
import decsvm.core.wire.Update;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A round of decentralized ADMM for one fit at one node: move β, send it, and update the edges that
 * were heard.
 */
record AdmmRound(Update orders, Node node) {
  /**
   * Forming the Hessian is half of a round's work, so a node keeps it if that is small beside its
   * rows.
   */
  private static final int REMEMBERED_PER_ROW = 2;

  /** The state to go on from, given all that the node holds. Called once before some rounds. */
  Iterate begin(Map<Integer, Iterate> held) {
    Columns columns = orders.loss().columns();
    Iterate own = held.get(orders.fitId());
    Iterate earlier = own != null ? own : held.get(orders.parent());
    RoundLog log = own != null ? own.log().from(orders.tallied()) : RoundLog.EMPTY;
    Iterate state =
        earlier == null
            ? Iterate.startingAt(columns, new double[columns.size()], node.degree(), log)
            : earlier.on(columns, log);
    Update.Seed seed = orders.seed();
    if (seed != null) {
      return seeded(
          seed, state, earlier == null || seed.restarts() ? null : earlier.columns().features());
    }
    return orders.solver() == Settings.Solver.LINEARIZED && state.rho() == 0
        ? state.withRho(loss().curvatureBound())
        : state;
  }

  /** The duals of the features that are settled stay; with none, the node starts from the seed. */
  private Iterate seeded(Update.Seed seed, Iterate state, int @Nullable [] settled) {
    NodeLoss local = loss();
    double[] own =
        local.gradient(
            local.at(NodeLoss.of(orders.loss().over(seed.columns()), node).scores(seed.point())));
    double[] duals = Dense.combine(node.weight(orders.shares()), seed.pooledGradient(), -1, own);
    int[] features = state.columns().features();
    if (settled == null) {
      return Iterate.startingAt(
              state.columns(),
              new Coefficients(seed.columns().features(), seed.point()).on(features),
              node.degree(),
              state.log())
          .withDual(duals);
    }
    Arrays.setAll(
        duals,
        j ->
            j == 0 || Arrays.binarySearch(settled, features[j - 1]) >= 0
                ? state.dual()[j]
                : duals[j]);
    return state.withDual(duals);
  }

  private NodeLoss loss() {
    return NodeLoss.of(orders.loss(), node);
  }

  /**
   * Algorithm 1 gives each node the same penalty. Sharing it by weight has the same optimum, and
   * keeps a small node's problem in proportion.
   */
  private BetaUpdate update() {
    return orders.solver() == Settings.Solver.LINEARIZED
        ? new Algorithm1(loss(), orders.penalty(), orders.coupling().tau())
        : new ExactUpdate(
            loss(), orders.penalty().times(node.weight(orders.shares())), orders.coupling());
  }

  private boolean isLocalRound(Iterate state) {
    return orders.startsLocally() && state.log().rounds() == 0;
  }

  /**
   * @param again whether another round follows under the same orders
   */
  Iterate move(Iterate state, int[] edges, boolean again) {
    BetaUpdate update = update();
    ProximalProblem.Solution next =
        isLocalRound(state)
            ? new ExactUpdate(loss(), update.penalty(), orders.coupling())
                .alone(state, edges.length == 0 ? orders.coupling().tau() / 10 : 1)
            : update.next(state, edges);
    // The node goes on from just what it sends, so the duals still sum to zero.
    double[] beta = next.beta().clone();
    for (int j = 0; j < beta.length && orders.single(); j++) {
      beta[j] = (float) beta[j];
    }
    boolean remembers =
        again && next.hessian().length <= REMEMBERED_PER_ROW * node.rows().intake().rows();
    return state.moved(
        beta,
        next.loss() + update.penalty().value(beta),
        remembers ? next.hessian() : new double[0]);
  }

  /**
   * The paper's (7b), over the edges that were heard, and relaxed by r: p += r τ M (β - β_k), and
   * the centre moves r of the way to (β + β_k) / 2. The other end does the same, and an edge that
   * was not heard stays as it is at both, which is all that a failure takes.
   *
   * @param heard the neighbours' β, by their places
   */
  Iterate updateEdges(Iterate state, Map<Integer, double[]> heard, int round, long bytes) {
    boolean local = isLocalRound(state);
    double relaxation =
        local || orders.solver() == Settings.Solver.LINEARIZED ? 1 : ExactUpdate.RELAXATION;
    double[] beta = state.beta();
    double[] apart = new double[beta.length];
    double[][] centres = state.centres().clone();
    heard.forEach(
        (edge, other) -> {
          Dense.axpy(1, Dense.combine(1, beta, -1, other), apart);
          centres[edge] =
              Dense.combine(
                  relaxation, Dense.combine(0.5, beta, 0.5, other), 1 - relaxation, centres[edge]);
        });
    double[] dual =
        local || heard.isEmpty()
            ? state.dual()
            : Dense.combine(
                1,
                state.dual(),
                relaxation * orders.coupling().tau(),
                orders.coupling().metric().times(apart));
    return state
        .withEdges(dual, centres)
        .logged(
            round,
            state.objective(),
            Dense.dot(apart, apart) / Math.max(1, heard.size() * heard.size()),
            (double) bytes);
  }
}
