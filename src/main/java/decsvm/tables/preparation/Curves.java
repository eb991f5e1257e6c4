package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.core.linalg.Dense;
import decsvm.store.Fold;
import decsvm.store.Parcel;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** The step of preparation that lets numbers bend. */
final class Curves {
  private final Preparation straight;
  private final Knots[] grids;

  Curves(Preparation straight) {
    if (straight.vectorWidth() > 0) {
      throw new BadInputException(
          "--curves bends the columns of a table, but this data holds feature vectors");
    }
    this.straight = straight;
    this.grids =
        straight.features().stream()
            .map(feature -> Knots.within(feature.idLike() ? new double[0] : feature.bulk()))
            .toArray(Knots[]::new);
  }

  /** For each of the preparation's features, its rows in each bin. */
  double[][] histograms(Header header, JavaRDD<Entry> rows, int label) {
    Knots[] shipped = grids;
    Gaps gaps = straight.gaps();
    int[] columns =
        straight.features().stream().mapToInt(feature -> header.find(feature.column())).toArray();
    return new Fold<Entry, double[][]>(
            () ->
                Arrays.stream(shipped)
                    .map(grid -> new double[grid.edges().length + 1])
                    .toArray(double[][]::new),
            (counts, row) -> {
              boolean labelled = !gaps.has(row.cells()[label]);
              for (int at = 0; labelled && at < columns.length; at++) {
                double number =
                    counts[at].length > 1 ? header.measure(row, columns[at]) : Double.NaN;
                if (!Double.isNaN(number) && !gaps.has(number)) {
                  counts[at][shipped[at].bin(number)]++;
                }
              }
            },
            (sum, more) -> {
              IntStream.range(0, sum.length).forEach(at -> Dense.axpy(1, more[at], sum[at]));
              return sum;
            })
        .inOrder(rows);
  }

  /**
   * For each of the preparation's features and each edge, the people with a number below it, and
   * then those with one above.
   *
   * @param people each one's rows
   */
  long[][] peopleBesideEdges(Header header, JavaRDD<Iterable<Parcel<Entry>>> people) {
    Knots[] shipped = grids;
    Gaps gaps = straight.gaps();
    int[] columns =
        straight.features().stream().mapToInt(feature -> header.find(feature.column())).toArray();
    return people
        .mapPartitions(
            part -> {
              long[][] counts =
                  Arrays.stream(shipped)
                      .map(grid -> new long[2 * grid.edges().length])
                      .toArray(long[][]::new);
              part.forEachRemaining(
                  person -> {
                    for (int at = 0; at < columns.length; at++) {
                      int lowest = Integer.MAX_VALUE;
                      int highest = -1;
                      for (Parcel<Entry> row : person) {
                        double number =
                            counts[at].length > 0
                                ? header.measure(row.content(), columns[at])
                                : Double.NaN;
                        if (!Double.isNaN(number) && !gaps.has(number)) {
                          lowest = Math.min(lowest, shipped[at].bin(number));
                          highest = Math.max(highest, shipped[at].bin(number));
                        }
                      }
                      for (int edge = 0; 2 * edge < counts[at].length; edge++) {
                        counts[at][2 * edge] += lowest <= edge ? 1 : 0;
                        counts[at][2 * edge + 1] += highest > edge ? 1 : 0;
                      }
                    }
                  });
              return Collections.singleton(counts).iterator();
            })
        .reduce(
            (sum, more) -> {
              IntStream.range(0, sum.length)
                  .forEach(at -> Arrays.setAll(sum[at], place -> sum[at][place] + more[at][place]));
              return sum;
            });
  }

  /** * @param allowed by feature and edge, whether a knot may be there */
  Preparation bent(double[][] histograms, double least, BiPredicate<Integer, Integer> allowed) {
    return straight.with(
        IntStream.range(0, grids.length)
            .mapToObj(
                at ->
                    straight
                        .features()
                        .get(at)
                        .bentAt(
                            grids[at].choose(
                                histograms[at], least, edge -> allowed.test(at, edge))))
            .toList());
  }
}
