package decsvm.tables.readers.packages;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.math.NumberUtils;

/** A SAS transport file of version 5 or 8, as SAS's technical paper TS-140 lays it out. */
final class TransportCases implements Cases {
  private static final int CARD = 80;
  private static final String HEADER = "HEADER RECORD*******";

  private final Bytes in;
  private final List<Variable> variables = new ArrayList<>();
  private final int[] sizes;
  private final BitSet numeric = new BitSet();
  private long rowBytesRead;

  TransportCases(Bytes in) throws IOException {
    this.in = in;
    boolean longNames = header("LIB").contains("LIBV8");
    in.skip(2 * CARD);
    int descriptionSize = number(header("MEMB"), 74, 78);
    Bytes.require(descriptionSize == 136 || descriptionSize == 140, "its header");
    in.skip(3 * CARD);
    this.sizes = new int[Bytes.columns(number(header("NAM"), 48, 58))];
    for (int at = 0; at < sizes.length; at++) {
      ByteBuffer description = in.buffer(descriptionSize);
      numeric.set(at, description.getShort(0) == 1);
      sizes[at] = description.getShort(4);
      Bytes.require(sizes[at] > 0 && (!numeric.get(at) || sizes[at] <= 8), "a variable's length");
      String longName = longNames ? field(description, 88, 32) : "";
      variables.add(
          new Variable(
              longName.isEmpty() ? field(description, 8, 8) : longName,
              numeric.get(at) ? Clock.ofSas(field(description, 56, 8)) : null,
              Map.of()));
    }
    in.skip(Math.floorMod(-sizes.length * descriptionSize, CARD));
    // Version 8 may list long descriptions here.
    while (!in.peek(CARD).startsWith(HEADER + "OBS")) {
      in.skip(CARD);
    }
    in.skip(CARD);
  }

  private String header(String kind) throws IOException {
    String card = new String(in.take(CARD), StandardCharsets.ISO_8859_1);
    Bytes.require(card.startsWith(HEADER + kind), "its header");
    return card;
  }

  private static int number(String card, int from, int to) {
    return NumberUtils.toInt(card.substring(from, to).strip());
  }

  private String field(ByteBuffer description, int from, int size) {
    byte[] bytes = new byte[size];
    description.get(from, bytes);
    return in.decode(bytes, 0);
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  /** The rows are not counted: they end where only blanks fill up the last card. */
  @Override
  public Optional<Object[]> next() throws IOException {
    String padding = " ".repeat(Math.floorMod(-rowBytesRead, CARD));
    String ahead = in.peek(2 * CARD);
    if (ahead.equals(padding) || isZeroPadding(ahead)) {
      return Optional.empty();
    }
    if (ahead.startsWith(padding + HEADER + "MEMB")) {
      throw new IOException("it holds several data sets; export the one that you need alone");
    }
    Object[] cells = new Object[sizes.length];
    for (int at = 0; at < cells.length; at++) {
      cells[at] =
          numeric.get(at)
              ? ibmFloat(ByteBuffer.wrap(Arrays.copyOf(in.take(sizes[at]), 8)).getLong())
              : in.text(sizes[at]);
      rowBytesRead += sizes[at];
    }
    return Optional.of(cells);
  }

  /** Some writers pad with zeros. Whole rows of those are data only if every column is a number. */
  private boolean isZeroPadding(String ahead) {
    return ahead.length() == Math.floorMod(-rowBytesRead, CARD)
        && ahead.chars().allMatch(code -> code == 0)
        && (numeric.cardinality() < sizes.length
            || ahead.length() % Arrays.stream(sizes).sum() != 0);
  }

  /**
   * A sign, a power of 16 and a fraction. No fraction, under any power but 0, is a missing value.
   */
  private static Object ibmFloat(long bits) {
    long fraction = bits & ((1L << 56) - 1);
    int power = (int) (bits >> 56) & 0x7f;
    return fraction == 0 && power != 0
        ? ""
        : Math.scalb((double) (bits < 0 ? -fraction : fraction), 4 * (power - 64) - 56);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
