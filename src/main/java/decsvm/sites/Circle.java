package decsvm.sites;

import decsvm.BadInputException;
import decsvm.core.graph.Network;
import decsvm.core.wire.Relay;
import decsvm.tables.preparation.Disclosure;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Sites that have met, and can form sums in which no term and no partial sum shows. */
public final class Circle {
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
  Circle(Post post, Attempt attempt, Masks masks, long run, List<Disclosure> tables) {
    this.post = post;
    this.attempt = attempt;
    this.masks = masks;
    this.run = run;
    this.tables = tables;
    Network graph = post.graph();
    this.relays =
        graph.isComplete() && graph.size() > 1
            ? IntStream.range(0, graph.size()).mapToObj(site -> Relay.direct(graph, site)).toList()
            : Relay.over(graph);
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

  /** This site's term of the next sum, masked. The writer returns its numbers, for the log. */
  byte[] mask(long orders, String what, Function<Tape.Writer, double[][]> term) {
    int sum = sums++;
    return attempt.term(
        run,
        sum,
        orders,
        () -> {
          Tape.Writer tape = new Tape.Writer(size());
          post.log().addTerm(sum, what, Arrays.deepToString(term.apply(tape)));
          return masks.hide(tape.words(), sum);
        });
  }

  /** What a message of the sum under way holds, in words. */
  String carried(int exchange, String what) {
    return (exchange > relay(post.own()).knowsAt() ? "the total over all sites" : "a masked part")
        + " of sum "
        + sums
        + ": "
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

  Tape.Reader open(byte[] total) {
    try {
      return new Tape.Reader(total, size());
    } catch (BadInputException notCancelled) {
      throw new Halt(String.valueOf(notCancelled.getMessage()));
    }
  }

  /** The total of vectors that have the same lengths at every site. */
  double[][] add(String what, double[][] term, IntFunction<Tape.Grid> grids) {
    return add(
        what, Arrays.stream(term).mapToInt(part -> part.length).toArray(), () -> term, grids);
  }

  /** The same, for a term that is worked out only if no earlier start has sent it. */
  double[][] add(String what, int[] shape, Supplier<double[][]> own, IntFunction<Tape.Grid> grids) {
    long orders = orders(what);
    Relay relay = relay(post.own());
    byte[] held =
        mask(
            orders,
            what,
            tape -> {
              double[][] term = own.get();
              IntStream.range(0, term.length)
                  .forEach(part -> tape.put(grids.apply(part), term[part]));
              return term;
            });
    for (int exchange = 0; exchange < relayLength(); exchange++) {
      String words = carried(exchange, what);
      Letters.Letter letter = new Letters.Letter(held, () -> words);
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
    Tape.Reader tape = open(held);
    double[][] total = Arrays.stream(shape).mapToObj(double[]::new).toArray(double[][]::new);
    IntStream.range(0, total.length).forEach(part -> tape.get(grids.apply(part), total[part]));
    return total;
  }

  /**
   * A site has succeeded only once its neighbours have said that they have too. By hand that would
   * be one more trip for nothing, since people see each site's result.
   */
  public void part(Consumer<String> notes) {
    int[] neighbours = post.graph().neighbours(post.own());
    Letters.Letter done = new Letters.Letter(new byte[0], () -> "that this site has its result");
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
