package decsvm.core.selection;

import decsvm.core.steering.Fit;
import decsvm.core.steering.Ledger;
import decsvm.core.steering.Problem;
import decsvm.core.steering.Scaling;
import decsvm.core.wire.NodeReport;
import decsvm.metrics.PathPoint;
import decsvm.metrics.Quality;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A finished fit.
 *
 * @param askedSelection differs from the settings' where the rows were too few for it
 * @param calibrations one for each point of the path
 * @param chosen the model's place in the path
 * @param fit the rounds of the chosen point
 * @param nodes what the engine's nodes say of themselves, with their estimates on the data's scale
 * @param training the model on all rows
 * @param crossValidated the folds' models on their held-out rows, if there were folds
 */
public record Outcome(
    Problem problem,
    PathSettings settings,
    PathSettings.Selection askedSelection,
    List<PathPoint> path,
    List<Calibration> calibrations,
    int chosen,
    Fit.Result fit,
    List<NodeReport> nodes,
    Ledger ledger,
    double negativeLabel,
    Quality training,
    @Nullable Quality crossValidated,
    Separation separation) {
  public PathPoint model() {
    return path.get(chosen);
  }

  public Scaling scaling() {
    return problem.scaling();
  }

  public int rounds() {
    return ledger.rounds();
  }

  public long bytesSent() {
    return nodes.stream().flatMapToLong(node -> Arrays.stream(node.traffic().bytes())).sum();
  }

  public long largestMessage() {
    return nodes.stream().mapToLong(node -> node.traffic().largest()).max().orElse(0);
  }
}
