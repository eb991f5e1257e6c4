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

  /** By round, the sum of the nodes' objectives. */
  public static final int OBJECTIVE = 2;

  /** By round, the sum of the nodes' squared distances from their neighbours' mean. */
  public static final int DISAGREEMENT = 3;

  @Override
  public List<SumVector> parts() {
    SumVector byRound = new SumVector(toRound - fromRound, SumVector.Form.SUM);
    return List.of(
        new SumVector(features.length + 1, SumVector.Form.SUM),
        new SumVector(features.length + 1, SumVector.Form.ROUGH_SUM),
        byRound,
        byRound);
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
