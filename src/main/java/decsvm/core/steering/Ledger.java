package decsvm.core.steering;

import decsvm.core.graph.Network;
import decsvm.core.wire.Engine;
import decsvm.core.wire.Step;
import java.io.Serializable;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a fit's steps have cost, and how far its network's failures and its deadline have come. */
public final class Ledger implements Serializable {
  private static final long serialVersionUID = 1L;

  private int rounds;
  private int admmRounds;
  private int sums;
  private long bytesSummed;
  private int fits;

  private final @Nullable Failures failures;

  /** The round whose outages hold now; 0 before the first. */
  private int round;

  private boolean late;

  public Ledger() {
    this(null);
  }

  /**
   * @param failures null if nothing fails
   */
  public Ledger(@Nullable Failures failures) {
    this.failures = failures;
  }

  Step underFailures(Step step, boolean relayed) {
    return failures == null
        ? step
        : step.over(failures.links(round == 0 ? -1 : round, rounds, step, relayed));
  }

  private int next() {
    return admmRounds + 1;
  }

  /** How many rounds may run before the outages change. */
  int roundsAlike() {
    return failures == null ? Integer.MAX_VALUE : failures.alikeFrom(next());
  }

  /** Whether no sum can get through in the next round. */
  boolean nextIsSplit() {
    return failures != null && !failures.isConnected(next());
  }

  /** Whether a node leaves for good in the next round. */
  boolean nextLosesANode() {
    return failures != null && !failures.gone(next()).equals(gone());
  }

  /** From now on, the next round's outages hold. */
  void enterNext() {
    round = next();
  }

  public Set<Integer> gone() {
    return failures == null || round == 0 ? Set.of() : failures.gone(round);
  }

  /** The graph without the nodes that are gone. */
  public Network left(Network whole) {
    return gone().isEmpty() ? whole : Objects.requireNonNull(failures).left(round);
  }

  /** From now on, each fit ends as soon as it has a model. */
  public void passDeadline() {
    late = true;
  }

  public boolean isLate() {
    return late;
  }

  void record(Step step, int roundsTaken, Engine.Total total) {
    rounds += roundsTaken;
    admmRounds += step.updates().isEmpty() ? 0 : step.roundsBefore() + step.roundsDuring();
    sums++;
    bytesSummed += total.bytesSummed();
  }

  /** A number under which the nodes hold no estimate yet. */
  public int newFitId() {
    return fits++;
  }

  /** Every superstep, those that only relay too, and every step on totals. */
  public int rounds() {
    return rounds;
  }

  /** The supersteps in which nodes moved their own estimates. */
  public int admmRounds() {
    return admmRounds;
  }

  public int sums() {
    return sums;
  }

  public long bytesSummed() {
    return bytesSummed;
  }
}
