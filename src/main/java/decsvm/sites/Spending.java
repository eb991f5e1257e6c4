package decsvm.sites;

import decsvm.Words;
import decsvm.privacy.Budget;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The privacy budget that a site's rows have spent in all, and its limit.
 *
 * @param budget of this run
 * @param mostEpsilon for all runs together
 */
public record Spending(Register register, Budget budget, double mostEpsilon) {
  private static final String FILE = "budget.json";

  /** The μ of each drawing of noise, under a name of its own. */
  record Spent(Map<String, Double> byAttempt) {}

  private Map<String, Double> spent() {
    Map<String, Double> all = new TreeMap<>();
    register
        .read(FILE, Spent.class)
        .forEach(each -> each.byAttempt().forEach((noise, mu) -> all.merge(noise, mu, Math::max)));
    return all;
  }

  private static double mu(Map<String, Double> spent) {
    return Math.sqrt(spent.values().stream().mapToDouble(mu -> mu * mu).sum());
  }

  /** Of all runs so far, at this run's δ. */
  public double epsilon() {
    return spent().isEmpty() ? 0 : budget.epsilonOf(mu(spent()));
  }

  /**
   * Why one more run would be refused. A larger δ makes ε look smaller, so none above the default
   * counts.
   */
  public Optional<String> refusal() {
    return refusal(spent());
  }

  private Optional<String> refusal(Map<String, Double> before) {
    double total =
        new Budget(budget.epsilon(), Math.min(budget.delta(), Budget.DEFAULT_DELTA))
            .epsilonOf(Math.hypot(mu(before), budget.mu()));
    return Optional.of(
            Words.format(
                "this run would bring the site's spent epsilon to %.3g, above its limit of %s; only"
                    + " the site can raise that, with --max-epsilon",
                total, Words.number(mostEpsilon)))
        .filter(why -> total > mostEpsilon * (1 + 1e-9));
  }

  /**
   * Enters what a run has released so far. The whole run must still fit the limit.
   *
   * @param noise names the run's noise, so that only a run which repeats it is free
   */
  void charge(String noise, double muSoFar) {
    register.update(
        FILE,
        () -> {
          Map<String, Double> all = spent();
          double earlier = Objects.requireNonNullElse(all.remove(noise), 0.0);
          if (earlier >= muSoFar) {
            return Optional.empty();
          }
          refusal(all)
              .ifPresent(
                  why -> {
                    throw new Halt(why, true);
                  });
          all.put(noise, muSoFar);
          return Optional.of(new Spent(all));
        });
  }
}
