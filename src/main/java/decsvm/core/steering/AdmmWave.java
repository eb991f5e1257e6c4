package decsvm.core.steering;

import decsvm.core.wire.Engine;
import decsvm.core.wire.Query;
import decsvm.core.wire.Step;
import decsvm.core.wire.Update;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Tracks of ADMM, whose rounds share supersteps. */
public final class AdmmWave implements Wave {
  private static final long serialVersionUID = 1L;

  /** Rounds between two tallies at most, so that progress shows and checkpoints can be taken. */
  private static final int MOST_ROUNDS_AT_ONCE = 10;

  private final ArrayList<Track> tracks;
  private final TreeSet<Integer> kept;

  /**
   * @param kept earlier tracks whose state the nodes must go on holding
   */
  public AdmmWave(List<Track> tracks, Set<Integer> kept) {
    this.tracks = new ArrayList<>(tracks);
    this.kept = new TreeSet<>(kept);
    tracks.forEach(track -> this.kept.add(track.id()));
  }

  @Override
  public List<Track> courses() {
    return Collections.unmodifiableList(tracks);
  }

  @Override
  public boolean isDone() {
    return tracks.stream().allMatch(Track::isDone);
  }

  /** One step: some rounds and a tally, or else the probes that the last tally called for. */
  @Override
  public void advance(Engine engine, Ledger ledger) {
    List<Track> open = tracks.stream().filter(track -> !track.isDone()).toList();
    List<Track> moving = open.stream().filter(Track::isMoving).toList();
    boolean probing = open.stream().anyMatch(Track::isWaiting);
    int left = moving.stream().mapToInt(Track::roundsLeft).min().orElse(0);
    // Stopping for whichever track is due first would cut a wave into many short steps.
    int wanted =
        moving.stream()
            .mapToInt(Track::roundsWanted)
            .sorted()
            .skip(moving.size() / 2)
            .findFirst()
            .orElse(0);
    // Each step of a proof waits for a whole relay, which carries rounds of its own.
    boolean relayed = engine.relayLength() > 0;
    int before =
        probing || (relayed && open.stream().anyMatch(Track::isProving))
            ? 0
            : Math.min(left, Math.min(MOST_ROUNDS_AT_ONCE, wanted));
    // A long relay carries no more rounds than would lie between two checks anyway, so that it
    // does not use up maxIter on orders that are out of date.
    int during =
        moving.stream()
            .mapToInt(track -> track.history().stride())
            .reduce(Math.min(engine.relayLength(), left - before), Math::min);
    List<Question> questions =
        open.stream()
            .flatMap(track -> track.questions(probing ? -1 : before, relayed).stream())
            .toList();
    List<Update> updates =
        before + during == 0
            ? List.of()
            : moving.stream().map(track -> track.order(before + during)).toList();
    Query.All all = new Query.All(questions.stream().map(Question::query).toList());
    List<double[][]> totals =
        all.split(ledger.run(engine, new Step(updates, kept, before, during, all)));
    for (int at = 0; at < questions.size(); at++) {
      questions.get(at).answer().accept(totals.get(at));
    }
    open.forEach(Track::review);
  }
}
