package decsvm.core.wire;

import decsvm.core.graph.Network;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * What is up while one step runs.
 *
 * @param gone the nodes that have left for good
 * @param down the nodes that will be back
 * @param out the links, each as its {@link #key}, that carry nothing
 * @param clock the supersteps before this step
 * @param relays by node, how the step's sum gets round all that; none if it takes no relay
 */
public record Links(
    Set<Integer> gone,
    Set<Integer> down,
    Set<Long> out,
    boolean isConnected,
    double loss,
    long seed,
    int clock,
    Map<Integer, Relay> relays)
    implements Serializable {
  public static long key(int one, int other) {
    return (long) Math.min(one, other) << Integer.SIZE | Math.max(one, other);
  }

  /**
   * Whether the two still seek to agree. While the rest is connected, a link that is out would only
   * hold its ends back.
   */
  public boolean joins(int one, int other) {
    return !gone.contains(one)
        && !gone.contains(other)
        && !(isConnected && out.contains(key(one, other)));
  }

  public boolean isUp(int node) {
    return !gone.contains(node) && !down.contains(node);
  }

  /** The same both ways. */
  public boolean carries(int one, int other, int exchange) {
    return isUp(one)
        && isUp(other)
        && !out.contains(key(one, other))
        && new SplittableRandom(
                    new SplittableRandom(31 * seed + key(one, other)).nextLong() + clock + exchange)
                .nextDouble()
            >= loss;
  }

  /**
   * With a relay over this graph of the nodes that are left.
   *
   * @param start the exchange in which it begins
   */
  public Links relayedOver(Network left, int[] nodes, int start) {
    return new Links(
        gone,
        down,
        out,
        isConnected,
        loss,
        seed,
        clock,
        Relay.over(
            left,
            nodes,
            (one, other, from) ->
                IntStream.iterate(from, exchange -> exchange + 1)
                    .filter(exchange -> carries(one, other, start + exchange))
                    .findFirst()
                    .orElseThrow()));
  }
}
