package decsvm.ml;

import decsvm.internals.SvcSummary;
import decsvm.ml.internal.Fit;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A model's accuracy, precision, recall and ROC on some data, computed by LinearSVC's own code. */
public class DeCSVMSummary extends SvcSummary {
  private static final long serialVersionUID = 1L;

  private final boolean moreClasses;

  DeCSVMSummary(DeCSVMModel scorer, Dataset<Row> predictions) {
    super(
        predictions,
        scorer.getRawPredictionCol(),
        scorer.getPredictionCol(),
        scorer.getLabelCol(),
        Fit.isGiven(scorer, scorer.weightCol()) ? scorer.getWeightCol() : "weight_" + scorer.uid());
    this.moreClasses = scorer.numClasses() > 2;
  }

  void requireTwoClasses() {
    if (moreClasses) {
      throw new UnsupportedOperationException(
          "this figure is for two classes, and the model has more");
    }
  }

  @Override
  public double areaUnderROC() {
    requireTwoClasses();
    return super.areaUnderROC();
  }

  @Override
  public Dataset<Row> roc() {
    requireTwoClasses();
    return super.roc();
  }

  @Override
  public Dataset<Row> pr() {
    requireTwoClasses();
    return super.pr();
  }
}
