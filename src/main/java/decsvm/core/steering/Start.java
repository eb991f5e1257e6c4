package decsvm.core.steering;

import decsvm.core.loss.Kernel;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.Update;
import decsvm.solver.Coefficients;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where new tracks begin: at the model with no features, or where an earlier track ended.
 *
 * @param track whose state the nodes go on from, or {@link Update#NO_PARENT}
 * @param gradient at a point near the solution, from which the working set is chosen; unused by
 *     plain ADMM
 * @param isNear whether the tracks' optima are near enough for duals that are seeded here to help
 */
public record Start(
    int track, Coefficients solution, @Nullable Reading gradient, Hessian hessian, boolean isNear)
    implements Serializable {
  /** A guess at the loss's curvature along a standardized feature, before any is measured. */
  static final double FIRST_CURVATURE = 0.3;

  static final Hessian DIAGONAL =
      new Hessian(new int[0], SymmetricMatrix.identity(1).scaled(FIRST_CURVATURE));

  /**
   * The start of a path for each held-out fold, from one sum.
   *
   * @param regParam the smallest that will start here
   */
  public static Map<Integer, Start> atNullModel(
      Problem problem,
      double regParam,
      boolean isNear,
      List<Integer> heldOut,
      Function<List<Probe>, List<double[][]>> sum) {
    Reading ofAllRows = problem.nullReading();
    Coefficients point = ofAllRows.point();
    Map<Integer, Start> starts = new HashMap<>();
    if (!problem.settings().method().isPreconditioned()) {
      heldOut.forEach(
          fold ->
              starts.put(fold, new Start(Update.NO_PARENT, point, null, Hessian.UNKNOWN, false)));
      return starts;
    }
    List<Integer> folds = heldOut.stream().filter(fold -> fold != LossTerm.NO_FOLD).toList();
    List<Probe> probes = new ArrayList<>();
    folds.forEach(fold -> probes.add(problem.probe(point, fold, null, false)));
    probes.add(
        gram(
            problem,
            WorkingSet.renew(new Objective(problem, regParam), point, ofAllRows.gradient())));
    List<double[][]> totals = sum.apply(probes);
    IntFunction<Reading> reading = at -> Reading.of(probes.get(at), totals.get(at), problem);
    Hessian gram = reading.apply(folds.size()).hessian();
    for (int fold : heldOut) {
      starts.put(
          fold,
          new Start(
              Update.NO_PARENT,
              point,
              fold == LossTerm.NO_FOLD ? ofAllRows : reading.apply(folds.indexOf(fold)),
              gram,
              isNear));
    }
    return starts;
  }

  /** At the model with no features, for steps on totals. The census says all that is needed. */
  public static Start ofSearch(Problem problem) {
    Reading reading = problem.nullReading();
    return new Start(Update.NO_PARENT, reading.point(), reading, Hessian.UNKNOWN, false);
  }

  /** For ADMM, from a search's estimate. */
  public static Start near(
      Problem problem, Coefficients estimate, Function<Query, double[][]> sum) {
    int[] features = estimate.features();
    Probe probe =
        problem.probe(
            estimate, LossTerm.NO_FOLD, features, problem.affordsDenseMetric(features.length));
    Reading reading = Reading.of(probe, sum.apply(probe), problem);
    return new Start(Update.NO_PARENT, estimate, reading, reading.hessian(), true);
  }

  /** The diagonal of a Gram matrix of standardized features is known, and takes no sum. */
  static Hessian gram(Problem problem, int[] features, Function<Query, double[][]> sum) {
    return gramQuery(problem, features)
        .map(query -> gram(problem, features, sum.apply(query)))
        .orElse(DIAGONAL);
  }

  static Optional<Query> gramQuery(Problem problem, int[] features) {
    return features.length == 0 || !problem.affordsDenseMetric(features.length)
        ? Optional.empty()
        : Optional.of(new Query.Noisy(gram(problem, features)));
  }

  /** From the total of {@link #gramQuery}. */
  static Hessian gram(Problem problem, int[] features, double[][] total) {
    Hessian gram = Reading.of(gram(problem, features), total, problem).hessian();
    // Noise can push eigenvalues below zero, and those that are small cannot be told from it.
    double floor = FIRST_CURVATURE / 2 * problem.noise() * Math.sqrt(features.length + 1);
    return floor == 0 ? gram : new Hessian(features, gram.matrix().withEigenvaluesAtLeast(floor));
  }

  /**
   * No row is near the margin yet, so the plain Gram matrix stands in for the Hessian. It is that
   * of a loss whose flat kernel is wide enough to take in all rows.
   */
  private static Probe gram(Problem problem, int[] features) {
    double width = 1e3;
    LossTerm pooled = problem.pooledLoss(new int[0], LossTerm.NO_FOLD);
    LossTerm flat =
        new LossTerm(
            new SmoothedHinge(Kernel.UNIFORM, width),
            pooled.columns(),
            LossTerm.NO_FOLD,
            pooled.factors().times(2 * width * FIRST_CURVATURE));
    return new Probe(
        flat,
        new double[1],
        Subset.of(),
        problem.scaling().columns(features),
        problem.affordsDenseMetric(features.length));
  }
}
