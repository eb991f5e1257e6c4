package decsvm.core.wire;

import decsvm.core.problem.ClassWeights;

/**
 * Where a track stands, and how its latest rounds went.
 *
 * @param shares turns a node's row weights into its share of the total
 */
public record Tally(int track, int[] features, int fromRound, int toRound, ClassWeights shares)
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
  public int[] shape() {
    return new int[] {
      features.length + 1, features.length + 1, toRound - fromRound, toRound - fromRound
    };
  }

  @Override
  public boolean isRough(int part) {
    return part == VOTES;
  }
}
