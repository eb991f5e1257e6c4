package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.core.linalg.Dense;
import decsvm.store.Fold;
import decsvm.tables.readers.Entry;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.Header;
import java.util.Arrays;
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
            Dense::addEach)
        .inOrder(rows);
  }

  /** With knots near the quartiles of these histograms. */
  Preparation bent(double[][] histograms) {
    return straight.with(
        IntStream.range(0, grids.length)
            .mapToObj(at -> straight.features().get(at).bentAt(grids[at].choose(histograms[at])))
            .toList());
  }
}
