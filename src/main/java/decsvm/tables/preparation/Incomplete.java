package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.store.Fold;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * The rows that --gaps drop leaves out.
 *
 * @param counts the rows that were looked at, those left out, and for each column those that lack
 *     it
 */
public record Incomplete(List<String> columns, long[] counts) {
  static final Incomplete NONE = new Incomplete(List.of(), new long[2]);

  /** Says whether a row lacks the column at this place. */
  interface Lacks<R> extends Serializable {
    boolean test(R row, int column);
  }

  static <R> Incomplete of(JavaRDD<R> rows, List<String> columns, Lacks<R> lacks) {
    int width = columns.size();
    return new Incomplete(
        columns,
        Fold.<R>counting(
                2 + width,
                (sum, row) -> {
                  int[] lacking =
                      IntStream.range(0, width).filter(at -> lacks.test(row, at)).toArray();
                  sum[0]++;
                  sum[1] += Math.min(1, lacking.length);
                  Arrays.stream(lacking).forEach(at -> sum[2 + at]++);
                })
            .inOrder(rows));
  }

  public long rows() {
    return counts[1];
  }

  long cost(String column) {
    return columns.contains(column) ? counts[2 + columns.indexOf(column)] : 0;
  }

  /** The costliest first. */
  public String byColumn() {
    return columns.stream()
        .filter(column -> cost(column) > 0)
        .sorted(Comparator.comparingLong(column -> -cost(column)))
        .map(column -> column + ": " + cost(column))
        .collect(Collectors.joining(", "));
  }

  public void tell(Consumer<String> notes) {
    if (rows() > 0) {
      notes.accept(
          Words.format(
              "left out %d of %d rows for a missing value (%s)", rows(), counts[0], byColumn()));
    }
  }

  public void requireHalf() {
    requireFewer(counts[0] / 2 + 1, "over half the rows");
  }

  public void requireSome(String site) {
    requireFewer(Math.max(1, counts[0]), "every row of " + site);
  }

  private void requireFewer(long limit, String loss) {
    if (rows() >= limit) {
      throw new BadInputException(
          Words.format(
              "leaving out the rows with a missing value would take %s (of %d rows, %s). Name such"
                  + " columns in --ignore, or pass --gaps fill, which biases the estimates",
              loss, counts[0], byColumn()));
    }
  }
}
