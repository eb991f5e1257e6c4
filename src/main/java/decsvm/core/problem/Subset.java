package decsvm.core.problem;

import java.io.Serializable;
import java.util.BitSet;

/**
 * Some of the features, in a form that is small to send and finds one's place at once.
 *
 * @param words a bit for each feature
 * @param before how many bits are set before each word, and at last in all
 */
public record Subset(long[] words, int[] before) implements Serializable {
  /** The features must ascend. */
  public static Subset of(int... features) {
    long[] words =
        new long[features.length == 0 ? 0 : features[features.length - 1] / Long.SIZE + 1];
    for (int feature : features) {
      words[feature / Long.SIZE] |= 1L << feature;
    }
    int[] before = new int[words.length + 1];
    for (int at = 0; at < words.length; at++) {
      before[at + 1] = before[at] + Long.bitCount(words[at]);
    }
    return new Subset(words, before);
  }

  public int[] members() {
    return BitSet.valueOf(words).stream().toArray();
  }

  public int size() {
    return before[words.length];
  }

  /** How many members are below this feature, or -1 if it is none itself. */
  public int position(int feature) {
    int at = feature / Long.SIZE;
    long bit = 1L << feature;
    return at >= words.length || (words[at] & bit) == 0
        ? -1
        : before[at] + Long.bitCount(words[at] & (bit - 1));
  }
}
