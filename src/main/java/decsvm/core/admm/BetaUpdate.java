package decsvm.core.admm;

import decsvm.core.penalty.ElasticNet;

/** How a node moves its own estimate in a round. */
sealed interface BetaUpdate permits Algorithm1, ExactUpdate {
  /**
   * The node's next estimate.
   *
   * @param edges the places of the neighbours that the node seeks to agree with
   */
  ProximalProblem.Solution next(Iterate state, int[] edges);

  /** The node's part of the penalty. */
  ElasticNet penalty();
}
