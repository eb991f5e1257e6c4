package decsvm.plan;

import decsvm.core.problem.Coefficients;
import decsvm.core.selection.Choice;
import decsvm.core.selection.Progress;
import decsvm.core.steering.Fit;
import decsvm.core.steering.NewtonFit;
import decsvm.core.steering.ProximalNewton;
import decsvm.core.steering.Question;
import decsvm.core.steering.Sums;
import decsvm.core.wire.Update;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The model itself, by Newton steps on exact gradients until it is proved or maxIter is reached.
 * Any step may be the last, so each also scores its point.
 *
 * @param scores the total of the result's scoring on all rows
 * @param provedGap the share of its objective by which the result may be above the minimum
 */
public record ExactFit(Choice choice, Fit.Result result, double[][] scores, double provedGap) {
  static ExactFit from(
      Search.Estimate estimate, double threshold, Sums sums, Consumer<Progress> progress) {
    Choice choice = estimate.choice();
    Hessians hessians = new Hessians(choice.problem(), estimate.hessian());
    ProximalNewton newton =
        ProximalNewton.totals(
            choice.problem(),
            estimate.regParam(),
            null,
            estimate.point(),
            features -> estimate.hessian());
    NewtonFit fit = newton.fits().get(0);
    Map<List<Double>, double[][]> scores = new HashMap<>();
    while (!newton.isDone()) {
      Coefficients trial = fit.trial();
      Question scoring =
          new Question(
              choice.scoring(Update.NO_PARENT, trial, threshold),
              total -> scores.put(key(trial), total));
      ProximalNewton.advance(
          List.of(newton),
          sums,
          Stream.concat(Stream.of(scoring), hessians.forProof(fit).stream()).toList());
      progress.accept(Progress.of(sums.ledger().rounds(), 1, 0, 1, newton.fits(), fit.history()));
    }
    return new ExactFit(
        choice,
        fit.result(),
        Objects.requireNonNull(scores.get(key(fit.result().solution()))),
        fit.provedGap());
  }

  private static List<Double> key(Coefficients point) {
    Coefficients kept = point.withoutZeros();
    return DoubleStream.concat(
            Arrays.stream(kept.features()).asDoubleStream(), Arrays.stream(kept.values()))
        .boxed()
        .toList();
  }
}
