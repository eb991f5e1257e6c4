package decsvm.core.selection;

import decsvm.core.problem.Settings;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Sums;
import decsvm.metrics.PathPoint;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The objectives that are compared, where the user has left them open. Each is a path of its own,
 * and counts only if the ones before it suggest that it may win. The mixes are searched side by
 * side, in the same sums.
 */
public final class HyperparameterSearch implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Predicts as well as the paper's narrower rule, and takes far fewer sums. */
  private static final double WIDE = 1;

  private static final double NARROW = 0.3;
  private static final List<Double> MIXES = List.of(0.1, 0.01);

  /** With fewer people of the rarer class than this for each feature, a ridge term may help. */
  private static final double FEW_ROWS = 2;

  /**
   * A later objective must gain this many standard errors, since the first gives smaller models.
   */
  private static final double CLEARLY = 0.5;

  private final PathSettings settings;

  private final ArrayList<PathFit> paths = new ArrayList<>();

  private final Problem first;
  private final boolean mayNarrow;
  private boolean narrowed;

  HyperparameterSearch(
      Settings given,
      Problem first,
      PathSettings settings,
      @Nullable InitialModel initial,
      Function<Settings, Problem> problemOf) {
    this.settings = settings;
    this.mayNarrow = choosesBandwidth(given, settings);
    this.first = first;
    Optional.ofNullable(initial)
        .flatMap(
            model ->
                new PathFit(
                        settings.choosesMix()
                            ? problemOf.apply(
                                first.settings().withElasticNetParam(model.elasticNetParam()))
                            : first,
                        settings)
                    .around(model))
        .ifPresentOrElse(paths::add, () -> addWholePaths(problemOf));
  }

  private void addWholePaths(Function<Settings, Problem> problemOf) {
    paths.add(new PathFit(first, settings));
    if (settings.choosesMix()
        && first.peopleOfAClass() * first.loss().scores()
            < FEW_ROWS * first.scaling().varying().length) {
      MIXES.forEach(
          mix ->
              paths.add(
                  new PathFit(
                      problemOf.apply(first.settings().withElasticNetParam(mix)), settings)));
    }
  }

  private static boolean choosesBandwidth(Settings given, PathSettings settings) {
    return settings.choosesBandwidth()
        && given.loss().kind().hasKernel()
        && given.loss().bandwidth() == null;
  }

  /** The objective that is tried first. */
  public static Settings first(Settings given, PathSettings settings) {
    return choosesBandwidth(given, settings) ? given.withBandwidth(WIDE) : given;
  }

  boolean isDone() {
    return paths.stream().allMatch(PathFit::isDone);
  }

  void advance(Sums sums, Function<Settings, Problem> problemOf) {
    PathFit.advance(paths.stream().filter(path -> !path.isDone()).toList(), sums);
    if (paths.get(0).needsWidening() && !sums.ledger().isLate()) {
      paths.clear();
      addWholePaths(problemOf);
    }
    // A mix that did not win rules out those after it.
    for (int count = 1;
        count < paths.size() && paths.get(count - 1).isDone() && !narrowed;
        count++) {
      if (!bestOf(count).equals(paths.get(count - 1))) {
        paths.subList(count, paths.size()).clear();
      }
    }
    // A sharper corner helps where the classes are all but apart, and then the least penalty wins.
    if (isDone()
        && mayNarrow
        && !narrowed
        && Criterion.endsFalling(best().judged(), best().chosen())) {
      narrowed = true;
      paths.add(
          new PathFit(
              problemOf.apply(best().problem().settings().withBandwidth(NARROW)), settings));
    }
  }

  PathFit latest() {
    return paths.get(paths.size() - 1);
  }

  PathFit best() {
    return bestOf(paths.size());
  }

  private PathFit bestOf(int count) {
    PathFit best = paths.get(0);
    for (PathFit other : paths.subList(1, count)) {
      PathPoint held = best.choice().judged();
      best =
          other.choice().judged().score() < held.score() - CLEARLY * held.standardError()
              ? other
              : best;
    }
    return best;
  }

  /** Of the first path that is not done. */
  Optional<Progress> progress(int rounds) {
    int done = (int) paths.stream().takeWhile(PathFit::isDone).limit(paths.size() - 1).count();
    return paths.get(done).progress(rounds, done + 1);
  }
}
