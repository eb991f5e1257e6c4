package decsvm.sites;

import decsvm.BadInputException;
import decsvm.core.graph.Network;
import decsvm.core.wire.Relay;
import decsvm.tables.preparation.Disclosure;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Sites that have met, and can form sums in which no term and no partial sum shows. */
public final class SecureSum {
  private final Post post;
  private final Attempt attempt;
  private final Masks masks;
  private final long run;
  private final List<Disclosure> tables;
  private final List<Relay> relays;
  private int sums;

  /**
   * @param run a digest of all the greetings
   */
  SecureSum(Post post, Attempt attempt, Masks masks, long run, List<Disclosure> tables) {
    this.post = post;
    this.attempt = attempt;
    this.masks = masks;
    this.run = run;
    this.tables = tables;
    this.relays = relays(post.graph());
  }

  private static List<Relay> relays(Network graph) {
    return graph.isComplete() && graph.size() > 1
        ? IntStream.range(0, graph.size()).mapToObj(site -> Relay.direct(graph, site)).toList()
        : Relay.over(graph);
  }

  /** The exchanges that a sum takes. */
  public static int relayLength(Network graph) {
    return graph.size() == 1 ? 0 : Relay.length(relays(graph));
  }

  public Post post() {
    return post;
  }

  public int size() {
    return relays.size();
  }

  List<Disclosure> tables() {
    return tables;
  }

  Relay relay(int site) {
    return relays.get(site);
  }

  int relayLength() {
    return size() == 1 ? 0 : Relay.length(relays);
  }

  /** What every message of a step carries, so that sites which part ways notice at once. */
  long orders(Object step) {
    return run + Orders.digest(step);
  }

  /** This site's term of the next sum, masked. */
  byte[] mask(long orders, Consumer<FixedPointBuffer.Writer> term) {
    int sum = sums++;
    return attempt.term(
        run,
        sum,
        orders,
        () -> {
          FixedPointBuffer.Writer buffer = new FixedPointBuffer.Writer(size());
          term.accept(buffer);
          return masks.hide(buffer.words(), sum);
        });
  }

  /** What a message of the sum under way holds, in words. */
  String carried(int exchange, String what) {
    return (exchange > relay(post.own()).knowsAt()
            ? "The total over all sites of sum " + sums + ", which holds:\n"
            : "A masked part of sum "
                + sums
                + ". No site can read it; all learn only the total of:\n")
        + what;
  }

  void requireLength(byte[] sum, byte[] own, int sender) {
    if (sum.length != own.length) {
      throw new Halt(
          "from "
              + post.graph().name(sender)
              + ", a message holds a sum of "
              + sum.length
              + " bytes in place of "
              + own.length);
    }
  }

  FixedPointBuffer.Reader open(byte[] total) {
    try {
      return new FixedPointBuffer.Reader(total, size());
    } catch (BadInputException notCancelled) {
      throw new Halt(String.valueOf(notCancelled.getMessage()));
    }
  }

  /** Relays this site's masked term, and returns the total of all. */
  byte[] total(long orders, byte[] masked, String what) {
    Relay relay = relay(post.own());
    byte[] held = masked;
    for (int exchange = 0; exchange < relayLength(); exchange++) {
      Letters.Letter letter = new Letters.Letter(held, carried(exchange, what));
      int[] senders = relay.senders(exchange);
      List<byte[]> heard =
          post.swap(
              orders,
              Arrays.stream(relay.recipients(exchange))
                  .boxed()
                  .collect(Collectors.toMap(to -> to, to -> letter)),
              senders);
      IntStream.range(0, senders.length)
          .forEach(at -> requireLength(heard.get(at), letter.content(), senders[at]));
      held = relay.hear(exchange, held, heard, Masks::add);
    }
    return held;
  }

  /**
   * A site has succeeded only once its neighbours have said that they have too. By hand that would
   * be one more trip for nothing, since people see each site's result.
   */
  public void part(Consumer<String> notes) {
    int[] neighbours = post.graph().neighbours(post.own());
    Letters.Letter done = new Letters.Letter(new byte[0], "That this site has its result.\n");
    try {
      if (!post.isByHand()) {
        post.swap(
            orders("done"),
            Arrays.stream(neighbours).boxed().collect(Collectors.toMap(to -> to, to -> done)),
            neighbours);
      }
    } catch (Halt unconfirmed) {
      if (unconfirmed.isPassedOn()) {
        throw unconfirmed;
      }
      notes.accept(
          "this site has its result, but a neighbour may not: " + unconfirmed.getMessage());
    }
    attempt.reach(Attempt.Stage.FINISHED);
  }
}
