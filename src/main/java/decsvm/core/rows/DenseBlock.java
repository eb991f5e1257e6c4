package decsvm.core.rows;

import decsvm.core.linalg.Bundles;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import java.util.Arrays;

/** An array for each column; a feature's slot is its index. */
record DenseBlock(int rows, double[][] columns) implements ColumnBlock {
  @Override
  public int slotCount() {
    return columns.length;
  }

  @Override
  public int featureAt(int slot) {
    return slot;
  }

  @Override
  public int[] slotsOf(int[] features) {
    return features;
  }

  @Override
  public double dot(int slot, double[] perRow) {
    return Dense.dot(columns[slot], perRow);
  }

  @Override
  public void addTo(int slot, double factor, double[] perRow) {
    Dense.axpy(factor, columns[slot], perRow);
  }

  private double[][] in(int[] slots) {
    double[][] chosen = new double[slots.length][];
    for (int j = 0; j < slots.length; j++) {
      chosen[j] = columns[slots[j]];
    }
    return chosen;
  }

  @Override
  public void addTo(int[] slots, double[][] factors, double[][] perRow) {
    double[][] chosen = in(slots);
    for (int lane = 0; lane < factors.length; lane++) {
      Bundles.addCombination(chosen, factors[lane], 1, perRow[lane]);
    }
  }

  @Override
  public void dots(int[] slots, double[][] perRow, double[][] sums) {
    Bundles.addDots(in(slots), perRow, sums, 1);
  }

  @Override
  public double squaredNorm(int slot) {
    return Dense.dot(columns[slot], columns[slot]);
  }

  @Override
  public ColumnBlock select(int[] features, double[] centre, int[] chosenRows, double[] factors) {
    double[][] chosen = new double[features.length][];
    for (int j = 0; j < features.length; j++) {
      chosen[j] = select(columns[features[j]], centre[j], chosenRows, factors);
      centre[j] = 0;
    }
    return new DenseBlock(chosenRows.length, chosen);
  }

  private static double[] select(double[] column, double shift, int[] rows, double[] factors) {
    double[] chosen = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      chosen[i] = (column[rows[i]] - shift) * factors[i];
    }
    return chosen;
  }

  @Override
  public double[][] gram() {
    double[][] gram = new double[columns.length][columns.length];
    for (int first = 0; first < gram.length; first += 4) {
      int end = Math.min(gram.length, first + 4);
      Bundles.addDots(
          Arrays.copyOfRange(columns, first, gram.length),
          Arrays.copyOfRange(columns, first, end),
          Arrays.copyOfRange(gram, first, end),
          first);
    }
    return gram;
  }

  @Override
  public void addMoments(
      double[] firstWeights, Moments first, double[] secondWeights, Moments second) {
    double firstTotal = Dense.sum(firstWeights);
    double secondTotal = Dense.sum(secondWeights);
    double[] shifted = new double[rows];
    double[] squared = new double[rows];
    for (int j = 0; j < columns.length; j++) {
      double shift = columns[j][0];
      shift(columns[j], shifted, squared);
      first.addShifted(
          j, firstTotal, shift, Dense.dot(shifted, firstWeights), Dense.dot(squared, firstWeights));
      second.addShifted(
          j,
          secondTotal,
          shift,
          Dense.dot(shifted, secondWeights),
          Dense.dot(squared, secondWeights));
    }
  }

  private static void shift(double[] column, double[] shifted, double[] squared) {
    double shift = column[0];
    for (int i = 0; i < column.length; i++) {
      shifted[i] = column[i] - shift;
      squared[i] = shifted[i] * shifted[i];
    }
  }

  @Override
  public double[] stored(int slot) {
    return columns[slot].clone();
  }
}
