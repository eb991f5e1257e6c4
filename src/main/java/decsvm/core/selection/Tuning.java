package decsvm.core.selection;

import decsvm.core.problem.Settings;
import decsvm.core.steering.Problem;
import decsvm.selection.PathPoint;
import java.util.List;
import java.util.Optional;

/**
 * The objectives that cross-validation compares, where the user has left them open. Each is a path
 * of its own, and is tried only if the ones before it suggest that it may win.
 */
record Tuning(Settings given, PathSettings settings) {
  /** Predicts as well as the paper's narrower rule, and takes far fewer sums. */
  private static final double WIDE = 1;

  private static final double NARROW = 0.3;
  private static final List<Double> MIXES = List.of(0.1, 0.01);

  /** With fewer rows of the rarer class than this for each feature, a ridge term may help. */
  private static final double FEW_ROWS = 2;

  /**
   * A later objective must gain this many standard errors, since the first gives smaller models.
   */
  private static final double CLEARLY = 0.5;

  private boolean choosesBandwidth() {
    return settings.choosesLoss() && given.loss().bandwidth() == null;
  }

  Settings first() {
    return choosesBandwidth() ? given.withBandwidth(WIDE) : given;
  }

  /** The objective to try after these, if any. */
  Optional<Settings> after(List<PathFit> tried) {
    PathFit best = best(tried);
    Problem last = tried.get(tried.size() - 1).problem();
    if (last.loss().bandwidth() == NARROW) {
      return Optional.empty();
    }
    int mixes = tried.size() - 1;
    if (settings.choosesMix()
        && mixes < MIXES.size()
        && best.problem().equals(last)
        && last.rarerRows() < FEW_ROWS * last.scaling().varying().length) {
      return Optional.of(last.settings().withElasticNetParam(MIXES.get(mixes)));
    }
    // A sharper corner helps where the classes are all but apart, and then the least penalty wins.
    boolean apart = Criterion.endsFalling(best.judged(), choose(best)) && !last.guards().areOn();
    return choosesBandwidth() && apart
        ? Optional.of(best.problem().settings().withBandwidth(NARROW))
        : Optional.empty();
  }

  PathFit best(List<PathFit> tried) {
    PathFit best = tried.get(0);
    for (PathFit other : tried.subList(1, tried.size())) {
      PathPoint held = chosen(best);
      best = chosen(other).score() < held.score() - CLEARLY * held.standardError() ? other : best;
    }
    return best;
  }

  int choose(PathFit path) {
    return settings.regParam() != null
        ? 0
        : new Criterion(path.problem(), settings).choose(path.judged());
  }

  private PathPoint chosen(PathFit path) {
    return path.judged().get(choose(path));
  }
}
