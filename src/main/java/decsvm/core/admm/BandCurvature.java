package decsvm.core.admm;

import decsvm.core.problem.Curvature;
import decsvm.core.problem.SymmetricMatrix;
import java.util.List;

/** A node's Hessian, left as its bands, plus a multiple of the metric. */
final class BandCurvature implements Curvature {
  private final List<Band> bands;
  private final SymmetricMatrix metric;
  private final double metricFactor;

  BandCurvature(List<Band> bands, SymmetricMatrix metric, double metricFactor) {
    this.bands = bands;
    this.metric = metric;
    this.metricFactor = metricFactor;
  }

  @Override
  public double diagonal(int j) {
    double sum = metricFactor * metric.diagonal(j);
    for (Band band : bands) {
      sum += band.diagonal(j);
    }
    return sum;
  }

  @Override
  public Product product() {
    Band.Image[] images = bands.stream().map(band -> band.new Image()).toArray(Band.Image[]::new);
    Product ofMetric = metric.product();
    return new Product() {
      @Override
      public void add(int j, double step) {
        ofMetric.add(j, step);
        for (Band.Image image : images) {
          image.add(j, step);
        }
      }

      @Override
      public double get(int j) {
        double sum = metricFactor * ofMetric.get(j);
        for (Band.Image image : images) {
          sum += image.product(j);
        }
        return sum;
      }
    };
  }
}
