package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * Numbers in fixed point, side by side in one long integer of 32-bit words, the lowest first.
 * Adding two such integers adds every number, exactly and in any order.
 */
final class FixedPointBuffer {
  /** The words that a number takes, and the bits of those that lie after the point. */
  enum Grid {
    WHOLE(1, 0),
    NARROW(1, 22),
    MEDIUM(2, 44),
    LONG(2, 32),
    BROAD(4, 64),
    WIDE(8, 128);

    final int words;
    final int fraction;
    final BigDecimal unit;

    Grid(int words, int fraction) {
      this.words = words;
      this.fraction = fraction;
      this.unit = new BigDecimal(BigInteger.ONE.shiftLeft(fraction));
    }
  }

  private FixedPointBuffer() {}

  /** sum += sign times term, modulo two to the power of their bits. */
  static void add(int[] sum, int sign, IntSupplier term) {
    long carry = 0;
    for (int at = 0; at < sum.length; at++) {
      carry += Integer.toUnsignedLong(sum[at]) + sign * Integer.toUnsignedLong(term.getAsInt());
      sum[at] = (int) carry;
      carry >>= Integer.SIZE;
    }
  }

  static byte[] bytes(int[] words) {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * words.length);
    bytes.asIntBuffer().put(words);
    return bytes.array();
  }

  /** One site's term. A negative number borrows from the next. */
  static final class Writer {
    private final IntStream.Builder words = IntStream.builder();
    private final int spareBits;
    private int borrow;

    /** Each term must leave room for this many to be added. The first number counts them. */
    Writer(int terms) {
      spareBits = Integer.SIZE - Integer.numberOfLeadingZeros(terms);
      put(Grid.WHOLE, 1);
    }

    void put(Grid grid, double... values) {
      for (double value : values) {
        double steps = Math.rint(Math.scalb(value, grid.fraction));
        if (!(Math.abs(steps) < Math.scalb(1.0, Integer.SIZE * grid.words - 1 - spareBits))) {
          throw overflow(value);
        }
        if (grid.words > 2) {
          put(grid, new BigDecimal(steps).toBigInteger());
          continue;
        }
        long stored = (long) steps - borrow;
        words.add((int) stored);
        if (grid.words == 2) {
          words.add((int) (stored >> Integer.SIZE));
        }
        borrow = stored < 0 ? 1 : 0;
      }
    }

    /** For a number with more digits than a double has. */
    void putExact(BigDecimal value) {
      BigInteger steps =
          value.multiply(Grid.WIDE.unit).setScale(0, RoundingMode.HALF_EVEN).toBigInteger();
      if (steps.bitLength() >= Integer.SIZE * Grid.WIDE.words - 1 - spareBits) {
        throw overflow(value.doubleValue());
      }
      put(Grid.WIDE, steps);
    }

    private void put(Grid grid, BigInteger steps) {
      BigInteger stored = steps.subtract(BigInteger.valueOf(borrow));
      IntStream.range(0, grid.words)
          .forEach(word -> words.add(stored.shiftRight(Integer.SIZE * word).intValue()));
      borrow = stored.signum() < 0 ? 1 : 0;
    }

    private static BadInputException overflow(double value) {
      return new BadInputException(
          Words.format(
              "a term of %.3g would overflow the sites' masked sum; give the largest column or the"
                  + " weights smaller units, at every site",
              value));
    }

    int[] words() {
      return words.build().toArray();
    }
  }

  /** A total, read in the order and on the grids in which its terms were written. */
  static final class Reader {
    private final IntBuffer words;
    private int borrow;

    Reader(byte[] total, int terms) {
      words = ByteBuffer.wrap(total).asIntBuffer();
      if (get(Grid.WHOLE) != terms) {
        throw new BadInputException(
            "the masks of a sum did not cancel, so a site has other keys or did not follow the"
                + " protocol");
      }
    }

    double get(Grid grid) {
      if (grid.words > 2) {
        return Math.scalb(steps(grid).doubleValue(), -grid.fraction);
      }
      int low = words.get();
      long stored =
          grid.words == 1 ? low : (long) words.get() << Integer.SIZE | Integer.toUnsignedLong(low);
      long steps = stored + borrow;
      borrow = stored < 0 ? 1 : 0;
      return Math.scalb((double) steps, -grid.fraction);
    }

    void get(Grid grid, double[] values) {
      Arrays.setAll(values, at -> get(grid));
    }

    BigDecimal getExact() {
      return new BigDecimal(steps(Grid.WIDE)).divide(Grid.WIDE.unit);
    }

    private BigInteger steps(Grid grid) {
      ByteBuffer bigEndian = ByteBuffer.allocate(Integer.BYTES * grid.words);
      for (int word = grid.words - 1; word >= 0; word--) {
        bigEndian.putInt(Integer.BYTES * word, words.get());
      }
      BigInteger stored = new BigInteger(bigEndian.array());
      BigInteger steps = stored.add(BigInteger.valueOf(borrow));
      borrow = stored.signum() < 0 ? 1 : 0;
      return steps;
    }
  }
}
