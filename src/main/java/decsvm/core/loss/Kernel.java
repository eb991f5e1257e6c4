package decsvm.core.loss;

import org.apache.commons.math3.special.Erf;

/** A symmetric density K, with its CDF and G, the antiderivative of that CDF. */
public enum Kernel {
  EPANECHNIKOV(1) {
    @Override
    double tailIntegral(double t) {
      // G(-t) = (3 - 8t + 6t^2 - t^4) / 16, factored so that it cannot round below zero.
      double rest = 1 - t;
      return rest * rest * rest * (3 + t) / 16;
    }

    @Override
    double tail(double t) {
      return (1 - t) * (1 - t) * (2 + t) / 4;
    }

    @Override
    double height(double t) {
      return 0.75 * (1 - t * t);
    }
  },
  UNIFORM(1) {
    @Override
    double tailIntegral(double t) {
      return (1 - t) * (1 - t) / 4;
    }

    @Override
    double tail(double t) {
      return (1 - t) / 2;
    }

    @Override
    double height(double t) {
      return 0.5;
    }
  },
  LAPLACIAN(40) {
    @Override
    double tailIntegral(double t) {
      return tail(t);
    }

    @Override
    double tail(double t) {
      return StrictMath.exp(-t) / 2;
    }

    @Override
    double height(double t) {
      return tail(t);
    }
  },
  LOGISTIC(40) {
    @Override
    double tailIntegral(double t) {
      return StrictMath.log1p(StrictMath.exp(-t));
    }

    @Override
    double tail(double t) {
      return 1 / (1 + StrictMath.exp(t));
    }

    @Override
    double height(double t) {
      double tail = tail(t);
      return tail * (1 - tail);
    }
  },
  GAUSSIAN(9) {
    @Override
    double tailIntegral(double t) {
      return Math.max(0, height(t) - t * tail(t));
    }

    @Override
    double tail(double t) {
      return Erf.erfc(t / Math.sqrt(2)) / 2;
    }

    @Override
    double height(double t) {
      return StrictMath.exp(-t * t / 2) / Math.sqrt(2 * Math.PI);
    }
  };

  /** Past this the kernel is zero, or below the rounding error of a loss of order one. */
  private final double reach;

  Kernel(double reach) {
    this.reach = reach;
  }

  // Each kernel gives only its decaying left tail, for 0 <= t < reach. Symmetry supplies the rest,
  // so that no exponential can overflow at a huge margin.

  /** G(-t). */
  abstract double tailIntegral(double t);

  /** CDF(-t). */
  abstract double tail(double t);

  /** K(t). */
  abstract double height(double t);

  double integral(double z) {
    double t = Math.abs(z);
    return (z + t) / 2 + (t < reach ? tailIntegral(t) : 0);
  }

  double cdf(double z) {
    double t = Math.abs(z);
    double tail = t < reach ? tail(t) : 0;
    return z > 0 ? 1 - tail : tail;
  }

  double density(double z) {
    double t = Math.abs(z);
    return t < reach ? height(t) : 0;
  }
}
