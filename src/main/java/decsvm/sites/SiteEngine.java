package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.admm.Node;
import decsvm.core.admm.NodeState;
import decsvm.core.admm.NodeTerms;
import decsvm.core.admm.Superstep;
import decsvm.core.problem.Coefficients;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Messages;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Query;
import decsvm.core.wire.RoundLog;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Step;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One node of the network, whose neighbours are other processes. Its steering runs here too, on
 * totals that are the same at every site.
 */
final class SiteEngine implements Engine {

  private final Agreement agreement;
  private final SecureSum secureSum;
  private final Door door;

  private final Node node;
  private final int absent;

  private NodeState state;

  /**
   * @param absent the site that adds only zeros, or {@link Door#NOBODY}
   */
  SiteEngine(Agreement agreement, Node node, int absent) {
    this.agreement = agreement;
    this.secureSum = agreement.secureSum();
    this.door = agreement.door();
    this.node = node;
    this.absent = absent;
    this.state = NodeState.start(node.degree());
  }

  Node node() {
    return node;
  }

  private Term term(Query query, Supplier<double[][]> own) {
    return Term.of(
        query,
        absent == Door.NOBODY ? "" : ", without " + secureSum.post().graph().name(absent),
        absent == node.id() ? query::empty : own);
  }

  @Override
  public int relayLength() {
    return secureSum.relayLength();
  }

  @Override
  public Total run(Step step) {
    Query query = step.query();

    return new Total(
        step.updates().isEmpty()
            ? agreement
                .trips()
                .sum(term(query, () -> new NodeTerms(node, state.iterates()).of(query)))
            : OwnFault.wrapping(false, () -> rounds(step)),
        0);
  }

  /** A sum that ADMM's rounds carry along. */
  private final class MaskedSum implements Superstep.Adder {
    final Step step;
    final long orders;
    List<Term> terms = List.of();

    MaskedSum(Step step) {
      this.step = step;
      this.orders = secureSum.orders(step);
    }

    @Override
    public byte[] encode(Supplier<double[][]> term) {
      terms = List.of(term(step.query(), term));
      return door.mask(orders, terms);
    }

    @Override
    public byte[] merge(List<byte[]> sums) {
      return Masks.add(sums);
    }
  }

  private double[][] rounds(Step step) {
    MaskedSum sum = new MaskedSum(step);
    Superstep superstep = new Superstep(step, node, sum);
    for (int exchange = 0; exchange < step.exchanges(relayLength()); exchange++) {
      state = superstep.speak(state, exchange);
      int relayed = exchange - step.roundsBefore();
      int[] summing = relayed < 0 ? new int[0] : secureSum.relay(node.id()).senders(relayed);
      int[] senders = step.isRound(exchange) ? node.neighbours() : summing;
      List<byte[]> heard =
          secureSum
              .post()
              .swap(
                  sum.orders,
                  letters(step, secureSum.carried(relayed, Term.inWords(sum.terms))),
                  senders);
      NodeState.Inbox inbox = NodeState.Inbox.EMPTY;
      for (int at = 0; at < senders.length; at++) {
        try {
          inbox =
              inbox.plus(
                  unpack(
                      senders[at],
                      heard.get(at),
                      step.isRound(exchange) ? new int[] {step.betasLength()} : new int[0],
                      Arrays.binarySearch(summing, senders[at]) >= 0 ? state.sum().length : 0));
        } catch (BadInputException malformed) {
          throw new Halt(
              "from " + secureSum.post().graph().name(senders[at]) + ", " + malformed.getMessage());
        }
      }
      state = superstep.hear(state, exchange, inbox);
    }
    return door.open(sum.terms, superstep.total(state)).get(0);
  }

  private Map<Integer, Letters.Letter> letters(Step step, String sumInWords) {
    Map<Integer, Letters.Letter> letters = new HashMap<>();
    byte[] betas = state.outbox().betas();
    Letters.Letter own =
        betas.length == 0
            ? new Letters.Letter(betas, "")
            : new Letters.Letter(
                betas,
                "This site's own coefficients, with no mask: "
                    + Words.count(step.betasLength(), "exact number")
                    + "\n",
                () -> Arrays.toString(Messages.decode(betas, step.betasLength())[0]));
    for (int neighbour : node.neighbours()) {
      byte[] sum = state.outbox().sumFor(neighbour);
      if (betas.length + sum.length > 0) {
        letters.put(
            neighbour,
            new Letters.Letter(
                ByteBuffer.allocate(Integer.BYTES + betas.length + sum.length)
                    .putInt(betas.length)
                    .put(own.content())
                    .put(sum)
                    .array(),
                own.inWords() + (sum.length == 0 ? "" : sumInWords),
                own.inFull()));
      }
    }
    return letters;
  }

  /** Nothing is taken from a neighbour that is not exactly what the step calls for. */
  static NodeState.Inbox unpack(int sender, byte[] content, int[] betasShape, int sumBytes) {
    int length = content.length < Integer.BYTES ? -1 : ByteBuffer.wrap(content).getInt();
    if (length < 0 || length != content.length - Integer.BYTES - sumBytes) {
      throw new BadInputException("a message is not as long as the step calls for");
    }
    byte[] betas = Arrays.copyOfRange(content, Integer.BYTES, Integer.BYTES + length);
    if (!Arrays.stream(Messages.decode(betas, betasShape))
        .flatMapToDouble(Arrays::stream)
        .allMatch(Double::isFinite)) {
      throw new BadInputException("a message holds a coefficient that is not finite");
    }
    return NodeState.Inbox.of(
        sender, betas, Arrays.copyOfRange(content, Integer.BYTES + length, content.length));
  }

  /** Another site's estimate, accuracy and class balance stay with it. */
  @Override
  public List<NodeReport> reports(int fitId, Scoring scoring) {
    return IntStream.range(0, secureSum.size())
        .mapToObj(
            site ->
                site == node.id()
                    ? new NodeTerms(node, state.iterates())
                        .report(fitId, scoring, door.account().of(site))
                    : new NodeReport(
                        site,
                        Coefficients.constant(0),
                        new double[Scoring.SUPPORT + 1],
                        door.account().of(site),
                        Double.NaN,
                        -1,
                        RoundLog.EMPTY))
        .toList();
  }
}
