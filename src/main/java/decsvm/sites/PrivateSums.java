package decsvm.sites;

import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Keystream;
import decsvm.privacy.Release;
import decsvm.tables.preparation.Disclosure;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** A private fit's sums between sites, and the budget that a site's rows have spent in all. */
public final class PrivateSums {
  private static final String FILE = "budget.json";

  /** By the public key of each attempt, its μ. */
  record Spent(Map<String, Double> byAttempt) {}

  private final Circle circle;
  private final Attempt attempt;
  private final Memory memory;
  private int releases;

  /** The greeting holds nothing of the rows, not even how many there are. */
  public PrivateSums(
      Greeting greeting, Map<String, String> settings, long[] fingerprint, Memory memory) {
    this.circle =
        Agreement.meet(
            greeting,
            settings,
            new Disclosure(greeting.post().name(), 0, 0, 0, List.of()),
            fingerprint);
    this.attempt = greeting.attempt();
    this.memory = memory;
  }

  public Circle circle() {
    return circle;
  }

  private static Map<String, Double> spent(Memory memory) {
    return memory.read(FILE, Spent.class).map(Spent::byAttempt).orElse(Map.of());
  }

  /** The μ of all of this site's private runs together. */
  public static double spentMu(Memory memory) {
    return Math.sqrt(spent(memory).values().stream().mapToDouble(mu -> mu * mu).sum());
  }

  /**
   * Any one other site knows its own noise, so the rest must be enough without it. The noise comes
   * from the attempt's key, so a site that starts again draws no more.
   */
  public double[] total(Release release, double mu, Supplier<long[]> own) {
    String name = attempt.key().publicText();
    if (!spent(memory).containsKey(name)) {
      Map<String, Double> all = new TreeMap<>(spent(memory));
      all.put(name, mu);
      memory.write(FILE, Letters.json(new Spent(all)));
    }
    Keystream secret =
        new Keystream(
            Key.derive("noise " + circle.orders("noise"), attempt.key().secret()), releases++);
    int fraction = Tape.Grid.MEDIUM.fraction;
    double[] total =
        circle
            .add(
                release.what() + ", with noise",
                new int[] {release.size()},
                () ->
                    new double[][] {
                      Arrays.stream(
                              release.withNoise(
                                  own.get(), mu, Math.max(1, circle.size() - 1), secret))
                          .mapToDouble(steps -> Math.scalb((double) steps, -fraction))
                          .toArray()
                    },
                part -> Tape.Grid.MEDIUM)[0];
    return Dense.scaled(Math.scalb(1.0, fraction), total);
  }
}
