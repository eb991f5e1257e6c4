package decsvm.core.wire;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A node's latest rounds of one fit.
 *
 * @param rounds how many it has run
 * @param entries the fields of each of the latest in turn
 */
public record RoundLog(int rounds, double[] entries) implements Serializable {
  public static final RoundLog EMPTY = new RoundLog(0, new double[0]);

  /** The round's number among all ADMM rounds. */
  public static final int NUMBER = 0;

  /** The node's share of the objective, at its own estimate. */
  public static final int OBJECTIVE = 1;

  /** Its squared distance from the mean of the neighbours that it heard. */
  public static final int DISAGREEMENT = 2;

  /** All that it has sent so far. */
  public static final int BYTES = 3;

  public static final int FIELDS = 4;

  /** The entries from this round up to another. */
  public double[] between(int from, int to) {
    return Arrays.copyOfRange(
        entries,
        entries.length - FIELDS * (rounds - from),
        entries.length - FIELDS * (rounds - to));
  }

  public RoundLog from(int round) {
    return new RoundLog(rounds, between(round, rounds));
  }

  public RoundLog plus(double... entry) {
    return new RoundLog(
        rounds + 1, DoubleStream.concat(Arrays.stream(entries), Arrays.stream(entry)).toArray());
  }
}
