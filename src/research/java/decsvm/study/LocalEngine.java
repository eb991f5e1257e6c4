package decsvm.study;

import decsvm.core.admm.Node;
import decsvm.core.admm.NodeState;
import decsvm.core.admm.NodeTerms;
import decsvm.core.admm.Superstep;
import decsvm.core.graph.Network;
import decsvm.core.rows.Shard;
import decsvm.core.wire.Aggregation;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Messages;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Relay;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Step;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** The whole network in one thread, for tests and for studies that run a replication in a task. */
public final class LocalEngine implements Engine {
  private final List<Node> nodes;
  private final int relayLength;
  private final NodeState[] states;
  private final BiConsumer<Step, List<NodeState>> afterExchange;

  /**
   * @param shards in the order of the network's nodes
   * @param afterExchange watches every node's state
   */
  public LocalEngine(
      List<Shard> shards,
      Network network,
      Aggregation aggregation,
      BiConsumer<Step, List<NodeState>> afterExchange) {
    List<Relay> relays = aggregation == Aggregation.EDGES ? Relay.over(network) : List.of();
    this.afterExchange = afterExchange;
    this.relayLength = relays.isEmpty() ? 0 : Relay.length(relays);
    this.nodes =
        shards.stream()
            .map(
                shard ->
                    new Node(
                        shard,
                        network.neighbours(shard.node()),
                        relays.isEmpty() ? null : relays.get(shard.node()),
                        1))
            .toList();
    this.states =
        nodes.stream().map(node -> NodeState.start(node.degree())).toArray(NodeState[]::new);
  }

  @Override
  public int relayLength() {
    return relayLength;
  }

  @Override
  public Total run(Step step) {
    for (int exchange = 0; exchange < step.exchanges(relayLength); exchange++) {
      int now = exchange;
      Arrays.setAll(states, v -> new Superstep(step, nodes.get(v)).speak(states[v], now));
      List<NodeState.Outbox> sent = Arrays.stream(states).map(NodeState::outbox).toList();
      Arrays.setAll(
          states, v -> new Superstep(step, nodes.get(v)).hear(states[v], now, inbox(v, sent)));
      afterExchange.accept(step, List.of(states));
    }
    if (nodes.get(0).relay() != null) {
      return new Total(
          Messages.decode(
              new Superstep(step, nodes.get(step.reader())).total(states[step.reader()]),
              step.query().shape()),
          0);
    }
    double[][] sum = step.query().empty();
    long bytes = 0;
    for (Node node : nodes) {
      double[][] term = new NodeTerms(node, states[node.id()].iterates()).of(step.query());
      bytes += Messages.size(term);
      step.query().merge(sum, term);
    }
    return new Total(sum, bytes);
  }

  private NodeState.Inbox inbox(int node, List<NodeState.Outbox> sent) {
    return Arrays.stream(nodes.get(node).neighbours())
        .mapToObj(sender -> sent.get(sender).deliveredTo(node, sender))
        .reduce(NodeState.Inbox.EMPTY, NodeState.Inbox::plus);
  }

  @Override
  public List<NodeReport> reports(int fitId, Scoring scoring) {
    return nodes.stream()
        .map(
            node ->
                new NodeTerms(node, states[node.id()].iterates())
                    .report(fitId, scoring, states[node.id()].traffic()))
        .toList();
  }
}
