package decsvm.tables.readers.packages;

import decsvm.Limits;
import decsvm.Words;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads a binary file's fields. It allocates only for bytes that are really there. */
final class Bytes implements Closeable {

  final InputStream stream;
  ByteOrder order = ByteOrder.BIG_ENDIAN;

  /** Null where neither the file nor the user names one, for UTF-8. */
  @Nullable Charset charset;

  Bytes(InputStream stream, @Nullable Charset charset) {
    this.stream = new BufferedInputStream(stream);
    this.charset = charset;
  }

  /** Other bytes, in the same order and encoding. */
  Bytes over(InputStream other) {
    Bytes bytes = new Bytes(other, charset);
    bytes.order = order;
    return bytes;
  }

  static void require(boolean holds, String part) throws IOException {
    if (!holds) {
      throw new IOException("it is damaged, in " + part);
    }
  }

  static int columns(long count) throws IOException {
    if (count < 1 || count > Limits.TABLE_COLUMNS) {
      throw new IOException(
          "it declares " + count + " columns; a table has 1 to " + Limits.TABLE_COLUMNS);
    }
    return (int) count;
  }

  static EOFException cutShort() {
    return new EOFException("the file is cut short");
  }

  byte[] take(long count) throws IOException {
    if (count < 0 || count > Limits.LINE_BYTES) {
      throw new IOException(
          "it is damaged, or a field is past the limit of " + (Limits.LINE_BYTES >> 20) + " MiB");
    }
    byte[] bytes = stream.readNBytes((int) count);
    if (bytes.length < count) {
      throw cutShort();
    }
    return bytes;
  }

  void skip(long count) throws IOException {
    require(count >= 0, "a length");
    try {
      stream.skipNBytes(count);
    } catch (EOFException ended) {
      throw cutShort();
    }
  }

  /** Up to this many, each as one character, which stay to be read. */
  String peek(int count) throws IOException {
    stream.mark(count);
    String ahead = new String(stream.readNBytes(count), StandardCharsets.ISO_8859_1);
    stream.reset();
    return ahead;
  }

  ByteBuffer buffer(long count) throws IOException {
    return ByteBuffer.wrap(take(count)).order(order);
  }

  int integer() throws IOException {
    return buffer(Integer.BYTES).getInt();
  }

  long unsigned(int size) throws IOException {
    byte[] bytes = take(size);
    long value = 0;
    for (int at = 0; at < size; at++) {
      value =
          (value << 8) | (bytes[order.equals(ByteOrder.BIG_ENDIAN) ? at : size - 1 - at] & 0xff);
    }
    return value;
  }

  String text(long size) throws IOException {
    return decode(take(size), 0);
  }

  /** Up to the first zero, and without the spaces that pad it. */
  String decode(byte[] bytes, int from) {
    int end = from;
    while (end < bytes.length && bytes[end] != 0) {
      end++;
    }
    Charset used = Objects.requireNonNullElse(charset, StandardCharsets.UTF_8);
    CharBuffer text = CharBuffer.allocate(end - from);
    // A package cuts text to its field's width, even within a letter.
    if (used.newDecoder()
        .decode(ByteBuffer.wrap(bytes, from, end - from), text, charset == null)
        .isError()) {
      String cause =
          "its text '"
              + StringUtils.abbreviate(new String(bytes, from, end - from, used), 40)
              + "'"
              + Words.notIn(used.name());
      throw new UncheckedIOException(cause, new IOException(cause));
    }
    return text.flip().toString().stripTrailing();
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
