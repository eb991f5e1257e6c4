package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.deflate.DeflateCompressorInputStream;
import org.apache.commons.compress.compressors.deflate.DeflateParameters;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FSDataInputStream;

/** The files in a zip archive, which are read where they lie. */
final class Archive {
  private Archive() {}

  /** Where one file's bytes are in the archive. */
  record Member(String name, long offset, long packedSize, boolean deflated)
      implements Serializable {
    @SuppressWarnings("deprecation") // BoundedInputStream's builder is newer than Spark 3.5's copy.
    InputStream unpacked(InputStream fromOffset) {
      InputStream packed =
          new org.apache.commons.io.input.BoundedInputStream(fromOffset, packedSize);
      DeflateParameters bare = new DeflateParameters();
      bare.setWithZlibHeader(false);
      return deflated ? new DeflateCompressorInputStream(packed, bare) : packed;
    }
  }

  /** Its tables, or the file itself if it is no archive, or is a workbook. */
  @SuppressWarnings("deprecation") // ZipFile's builder is newer than Spark 3.5's copy.
  static List<DataFile> tablesIn(DataFile file, Storage storage, Consumer<String> notes)
      throws IOException {
    if (!file.head(storage).matches("(?s)PK(\u0003\u0004|\u0005\u0006).*")) {
      return List.of(file);
    }
    try (Channel channel =
            new Channel(storage.of(file.location()).open(file.location()), file.length());
        ZipFile zip = new ZipFile(channel)) {
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
      if (entries.stream().anyMatch(entry -> entry.getName().matches("xl/workbook.*\\.xml"))) {
        return List.of(file);
      }
      if (entries.stream()
          .anyMatch(entry -> entry.getName().matches("mimetype|\\[Content_Types]\\.xml"))) {
        throw new BadInputException(
            file.shownAs()
                + " is an office document of a kind that is not read; save it as CSV or xlsx");
      }
      if (entries.size() > Limits.ARCHIVE_ENTRIES) {
        throw new BadInputException(
            file.shownAs()
                + " holds more than the limit of "
                + Limits.ARCHIVE_ENTRIES
                + " files; unpack it");
      }
      entries.sort(Comparator.comparing(ZipArchiveEntry::getName));
      List<DataFile> tables = new ArrayList<>();
      long room = Limits.UNPACKED_BYTES;
      for (ZipArchiveEntry entry : entries) {
        String shownAs = file.shownAs() + "/" + entry.getName();
        List<String> names = List.of(entry.getName().split("/", -1));
        if (entry.isDirectory()
            || names.stream().anyMatch(name -> Listing.isHidden(name) && !name.equals("."))
            || !Listing.holdsData(
                names.get(names.size() - 1), entry.getSize() == 0, shownAs, notes)) {
          continue;
        }
        if (entry.getGeneralPurposeBit().usesEncryption()
            || (entry.getMethod() != ZipEntry.STORED && entry.getMethod() != ZipEntry.DEFLATED)) {
          throw new BadInputException(
              shownAs + " has a password, or an unusual compression; unpack the archive");
        }
        DataFile table =
            new DataFile(
                file.path(),
                shownAs,
                entry.getSize(),
                file.keys(),
                new Member(
                    entry.getName(),
                    entry.getDataOffset(),
                    entry.getCompressedSize(),
                    entry.getMethod() == ZipEntry.DEFLATED));
        room -= entry.getSize();
        if (room < 0) {
          throw new BadInputException(
              file.shownAs()
                  + " unpacks past the limit of "
                  + (Limits.UNPACKED_BYTES >> 20)
                  + " MiB; unpack it yourself");
        }
        requireAsStated(table, entry.getCrc(), storage);
        tables.add(table);
      }
      if (tables.isEmpty()) {
        throw new BadInputException(file.shownAs() + " holds no data files");
      }
      return tables;
    } catch (IOException damaged) {
      throw new BadInputException(
          file.shownAs()
              + " is a zip archive or a workbook that is damaged or cut short; save it as CSV, or"
              + " copy it again",
          damaged);
    }
  }

  /** The size that an archive states may be false, so no more than that is unpacked. */
  private static void requireAsStated(DataFile table, long checksum, Storage storage)
      throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(table.open(storage, 0), new CRC32())) {
      if (IOUtils.copyLarge(in, OutputStream.nullOutputStream(), 0, table.length() + 1)
              != table.length()
          || in.getChecksum().getValue() != checksum) {
        throw new BadInputException(
            table.shownAs() + " is damaged: it differs from what the archive states");
      }
    }
  }

  /** A file on any of Hadoop's stores, as the zip reader wants it. */
  private record Channel(FSDataInputStream in, long size) implements SeekableByteChannel {
    @Override
    public int read(ByteBuffer into) throws IOException {
      byte[] bytes = in.readNBytes(into.remaining());
      into.put(bytes);
      return bytes.length == 0 && into.hasRemaining() ? -1 : bytes.length;
    }

    @Override
    public long position() throws IOException {
      return in.getPos();
    }

    @Override
    public Channel position(long position) throws IOException {
      in.seek(position);
      return this;
    }

    @Override
    public int write(ByteBuffer from) {
      throw new NonWritableChannelException();
    }

    @Override
    public Channel truncate(long size) {
      throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
