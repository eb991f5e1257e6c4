package decsvm.core.admm;

import decsvm.core.wire.Links;
import decsvm.core.wire.Messages;
import decsvm.core.wire.Query;
import decsvm.core.wire.Relay;
import decsvm.core.wire.Step;
import decsvm.core.wire.Update;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A node's part in each Pregel superstep of a step: speak, and then hear. Together they are the
 * vertex program. Every engine runs nodes through this class alone.
 */
public record Superstep(Step step, Node node, Adder adder) {
  /** The form in which a sum crosses edges. */
  public interface Adder {
    byte[] encode(Supplier<double[][]> term);

    byte[] merge(List<byte[]> sums);
  }

  private record Plain(Query query) implements Adder {
    @Override
    public byte[] encode(Supplier<double[][]> term) {
      return Messages.encode(term.get(), query);
    }

    @Override
    public byte[] merge(List<byte[]> sums) {
      return Messages.merge(query, sums);
    }
  }

  public Superstep(Step step, Node node) {
    this(step, node, new Plain(step.query()));
  }

  /** Whether {@link #speak} reads rows in this exchange. Hearing never does. */
  public static boolean needsRows(Step step, int exchange) {
    return exchange <= step.roundsBefore() || step.isRound(exchange);
  }

  private @Nullable Relay relay() {
    return step.links() == null ? node.relay() : step.links().relays().get(node.id());
  }

  private boolean isUp() {
    return step.links() == null || step.links().isUp(node.id());
  }

  public NodeState speak(NodeState state, int exchange) {
    Map<Integer, Iterate> iterates = new HashMap<>(state.iterates());
    if (exchange == 0 && !step.updates().isEmpty()) {
      iterates.keySet().retainAll(step.kept());
      step.updates()
          .forEach(
              update ->
                  iterates.put(
                      update.fitId(), new AdmmRound(update, node).begin(state.iterates())));
    }
    Relay relay = relay();
    int relayed = exchange - step.roundsBefore();
    byte[] sum =
        relayed < 0 || relay == null ? new byte[0] : relayed == 0 ? term(iterates) : state.sum();
    int[] recipients = relayed < 0 || relay == null ? new int[0] : relay.recipients(relayed);
    Links links = step.links();
    int[] neighbours = node.neighbours();
    IntPredicate fails = at -> links != null && !links.carries(node.id(), neighbours[at], exchange);
    NodeState.Outbox outbox =
        new NodeState.Outbox(
            step.isRound(exchange) && isUp()
                ? move(iterates, step.isRound(exchange + 1))
                : new byte[0],
            recipients.length == 0 ? new byte[0] : sum,
            recipients,
            IntStream.range(0, neighbours.length)
                .filter(fails)
                .map(at -> neighbours[at])
                .toArray());
    IntUnaryOperator size = at -> outbox.betas().length + outbox.sumFor(neighbours[at]).length;
    return new NodeState(
        iterates,
        sum,
        outbox,
        state.traffic().plus(size).losing(fails.and(at -> size.applyAsInt(at) > 0)),
        state.rounds());
  }

  private byte[] term(Map<Integer, Iterate> iterates) {
    return adder.encode(() -> new NodeTerms(node, iterates).of(step.query()));
  }

  private byte[] move(Map<Integer, Iterate> iterates, boolean again) {
    int[] edges =
        IntStream.range(0, node.degree())
            .filter(
                at -> step.links() == null || step.links().joins(node.id(), node.neighbours()[at]))
            .toArray();
    DoubleBuffer betas = DoubleBuffer.allocate(step.betasLength());
    for (Update update : step.updates()) {
      Iterate moved =
          new AdmmRound(update, node)
              .move(Objects.requireNonNull(iterates.get(update.fitId())), edges, again);
      iterates.put(update.fitId(), moved);
      betas.put(moved.beta());
    }
    return Messages.encode(betas.array());
  }

  public NodeState hear(NodeState state, int exchange, NodeState.Inbox inbox) {
    Map<Integer, Iterate> iterates = new HashMap<>(state.iterates());
    int rounds = state.rounds() + (step.isRound(exchange) ? 1 : 0);
    if (step.isRound(exchange)) {
      Map<Integer, DoubleBuffer> messages = new TreeMap<>();
      inbox
          .betas()
          .forEach(
              (sender, betas) ->
                  messages.put(
                      Arrays.binarySearch(node.neighbours(), sender),
                      DoubleBuffer.wrap(Messages.decode(betas, step.betasLength())[0])));
      for (Update update : step.updates()) {
        Map<Integer, double[]> heard = new TreeMap<>();
        messages.forEach(
            (edge, betas) ->
                betas.get(
                    heard.computeIfAbsent(
                        edge, unused -> new double[update.loss().columns().size()])));
        iterates.put(
            update.fitId(),
            new AdmmRound(update, node)
                .updateEdges(
                    state.iterate(update.fitId()),
                    heard,
                    rounds,
                    Arrays.stream(state.traffic().bytes()).sum()));
      }
    }
    Relay relay = relay();
    byte[] sum =
        relay == null
            ? state.sum()
            : relay.hear(exchange - step.roundsBefore(), state.sum(), inbox.sums(), adder::merge);
    return new NodeState(iterates, sum, NodeState.Outbox.EMPTY, state.traffic(), rounds);
  }

  /**
   * After the step's exchanges, the total that the relay has left here. With nobody to hear from,
   * that is its own term.
   */
  public byte[] total(NodeState state) {
    Relay relay = relay();
    return relay == null || relay.knowsAt() < 0 || node.degree() == 0
        ? term(state.iterates())
        : state.sum();
  }
}
