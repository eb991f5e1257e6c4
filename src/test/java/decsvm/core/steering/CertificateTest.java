package decsvm.core.steering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import decsvm.core.admm.Node;
import decsvm.core.admm.NodeTerms;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.LossKind;
import decsvm.core.problem.Coefficients;
import decsvm.core.problem.Columns;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.Settings;
import decsvm.core.rows.Example;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Shard;
import decsvm.core.rows.ShardBuilder;
import decsvm.core.wire.Probe;
import decsvm.study.Sites;
import decsvm.testing.Pooled;
import decsvm.testing.Samples;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CertificateTest {
  /** Far from the optimum a bound is easy, so the points close in on it. */
  @Property(tries = 60, seed = "28")
  void theBoundLiesUnderTheOptimumAndMeetsItThere(
      @ForAll long seed,
      @ForAll LossKind loss,
      @ForAll Kernel kernel,
      @ForAll @IntRange(max = 2) int halvesOfL1,
      @ForAll boolean fitIntercept,
      @ForAll boolean standardization,
      @ForAll boolean balanced) {
    Random random = new Random(seed);
    List<Example> rows =
        Samples.rows(80, 6, seed).stream()
            .map(row -> row.weighing(0.2 + 2 * random.nextDouble()))
            .toList();
    Settings settings =
        Samples.objective(kernel, halvesOfL1 / 2.0, fitIntercept, standardization)
            .with(new Settings.DataTerm(loss, kernel, null, fitIntercept, balanced));
    double regParam = 0.005 + 0.2 * random.nextDouble();
    Pooled pooled = new Pooled(rows, settings, regParam);
    double[] minimizer = pooled.minimizer();
    double minimum = pooled.objective(minimizer);
    Shard shard = ShardBuilder.of(0, new Folds(1, 0), rows);
    Problem problem =
        new Problem(settings, Samples.population(shard, 1), Sites.single(rows).network(), 0);
    Certificate certificate = new Certificate(new Objective(problem, regParam), 1e-4, 1);
    double bound = 0;
    for (double distance : new double[] {10, 1, 0.3, 0.1, 1e-2, 1e-3, 1e-4, 0}) {
      double[] point = standardized(minimizer, problem.scaling());
      for (int j = fitIntercept ? 0 : 1; j < point.length; j++) {
        point[j] += distance * random.nextGaussian();
      }
      Probe probe =
          problem.probe(
              new Coefficients(problem.scaling().varying(), point), LossTerm.NO_FOLD, null, false);
      double[][] total = new NodeTerms(new Node(shard, new int[0], null, 1), Map.of()).of(probe);
      bound = certificate.boundFrom(LossEvaluation.of(probe, total, problem));
      assertThat(bound)
          .as("at a distance of %s", distance)
          .isLessThanOrEqualTo(minimum * (1 + 1e-12));
    }
    assertThat(bound).isCloseTo(minimum, withinPercentage(0.1));
  }

  @Test
  void aStepThatOverflowedLeavesTheProofAsItWas() {
    Problem problem = Samples.problem(Samples.rows(80, 6, 1));
    Certificate certificate = new Certificate(new Objective(problem, 0.05), 1e-4, 1);
    LossEvaluation sound = problem.nullEvaluation();
    certificate.read(sound);
    double gap = certificate.provedGap();
    certificate.read(
        new LossEvaluation(
            sound.point(), Double.NaN, Double.NaN, sound.gradient(), Hessian.UNKNOWN));
    assertThat(certificate.provedGap()).isEqualTo(gap).isStrictlyBetween(0.0, 1.0);
  }

  private static double[] standardized(double[] beta, Scaling scaling) {
    Columns columns = scaling.columns(scaling.varying());
    double[] point = beta.clone();
    for (int j = 1; j < point.length; j++) {
      point[0] += beta[j] * columns.centre()[j - 1];
      point[j] /= columns.inverseScale()[j - 1];
    }
    return point;
  }
}
