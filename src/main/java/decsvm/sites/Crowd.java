package decsvm.sites;

import java.util.Optional;

/**
 * The rows that a row hides among in a total. The fewer they are, the fewer unknowns a curious site
 * has to solve for.
 *
 * @param rows the fewest that the other sites have, as any one site sees them
 */
record Crowd(long rows) {
  /** The rows that it takes to hide each line of a matrix, or each exact gradient. */
  private static final int ROWS_PER_LINE = 3;

  private static final int ENOUGH_ROWS = 256;

  /** Too few for the exact gradients of a fit, however narrow the table. */
  private static final int FEW_ROWS = 64;

  private int lines() {
    return (int) Math.min(Integer.MAX_VALUE, rows / ROWS_PER_LINE);
  }

  int mostMatrixFeatures() {
    return lines() - 1;
  }

  double noiseFactor() {
    return Math.sqrt(Math.max(1, (double) ENOUGH_ROWS / rows));
  }

  /** Few rows for their features are nearly separable, and then a proof takes many gradients. */
  Optional<String> warning(int features) {
    if (rows >= ENOUGH_ROWS || (rows >= FEW_ROWS && features <= mostMatrixFeatures())) {
      return Optional.empty();
    }
    return Optional.of(
        "a site may see totals over as few as "
            + rows
            + " rows of the others, and could rebuild some from a fit's exact gradients, above all"
            + " if you set a small penalty. Add rows or sites; or give every site --max-iter "
            + Math.max(1, lines())
            + ", which lowers the risk but may stop short of the optimum; or use --epsilon, which"
            + " gives a proof");
  }
}
