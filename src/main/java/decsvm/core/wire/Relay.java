package decsvm.core.wire;

import decsvm.core.graph.Network;
import decsvm.core.graph.SpanningTree;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
 * @param childrenKnowAt the exchange in which the total reaches each child
 * @param readyAt the exchange from which this node's sum is sent to its parent
 * @param speaksAt the exchange in which it gets through
 * @param knowsAt the exchange at whose end it holds the total
 */
public record Relay(
    int node,
    int parent,
    int[] children,
    int[] childrenSpeakAt,
    int[] childrenKnowAt,
    int readyAt,
    int speaksAt,
    int knowsAt)
    implements Serializable {
  private static final int NONE = -1;

  /** The parent of a node that swaps terms with all others, whom it lists as its children. */
  private static final int EVERYONE = -2;

  /** For a complete graph, where the order of the additions must not matter: one exchange. */
  public static Relay direct(Network network, int node) {
    int[] others = network.neighbours(node);
    return new Relay(
        node, EVERYONE, others, new int[others.length], new int[others.length], 0, 0, 0);
  }

  /** Each node's part, by node. */
  public static List<Relay> over(Network network) {
    return List.copyOf(
        over(network, IntStream.range(0, network.size()).toArray(), (one, other, from) -> from)
            .values());
  }

  /** Gives the first exchange, from this one on, in which a link is up. */
  interface Arrival {
    int of(int one, int other, int from);
  }

  /**
   * A message is sent again until it arrives.
   *
   * @param ids the number by which each of the network's nodes is known
   */
  static Map<Integer, Relay> over(Network network, int[] ids, Arrival arrival) {
    int[] parents = SpanningTree.towardsCentre(network);
    IntPredicate central = node -> parents[node] == NONE || parents[parents[node]] == node;
    List<List<Integer>> children =
        Stream.<List<Integer>>generate(ArrayList::new).limit(parents.length).toList();
    IntStream.range(0, parents.length)
        .filter(central.negate())
        .forEach(node -> children.get(parents[node]).add(node));
    List<Integer> outwards =
        new ArrayList<>(IntStream.range(0, parents.length).filter(central).boxed().toList());
    int centres = outwards.size();
    for (int at = 0; at < outwards.size(); at++) {
      outwards.addAll(children.get(outwards.get(at)));
    }

    int[] ready = new int[parents.length];
    int[] speaks = new int[parents.length];
    for (int at = parents.length - 1; at >= centres; at--) {
      int node = outwards.get(at);
      speaks[node] = arrival.of(ids[node], ids[parents[node]], ready[node]);
      ready[parents[node]] = Math.max(ready[parents[node]], speaks[node] + 1);
    }
    int[] knows = new int[parents.length];
    for (int node : outwards) {
      if (parents[node] == NONE) {
        knows[node] = ready[node] - 1;
      } else if (central.test(node)) {
        // Twins swap their sums, so each waits for the other.
        ready[node] = Math.max(ready[node], ready[parents[node]]);
        speaks[node] = arrival.of(ids[node], ids[parents[node]], ready[node]);
        knows[node] = speaks[node];
      } else {
        knows[node] = arrival.of(ids[node], ids[parents[node]], knows[parents[node]] + 1);
      }
    }
    Map<Integer, Relay> relays = new TreeMap<>();
    for (int node : outwards) {
      Function<int[], int[]> ofChildren =
          values -> children.get(node).stream().mapToInt(child -> values[child]).toArray();
      relays.put(
          ids[node],
          new Relay(
              ids[node],
              parents[node] == NONE ? NONE : ids[parents[node]],
              ofChildren.apply(ids),
              ofChildren.apply(speaks),
              ofChildren.apply(knows),
              ready[node],
              speaks[node],
              knows[node]));
    }
    return relays;
  }

  /** The exchanges until every node holds the total. */
  public static int length(Collection<Relay> relays) {
    return relays.stream().mapToInt(Relay::knowsAt).max().orElse(-1) + 1;
  }

  /** Whom the node sends what it holds to in this exchange, ascending. */
  public int[] recipients(int exchange) {
    return parent >= 0 && readyAt <= exchange && exchange <= speaksAt
        ? new int[] {parent}
        : IntStream.range(0, children.length)
            .filter(
                at ->
                    (exchange > knowsAt || parent == EVERYONE)
                        && exchange >= 0
                        && exchange <= childrenKnowAt[at])
            .map(at -> children[at])
            .toArray();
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
