package decsvm.core.rows;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How rows are dealt to cross-validation folds; a count of 1 stands for none. */
public record Folds(int count, long seed) implements Serializable {
  private static final int FEW_PATTERNS = 256;
  private static final int MANY_REPEATS = 3;

  /**
   * A row's fold follows from its group, or else from its features, and so not from its node or its
   * place. The exception is a node of a few patterns that repeat many times, as a table of some
   * flags is. A fold would hold out whole patterns, so there the repeats take turns.
   *
   * @param keys each row's group or pattern
   */
  void deal(List<LabeledBlock> blocks, long[] keys) {
    if (count == 1) {
      return;
    }
    long patterns = Arrays.stream(keys).distinct().limit(FEW_PATTERNS + 1).count();
    boolean takeTurns =
        patterns <= FEW_PATTERNS
            && keys.length >= MANY_REPEATS * patterns
            && blocks.stream().allMatch(block -> block.groups() == null);
    Map<Long, Integer> seen = new HashMap<>();
    int row = 0;
    for (LabeledBlock block : blocks) {
      for (int i = 0; i < block.rows(); i++, row++) {
        int turn = takeTurns ? seen.merge(keys[row] + block.signs()[i], 1, Integer::sum) : 0;
        block.folds()[i] =
            (byte) (((Example.mix(keys[row] + Example.mix(seed)) >>> 2) + turn) % count);
      }
    }
  }
}
