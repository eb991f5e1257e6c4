package decsvm.core.steering;

import decsvm.core.wire.Step;
import decsvm.core.wire.Update;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Fits of ADMM, whose rounds share supersteps. */
public final class AdmmBatch implements Batch {
  private static final long serialVersionUID = 1L;

  /** Rounds between two tallies at most, so that progress shows and checkpoints can be taken. */
  private static final int MOST_ROUNDS_AT_ONCE = 10;

  private final ArrayList<AdmmFit> fits;
  private final TreeSet<Integer> kept;

  /**
   * @param kept earlier fits whose state the nodes must go on holding
   */
  public AdmmBatch(List<AdmmFit> fits, Set<Integer> kept) {
    this.fits = new ArrayList<>(fits);
    this.kept = new TreeSet<>(kept);
    fits.forEach(fit -> this.kept.add(fit.id()));
  }

  @Override
  public List<AdmmFit> fits() {
    return Collections.unmodifiableList(fits);
  }

  @Override
  public boolean isDone() {
    return fits.stream().allMatch(AdmmFit::isDone);
  }

  /** One step: some rounds and a tally, or else the probes that the last tally called for. */
  @Override
  public void advance(Sums sums) {
    List<AdmmFit> open = fits.stream().filter(fit -> !fit.isDone()).toList();
    if (sums.ledger().isLate()) {
      open.forEach(AdmmFit::hurry);
    }
    List<AdmmFit> moving = open.stream().filter(AdmmFit::isMoving).toList();
    Ledger ledger = sums.ledger();
    boolean probing = open.stream().anyMatch(AdmmFit::isWaiting);
    boolean atChange = !moving.isEmpty() && (ledger.nextIsSplit() || ledger.nextLosesANode());
    if (atChange && !probing && open.stream().noneMatch(AdmmFit::isProving)) {
      goOnWithNoSums(moving, sums);
      return;
    }
    int left =
        atChange
            ? 0
            : Math.min(
                ledger.roundsAlike(),
                moving.stream().mapToInt(AdmmFit::roundsLeft).min().orElse(0));
    // Stopping for whichever fit is due first would cut a batch into many short steps.
    int wanted =
        moving.stream()
            .mapToInt(AdmmFit::roundsWanted)
            .sorted()
            .skip(moving.size() / 2)
            .findFirst()
            .orElse(0);
    // Each step of a proof waits for a whole relay, which carries rounds of its own.
    boolean relayed = sums.engine().relayLength() > 0;
    int before =
        probing || (relayed && open.stream().anyMatch(AdmmFit::isProving))
            ? 0
            : Math.min(left, Math.min(MOST_ROUNDS_AT_ONCE, wanted));
    // A long relay carries no more rounds than would lie between two checks anyway, so that it
    // does not use up maxIter on orders that are out of date.
    int during =
        moving.stream()
            .mapToInt(fit -> fit.history().stride())
            .reduce(Math.min(sums.engine().relayLength(), left - before), Math::min);
    List<Question> questions =
        open.stream()
            .flatMap(fit -> fit.questions(probing ? -1 : before, relayed).stream())
            .toList();
    List<Update> updates =
        before + during == 0
            ? List.of()
            : moving.stream().map(fit -> fit.order(before + during)).toList();
    if (!updates.isEmpty()) {
      ledger.enterNext();
    }
    sums.ask(query -> new Step(updates, kept, before, during, query), questions, 0);
    open.forEach(AdmmFit::review);
  }

  /**
   * While the network is in parts, the nodes go on over the links that are up. One that leaves
   * changes the objective, and so ends this batch.
   */
  private void goOnWithNoSums(List<AdmmFit> moving, Sums sums) {
    Ledger ledger = sums.ledger();
    int gone = ledger.gone().size();
    Runnable catchUp =
        () ->
            sums.ask(
                Step::sum,
                moving.stream().flatMap(fit -> fit.catchUp(ledger.gone().size() - gone)).toList(),
                0);
    catchUp.run();
    while (ledger.nextIsSplit()) {
      int rounds = Math.min(MOST_ROUNDS_AT_ONCE, ledger.roundsAlike());
      List<Update> updates = moving.stream().map(fit -> fit.orderUnwatched(rounds)).toList();
      ledger.enterNext();
      sums.ask(query -> new Step(updates, kept, rounds, 0, query), List.of(), 0);
    }
    ledger.enterNext();
    catchUp.run();
  }
}
