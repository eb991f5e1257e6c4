package decsvm.core.admm;

import decsvm.core.linalg.Dense;
import decsvm.core.penalty.ElasticNet;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Settings;
import decsvm.core.wire.Update;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A round of decentralized ADMM for one fit: move, send beta, take in the neighbours'. */
record AdmmUpdate(Update roundSettings, Node node) {
  private static final double RELAXATION = 1.7;

  /**
   * A node with nobody to agree with is held to its last estimate instead, ever more lightly. That
   * keeps its Newton steps short while few rows are near the margin.
   */
  private static final double[] LONE_STIFFNESS = {1, 0.1, 0.01};

  /**
   * Forming the Hessian is half of a round's work, so a node keeps it if that is small beside its
   * rows.
   */
  private static final int REMEMBERED_PER_ROW = 2;

  /** The state to go on from, given all that the node holds. Called once before some rounds. */
  Iterate begin(Map<Integer, Iterate> held) {
    int[] features = roundSettings.loss().columns().features();
    Iterate own = held.get(roundSettings.fitId());
    Iterate earlier = own != null ? own : held.get(roundSettings.parent());
    Iterate.Log log = own != null ? own.log().from(roundSettings.tallied()) : Iterate.Log.EMPTY;
    Iterate state =
        earlier == null
            ? Iterate.startingAt(features, new double[features.length + 1], log)
            : earlier.on(features, log);
    Update.Seed seed = roundSettings.seed();
    if (seed != null) {
      return seeded(seed, state, earlier == null || seed.restarts() ? null : earlier.features());
    }
    return isLinearized() && state.curvatureBound() == 0
        ? state.withCurvatureBound(loss().curvatureBound())
        : state;
  }

  /** The duals of the features that are settled stay; with none, the node starts from the seed. */
  private Iterate seeded(Update.Seed seed, Iterate state, int @Nullable [] settled) {
    NodeLoss local = loss();
    double[] own =
        local.gradient(
            local.at(
                NodeLoss.of(roundSettings.loss().over(seed.columns()), node).scores(seed.point())));
    double[] duals =
        Dense.combine(node.weight(roundSettings.shares()), seed.pooledGradient(), -1, own);
    int[] features = state.features();
    if (settled == null) {
      double[] point = new Coefficients(seed.columns().features(), seed.point()).on(features);
      return Iterate.startingAt(features, point, state.log()).withDual(duals);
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
    return NodeLoss.of(roundSettings.loss(), node);
  }

  private boolean isLinearized() {
    return roundSettings.solver() == Settings.Solver.LINEARIZED;
  }

  private boolean isLocalRound(Iterate state) {
    return roundSettings.startsLocally() && state.log().rounds() == 0;
  }

  /**
   * @param again whether another round follows under the same orders
   */
  Iterate move(Iterate state, boolean again) {
    // Algorithm 1 gives each node the same penalty. Sharing it by weight has the same optimum and
    // keeps a small node's problem in proportion.
    ElasticNet own =
        isLinearized()
            ? roundSettings.penalty()
            : roundSettings.penalty().times(node.weight(roundSettings.shares()));
    double stiffness = 2 * roundSettings.coupling().tau() * node.degree();
    ProximalProblem.Solution next;
    if (isLocalRound(state) || (node.degree() == 0 && !isLinearized())) {
      next = fitAlone(loss(), own, state);
    } else if (isLinearized()) {
      next = majorizedStep(loss(), stiffness, state);
    } else {
      next =
          new ProximalProblem(
                  loss(),
                  own,
                  state.dual(),
                  stiffness,
                  roundSettings.coupling().metric(),
                  state.centre())
              .solve(state.beta(), state.hessian());
    }
    // The node goes on from just what it sends, so the duals still sum to zero.
    double[] beta = next.beta().clone();
    for (int j = 0; j < beta.length && roundSettings.single(); j++) {
      beta[j] = (float) beta[j];
    }
    boolean remembers =
        again && next.hessian().length <= REMEMBERED_PER_ROW * node.rows().intake().rows();
    return state.moved(
        beta, next.loss() + own.value(beta), remembers ? next.hessian() : new double[0]);
  }

  private ProximalProblem.Solution fitAlone(NodeLoss local, ElasticNet own, Iterate state) {
    ProximalProblem.Solution fit = new ProximalProblem.Solution(state.beta(), 0, state.hessian());
    // A lone node goes on for as many rounds as it takes, so it follows tau as that is adapted.
    double unit = node.degree() == 0 ? roundSettings.coupling().tau() / 10 : 1;
    for (double stiffness : LONE_STIFFNESS) {
      fit =
          new ProximalProblem(
                  local,
                  own,
                  state.dual(),
                  unit * stiffness,
                  roundSettings.coupling().metric(),
                  fit.beta())
              .solve(fit.beta(), fit.hessian());
    }
    return fit;
  }

  /**
   * b = S(rho b - gradient - p + tau sum_k (b + b_k), lambda) / (2 tau degree + rho + lambda_0).
   */
  private ProximalProblem.Solution majorizedStep(NodeLoss local, double stiffness, Iterate state) {
    double rho = state.curvatureBound();
    double[] gradient = local.gradient(local.at(local.scores(state.beta())));
    double[] beta = new double[gradient.length];
    for (int j = 0; j < beta.length; j++) {
      double pull =
          rho * state.beta()[j] - gradient[j] - state.dual()[j] + stiffness * state.centre()[j];
      beta[j] = roundSettings.penalty().minimize(j, pull, rho + stiffness);
    }
    return new ProximalProblem.Solution(beta, local.at(local.scores(beta)).value());
  }

  /**
   * With relaxation r, which is 1 in the paper: p += r tau M sum_k (b - b_k), and centre = r mean_k
   * (b + b_k) / 2 + (1 - r) centre.
   */
  Iterate updateDual(Iterate state, double[] neighbourSum) {
    if (node.degree() == 0) {
      return state.exchanged(state.dual(), state.beta(), 0);
    }
    double[] midpoint = Dense.combine(0.5, state.beta(), 0.5 / node.degree(), neighbourSum);
    double[] apart = Dense.combine(node.degree(), state.beta(), -1, neighbourSum);
    double squaredDistance = Dense.dot(apart, apart) / node.degree() / node.degree();
    if (isLocalRound(state)) {
      return state.exchanged(state.dual(), midpoint, squaredDistance);
    }
    double relaxation = isLinearized() ? 1 : RELAXATION;
    return state.exchanged(
        Dense.combine(
            1,
            state.dual(),
            relaxation * roundSettings.coupling().tau(),
            roundSettings.coupling().metric().times(apart)),
        Dense.combine(relaxation, midpoint, 1 - relaxation, state.centre()),
        squaredDistance);
  }
}
