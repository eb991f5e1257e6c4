package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.store.Storage;
import java.io.IOException;
import java.util.Locale;
import org.apache.hadoop.fs.Path;

/**
 * Tables whose folders keep deleted and outdated rows, which only their logs tell from the live
 * ones. Reading their files would train on all of those.
 */
record TableLogs(Storage storage) {
  private static final int MOST_LEVELS_UP = 6;

  /** Throws if this folder is such a table's. */
  void refuse(Path folder, String shownAs) throws IOException {
    String format =
        storage.exists(new Path(folder, "_delta_log"))
            ? "Delta"
            : storage.exists(new Path(folder, ".hoodie"))
                ? "Hudi"
                : storage.children(new Path(folder, "metadata")).stream()
                        .anyMatch(file -> file.getName().contains(".metadata.json"))
                    ? "Iceberg"
                    : "";
    if (!format.isEmpty()) {
      throw new BadInputException(
          shownAs
              + " is, or lies in, "
              + (format.equals("Iceberg") ? "an " : "a ")
              + format
              + " table, whose files also hold deleted and outdated rows. Read it in Spark, with"
              + " spark.read.format(\""
              + format.toLowerCase(Locale.ROOT)
              + "\").load(...), and fit that DataFrame or write it out as Parquet");
    }
  }

  /** The same for a part of a table, such as one partition or a pattern's matches. */
  void refuseAbove(Path path, String shownAs) {
    Path folder = path.getParent();
    try {
      for (int level = 0;
          level < MOST_LEVELS_UP && folder != null;
          level++, folder = folder.getParent()) {
        refuse(folder, shownAs);
      }
    } catch (IOException closedToUs) {
      // A user may well read a folder and not those above it.
    }
  }
}
