package decsvm.core.rows;

import decsvm.core.linalg.Blas;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import java.util.Arrays;

/** Column-major values; a feature's slot is its index. */
record DenseBlock(int rows, int slotCount, double[] values) implements ColumnBlock {
  /** From this many rows, BLAS's vectorized dot product is the faster way to a Gram matrix. */
  private static final int LONG_COLUMN = 64;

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
    return Blas.dot(rows, values, slot * rows, perRow, 0);
  }

  @Override
  public void addTo(int slot, double factor, double[] perRow) {
    Blas.axpy(factor, values, slot * rows, perRow);
  }

  @Override
  public double squaredNorm(int slot) {
    return Blas.dot(rows, values, slot * rows, values, slot * rows);
  }

  @Override
  public ColumnBlock select(int[] features, double[] centre, int[] chosenRows, double[] factors) {
    int count = chosenRows.length;
    double[] chosen = new double[count * features.length];
    for (int j = 0; j < features.length; j++) {
      int from = features[j] * rows;
      int to = j * count;
      double shift = centre[j];
      for (int i = 0; i < count; i++) {
        chosen[to + i] = (values[from + chosenRows[i]] - shift) * factors[i];
      }
      centre[j] = 0;
    }
    return new DenseBlock(count, features.length, chosen);
  }

  @Override
  public void addGram(double[] gram) {
    // Two columns against four at a time: a dot product for each pair would be all overhead on
    // the few rows of a band, and would load each value four times as often.
    for (int a = 0; a < slotCount; a += 2) {
      for (int b = a; b < slotCount; b += 4) {
        if (a + 2 <= slotCount && b + 4 <= slotCount && rows < LONG_COLUMN) {
          addTile(gram, a, b);
        } else {
          for (int i = a; i < Math.min(a + 2, slotCount); i++) {
            for (int j = b; j < Math.min(b + 4, slotCount); j++) {
              gram[i * slotCount + j] += Blas.dot(rows, values, i * rows, values, j * rows);
            }
          }
        }
      }
    }
  }

  private void addTile(double[] gram, int a, int b) {
    double s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
    int apart = (b - a) * rows;
    for (int at = a * rows, end = at + rows; at < end; at++) {
      double x0 = values[at];
      double x1 = values[at + rows];
      double y0 = values[at + apart];
      double y1 = values[at + apart + rows];
      double y2 = values[at + apart + 2 * rows];
      double y3 = values[at + apart + 3 * rows];
      s00 += x0 * y0;
      s01 += x0 * y1;
      s02 += x0 * y2;
      s03 += x0 * y3;
      s10 += x1 * y0;
      s11 += x1 * y1;
      s12 += x1 * y2;
      s13 += x1 * y3;
    }
    int first = a * slotCount + b;
    int second = first + slotCount;
    gram[first] += s00;
    gram[first + 1] += s01;
    gram[first + 2] += s02;
    gram[first + 3] += s03;
    gram[second] += s10;
    gram[second + 1] += s11;
    gram[second + 2] += s12;
    gram[second + 3] += s13;
  }

  @Override
  public void addMoments(
      double[] firstWeights, Moments first, double[] secondWeights, Moments second) {
    double firstTotal = Dense.sum(firstWeights);
    double secondTotal = Dense.sum(secondWeights);
    double[] shifted = new double[rows];
    double[] squared = new double[rows];
    for (int j = 0; j < slotCount; j++) {
      System.arraycopy(values, j * rows, shifted, 0, rows);
      double shift = shifted[0];
      for (int i = 0; i < rows; i++) {
        shifted[i] -= shift;
        squared[i] = shifted[i] * shifted[i];
      }
      first.addShifted(
          j, firstTotal, shift, Blas.dot(shifted, firstWeights), Blas.dot(squared, firstWeights));
      second.addShifted(
          j,
          secondTotal,
          shift,
          Blas.dot(shifted, secondWeights),
          Blas.dot(squared, secondWeights));
    }
  }

  @Override
  public double[] stored(int slot) {
    return Arrays.copyOfRange(values, slot * rows, (slot + 1) * rows);
  }
}
