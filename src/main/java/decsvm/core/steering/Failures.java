package decsvm.core.steering;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.graph.Outage;
import decsvm.core.wire.Links;
import decsvm.core.wire.Step;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a network is to fail.
 *
 * @param linkLoss the chance that a link carries nothing in a superstep
 */
public record Failures(Network network, double linkLoss, long seed, List<Outage> outages)
    implements Serializable {
  /** Throws if an outage names what is not there, or if the network ends in parts. */
  public Failures checked() {
    for (Outage outage : outages) {
      if (outage.neighbour().isEmpty()
          ? !network.names().contains(outage.node())
          : network.edges().stream().noneMatch(edge -> outage.isOfLink(edge.get(0), edge.get(1)))) {
        throw new BadInputException(
            "an outage names "
                + (outage.neighbour().isEmpty()
                    ? "the node " + outage.node()
                    : "the link from " + outage.node() + " to " + outage.neighbour())
                + ", which the graph does not have; its nodes are "
                + Words.list(network.names()));
      }
    }
    int last = Outage.FOR_GOOD - 1;
    if (present(last).length == 0) {
      throw new BadInputException("the outages take every node for good, so no rows are left");
    }
    try {
      left(last);
    } catch (BadInputException split) {
      throw new BadInputException(
          "once the outages with no end have begun, " + split.getMessage(), split);
    }
    return this;
  }

  private Set<Integer> nodes(int round, Predicate<Outage> kind) {
    return IntStream.range(0, network.size())
        .filter(
            node ->
                outages.stream()
                    .anyMatch(
                        each ->
                            each.holdsIn(round)
                                && each.isOfNode(network.name(node))
                                && kind.test(each)))
        .boxed()
        .collect(Collectors.toCollection(TreeSet::new));
  }

  Set<Integer> gone(int round) {
    return nodes(round, Outage::isDeparture);
  }

  private int[] present(int round) {
    Set<Integer> gone = gone(round);
    return IntStream.range(0, network.size()).filter(node -> !gone.contains(node)).toArray();
  }

  private boolean isOut(int one, int other, int round) {
    return outages.stream()
        .anyMatch(
            each -> each.holdsIn(round) && each.isOfLink(network.name(one), network.name(other)));
  }

  /** Over the nodes that have not left, and the links that are up. */
  Network left(int round) {
    return network.over(present(round), (one, other) -> !isOut(one, other, round));
  }

  /** Whether a sum can reach every node that has not left. */
  boolean isConnected(int round) {
    return gone(round).containsAll(nodes(round, each -> true))
        && network.connects(present(round), (one, other) -> !isOut(one, other, round));
  }

  /** How many rounds, from this one on, have the same outages. */
  int alikeFrom(int round) {
    return outages.stream()
            .flatMapToInt(each -> IntStream.of(each.from(), each.until()))
            .filter(change -> change > round)
            .min()
            .orElse(Outage.FOR_GOOD)
        - round;
  }

  /** For a step in this round, after this many supersteps. */
  Links links(int round, int clock, Step step, boolean relayed) {
    Set<Long> out =
        IntStream.range(0, network.size())
            .boxed()
            .flatMap(
                node ->
                    Arrays.stream(network.neighbours(node))
                        .filter(other -> isOut(node, other, round))
                        .mapToObj(other -> Links.key(node, other)))
            .collect(Collectors.toCollection(TreeSet::new));
    Links links =
        new Links(
            gone(round),
            nodes(round, each -> true),
            out,
            isConnected(round),
            linkLoss,
            seed,
            clock,
            Map.of());
    return relayed && links.isConnected()
        ? links.relayedOver(left(round), present(round), step.roundsBefore())
        : links;
  }
}
