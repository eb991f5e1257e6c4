package decsvm.core.steering;

import java.io.Serializable;
import java.util.ArrayList;

/** A fit's rounds so far, and from their pace, when it is next worth checking. */
public final class History implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int FIRST_CHECK = 4;

  /** Nodes that begin at a search's estimate of the optimum have next to nothing left to do. */
  private static final int FIRST_CHECK_FROM_ESTIMATE = 2;

  // On a complete graph; both stretch with the time that news takes to cross a sparser one.
  private static final int SETTLING_ROUNDS = 15;
  private static final double SLOW_DECAY = 0.05;

  private final ArrayList<Double> objective = new ArrayList<>();
  private final ArrayList<Double> disagreement = new ArrayList<>();
  private int nextCheck = FIRST_CHECK;
  private int lastCheck;
  private double lastDistance = Double.NaN;

  void add(double[] objectiveSums, double[] squaredDistanceSums, int nodes) {
    for (int round = 0; round < objectiveSums.length; round++) {
      objective.add(objectiveSums[round] / nodes);
      disagreement.add(Math.sqrt(squaredDistanceSums[round] / nodes));
    }
  }

  public int rounds() {
    return objective.size();
  }

  /** By round, the objective with each node's rows scored by its own estimate. */
  public double[] objective() {
    return objective.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** By round, the root mean square distance of a node from the mean of its neighbours. */
  public double[] disagreement() {
    return disagreement.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** How far off the start was, so that the first check already shows a pace. */
  void beganAt(double distance) {
    lastDistance = distance;
  }

  void beginAtEstimate() {
    nextCheck = FIRST_CHECK_FROM_ESTIMATE;
  }

  int nextCheck() {
    return nextCheck;
  }

  /** The most rounds that should pass between two checks. */
  int stride() {
    return Math.max(FIRST_CHECK + 1, rounds() / 4);
  }

  /** Whether the distance falls far more slowly than a graph with this spectral gap allows. */
  boolean isSlow(double distance, double spectralGap) {
    double hops = 1 / Math.sqrt(spectralGap);
    return distance > 1
        && rounds() > SETTLING_ROUNDS * hops
        && decayPerRound(distance) < SLOW_DECAY / hops;
  }

  private double decayPerRound(double distance) {
    return StrictMath.log(lastDistance / distance) / (rounds() - lastCheck);
  }

  /** Convergence is linear, so two distances, in tolerances, foretell when 1 is reached. */
  void checked(double distance) {
    int longest = stride();
    double decayPerRound = decayPerRound(distance);
    double needed =
        distance > 1 && decayPerRound > 0
            ? Math.ceil(StrictMath.log(2 * distance) / decayPerRound)
            : longest;
    nextCheck = rounds() + (int) Math.min(longest, Math.max(Math.max(2, longest / 4), needed));
    lastCheck = rounds();
    lastDistance = distance;
  }

  /** The problem has changed, so the last distance says nothing about the next. */
  void restart(int round) {
    lastDistance = Double.NaN;
    nextCheck = round + FIRST_CHECK;
  }
}
