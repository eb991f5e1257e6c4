package decsvm.core.wire;

import java.io.Serializable;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What one node has sent along its edges.
 *
 * @param bytes by neighbour, in ascending order of the neighbours
 * @param lost the messages to each that did not arrive
 * @param largest the most that one edge carried from it in one exchange
 */
public record Traffic(long[] bytes, long[] lost, long largest) implements Serializable {
  public Traffic(long[] bytes, long largest) {
    this(bytes, new long[bytes.length], largest);
  }

  public Traffic losing(IntPredicate byPosition) {
    return new Traffic(
        bytes,
        IntStream.range(0, lost.length)
            .mapToLong(at -> lost[at] + (byPosition.test(at) ? 1 : 0))
            .toArray(),
        largest);
  }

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
    return new Traffic(sums, lost, most);
  }
}
