package decsvm.core.wire;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One set of orders: some rounds, and then a sum. While the sum is relayed, its first exchanges may
 * carry further rounds in the same messages.
 *
 * @param updates the fits that move; they share one message for each edge
 * @param kept idle fits whose state is still wanted
 * @param links null where nothing can fail
 */
public record Step(
    List<Update> updates,
    Set<Integer> kept,
    int roundsBefore,
    int roundsDuring,
    Query query,
    @Nullable Links links)
    implements Serializable {
  public Step(
      List<Update> updates, Set<Integer> kept, int roundsBefore, int roundsDuring, Query query) {
    this(updates, kept, roundsBefore, roundsDuring, query, null);
  }

  /** Nodes that are gone add nothing to its sum. */
  public Step over(Links up) {
    return new Step(
        updates, kept, roundsBefore, roundsDuring, new Query.Without(up.gone(), query), up);
  }

  /** A node that ends with the total. */
  public int reader() {
    return IntStream.iterate(0, node -> node + 1)
        .filter(node -> links == null || !links.gone().contains(node))
        .findFirst()
        .orElseThrow();
  }

  /** A sum alone, which leaves every fit as it is. */
  public static Step sum(Query query) {
    return new Step(List.of(), Set.of(), 0, 0, query);
  }

  public int exchanges(int relayLength) {
    return roundsBefore
        + (links == null
            ? relayLength
            : Math.max(roundsDuring, Relay.length(links.relays().values())));
  }

  public boolean isRound(int exchange) {
    return exchange < roundsBefore + roundsDuring;
  }

  /** How many numbers a round's message holds. */
  public int betasLength() {
    return updates.stream().mapToInt(update -> update.loss().columns().size()).sum();
  }
}
