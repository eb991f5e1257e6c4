package decsvm.sites;

import decsvm.core.problem.Coefficients;
import decsvm.core.rows.Arrival;
import decsvm.core.wire.Engine;
import decsvm.metrics.Figures;
import decsvm.metrics.Sigmoid;
import decsvm.ml.Hyperplane;
import decsvm.ml.internal.Evidence;
import decsvm.plan.Trips;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vectors;

/** One site's part in a plan's trips. */
record SiteTrips(Agreement agreement, SiteRows rows, JavaRDD<Arrival> encoded) implements Trips {
  @Override
  public Engine engine() {
    return without(Door.NOBODY);
  }

  @Override
  public Engine without(int site) {
    return new SiteEngine(agreement, rows, agreement.census(), site);
  }

  @Override
  public void together(List<Runnable> strands) {
    agreement.trips().together(strands);
  }

  @Override
  public Figures figuresAt(int site, Coefficients model, Sigmoid sigmoid) {
    Hyperplane plane =
        new Hyperplane(
            Vectors.sparse(
                agreement.preparation().width(),
                model.features(),
                Arrays.copyOfRange(model.values(), 1, model.values().length)),
            model.intercept(),
            0,
            0,
            sigmoid);
    double[][] total =
        agreement.trips().sum(agreement.door().figures(site, () -> Evidence.score(plane, encoded)));
    return Figures.of(
        IntStream.range(0, Figures.COUNT)
            .mapToDouble(at -> total[1][at] > 0 ? Double.NaN : total[0][at])
            .toArray());
  }
}
