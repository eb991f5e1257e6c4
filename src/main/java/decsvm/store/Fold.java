package decsvm.store;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction2;

/**
 * One pass over rows: each task fills an accumulator, and those are merged.
 *
 * @param merge may change its first argument and return it
 */
public record Fold<R, T>(Function0<T> empty, VoidFunction2<T, R> add, Function2<T, T, T> merge)
    implements Serializable {
  private JavaRDD<byte[]> byTask(JavaRDD<R> rows) {
    return rows.mapPartitions(
        part -> {
          T sum = empty.call();
          while (part.hasNext()) {
            add.call(sum, part.next());
          }
          return List.of(new Parcel<>(sum).sealed()).iterator();
        });
  }

  /**
   * Merges at the driver, in the order of the rows, so that the result has the same bits on any
   * cluster.
   */
  public T inOrder(JavaRDD<R> rows) {
    try {
      T whole = empty.call();
      for (byte[] part : byTask(rows).collect()) {
        whole = merge.call(whole, Parcel.<T>open(part).content());
      }
      return whole;
    } catch (Exception failure) {
      return ExceptionUtils.rethrow(failure);
    }
  }

  /** For accumulators that are too large for the driver to hold one from every task. */
  public T byTree(JavaRDD<R> rows) {
    return Parcel.<T>open(
            byTask(rows)
                .treeReduce(
                    (one, other) ->
                        new Parcel<>(
                                merge.call(
                                    Parcel.<T>open(one).content(), Parcel.<T>open(other).content()))
                            .sealed()))
        .content();
  }

  /** A fold into counters. */
  public static <R> Fold<R, long[]> counting(int counters, VoidFunction2<long[], R> add) {
    return new Fold<>(
        () -> new long[counters],
        add,
        (sum, more) -> {
          Arrays.setAll(sum, at -> sum[at] + more[at]);
          return sum;
        });
  }
}
