package decsvm.bench;

import decsvm.core.rows.Example;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Made-up documents: words by Zipf's law, of which one in 25 is from a list of the row's class. */
public final class HashedText {
  /** As many as HashingTF has by default. */
  private static final int FEATURES = 1 << 18;

  private static final int WORDS_IN_A_ROW = 80;
  private static final int WORDS_OF_A_CLASS = 500;

  private HashedText() {}

  public static List<Example> rows(int count, int classes, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, count).mapToObj(row -> row(row % classes, random)).toList();
  }

  private static Example row(int label, SplittableRandom random) {
    int[] words =
        IntStream.generate(() -> word(label, random))
            .limit(WORDS_IN_A_ROW)
            .sorted()
            .distinct()
            .toArray();
    return new Example(
        label, 1, FEATURES, words, Arrays.stream(words).mapToDouble(word -> 1).toArray());
  }

  private static int word(int label, SplittableRandom random) {
    return random.nextInt(25) == 0
        ? Math.floorMod(Example.mix(1000L * label + zipf(WORDS_OF_A_CLASS, random)), FEATURES)
        : zipf(FEATURES, random) - 1;
  }

  private static int zipf(int ranks, SplittableRandom random) {
    return (int) Math.pow(ranks, random.nextDouble());
  }
}
