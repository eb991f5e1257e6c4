package decsvm.tables.readers.packages;

import decsvm.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The blocks of a zsav file, unpacked as one stream. */
final class ZlibBlocks extends InputStream {
  private static final int HEADER_BYTES = 24;

  private final Bytes file;
  private final Inflater inflater = new Inflater();
  private ByteBuffer packed = ByteBuffer.allocate(0);
  private long packedLeft;
  private long unpacked;

  ZlibBlocks(Bytes file) throws IOException {
    this.file = file;
    ByteBuffer offsets = file.buffer(HEADER_BYTES);
    this.packedLeft = offsets.getLong(8) - offsets.getLong(0) - HEADER_BYTES;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int from, int most) throws IOException {
    int count = 0;
    while (count == 0 && most > 0) {
      if (!packed.hasRemaining() && packedLeft > 0) {
        packed = file.buffer(Math.min(packedLeft, 1 << 16));
        packedLeft -= packed.remaining();
      }
      if (inflater.finished()) {
        if (!packed.hasRemaining()) {
          return -1;
        }
        inflater.reset();
      }
      int before = packed.remaining();
      inflater.setInput(packed);
      try {
        count = inflater.inflate(into, from, most);
      } catch (DataFormatException damaged) {
        throw new IOException("it is damaged, in a compressed block", damaged);
      }
      Bytes.require(
          count > 0 || packed.remaining() < before || inflater.finished(), "a compressed block");
    }
    unpacked += count;
    if (unpacked > Limits.UNPACKED_BYTES) {
      throw new IOException(
          "it unpacks past the limit of " + (Limits.UNPACKED_BYTES >> 20) + " MiB; save it as sav");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    file.close();
  }
}
