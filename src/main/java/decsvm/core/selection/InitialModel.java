package decsvm.core.selection;

import decsvm.core.problem.Coefficients;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An earlier model, from which a fit starts.
 *
 * @param coefficients on the data's scale, over the new fit's features
 */
public record InitialModel(Coefficients coefficients, double regParam) implements Serializable {
  /** How many values of the grid, above the earlier choice, are tried at first. */
  private static final int ABOVE = 2;

  /**
   * The grid without the values that lie far above the earlier choice. Its first, the empty model,
   * stays as the mark to beat.
   */
  double[] shorten(double[] grid) {
    long skipped = Arrays.stream(grid).filter(value -> value > 1.01 * regParam).count() - ABOVE;
    return IntStream.range(0, grid.length)
        .filter(at -> at == 0 || at >= skipped)
        .mapToDouble(at -> grid[at])
        .toArray();
  }
}
