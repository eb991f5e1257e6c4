package decsvm.cli;

import decsvm.core.linalg.Dense;
import decsvm.ml.Hyperplane;
import decsvm.output.report.ClassFigures;
import decsvm.store.Parcel;
import decsvm.tables.preparation.Encoder;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.Vectors;

/** Scores labelled rows with a model of three or more classes. */
final class ClassScores {
  private ClassScores() {}

  /** Two of these merge. */
  private static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;

    final double[][] confusion;
    double loss;
    long rows;

    Part(int classes) {
      confusion = new double[classes][classes];
    }

    void add(Hyperplane model, Encoder.Encoded row) {
      double[] scores = model.scores(row.features());
      int own = (int) row.example().label();
      confusion[own][Vectors.dense(scores).argmax()] += row.example().weight();
      loss -=
          row.example().weight()
              * Math.log(Math.max(Double.MIN_NORMAL, model.probabilities(scores)[own]));
      rows++;
    }

    Part merge(Part other) {
      IntStream.range(0, confusion.length)
          .forEach(at -> Dense.axpy(1, other.confusion[at], confusion[at]));
      loss += other.loss;
      rows += other.rows;
      return this;
    }
  }

  static ClassFigures figures(SavedModel saved, SavedModel.Input input, Session session) {
    Broadcast<Parcel<Hyperplane>> plane = input.margins().plane();
    Part whole =
        new LabelledRows(input, saved.preparation(), session)
            .sum(
                () -> new Part(plane.value().content().classIntercepts().length),
                (part, row) -> part.add(plane.value().content(), row),
                Part::merge);
    return new ClassFigures(
        saved.preparation().labels().classes(),
        whole.rows,
        whole.confusion,
        whole.loss / Arrays.stream(whole.confusion).mapToDouble(Dense::sum).sum());
  }
}
