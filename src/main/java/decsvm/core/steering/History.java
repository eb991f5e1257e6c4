package decsvm.core.steering;

import decsvm.core.linalg.Dense;
import decsvm.core.wire.RoundLog;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit's rounds so far, and from their pace, when it is next worth checking. */
public final class History implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int FIRST_CHECK = 4;

  /** Nodes that begin at a search's estimate of the optimum have next to nothing left to do. */
  private static final int FIRST_CHECK_FROM_ESTIMATE = 2;

  // On a complete graph; both stretch with the time that news takes to cross a sparser one.
  private static final int SETTLING_ROUNDS = 15;
  private static final double SLOW_DECAY = 0.05;

  /**
   * One ADMM round.
   *
   * @param round its number among all that the fit has run, from 1
   * @param disagreement the root mean square distance of a node from the mean of its neighbours
   * @param bytes sent along edges so far
   * @param objective of the nodes' mean on all rows, or NaN where no sum gave it
   */
  public record Round(int round, double disagreement, long bytes, double objective)
      implements Serializable {}

  private final ArrayList<Double> objective = new ArrayList<>();
  private final ArrayList<Round> entries = new ArrayList<>();
  private final ArrayList<Round> earlier = new ArrayList<>();
  private int firstCheck = FIRST_CHECK;
  private int nextCheck = firstCheck;
  private int lastCheck;
  private double lastDistance = Double.NaN;

  /** From the sum of these nodes' logs. */
  void add(double[] logs, int nodes) {
    for (int at = 0; at < logs.length; at += RoundLog.FIELDS) {
      objective.add(logs[at + RoundLog.OBJECTIVE] / nodes);
      entries.add(
          new Round(
              (int) Math.round(logs[at + RoundLog.NUMBER] / nodes),
              Math.sqrt(logs[at + RoundLog.DISAGREEMENT] / nodes),
              (long) logs[at + RoundLog.BYTES],
              Double.NaN));
    }
  }

  /** A step on totals, which is no ADMM round. */
  void addStep(double value) {
    objective.add(value);
  }

  /** The objective of the nodes' mean after the latest round. */
  void measured(double value) {
    if (!entries.isEmpty()) {
      Round last = entries.remove(entries.size() - 1);
      entries.add(new Round(last.round(), last.disagreement(), last.bytes(), value));
    }
  }

  /**
   * Adds the rounds that ran while the last sums were relayed, and those of fits that this one
   * replaced.
   */
  public void complete(List<RoundLog> logs, List<Round> before) {
    if (logs.stream().allMatch(log -> log.rounds() > rounds())) {
      logs.stream()
          .map(log -> log.between(rounds(), log.rounds()))
          .reduce((one, other) -> Dense.combine(1, one, 1, other))
          .ifPresent(sum -> add(sum, logs.size()));
    }
    earlier.clear();
    earlier.addAll(before);
  }

  public List<Round> entries() {
    return Stream.concat(earlier.stream(), entries.stream()).toList();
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
    return IntStream.range(0, rounds())
        .mapToDouble(at -> at < entries.size() ? entries.get(at).disagreement() : 0)
        .toArray();
  }

  /** How far off the start was, so that the first check already shows a pace. */
  void beganAt(double distance) {
    lastDistance = distance;
  }

  void beginAtEstimate() {
    firstCheck = FIRST_CHECK_FROM_ESTIMATE;
    nextCheck = firstCheck;
  }

  boolean beganAtEstimate() {
    return firstCheck == FIRST_CHECK_FROM_ESTIMATE;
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
    nextCheck = round + firstCheck;
  }
}
