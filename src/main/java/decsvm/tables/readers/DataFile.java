package decsvm.tables.readers;

import decsvm.BadInputException;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.Path;

/**
 * A file that a user named, or that lies in a folder that they named.
 *
 * @param keys from the key=value folders between what they named and the file
 */
record DataFile(String path, String shownAs, long length, Map<String, String> keys)
    implements Serializable {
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
