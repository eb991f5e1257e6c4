package decsvm.core.steering;

import decsvm.core.loss.Classes;
import decsvm.core.loss.JointLoss;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Subset;
import decsvm.core.problem.SymmetricMatrix;
import decsvm.core.wire.Gram;
import decsvm.core.wire.LossHessian;
import decsvm.core.wire.Step;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** The pooled Hessian over the intercept and some features, or its diagonal. */
public record Hessian(int[] features, SymmetricMatrix matrix) implements Serializable {
  public static final Hessian UNKNOWN = new Hessian(new int[0], SymmetricMatrix.zero(1, false));

  /**
   * What stands in for the Hessian before any is measured: the Gram matrix, times a typical
   * curvature. Where no matrix may be summed it is that matrix's diagonal, which is known.
   */
  public static Hessian ofGram(Problem problem, int[] features, Sums sums) {
    if (problem.loss() instanceof JointLoss joint) {
      return ofClasses(problem, joint.classes(), features, sums);
    }
    SymmetricMatrix gram = SymmetricMatrix.identity(features.length + 1);
    gram.lines()[0][0] = problem.typicalInterceptCurvature() / problem.typicalCurvature();
    if (features.length > 0 && problem.affordsDenseMetric(features.length)) {
      Gram query =
          new Gram(
              problem.scaling().columns(features),
              problem.factors(LossTerm.NO_FOLD),
              problem.siteRidge() / problem.typicalCurvature());
      gram = SymmetricMatrix.unpacked(gram.size(), sums.of(query)[0]);
    }
    return new Hessian(features, gram.scaled(problem.typicalCurvature()));
  }

  /** One matrix over the data's features serves all classes. */
  private static Hessian ofClasses(Problem problem, Classes classes, int[] indices, Sums sums) {
    int[] features =
        Arrays.stream(indices)
            .map(classes::feature)
            .filter(feature -> feature >= 0)
            .distinct()
            .toArray();
    SymmetricMatrix gram = SymmetricMatrix.identity(features.length + 1);
    if (features.length > 0 && problem.affordsDenseMetric(indices.length)) {
      Columns ofOneClass =
          problem
              .scaling()
              .columns(Arrays.stream(features).map(feature -> classes.index(feature, 0)).toArray());
      Gram query =
          new Gram(
              new Columns(features, ofOneClass.centre(), ofOneClass.inverseScale()),
              problem.factors(LossTerm.NO_FOLD),
              0);
      gram = SymmetricMatrix.unpacked(gram.size(), sums.of(query)[0]);
    }
    return new Hessian(
        indices, Objects.requireNonNull(problem.classTotals()).hessian(indices, features, gram));
  }

  /** Measured at a point. */
  public static Question at(
      Problem problem, Coefficients point, int[] features, Consumer<Hessian> answer) {
    return new Question(
        new LossHessian(
            problem.pooledLoss(point.features(), LossTerm.NO_FOLD),
            point.values(),
            problem.scaling().columns(features)),
        total ->
            answer.accept(
                new Hessian(
                    features,
                    SymmetricMatrix.unpacked(features.length + 1, total[0])
                        .scaled(problem.loss().maxCurvature()))));
  }

  /** More classes' Hessian changes too much along a path for a Gram matrix to stand in for it. */
  public Hessian near(Coefficients point, int[] wanted, Problem problem, Sums sums) {
    if (problem.classTotals() == null
        || wanted.length == 0
        || !problem.affordsDenseMetric(wanted.length)) {
      return covering(wanted, problem, sums);
    }
    List<Hessian> measured = new ArrayList<>();
    sums.ask(Step::sum, List.of(at(problem, point, wanted, measured::add)), 0);
    return measured.get(0);
  }

  /** This one if it serves for these features, and otherwise their Gram matrix. */
  public Hessian covering(int[] wanted, Problem problem, Sums sums) {
    return isMatrix() && WorkingSet.union(features, wanted).length == features.length
        ? this
        : ofGram(problem, wanted, sums);
  }

  boolean isMatrix() {
    return features.length > 0 && matrix.isDense();
  }

  /** Over other features. One that was not measured gets the mean diagonal, and no correlations. */
  public SymmetricMatrix on(int[] others, boolean dense) {
    int[] from = new int[others.length + 1];
    Subset known = Subset.of(features);
    for (int j = 0; j < others.length; j++) {
      int at = known.position(others[j]);
      from[j + 1] = at < 0 ? -1 : at + 1;
    }
    double typical = matrix.meanDiagonal();
    SymmetricMatrix moved = SymmetricMatrix.zero(from.length, dense);
    for (int a = 0; a < from.length; a++) {
      double[] line = moved.lines()[dense ? a : 0];
      if (dense && matrix.isDense() && from[a] >= 0) {
        double[] measured = matrix.lines()[from[a]];
        for (int b = 0; b < line.length; b++) {
          line[b] = from[b] < 0 ? 0 : measured[from[b]];
        }
      } else {
        line[a] = from[a] < 0 ? typical : matrix.diagonal(from[a]);
      }
    }
    return moved;
  }
}
