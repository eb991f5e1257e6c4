package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.Words;
import decsvm.store.Storage;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LineReader;
import org.jspecify.annotations.Nullable;

/**
 * A text file, perhaps compressed.
 *
 * @param markLength the bytes of its byte-order mark
 */
record TextFile(DataFile file, Compression compression, String encoding, int markLength)
    implements Serializable {

  private static final int SAMPLE_CHARS = 1 << 20;
  private static final int SAMPLE_LINES = 2000;
  private static final int LEAST_SAMPLE_LINES = 8;

  /** Known by the file's first bytes, whatever its name. */
  enum Compression {
    NONE,
    GZIP,
    BZIP2
  }

  /** A line and its number, from 1. */
  record Line(long number, String text) {}

  static TextFile inspect(Storage storage, DataFile file, @Nullable String encoding)
      throws IOException {
    String shownAs = file.shownAs();
    String magic = file.head(storage);
    Compression compression =
        magic.startsWith("\u001f\u008b")
            ? Compression.GZIP
            : magic.matches("(?s)BZh\\d1AY&SY.*") ? Compression.BZIP2 : Compression.NONE;
    if (magic.startsWith("PK\u0003\u0004") || magic.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new BadInputException(shownAs + " is a workbook or a zip archive; save it as CSV");
    }
    byte[] head = head(decompressed(file.open(storage, 0), compression));
    for (ByteOrderMark mark :
        List.of(
            ByteOrderMark.UTF_8,
            ByteOrderMark.UTF_32LE,
            ByteOrderMark.UTF_32BE,
            ByteOrderMark.UTF_16LE,
            ByteOrderMark.UTF_16BE)) {
      if (Arrays.equals(Arrays.copyOf(head, mark.length()), mark.getBytes())) {
        return new TextFile(file, compression, mark.getCharsetName(), mark.length());
      }
    }
    return new TextFile(file, compression, Objects.requireNonNullElse(encoding, "UTF-8"), 0);
  }

  String shownAs() {
    return file.shownAs();
  }

  long length() {
    return file.length();
  }

  /**
   * Its first bytes once it is unpacked, in the encoding of its mark or else each as a character.
   */
  String head(Storage storage) throws IOException {
    return new String(
        head(content(storage, markLength)),
        markLength > 0 ? Charset.forName(encoding) : StandardCharsets.ISO_8859_1);
  }

  /** For a format that is not read by lines. Bytes that the encoding lacks are an error. */
  Reader reader(Storage storage) throws IOException {
    return new InputStreamReader(
        content(storage, markLength), Charset.forName(encoding).newDecoder());
  }

  private InputStream content(Storage storage, long position) throws IOException {
    if (compression == Compression.NONE) {
      return file.open(storage, position);
    }
    InputStream stream = decompressed(file.open(storage, 0), compression);
    stream.skipNBytes(position);
    return stream;
  }

  private static byte[] head(InputStream stream) throws IOException {
    try (stream) {
      return stream.readNBytes(256);
    }
  }

  @SuppressWarnings("deprecation") // The gzip reader's builder is newer than Spark 3.5's copy.
  private static InputStream decompressed(InputStream stream, Compression compression)
      throws IOException {
    return switch (compression) {
      case NONE -> stream;
      // The JDK's reader looks for a further member only if the stream says that bytes are at hand.
      case GZIP -> new GzipCompressorInputStream(new BufferedInputStream(stream, 1 << 16), true);
      case BZIP2 -> new BZip2CompressorInputStream(stream, true);
    };
  }

  private boolean isWide() {
    return Charset.forName(encoding).canEncode()
        && "\n".getBytes(Charset.forName(encoding)).length > 1;
  }

  /** Whether reading can start at any byte. */
  boolean isSplittable() {
    return compression == Compression.NONE && !isWide() && file.member() == null;
  }

  /** The first lines, for working out the file's form on the driver. */
  List<Line> sample(Storage storage) throws IOException {
    List<Line> sample = new ArrayList<>();
    try (Lines lines = new Lines(storage, 0, Long.MAX_VALUE, 1)) {
      for (long chars = 0;
          sample.size() < SAMPLE_LINES
              && (chars < SAMPLE_CHARS || sample.size() < LEAST_SAMPLE_LINES)
              && lines.hasNext(); ) {
        Line line = lines.next();
        if (line.text().indexOf(0) >= 0) {
          throw new BadInputException(
              at(line.number())
                  + " holds binary data, not text; if it is UTF-16, pass --encoding utf-16le");
        }
        sample.add(line);
        chars += line.text().length();
      }
    }
    return sample;
  }

  String at(long line) {
    return shownAs() + ", line " + line;
  }

  /** The lines that start after byte {@code start}, or at 0, and no later than byte {@code end}. */
  final class Lines implements Iterator<Line>, Closeable {
    private final LineReader reader;
    private final Text bytes = new Text();
    private final long end;
    private long position;
    private long number;
    private final CharsetDecoder decoder =
        (isWide() ? StandardCharsets.UTF_8 : Charset.forName(encoding)).newDecoder();
    private @Nullable Line ahead;

    @SuppressWarnings("deprecation") // ReaderInputStream's builder is newer than Spark 3.5's copy.
    Lines(Storage storage, long start, long end, long firstNumber) throws IOException {
      this.position = Math.max(start, markLength);
      this.end = end;
      this.number = firstNumber;
      InputStream stream = content(storage, position);
      reader =
          new LineReader(
              isWide()
                  ? new ReaderInputStream(
                      new InputStreamReader(stream, Charset.forName(encoding).newDecoder()),
                      StandardCharsets.UTF_8)
                  : stream);
      if (start > 0) {
        position += reader.readLine(bytes, 0);
      }
    }

    @Override
    public boolean hasNext() {
      if (ahead == null && position <= end) {
        try {
          int consumed = reader.readLine(bytes, Limits.LINE_BYTES + 1, Limits.LINE_BYTES + 1);
          if (bytes.getLength() > Limits.LINE_BYTES) {
            throw new BadInputException(
                at(number) + " is longer than the limit of " + (Limits.LINE_BYTES >> 20) + " MiB");
          }
          position += consumed;
          // Old DOS programs end a file with control-Z.
          ahead = consumed == 0 ? null : new Line(number, decode().replace("\u001a", ""));
          number++;
        } catch (CharacterCodingException malformed) {
          // A wide encoding is decoded ahead of the lines.
          throw new BadInputException(
              at(number) + " or a later one" + Words.notIn(encoding), malformed);
        } catch (IOException failure) {
          throw new BadInputException(
              "cannot read "
                  + at(number)
                  + ": "
                  + (failure instanceof EOFException
                      ? "the file is cut short"
                      : failure.getMessage()),
              failure);
        }
      }
      return ahead != null;
    }

    private String decode() {
      try {
        return decoder.decode(ByteBuffer.wrap(bytes.getBytes(), 0, bytes.getLength())).toString();
      } catch (CharacterCodingException malformed) {
        throw new BadInputException(at(number) + Words.notIn(encoding), malformed);
      }
    }

    @Override
    public Line next() {
      Line line = hasNext() ? ahead : null;
      if (line == null) {
        throw new NoSuchElementException();
      }
      ahead = null;
      return line;
    }

    @Override
    public void close() {
      try {
        reader.close();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
