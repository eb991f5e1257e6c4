package decsvm.spark;

import decsvm.core.wire.Query;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds the nodes' terms in pairs, then pairs of pairs, by their turns. Every addition is fixed by
 * the turns alone, so a total has the same bits however the nodes are shared among tasks.
 */
final class PairwiseSum {
  /** The sum of this many turns, which is a power of two that divides the first. */
  record Run(int first, int length, double[][] sum) {}

  private final Query query;
  private final int turns;
  private final List<Run> runs = new ArrayList<>();

  PairwiseSum(Query query, int turns) {
    this.query = query;
    this.turns = turns;
  }

  /** Runs must come in ascending order, and their sums are used up. */
  void add(Run run) {
    int length = run.length();
    Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null && last.length() == length && last.first() == (run.first() ^ length)) {
      runs.remove(runs.size() - 1);
      query.merge(last.sum(), run.sum());
      add(new Run(last.first(), 2 * length, last.sum()));
    } else if (run.first() > 0 && (run.first() & length) == 0 && run.first() + length >= turns) {
      // The last run has no partner to wait for.
      add(new Run(run.first(), 2 * length, run.sum()));
    } else {
      runs.add(run);
    }
  }

  /** Those whose partners are elsewhere. Once all turns are in, there is one. */
  List<Run> runs() {
    return runs;
  }
}
