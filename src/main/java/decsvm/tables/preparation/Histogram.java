package decsvm.tables.preparation;

import decsvm.core.rows.Example;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A column's numbers in bins on a log scale, as fine as their count allows. Two of these merge, and
 * the bins do not depend on the order of the rows. Up to 512 distinct numbers are kept exactly.
 */
final class Histogram implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_BINS = 512;

  /** The numbers that share a sign, an exponent and the leading bits. */
  static final class Bin implements Serializable {
    private static final long serialVersionUID = 1L;

    double least;
    double most;
    double sum;
    long count;
  }

  /** A hash table with open addressing, since every number of a table passes through it. */
  private @Nullable Bin[] slots = new Bin[4];

  private int size;
  private int droppedBits;

  void add(double number) {
    add(number + 0.0, number + 0.0, number, 1);
  }

  void merge(Histogram other) {
    if (other.droppedBits > droppedBits) {
      refill(slots.length, other.droppedBits);
    }
    other.bins().forEach(bin -> add(bin.least, bin.most, bin.sum, bin.count));
  }

  private long key(double number) {
    return Double.doubleToRawLongBits(number) >> droppedBits;
  }

  void add(double least, double most, double sum, long count) {
    long key = key(least);
    int at = (int) Example.mix(key) & (slots.length - 1);
    Bin bin = slots[at];
    while (bin != null && key(bin.least) != key) {
      at = (at + 1) & (slots.length - 1);
      bin = slots[at];
    }
    if (bin == null) {
      bin = new Bin();
      bin.least = least;
      bin.most = most;
      slots[at] = bin;
      size++;
    }
    bin.least = Math.min(bin.least, least);
    bin.most = Math.max(bin.most, most);
    bin.sum += sum;
    bin.count += count;
    if (size > MOST_BINS) {
      refill(slots.length, droppedBits + 1);
    } else if (2 * size > slots.length) {
      refill(2 * slots.length, droppedBits);
    }
  }

  private void refill(int room, int dropped) {
    @Nullable Bin[] old = slots;
    slots = new Bin[room];
    size = 0;
    droppedBits = dropped;
    for (Bin bin : old) {
      if (bin != null) {
        add(bin.least, bin.most, bin.sum, bin.count);
      }
    }
  }

  /** Ascending. */
  List<Bin> bins() {
    return Arrays.stream(slots)
        .filter(Objects::nonNull)
        .sorted(Comparator.comparingDouble(bin -> bin.least))
        .toList();
  }
}
