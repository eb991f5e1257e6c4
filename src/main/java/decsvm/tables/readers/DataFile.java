package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that a user named, or that lies in a folder that they named.
 *
 * @param keys from the key=value folders between what they named and the file
 * @param member null unless it lies in the zip archive at the path
 */
record DataFile(
    String path,
    String shownAs,
    long length,
    Map<String, String> keys,
    Archive.@Nullable Member member)
    implements Serializable {
  private static final int HEAD_BYTES = 512;

  DataFile(String path, String shownAs, long length, Map<String, String> keys) {
    this(path, shownAs, length, keys, null);
  }

  InputStream open(Storage storage, long position) throws IOException {
    FSDataInputStream raw = storage.of(location()).open(location());
    raw.seek(member == null ? position : member.offset());
    if (member == null) {
      return raw;
    }
    InputStream unpacked = member.unpacked(raw);
    unpacked.skipNBytes(position);
    return unpacked;
  }

  /** Its first bytes, each as one character. */
  String head(Storage storage) throws IOException {
    try (InputStream in = open(storage, 0)) {
      return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    }
  }

  Path location() {
    return new Path(path);
  }

  /** Libraries throw all kinds of things at a damaged file. */
  BadInputException unreadable(Exception failure) {
    return failure instanceof BadInputException bad
        ? bad
        : new BadInputException(
            "cannot read "
                + shownAs
                + ": "
                + Objects.requireNonNullElse(failure.getMessage(), "it is damaged or cut short")
                    .lines()
                    .findFirst()
                    .orElse(""),
            failure);
  }
}
