package decsvm.cli;

import decsvm.BadInputException;
import decsvm.store.Parcel;
import decsvm.tables.preparation.Encoder;
import decsvm.tables.preparation.Preparation;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction2;

/** The pass over the rows that a model is judged on. */
record LabelledRows(SavedModel.Input input, Preparation preparation, Session session) {
  private record Part<T>(T sum, long rows, Encoder.Counts counts) implements Serializable {}

  /** Sums the rows that have weight, and warns of what was filled in or left out. */
  <T> T sum(Function0<T> empty, VoidFunction2<T, Encoder.Encoded> add, Function2<T, T, T> merge) {
    Encoder encoder = input.encoder();
    Part<T> whole =
        input
            .table()
            .rows()
            .mapPartitions(
                entries -> {
                  Encoder.Counts counts = new Encoder.Counts();
                  T sum = empty.call();
                  long rows = 0;
                  for (var encoded = encoder.encode(entries, counts); encoded.hasNext(); ) {
                    Encoder.Encoded row = encoded.next();
                    if (row.example().weight() > 0) {
                      add.call(sum, row);
                      rows++;
                    }
                  }
                  return List.of(new Parcel<>(new Part<>(sum, rows, counts))).iterator();
                })
            .treeReduce((one, other) -> new Parcel<>(merged(one.content(), other.content(), merge)))
            .content();
    whole.counts().tell(preparation, session::warn);
    if (whole.rows() == 0) {
      throw new BadInputException("the data to evaluate has no rows with a label");
    }
    return whole.sum();
  }

  private static <T> Part<T> merged(Part<T> one, Part<T> other, Function2<T, T, T> merge)
      throws Exception {
    return new Part<>(
        merge.call(one.sum(), other.sum()),
        one.rows() + other.rows(),
        one.counts().merge(other.counts()));
  }
}
