package decsvm.tables.simulate;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.core.rows.Example;
import java.util.TreeSet;
import java.util.random.RandomGenerator;

/**
 * Rows like documents: feature frequencies follow Zipf's law, and the label is a noisy vote of 200
 * fairly common features.
 */
public record SparseDesign(int features, int nonZeros) implements Generator {
  private static final int VOTERS = 200;
  private static final int VOTER_SPACING = 3;
  private static final double NOISE = 1;

  public SparseDesign {
    if (nonZeros < 1 || features < 10L * nonZeros || features > Limits.FEATURES) {
      throw new BadInputException(
          "need 1 <= non-zeros, and 10 x non-zeros <= features <= "
              + Limits.FEATURES
              + ", not "
              + nonZeros
              + " and "
              + features);
    }
  }

  @Override
  public Example draw(RandomGenerator random) {
    TreeSet<Integer> present = new TreeSet<>();
    while (present.size() < nonZeros) {
      present.add((int) Math.pow(features + 1.0, random.nextDouble()) - 1);
    }
    int[] indices = present.stream().mapToInt(Integer::intValue).toArray();
    double[] values = new double[nonZeros];
    double vote = NOISE * random.nextGaussian();
    for (int at = 0; at < nonZeros; at++) {
      values[at] = 0.5 + random.nextDouble();
      int voter = indices[at] / VOTER_SPACING;
      if (indices[at] % VOTER_SPACING == 0 && voter >= 1 && voter <= VOTERS) {
        vote += (voter % 2 == 0 ? 1 : -1) * values[at];
      }
    }
    return new Example(vote > 0 ? 1 : 0, 1, features, indices, values);
  }
}
