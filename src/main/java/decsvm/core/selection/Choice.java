package decsvm.core.selection;

import decsvm.core.problem.Coefficients;
import decsvm.core.problem.LossTerm;
import decsvm.core.problem.People;
import decsvm.core.steering.Fit;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Problem;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Scoring;
import decsvm.core.wire.Update;
import decsvm.metrics.Quality;
import decsvm.metrics.Ranking;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a search has settled, from which the model's own fit makes an {@link Outcome}.
 *
 * @param path empty where regParam was given
 */
public record Choice(Problem problem, PathSettings settings, List<Candidate> path, int chosen)
    implements Serializable {

  /** The scores on all rows, for a model that predicts the positive class above this margin. */
  public Scoring scoring(int fitId, Coefficients point, double threshold) {
    double cut = threshold - (path.isEmpty() ? 0 : path.get(chosen).calibration().shift());
    return problem.scoring(List.of(problem.model(fitId, point, LossTerm.NO_FOLD, cut)));
  }

  /** Given the total of that scoring, and the nodes' own parts of it. */
  public Outcome outcome(
      PathSettings.Selection asked,
      Fit.Result fit,
      double[][] total,
      List<NodeReport> reports,
      Ledger ledger,
      double threshold,
      boolean isFirths) {
    Scores scores = new Scores(total);
    Separation separation = isFirths ? Separation.CORRECTED : Separation.of(problem, fit, scores);
    Candidate point =
        Candidate.of(
            problem,
            settings,
            separation.exists() ? fit.unconverged() : fit,
            path.isEmpty() ? scores : path.get(chosen).scores());
    List<Candidate> points = new ArrayList<>(path.isEmpty() ? List.of(point) : path);
    points.set(chosen, point);
    Coefficients model = point.judged().coefficients();
    List<NodeReport> nodes =
        reports.stream()
            .sorted(Comparator.comparingInt(NodeReport::node))
            .map(
                node ->
                    new NodeReport(
                        node.node(),
                        fit.id() == Update.NO_PARENT ? model : problem.original(node.estimate()),
                        node.scores(),
                        node.traffic(),
                        node.level()
                            + (node.marker() < 0
                                ? 0
                                : problem
                                    .scaling()
                                    .original(fit.solution())
                                    .on(new int[] {node.marker()})[1]),
                        node.marker(),
                        node.log()))
            .toList();

    Quality training =
        problem.loss().scores() > 1
            ? ofClasses(problem.population().allRows(), scores, point)
            : new Quality(
                problem.population().allRows(),
                scores.confusion(),
                point.calibration().ranking(problem, model, scores),
                point.calibration().sigmoid(),
                grouped(1));
    return new Outcome(
        problem,
        settings,
        asked,
        points.stream().map(Candidate::judged).toList(),
        points.stream().map(Candidate::calibration).toList(),
        chosen,
        fit,
        nodes,
        ledger,
        problem.population().negativeLabel(),
        training,
        settings.crossValidates() ? crossValidated(point, threshold) : null,
        separation);
  }

  private Quality ofClasses(long rows, Scores scores, Candidate point) {
    return Quality.ofClasses(
        rows,
        scores.confusion(problem.loss().scores()),
        scores.logLoss(point.calibration().sigmoid().slope()));
  }

  private Quality crossValidated(Candidate point, double threshold) {

    double share =
        settings.heldOutFolds(problem).length > 1
            ? 1
            : Math.min(1, point.scores().weight() / problem.weight());
    if (problem.loss().scores() > 1) {
      return ofClasses(Math.round(share * problem.rows()), point.scores(), point);
    }
    Ranking heldOut =
        point.calibration().ranking(problem, point.judged().coefficients(), point.scores());
    return new Quality(
        Math.round(share * problem.rows()),
        heldOut.confusion(threshold),
        heldOut,
        point.calibration().sigmoid(),
        grouped(share));
  }

  private @Nullable People grouped(double share) {
    return problem.people().all() < problem.rows() ? problem.people().times(share) : null;
  }
}
