package decsvm.core.admm;

import decsvm.core.wire.Traffic;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * All that a node holds besides its rows. It is never changed in place, so a retried task starts
 * clean.
 *
 * @param sum the encoded sum under way: its own term, then a partial sum, then the total
 * @param outbox the messages of the exchange under way
 * @param rounds the ADMM rounds so far, of all fits
 */
public record NodeState(
    Map<Integer, Iterate> iterates, byte[] sum, Outbox outbox, Traffic traffic, int rounds)
    implements Serializable {
  /**
   * What a node sends in one exchange; an empty message is not sent.
   *
   * @param betas for every neighbour
   * @param sum for the recipients alone
   * @param unreached the neighbours to whom the link is down, ascending
   */
  public record Outbox(byte[] betas, byte[] sum, int[] recipients, int[] unreached)
      implements Serializable {
    public static final Outbox EMPTY = new Outbox(new byte[0], new byte[0], new int[0], new int[0]);

    /** What gets through from this sender to one neighbour. */
    public Inbox deliveredTo(int neighbour, int sender) {
      return Arrays.binarySearch(unreached, neighbour) >= 0
          ? Inbox.EMPTY
          : Inbox.of(sender, betas, sumFor(neighbour));
    }

    public byte[] sumFor(int neighbour) {
      return Arrays.binarySearch(recipients, neighbour) >= 0 ? sum : new byte[0];
    }
  }

  /**
   * What a node hears in one exchange.
   *
   * @param betas its neighbours' estimates, by sender
   * @param sums in ascending order of their senders
   */
  public record Inbox(Map<Integer, byte[]> betas, List<byte[]> sums) implements Serializable {
    public static final Inbox EMPTY = new Inbox(Map.of(), List.of());

    public static Inbox of(int sender, byte[] betas, byte[] sum) {
      return new Inbox(
          betas.length == 0 ? Map.of() : Map.of(sender, betas),
          sum.length == 0 ? List.of() : List.of(sum));
    }

    public boolean isEmpty() {
      return betas.isEmpty() && sums.isEmpty();
    }

    public Inbox plus(Inbox later) {
      Map<Integer, byte[]> all = new TreeMap<>(betas);
      all.putAll(later.betas);
      return new Inbox(all, Stream.concat(sums.stream(), later.sums.stream()).toList());
    }
  }

  public static NodeState start(int degree) {
    return new NodeState(Map.of(), new byte[0], Outbox.EMPTY, Traffic.none(degree), 0);
  }

  public Iterate iterate(int fitId) {
    return Objects.requireNonNull(iterates.get(fitId), "no state for the fit");
  }

  /** About its size in memory. */
  public long bytes() {
    return 256
        + sum.length
        + outbox.betas().length
        + iterates.values().stream()
            .mapToLong(
                state ->
                    256
                        + Double.BYTES
                            * ((4L + state.centres().length) * state.beta().length
                                + state.hessian().length
                                + state.log().entries().length))
            .sum();
  }
}
