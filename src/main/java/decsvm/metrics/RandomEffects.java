package decsvm.metrics;

import decsvm.core.linalg.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * A figure over sites that truly differ, by DerSimonian and Laird.
 *
 * @param sites how many have the figure; with fewer than 2 all else is NaN
 * @param newSiteLower with {@code newSiteUpper}, Higgins's 95% range for a new site; NaN under 3
 *     sites
 */
public record RandomEffects(
    int sites,
    double estimate,
    double lower,
    double upper,
    double newSiteLower,
    double newSiteUpper)
    implements Serializable {
  /** The AUC is pooled as log odds, which keeps its range within 0 and 1. */
  public static Map<String, RandomEffects> of(List<Figures> sites) {
    Map<String, RandomEffects> all = new LinkedHashMap<>();
    all.put(
        "auc",
        of(
            sites,
            site -> StrictMath.log(site.auc() / (1 - site.auc())),
            site -> site.aucError() / (site.auc() * (1 - site.auc())),
            new Sigmoid(1, 0)::probability));
    all.put(
        "calibrationSlope",
        of(sites, Figures::calibrationSlope, Figures::slopeError, value -> value));
    all.put(
        "calibrationIntercept",
        of(sites, Figures::calibrationIntercept, Figures::interceptError, value -> value));
    return all;
  }

  private static RandomEffects of(
      List<Figures> sites,
      ToDoubleFunction<Figures> figure,
      ToDoubleFunction<Figures> error,
      DoubleUnaryOperator back) {
    List<Figures> known =
        sites.stream()
            .filter(
                site ->
                    Double.isFinite(figure.applyAsDouble(site)) && error.applyAsDouble(site) > 0)
            .toList();
    int count = known.size();
    double[] values = known.stream().mapToDouble(figure).toArray();
    double[] fixed = known.stream().mapToDouble(error).map(each -> 1 / (each * each)).toArray();
    double common = Dense.dot(fixed, values) / Dense.sum(fixed);
    double q =
        Dense.dot(
            fixed,
            Arrays.stream(values).map(value -> (value - common) * (value - common)).toArray());
    double between =
        count < 2
            ? Double.NaN
            : Math.max(
                0,
                (q - (count - 1))
                    / (Dense.sum(fixed) - Dense.dot(fixed, fixed) / Dense.sum(fixed)));
    double[] weights = Arrays.stream(fixed).map(weight -> 1 / (1 / weight + between)).toArray();
    double mean = Dense.dot(weights, values) / Dense.sum(weights);
    double sure = Figures.Z / Math.sqrt(Dense.sum(weights));
    double range =
        count < 3
            ? Double.NaN
            : new TDistribution(count - 2).inverseCumulativeProbability(0.975)
                * Math.sqrt(between + 1 / Dense.sum(weights));
    return new RandomEffects(
        count,
        back.applyAsDouble(mean),
        back.applyAsDouble(mean - sure),
        back.applyAsDouble(mean + sure),
        back.applyAsDouble(mean - range),
        back.applyAsDouble(mean + range));
  }
}
