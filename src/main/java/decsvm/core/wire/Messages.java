package decsvm.core.wire;

import decsvm.BadInputException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The wire form of some vectors. Each is its length, a byte of flags, a bit for each entry if some
 * are zero, and then the non-zero entries. Numbers are little-endian, and in single precision where
 * that loses nothing.
 */
public final class Messages {
  private static final int SINGLE = 1;
  private static final int HAS_ZEROS = 2;

  private Messages() {}

  public static byte[] encode(double[]... vectors) {
    return encode(vectors, part -> false);
  }

  /** The rough parts are rounded to single precision, if they are within its range. */
  public static byte[] encode(double[][] sum, Query query) {
    List<SumVector> parts = query.parts();
    return encode(sum, at -> parts.get(at).isRough());
  }

  private static byte[] encode(double[][] vectors, IntPredicate rough) {
    List<Packed> parts =
        IntStream.range(0, vectors.length)
            .mapToObj(part -> Packed.of(vectors[part], rough.test(part)))
            .toList();
    ByteBuffer out =
        ByteBuffer.allocate(Math.toIntExact(parts.stream().mapToLong(Packed::size).sum()))
            .order(ByteOrder.LITTLE_ENDIAN);
    parts.forEach(part -> part.write(out));
    return out.array();
  }

  /** The length of {@link #encode(double[][])}, without the work of it. */
  public static long size(double[]... vectors) {
    long size = 0;
    for (double[] vector : vectors) {
      int count = 0;
      for (double value : vector) {
        count += present(value);
      }
      size += Packed.size(vector.length, count, isSingle(vector));
    }
    return size;
  }

  /** 0 or 1, with no branch: which entries are zero cannot be predicted. */
  private static int present(double value) {
    return (int) (-(Double.doubleToRawLongBits(value) & Long.MAX_VALUE) >>> 63);
  }

  private static boolean isSingle(double[] vector) {
    int exact = 0;
    while (exact < vector.length && (float) vector[exact] == vector[exact]) {
      exact++;
    }
    return exact == vector.length;
  }

  /** A vector's non-zero entries, and where they are. */
  private record Packed(int length, byte[] bits, double[] values, int count, boolean single) {
    static Packed of(double[] vector, boolean rough) {
      byte[] bits = new byte[(vector.length + 7) / 8];
      double[] values = new double[vector.length];
      int count = 0;
      for (int j = 0; j < vector.length; j++) {
        int present = present(vector[j]);
        bits[j >> 3] |= (byte) (present << (j & 7));
        values[count] = vector[j];
        count += present;
      }

      double largest = 0;
      for (int at = 0; rough && at < count; at++) {
        largest = Math.abs(values[at]) > largest ? Math.abs(values[at]) : largest;
      }
      return new Packed(
          vector.length,
          count < vector.length ? bits : new byte[0],
          values,
          count,
          isSingle(vector) || (largest > 1e-20 && largest < 1e30));
    }

    long size() {
      return size(length, count, single);
    }

    static long size(int length, int count, boolean single) {
      return Integer.BYTES
          + 1L
          + (count < length ? (length + 7) / 8 : 0)
          + (long) count * (single ? Float.BYTES : Double.BYTES);
    }

    void write(ByteBuffer out) {
      int end = out.position() + (int) size();
      out.putInt(length)
          .put((byte) ((single ? SINGLE : 0) | (bits.length > 0 ? HAS_ZEROS : 0)))
          .put(bits);
      if (single) {
        float[] rounded = new float[count];
        for (int at = 0; at < count; at++) {
          rounded[at] = (float) values[at];
        }
        out.asFloatBuffer().put(rounded);
      } else {
        out.asDoubleBuffer().put(values, 0, count);
      }
      out.position(end);
    }
  }

  /**
   * The reader says how long the vectors must be, so a message cannot make it allocate more.
   *
   * @throws BadInputException if the message holds anything else
   */
  public static double[][] decode(byte[] message, int... shape) {
    ByteBuffer in = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
    double[][] vectors = new double[shape.length][];
    try {
      // Not Arrays.setAll: Java 17's compiler can crash on it when it knows that the length is 1.
      for (int part = 0; part < shape.length; part++) {
        vectors[part] = read(in, shape[part]);
      }
    } catch (BufferUnderflowException cut) {
      throw new BadInputException("a message ends in the middle of a vector", cut);
    }
    if (in.hasRemaining()) {
      throw new BadInputException("a message holds more vectors than were asked for");
    }
    return vectors;
  }

  private static double[] read(ByteBuffer in, int length) {
    int stated = in.getInt();
    if (stated != length) {
      throw new BadInputException("a message holds " + stated + " numbers in place of " + length);
    }
    int flags = in.get();
    byte[] bits = new byte[(flags & HAS_ZEROS) != 0 ? (length + 7) / 8 : 0];
    in.get(bits);
    int count = bits.length == 0 ? length : BitSet.valueOf(bits).get(0, length).cardinality();
    double[] vector = new double[length];
    if ((flags & SINGLE) != 0) {
      float[] rounded = new float[count];
      in.asFloatBuffer().get(rounded);
      for (int at = 0; at < count; at++) {
        vector[at] = rounded[at];
      }
    } else {
      in.asDoubleBuffer().get(vector, 0, count);
    }
    in.position(in.position() + count * ((flags & SINGLE) != 0 ? Float.BYTES : Double.BYTES));
    // Spreads the entries to their places from the back, so that none is overwritten before it has
    // moved.
    for (int j = length - 1; count <= j && j >= 0; j--) {
      int present = bits[j >> 3] >> (j & 7) & 1;
      count -= present;
      vector[j] = Double.longBitsToDouble(Double.doubleToRawLongBits(vector[count]) & -present);
    }
    return vector;
  }

  /** The sum of some terms of a query, added in their order, as it crosses an edge. */
  public static byte[] merge(Query query, List<byte[]> terms) {
    double[][] sum = decode(terms.get(0), query.shape());
    terms.stream().skip(1).forEach(term -> query.merge(sum, decode(term, query.shape())));
    return encode(sum, query);
  }
}
