package decsvm.privacy;

import decsvm.core.linalg.Dense;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The releases of a private fit, trip by trip, each with its share of μ². It follows from the
 * settings alone.
 */
public record Schedule(List<Map<Release.Kind, Double>> trips) {
  /**
   * The steps that approach the optimum. Those after them are averaged, which averages their noise.
   */
  static final int EARLY_STEPS = 4;

  static final int STEPS = 9;

  /**
   * The sums of one fit.
   *
   * @param curves whether the Hessian must be known well, or need only guide the steps
   * @param calibrates whether the margin is not the log odds
   * @param scatters whether the intervals need more than the Hessian
   */
  public static Schedule of(boolean curves, boolean calibrates, boolean scatters) {
    List<Map<Release.Kind, Double>> trips =
        new ArrayList<>(List.of(Map.of(Release.Kind.MOMENTS, 6.0), Map.of(Release.Kind.GRAM, 9.0)));
    for (int step = 0; step < STEPS; step++) {
      Map<Release.Kind, Double> trip =
          new EnumMap<>(
              Map.of(Release.Kind.GRADIENT, step < EARLY_STEPS ? (curves ? 3.0 : 8.0) : 10.0));
      trip.put(
          step == 0
              ? Release.Kind.WEIGHTS
              : step == STEPS - 1 ? Release.Kind.MARGINS : Release.Kind.HESSIAN,
          step == 0 ? 0.5 : step < EARLY_STEPS || step == STEPS - 1 ? 1.5 : curves ? 4 : 1);
      trips.add(trip);
    }
    Map<Release.Kind, Double> last = new EnumMap<>(Release.Kind.class);
    if (calibrates) {
      last.put(Release.Kind.CALIBRATION, 1.5);
    }
    if (scatters) {
      last.put(Release.Kind.SCATTER, 5.0);
    }
    if (!last.isEmpty()) {
      trips.add(last);
    }
    double all =
        Dense.sum(
            trips.stream()
                .flatMap(trip -> trip.values().stream())
                .mapToDouble(Double::doubleValue)
                .toArray());
    return new Schedule(
        trips.stream()
            .<Map<Release.Kind, Double>>map(
                trip -> {
                  Map<Release.Kind, Double> shares = new EnumMap<>(trip);
                  shares.replaceAll((kind, part) -> part / all);
                  return shares;
                })
            .toList());
  }

  /** Of all the gradients that are averaged. */
  double lateShare() {
    return (STEPS - EARLY_STEPS)
        * Objects.requireNonNull(trips.get(2 + EARLY_STEPS).get(Release.Kind.GRADIENT));
  }
}
