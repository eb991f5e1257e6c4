package decsvm.tables.readers.packages;

import decsvm.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;

/**
 * A sas7bdat file, mended for Parso one page at a time. Parso reads only as much of a block of
 * names as its size field says, and ReadStat writes names into the twelve bytes that follow.
 */
final class SasPages extends InputStream {
  private static final int START_BYTES = 256;
  private static final int TEXT_SIGNATURE = -3;
  private static final int ROW_SIZE_SIGNATURE = 0xF7F7F7F7;
  private static final int DELETED_ROWS_WORD = 7;
  private static final Set<Integer> PAGES_WITH_NAMES = Set.of(0, 512, 640, 1024, 16384);

  private final Bytes file;
  private final int wordSize;
  private final int pageSize;
  private ByteBuffer ahead;

  /** Whether its header names no one encoding, for which SAS's own is Windows-1252. */
  final boolean hasDefaultEncoding;

  /** Known once the page with the row size has been read. */
  long deletedRows;

  SasPages(Bytes file) throws IOException {
    this.file = file;
    byte[] start =
        Arrays.copyOf(file.peek(START_BYTES).getBytes(StandardCharsets.ISO_8859_1), START_BYTES);
    file.order = start[37] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    this.hasDefaultEncoding = start[70] == 0 || start[70] == (byte) 204;
    this.wordSize = start[32] == '3' ? 8 : 4;
    ByteBuffer sizes =
        ByteBuffer.wrap(start).order(file.order).position(start[35] == '3' ? 200 : 196);
    this.ahead = file.buffer(sizes.getInt());
    this.pageSize = sizes.getInt();
    Bytes.require(
        Math.min(ahead.remaining(), pageSize) >= 1024 && pageSize <= Limits.LINE_BYTES,
        "its header");
  }

  @Override
  public int read() throws IOException {
    if (!ahead.hasRemaining()) {
      if (file.peek(1).isEmpty()) {
        return -1;
      }
      ahead = mended(file.buffer(pageSize));
    }
    return ahead.get() & 0xff;
  }

  private ByteBuffer mended(ByteBuffer page) {
    int header = 4 * wordSize;
    int blocks =
        PAGES_WITH_NAMES.contains((int) page.getShort(header)) ? page.getShort(header + 4) : 0;
    for (int pointer = header + 8;
        blocks-- > 0 && pointer + 3 * wordSize <= pageSize;
        pointer += 3 * wordSize) {
      long offset = word(page, pointer);
      long size = word(page, pointer + wordSize);
      if (size > 2L * wordSize
          && size <= Short.MAX_VALUE
          && offset >= 0
          && offset <= pageSize - size
          && word(page, (int) offset) == TEXT_SIGNATURE) {
        page.putShort((int) offset + wordSize, (short) (size - wordSize));
      }
      if (size > 10L * wordSize
          && offset >= 0
          && offset <= pageSize - size
          && (page.getInt((int) offset) == ROW_SIZE_SIGNATURE
              || (int) word(page, (int) offset) == ROW_SIZE_SIGNATURE)) {
        deletedRows = word(page, (int) offset + DELETED_ROWS_WORD * wordSize);
      }
    }
    return page;
  }

  private long word(ByteBuffer page, int at) {
    return wordSize == 8 ? page.getLong(at) : page.getInt(at);
  }

  @Override
  public int read(byte[] into, int from, int most) throws IOException {
    int first = most == 0 ? 0 : read();
    if (most == 0 || first < 0) {
      return first;
    }
    int count = Math.min(most, ahead.position(ahead.position() - 1).remaining());
    ahead.get(into, from, count);
    return count;
  }
}
