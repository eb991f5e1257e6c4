package decsvm.core.wire;

import decsvm.core.graph.Network;
import decsvm.core.graph.SpanningTree;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One node's part in carrying a sum along a spanning tree. Terms flow to the tree's centre, which
 * is one node or two neighbours, and the total flows back: as many exchanges as the tree's
 * diameter. The order of every addition is fixed, and the total is passed on as bytes, so all nodes
 * hold the same bits.
 *
 * @param parent the next node towards the centre, the centre's twin, or {@link #NONE}
 * @param childrenSpeakAt the exchange in which each child's sum arrives
 * @param speaksAt the exchange in which this node's sum goes to its parent
 * @param knowsAt the exchange at whose end it holds the total
 */
public record Relay(
    int node, int parent, int[] children, int[] childrenSpeakAt, int speaksAt, int knowsAt)
    implements Serializable {
  private static final int NONE = -1;

  /** The parent of a node that swaps terms with all others, whom it lists as its children. */
  private static final int EVERYONE = -2;

  /** For a complete graph, where the order of the additions must not matter: one exchange. */
  public static Relay direct(Network network, int node) {
    int[] others = network.neighbours(node);
    return new Relay(node, EVERYONE, others, new int[others.length], 0, 0);
  }

  /** Each node's part, by node. */
  public static List<Relay> over(Network network) {
    int[] parents = SpanningTree.towardsCentre(network);
    int[] depths = new int[parents.length];
    int[] heights = new int[parents.length];
    List<List<Integer>> children =
        Stream.<List<Integer>>generate(ArrayList::new).limit(parents.length).toList();
    IntPredicate central = node -> parents[node] == NONE || parents[parents[node]] == node;
    for (int node = 0; node < parents.length; node++) {
      for (int above = node; !central.test(above); above = parents[above]) {
        heights[parents[above]] = Math.max(heights[parents[above]], ++depths[node]);
      }
      if (!central.test(node)) {
        children.get(parents[node]).add(node);
      }
    }
    int centreKnowsAt =
        Arrays.stream(heights).max().orElseThrow()
            - (Arrays.stream(parents).anyMatch(parent -> parent == NONE) ? 1 : 0);
    return IntStream.range(0, parents.length)
        .mapToObj(
            node ->
                new Relay(
                    node,
                    parents[node],
                    children.get(node).stream().mapToInt(Integer::intValue).toArray(),
                    children.get(node).stream().mapToInt(child -> heights[child]).toArray(),
                    heights[node],
                    centreKnowsAt + depths[node]))
        .toList();
  }

  /** The exchanges until every node holds the total. */
  public static int length(List<Relay> relays) {
    return relays.stream().mapToInt(Relay::knowsAt).max().orElseThrow() + 1;
  }

  /** Whom the node sends what it holds to in this exchange, ascending. */
  public int[] recipients(int exchange) {
    return exchange == (parent == EVERYONE ? 0 : knowsAt + 1)
        ? children
        : exchange == speaksAt && parent >= 0 ? new int[] {parent} : new int[0];
  }

  /** Whom it hears from in this exchange, ascending. */
  public int[] senders(int exchange) {
    return exchange == knowsAt && parent >= 0
        ? new int[] {parent}
        : IntStream.range(0, children.length)
            .filter(at -> childrenSpeakAt[at] == exchange)
            .map(at -> children[at])
            .toArray();
  }

  /**
   * What the node holds after this exchange: a partial sum, or from {@link #knowsAt} on the total.
   *
   * @param heard from {@link #senders}, in their order
   */
  public byte[] hear(
      int exchange, byte[] held, List<byte[]> heard, Function<List<byte[]>, byte[]> merge) {
    if (heard.isEmpty()) {
      return held;
    }
    if (exchange == knowsAt && parent >= 0) {
      boolean twins = speaksAt == knowsAt;
      return !twins
          ? heard.get(0)
          : merge.apply(node < parent ? List.of(held, heard.get(0)) : List.of(heard.get(0), held));
    }
    return merge.apply(Stream.concat(Stream.of(held), heard.stream()).toList());
  }
}
