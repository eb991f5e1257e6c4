package decsvm.production;

import decsvm.BadInputException;
import decsvm.ml.ModelAccess;
import decsvm.ml.internal.Fitted;
import decsvm.output.export.FittedPipeline;
import decsvm.output.export.Pmml;
import decsvm.output.export.Sql;
import decsvm.output.report.FitReport;
import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.Transformer;

/** Each method takes a {@link DeCSVMModel}, or a PipelineModel that ends in one. */
public final class Exports {
  private Exports() {}

  /** One SELECT over the table, in standard SQL. */
  public static String sql(Transformer model, String table) {
    return new Sql(FittedPipeline.of(model).scorecard(), false).select(table);
  }

  /** The same, for Spark SQL. */
  public static String sparkSql(Transformer model, String table) {
    return new Sql(FittedPipeline.of(model).scorecard(), true).select(table);
  }

  /** A PMML 4.4 document. */
  public static String pmml(Transformer model) {
    return new Pmml(FittedPipeline.of(model).scorecard()).document();
  }

  /** One HTML page. It is made from the training summary, which a loaded model lacks. */
  public static String report(Transformer model) throws IOException {
    FittedPipeline pipeline = FittedPipeline.of(model);
    if (!pipeline.model().hasSummary()) {
      throw new BadInputException(
          "a loaded model has no training summary to report on. Write the report before saving, or"
              + " run decsvm evaluate --report");
    }
    Fitted fit = ModelAccess.fitted(pipeline.model().summary());
    Fitted fitted =
        new Fitted(
            fit.params(),
            fit.outcome(),
            fit.aggregation(),
            fit.map(),
            pipeline.featureNames(),
            fit.evidence());
    FitReport report =
        new FitReport(
            fitted,
            pipeline.preparation(),
            List.of(),
            List.of(),
            null,
            Double.NaN,
            List.of(),
            fitted.warnings());
    return report.html();
  }
}
