package decsvm.core.wire;

import decsvm.core.problem.ClassWeights;
import java.util.List;

/**
 * Where a fit stands, and how its latest rounds went.
 *
 * @param shares turns a node's row weights into its share of the total
 */
public record Tally(int fitId, int[] features, int fromRound, int toRound, ClassWeights shares)
    implements Query {
  /** The nodes' mean estimate, by row weight. */
  public static final int MEAN = 0;

  /** For each coordinate, the share of the row weight on nodes that hold it non-zero. */
  public static final int VOTES = 1;

  /** The sum of the nodes' {@link RoundLog}s. */
  public static final int ROUNDS = 2;

  @Override
  public List<SumVector> parts() {

    return List.of(
        new SumVector(features.length + 1, SumVector.Form.SUM),
        new SumVector(features.length + 1, SumVector.Form.ROUGH_SUM),
        new SumVector(RoundLog.FIELDS * (toRound - fromRound), SumVector.Form.SUM));
  }

  @Override
  public void addTerm(Terms node, double[][] sum) {
    node.add(this, sum);
  }

  @Override
  public String inWords() {
    return "coefficients and objectives";
  }
}
