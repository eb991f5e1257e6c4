package decsvm.core.selection;

import decsvm.Words;
import decsvm.core.steering.History;
import decsvm.core.steering.Wave;
import java.util.List;

/**
 * How far a fit has come.
 *
 * @param search counts from 1; a later one tries another mix of penalties or another bandwidth
 * @param fitted how many values of regParam are done
 * @param values how many there are at most
 * @param gap how far the slowest unfinished value seems to be from its minimum, in units of tol
 * @param objective of the first value under way, after its latest round
 */
public record Progress(
    int rounds,
    int search,
    int fitted,
    int values,
    double gap,
    double objective,
    double disagreement) {
  /** A bar counts a value as just begun at this many tolerances from its minimum. */
  private static final double FAR = 1e4;

  /** A fit that seems to have arrived has still to prove it. */
  private static final double UNPROVED = 0.95;

  static Progress of(
      int rounds,
      int search,
      int fitted,
      int values,
      List<? extends Wave.Course> courses,
      History history) {
    int last = history.rounds() - 1;
    return new Progress(
        rounds,
        search,
        fitted,
        values,
        courses.stream().mapToDouble(Wave.Course::distance).max().orElse(0),
        last < 0 ? Double.NaN : history.objective()[last],
        last < 0 ? Double.NaN : history.disagreement()[last]);
  }

  /** A rough share of the work that is done. A path may stop before its last value. */
  public double share() {
    double closed = Math.max(0, Math.min(1, 1 - StrictMath.log(gap) / StrictMath.log(FAR)));
    return Math.min(1, (fitted + UNPROVED * (Double.isNaN(closed) ? 1 : closed)) / values);
  }

  public String stage() {
    if (values > 1) {
      return Words.format(
          "choosing the penalty%s: %d of up to %d tried",
          search > 1 ? ", search " + search : "", fitted, values);
    }
    return "fitting the model"
        + (share() > 0 ? Words.format(": about %.0f%% done", 100 * share()) : "");
  }

  public String line() {
    return stage()
        + " (round "
        + rounds
        + (values == 1 ? Words.format(", objective %.6f", objective) : "")
        + ")";
  }
}
