package decsvm.core.selection;

import decsvm.Words;
import decsvm.core.steering.History;
import decsvm.core.steering.Wave;
import java.util.List;

/**
 * How far a fit has come.
 *
 * @param fitted how many values of regParam are done
 * @param values how many there are at most
 * @param gap how far the slowest unfinished value seems to be from its minimum, in units of tol
 * @param objective of the first value under way, after its latest round
 */
public record Progress(
    int rounds, int fitted, int values, double gap, double objective, double disagreement) {
  /** A bar counts a value as just begun at this many tolerances from its minimum. */
  private static final double FAR = 1e4;

  static Progress of(
      int rounds, int fitted, int values, List<? extends Wave.Course> courses, History history) {
    int last = history.rounds() - 1;
    return new Progress(
        rounds,
        fitted,
        values,
        courses.stream().mapToDouble(Wave.Course::distance).max().orElse(0),
        last < 0 ? Double.NaN : history.objective()[last],
        last < 0 ? Double.NaN : history.disagreement()[last]);
  }

  /** A rough share of the work that is done. A path may stop before its last value. */
  public double share() {
    double closed = Math.max(0, Math.min(1, 1 - StrictMath.log(gap) / StrictMath.log(FAR)));
    return Math.min(1, (fitted + (Double.isNaN(closed) ? 1 : closed)) / values);
  }

  public String stage() {
    return values == 1
        ? Words.format("fitting the model: about %.0f%% done", 100 * share())
        : "choosing the penalty: " + fitted + " of up to " + values + " tried";
  }

  public String line() {
    return stage()
        + " (round "
        + rounds
        + (values == 1 ? Words.format(", objective %.6f", objective) : "")
        + ")";
  }
}
