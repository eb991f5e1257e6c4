package decsvm.core.admm;

import decsvm.core.penalty.ElasticNet;
import java.util.Arrays;

/**
 * The paper's Algorithm 1, whose β-update (7a′) is one majorized gradient step:
 *
 * <pre>β = S(ρ β - ∇L(β) - p + τ Σ_k (β + β_k), λ) / (2 τ |N| + ρ + λ_0)</pre>
 */
record Algorithm1(NodeLoss loss, ElasticNet penalty, double tau) implements BetaUpdate {
  @Override
  public ProximalProblem.Solution next(Iterate state, int[] edges) {
    double rho = state.rho();
    double[] beta = state.beta();
    double[] p = state.dual();
    double[] gradient = loss.gradient(loss.at(loss.scores(beta)));
    // Each edge's centre is (β + β_k) / 2.
    double[] centre = state.centre(edges);
    double pull = 2 * tau * edges.length;
    double[] next = new double[beta.length];
    Arrays.setAll(
        next,
        j ->
            penalty.minimize(j, rho * beta[j] - gradient[j] - p[j] + pull * centre[j], rho + pull));
    return new ProximalProblem.Solution(next, loss.at(loss.scores(next)).value());
  }
}
