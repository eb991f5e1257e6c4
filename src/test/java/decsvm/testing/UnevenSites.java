package decsvm.testing;

import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.tables.simulate.GaussianDesign;
import org.apache.spark.sql.SparkSession;

/**
 * Fits 1.5 million rows of 100 features, 95% of them at one site, in a JVM whose heap the caller
 * limits.
 */
public final class UnevenSites {
  private UnevenSites() {}

  public static void main(String[] args) {
    SparkSession spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate();
    DeCSVMTrainingSummary summary =
        new DeCSVM()
            .setRegParam(0.005)
            .setNodeCol("site")
            .fit(
                GaussianDesign.paper(100, 0.5, 0.01)
                    .frame(spark, 20, 75_000, 1)
                    .selectExpr("label", "features", "IF(site < 19, 'large', 'small') AS site"))
            .summary();
    System.out.println(summary.converged());
    summary.nodes().forEach(node -> System.out.println(node.rows()));
    spark.stop();
  }
}
