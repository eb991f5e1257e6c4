package decsvm.core.wire;

import java.io.Serializable;
import java.util.function.IntUnaryOperator;

/**
 * What one node has sent along its edges.
 *
 * @param bytes by neighbour, in ascending order of the neighbours
 * @param largest the most that one edge carried from it in one exchange
 */
public record Traffic(long[] bytes, long largest) implements Serializable {
  public static Traffic none(int degree) {
    return new Traffic(new long[degree], 0);
  }

  public Traffic plus(IntUnaryOperator sizeByPosition) {
    long[] sums = bytes.clone();
    long most = largest;
    for (int at = 0; at < sums.length; at++) {
      int size = sizeByPosition.applyAsInt(at);
      sums[at] += size;
      most = Math.max(most, size);
    }
    return new Traffic(sums, most);
  }
}
