package decsvm.core.graph;

import decsvm.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A node, or one of its links, that is down for some ADMM rounds. The first round is 1.
 *
 * @param neighbour empty for the node itself
 * @param until the round in which it is back, or {@link #FOR_GOOD}
 */
public record Outage(String node, String neighbour, int from, int until) implements Serializable {
  public static final int FOR_GOOD = Integer.MAX_VALUE;
  public static final List<String> FIELDS = List.of("node", "neighbour", "from", "until");

  /** From the four fields of each in turn, as the param holds them. */
  public static List<Outage> parse(List<String> fields) {
    return IntStream.range(0, fields.size() / FIELDS.size())
        .mapToObj(at -> fields.subList(at * FIELDS.size(), (at + 1) * FIELDS.size()))
        .map(
            each -> {
              if (!each.get(2).matches("\\d{1,9}")
                  || !each.get(3).matches("\\d{0,9}")
                  || (!each.get(3).isEmpty()
                      && Integer.parseInt(each.get(3)) <= Integer.parseInt(each.get(2)))) {
                throw new BadInputException(
                    "the outage "
                        + each
                        + " needs a whole round in from, and a later one or none in until");
              }
              return new Outage(
                  each.get(0),
                  each.get(1),
                  Integer.parseInt(each.get(2)),
                  each.get(3).isEmpty() ? FOR_GOOD : Integer.parseInt(each.get(3)));
            })
        .toList();
  }

  public boolean holdsIn(int round) {
    return from <= round && round < until;
  }

  public boolean isDeparture() {
    return neighbour.isEmpty() && until == FOR_GOOD;
  }

  public boolean isOfNode(String name) {
    return neighbour.isEmpty() && node.equals(name);
  }

  public boolean isOfLink(String one, String other) {
    return (node.equals(one) && neighbour.equals(other))
        || (node.equals(other) && neighbour.equals(one));
  }
}
