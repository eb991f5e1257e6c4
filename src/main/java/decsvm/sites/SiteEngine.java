package decsvm.sites;

import decsvm.BadInputException;
import decsvm.core.admm.Node;
import decsvm.core.admm.NodeState;
import decsvm.core.admm.Superstep;
import decsvm.core.admm.Terms;
import decsvm.core.linalg.Dense;
import decsvm.core.rows.Shard;
import decsvm.core.steering.Population;
import decsvm.core.wire.Census;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Messages;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Query;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Spread;
import decsvm.core.wire.Step;
import decsvm.solver.Coefficients;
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
  /** A histogram's bin is taken for empty below this many standard deviations of its noise. */
  private static final double PHANTOM = 2;

  private final Circle circle;
  private final Node node;
  private final Extent extent;
  private final Noise noise;
  private final Layout layout;
  private final boolean takesPart;
  private final SiteFit.Watcher watcher;
  private final Account account;
  private NodeState state;
  private double meanWeight;

  /**
   * @param takesPart false for a site that is held out, and adds only its masks and its noise
   */
  SiteEngine(
      Circle circle,
      Shard rows,
      Extent extent,
      Noise noise,
      Layout layout,
      Account account,
      boolean takesPart,
      int cores,
      SiteFit.Watcher watcher) {
    this.circle = circle;
    this.node =
        new Node(
            rows, circle.post().graph().neighbours(rows.node()), circle.relay(rows.node()), cores);
    this.extent = extent;
    this.noise = noise;
    this.layout = layout;
    this.account = account;
    this.takesPart = takesPart;
    this.watcher = watcher;
    this.state = NodeState.start(node.degree());
  }

  @Override
  public int relayLength() {
    return circle.relayLength();
  }

  private final class MaskedSum implements Superstep.Adder {
    final Query query;
    final long orders;
    final String what;

    /** Exact scores or a spread come last in a fit, so the sites' traffic is added up with them. */
    final boolean closes;

    double[][] own = new double[0][];

    MaskedSum(Step step) {
      query = step.query();
      orders = circle.orders(step);
      what = Layout.inWords(query);
      closes =
          Layout.leaves(query, query.empty()).stream()
              .anyMatch(
                  leaf ->
                      leaf.query() instanceof Spread
                          || (leaf.query() instanceof Scoring && !leaf.noisy()));
    }

    @Override
    public byte[] encode(Supplier<double[][]> term) {
      return circle.mask(
          orders,
          what,
          tape -> {
            own = takesPart ? term.get() : query.empty();
            for (Layout.Leaf leaf : Layout.leaves(query, own)) {
              noise.add(leaf.query(), leaf.noisy(), leaf.parts(), extent);
              layout.write(leaf, tape);
            }
            tape.put(Tape.Grid.WIDE, closes ? account.term() : new double[0]);
            return own;
          });
    }

    @Override
    public byte[] merge(List<byte[]> sums) {
      return Masks.add(sums);
    }

    double[][] decode(byte[] sum) {
      double[][] total = query.empty();
      Tape.Reader tape = circle.open(sum);
      List<Layout.Leaf> leaves = Layout.leaves(query, total);
      leaves.forEach(leaf -> layout.read(leaf, tape));
      if (closes) {
        double[] sizes = account.term();
        tape.get(Tape.Grid.WIDE, sizes);
        account.settle(sizes, Integer.BYTES + sum.length);
      }
      watcher.see(query, own, total);
      leaves.forEach(SiteEngine.this::tidy);
      return total;
    }
  }

  /** Noise in an empty bin would pass for rows that the model gets very wrong. */
  private void tidy(Layout.Leaf leaf) {
    if (leaf.query() instanceof Census) {
      Population all = new Population(leaf.parts());
      meanWeight = all.weight() / all.rows();
    }
    for (int side = 0; leaf.query() instanceof Scoring && side < 2; side++) {
      double[] bins = leaf.parts()[Scoring.HISTOGRAMS + side];
      double least =
          Math.min(PHANTOM * Noise.COUNTS * meanWeight, Arrays.stream(bins).max().orElseThrow());
      Arrays.setAll(bins, bin -> bins[bin] < least ? 0 : Math.abs(bins[bin]));
      double scale = leaf.parts()[Scoring.SUMS][Scoring.WEIGHT + side] / Dense.sum(bins);
      Arrays.setAll(bins, bin -> scale * bins[bin]);
    }
  }

  @Override
  public Total run(Step step) {
    MaskedSum sum = new MaskedSum(step);
    Superstep superstep = new Superstep(step, node, sum);
    for (int exchange = 0; exchange < step.exchanges(relayLength()); exchange++) {
      state = superstep.speak(state, exchange);
      int relayed = exchange - step.roundsBefore();
      int[] summing = relayed < 0 ? new int[0] : circle.relay(node.id()).senders(relayed);
      int[] senders = step.isRound(exchange) ? node.neighbours() : summing;
      List<byte[]> heard =
          circle.post().swap(sum.orders, letters(step, circle.carried(relayed, sum.what)), senders);
      NodeState.Inbox inbox = NodeState.Inbox.EMPTY;
      for (int at = 0; at < senders.length; at++) {
        try {
          inbox =
              inbox.plus(
                  unpack(
                      heard.get(at),
                      step.isRound(exchange) ? new int[] {step.betasLength()} : new int[0],
                      Arrays.binarySearch(summing, senders[at]) >= 0 ? state.sum().length : 0));
        } catch (BadInputException malformed) {
          throw new Halt(
              "from " + circle.post().graph().name(senders[at]) + ", " + malformed.getMessage());
        }
      }
      state = superstep.hear(state, exchange, inbox);
    }
    return new Total(sum.decode(superstep.total(state)), 0);
  }

  private Map<Integer, Letters.Letter> letters(Step step, String sumInWords) {
    Map<Integer, Letters.Letter> letters = new HashMap<>();
    byte[] betas = state.outbox().betas();
    for (int neighbour : node.neighbours()) {
      byte[] sum = state.outbox().sumFor(neighbour);
      if (betas.length + sum.length > 0) {
        letters.put(
            neighbour,
            new Letters.Letter(
                ByteBuffer.allocate(Integer.BYTES + betas.length + sum.length)
                    .putInt(betas.length)
                    .put(betas)
                    .put(sum)
                    .array(),
                () ->
                    (betas.length == 0
                            ? ""
                            : "this site's own coefficients: "
                                + Arrays.toString(Messages.decode(betas, step.betasLength())[0])
                                + "\n")
                        + (sum.length == 0 ? "" : sumInWords)));
      }
    }
    return letters;
  }

  /** Nothing is taken from a neighbour that is not exactly what the step calls for. */
  static NodeState.Inbox unpack(byte[] content, int[] betasShape, int sumBytes) {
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
        betas, Arrays.copyOfRange(content, Integer.BYTES + length, content.length));
  }

  /** Another site's estimate, accuracy and class balance stay with it. */
  @Override
  public List<NodeReport> reports(int track, Scoring.Model model) {
    return IntStream.range(0, circle.size())
        .mapToObj(
            site ->
                site == node.id()
                    ? new Terms(node, state.iterates()).report(track, model, account.of(site))
                    : new NodeReport(
                        site,
                        Coefficients.constant(0),
                        new double[Scoring.SUPPORT + 1],
                        account.of(site)))
        .toList();
  }
}
