package decsvm.bench;

import decsvm.Words;
import decsvm.ml.DeCSVM;
import decsvm.output.report.TextTable;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.ml.Transformer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Text with more and more classes, beside MLlib's multinomial l1 regression. Each runs once. */
record ClassesBench(SparkSession spark, Consumer<String> progress) {
  String run() {
    TextTable table =
        new TextTable(
            "classes", "deCSVM's default, s", "accuracy", "one fit of MLlib's, s", "accuracy");
    for (int classes : new int[] {3, 20}) {
      Workload.Split data = Workload.text(spark, classes);
      List<String> line = new java.util.ArrayList<>(List.of(Integer.toString(classes)));
      line.addAll(once(() -> new DeCSVM().fit(data.training()), data.test()));
      line.addAll(
          once(
              () -> PeerBench.lasso().setRegParam(Workload.LETTER.regParam()).fit(data.training()),
              data.test()));
      progress.accept(String.join("  ", line));
      table.add(line);
      data.training().unpersist(true);
    }
    return table.markdown();
  }

  private static List<String> once(Supplier<Transformer> fit, Dataset<Row> test) {
    long start = System.nanoTime();
    Transformer model = fit.get();
    return List.of(
        Words.format("%.0f", (System.nanoTime() - start) / 1e9),
        Words.format("%.3f", PeerBench.accuracy(model, test)));
  }
}
