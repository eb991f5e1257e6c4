package decsvm.core.selection;

import decsvm.core.problem.Coefficients;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * An earlier model, from which a fit starts.
 *
 * @param coefficients on the data's scale, over the new fit's features
 */
public record InitialModel(Coefficients coefficients, double regParam, double elasticNetParam)
    implements Serializable {
  /** How many values of the grid are tried at first, on either side of the earlier choice. */
  private static final int BESIDE = 3;

  double[] around(double[] grid) {
    int nearest =
        IntStream.range(0, grid.length)
            .boxed()
            .min(
                Comparator.comparingDouble(
                    at -> Math.max(grid[at] / regParam, regParam / grid[at])))
            .orElseThrow();
    return Arrays.copyOfRange(
        grid, Math.max(0, nearest - BESIDE), Math.min(grid.length, nearest + BESIDE + 1));
  }
}
