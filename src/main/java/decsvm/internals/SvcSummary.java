package decsvm.internals;

import org.apache.spark.ml.classification.LinearSVCSummaryImpl;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** LinearSVC's metrics, whose class is private to Spark. */
public class SvcSummary extends LinearSVCSummaryImpl {
  private static final long serialVersionUID = 1L;

  protected SvcSummary(
      Dataset<Row> predictions, String score, String prediction, String label, String weight) {
    super(predictions, score, prediction, label, weight);
  }

  /**
   * An instance whose constructor has not run. Spark's plans two queries, and so fails once the
   * session has stopped.
   */
  protected static <T extends SvcSummary> T withoutMetrics(Class<T> type) {
    return new org.objenesis.ObjenesisStd(false).newInstance(type);
  }
}
