package decsvm.core.admm;

import decsvm.core.wire.Messages;
import decsvm.core.wire.Query;
import decsvm.core.wire.Relay;
import decsvm.core.wire.Step;
import decsvm.core.wire.Update;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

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

  public NodeState speak(NodeState state, int exchange) {
    Map<Integer, Iterate> iterates = new HashMap<>(state.iterates());
    if (exchange == 0 && !step.updates().isEmpty()) {
      iterates.keySet().retainAll(step.kept());
      for (Update update : step.updates()) {
        iterates.put(update.fitId(), new AdmmUpdate(update, node).begin(state.iterates()));
      }
    }
    Relay relay = node.relay();
    int relayed = exchange - step.roundsBefore();
    byte[] sum =
        relayed < 0 || relay == null ? new byte[0] : relayed == 0 ? term(iterates) : state.sum();
    int[] recipients = relayed < 0 || relay == null ? new int[0] : relay.recipients(relayed);
    NodeState.Outbox outbox =
        new NodeState.Outbox(
            step.isRound(exchange) ? move(iterates, step.isRound(exchange + 1)) : new byte[0],
            recipients.length == 0 ? new byte[0] : sum,
            recipients);
    return new NodeState(
        iterates,
        sum,
        outbox,
        state
            .traffic()
            .plus(at -> outbox.betas().length + outbox.sumFor(node.neighbours()[at]).length));
  }

  private byte[] term(Map<Integer, Iterate> iterates) {
    return adder.encode(() -> new NodeTerms(node, iterates).of(step.query()));
  }

  private byte[] move(Map<Integer, Iterate> iterates, boolean again) {
    double[] betas = new double[step.betasLength()];
    int at = 0;
    for (Update update : step.updates()) {
      Iterate moved =
          new AdmmUpdate(update, node)
              .move(Objects.requireNonNull(iterates.get(update.fitId())), again);
      iterates.put(update.fitId(), moved);
      System.arraycopy(moved.beta(), 0, betas, at, moved.beta().length);
      at += moved.beta().length;
    }
    return Messages.encode(betas);
  }

  public NodeState hear(NodeState state, int exchange, NodeState.Inbox inbox) {
    Map<Integer, Iterate> iterates = new HashMap<>(state.iterates());
    if (step.isRound(exchange)) {
      double[] sums =
          node.degree() == 0
              ? new double[step.betasLength()]
              : Messages.decode(inbox.betas(), step.betasLength())[0];
      int at = 0;
      for (Update update : step.updates()) {
        double[] sum = Arrays.copyOfRange(sums, at, at + update.loss().columns().size());
        iterates.put(
            update.fitId(),
            new AdmmUpdate(update, node).updateDual(state.iterate(update.fitId()), sum));
        at += sum.length;
      }
    }
    Relay relay = node.relay();
    byte[] sum =
        relay == null
            ? state.sum()
            : relay.hear(exchange - step.roundsBefore(), state.sum(), inbox.sums(), adder::merge);
    return new NodeState(iterates, sum, NodeState.Outbox.EMPTY, state.traffic());
  }

  /**
   * After the step's exchanges, the total that the relay has left here. A lone node's is its own
   * term.
   */
  public byte[] total(NodeState state) {
    return node.degree() == 0 ? term(state.iterates()) : state.sum();
  }
}
