package decsvm.sites;

import decsvm.core.problem.Columns;
import decsvm.core.wire.Census;
import decsvm.core.wire.ClassSums;
import decsvm.core.wire.Gradients;
import decsvm.core.wire.Gram;
import decsvm.core.wire.LossHessian;
import decsvm.core.wire.PlattSums;
import decsvm.core.wire.Probe;
import decsvm.core.wire.Query;
import decsvm.core.wire.SandwichSums;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.SumVector;
import decsvm.core.wire.Tally;
import decsvm.plan.Schedule;

/** What a site will answer in one run. Anything that is not named here is refused. */
final class Allowance {
  private final Crowd crowd;
  private final Waivers waivers;
  private long sumsLeft;
  private int exactGradients;
  private int classSums;

  Allowance(Crowd crowd, Waivers waivers, Schedule schedule) {
    this.crowd = crowd;
    this.waivers = waivers;
    this.sumsLeft = waivers.admm() ? Long.MAX_VALUE : schedule.most();
  }

  int mostExactGradients() {
    return waivers.admm() || waivers.exactGradients()
        ? Integer.MAX_VALUE
        : crowd.mostExactGradients();
  }

  void admitSum() {
    require(sumsLeft-- > 0, "more sums than its plan allows");
  }

  void admitOwnCoefficients() {
    require(waivers.admm(), "its own coefficients");
  }

  /**
   * @param ofAllSites false if a site is left out, so that the total differs from another by that
   *     site's own sums
   */
  void admit(Query member, boolean ofAllSites) {
    require(
        ofAllSites
            || member.parts().stream()
                .noneMatch(part -> part.exposure() == SumVector.Exposure.EXACT),
        "an exact total without one site");
    if (member instanceof Probe probe) {
      require(
          ++exactGradients <= mostExactGradients(),
          "more than " + mostExactGradients() + " exact gradients");
      Columns hessianFeatures = probe.hessianFeatures();
      require(hessianFeatures == null || waivers.admm(), "an exact Hessian");
      if (hessianFeatures != null && probe.dense()) {
        admitMatrix(hessianFeatures);
      }
    } else if (member instanceof Gram gram) {
      admitMatrix(gram.columns());
    } else if (member instanceof LossHessian hessian) {
      admitMatrix(hessian.columns());
    } else if (member instanceof SandwichSums spread) {
      admitMatrix(spread.columns());
    } else if (member instanceof Census census) {
      require(census.folds() == 1, "exact counts of its folds");
    } else {
      require(
          member instanceof Gradients
              || (member instanceof ClassSums && classSums++ == 0)
              || member instanceof Scoring
              || member instanceof PlattSums
              || (member instanceof Tally && waivers.admm()),
          "a kind of sum that it does not know: " + member.inWords());
    }
  }

  private void admitMatrix(Columns columns) {
    require(
        columns.features().length <= crowd.mostMatrixFeatures(), "a matrix over too few people");
  }

  private static void require(boolean allowed, String what) {
    if (!allowed) {
      throw new Halt("the site refuses to send " + what);
    }
  }
}
