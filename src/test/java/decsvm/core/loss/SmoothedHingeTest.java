package decsvm.core.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SmoothedHingeTest {
  private static double density(Kernel kernel, double u) {
    return switch (kernel) {
      case EPANECHNIKOV -> Math.max(0, 0.75 * (1 - u * u));
      case UNIFORM -> Math.abs(u) < 1 ? 0.5 : 0;
      case LAPLACIAN -> Math.exp(-Math.abs(u)) / 2;
      case LOGISTIC -> Math.exp(-u) / Math.pow(1 + Math.exp(-u), 2);
      case GAUSSIAN -> Math.exp(-u * u / 2) / Math.sqrt(2 * Math.PI);
    };
  }

  /** Integrated piece by piece, between the corners of the hinge and of the kernel. */
  private static double convolution(Kernel kernel, double bandwidth, double margin) {
    double[] cuts =
        DoubleStream.of(-60, -1, 0, 1, 60, (1 - margin) / bandwidth).sorted().distinct().toArray();
    IterativeLegendreGaussIntegrator integrator =
        new IterativeLegendreGaussIntegrator(16, 1e-13, 1e-14);
    return IntStream.range(1, cuts.length)
        .mapToDouble(
            at ->
                integrator.integrate(
                    1_000_000,
                    u -> Math.max(0, 1 - margin - bandwidth * u) * density(kernel, u),
                    cuts[at - 1],
                    cuts[at]))
        .sum();
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void equalsTheHingeConvolvedWithItsKernel(Kernel kernel) {
    for (double bandwidth : new double[] {0.05, 0.3, 2}) {
      for (double margin : new double[] {-1.5, 0, 0.8, 0.97, 1, 1.02, 1.25, 2.5}) {
        assertThat(new SmoothedHinge(kernel, bandwidth).value(margin))
            .isCloseTo(convolution(kernel, bandwidth, margin), within(1e-10));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void derivativesMatchDifferences(Kernel kernel) {
    SmoothedHinge loss = new SmoothedHinge(kernel, 0.3);
    double step = 1e-6;
    for (double margin : new double[] {-1, 0.75, 0.9, 1.1, 1.28, 2}) {
      assertThat(loss.pull(margin))
          .isCloseTo(
              (loss.value(margin - step) - loss.value(margin + step)) / (2 * step), within(1e-7));
      assertThat(loss.curvature(margin))
          .isCloseTo(
              (loss.pull(margin - step) - loss.pull(margin + step)) / (2 * step), within(1e-6));
    }
    assertThat(loss.maxCurvature()).isCloseTo(density(kernel, 0) / 0.3, within(1e-12));
  }

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void isTheHingeAtHugeMargins(Kernel kernel) {
    SmoothedHinge loss = new SmoothedHinge(kernel, 0.05);
    for (double margin : new double[] {1e3, 1e12, 1e200}) {
      assertThat(
              new double[] {
                loss.value(margin),
                loss.pull(margin),
                loss.curvature(margin),
                loss.curvature(-margin),
                loss.pull(-margin)
              })
          .containsExactly(0, 0, 0, 0, 1);
      assertThat(loss.value(-margin)).isCloseTo(1 + margin, withinPercentage(1e-12));
    }
  }
}
