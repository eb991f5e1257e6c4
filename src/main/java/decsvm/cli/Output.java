package decsvm.cli;

import decsvm.Words;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.util.SerializableConfiguration;

/** Writes large results, in order, replacing what was there only once they are whole. */
final class Output {
  private Output() {}

  static boolean isParquet(Path path) {
    return path.getName().endsWith(".parquet");
  }

  static void parquet(Dataset<Row> rows, Path path, Session session) throws IOException {
    session.storage().replace(path, fresh -> rows.write().parquet(fresh.toString()));
  }

  /** Writes one task's rows. */
  interface TaskWriter<T> extends Serializable {
    void write(Iterator<T> rows, OutputStream out, Storage storage) throws IOException;
  }

  /** A folder with a file from each task. */
  static <T> void parts(
      JavaRDD<T> rows, TaskWriter<T> part, String ending, Path path, Session session)
      throws IOException {
    SerializableConfiguration conf =
        new SerializableConfiguration(session.spark().sparkContext().hadoopConfiguration());
    Storage storage = session.storage();
    storage.replace(
        path,
        fresh -> {
          String folder = fresh.toString();
          Set<String> whole =
              new HashSet<>(
                  rows.mapPartitionsWithIndex(
                          (index, each) -> {
                            String name =
                                Words.format(
                                    "part-%05d-%d.%s",
                                    index, TaskContext.get().taskAttemptId(), ending);
                            Storage own = new Storage(conf.value());
                            try (OutputStream out = own.create(new Path(folder, name))) {
                              part.write(each, out, own);
                            }
                            return List.of(name).iterator();
                          },
                          false)
                      .collect());
          // An attempt that failed may have left half a file.
          for (Path file : storage.children(fresh)) {
            if (!whole.remove(file.getName())) {
              storage.delete(file);
            }
          }
          if (!whole.isEmpty()) {
            throw new IOException(
                "the workers' files are not here; name a folder that all machines share");
          }
          storage.write(new Path(fresh, "_SUCCESS"), "");
        });
  }

  static void write(String header, Iterator<String> lines, OutputStream out) throws IOException {
    out.write(header.getBytes(StandardCharsets.UTF_8));
    while (lines.hasNext()) {
      out.write(lines.next().getBytes(StandardCharsets.UTF_8));
    }
  }

  /** One file, which is what a spreadsheet opens, so one task streams all partitions into it. */
  static void text(String header, JavaRDD<String> lines, Path path, Session session)
      throws IOException {
    SerializableConfiguration conf =
        new SerializableConfiguration(session.spark().sparkContext().hadoopConfiguration());
    session
        .storage()
        .replace(
            path,
            fresh -> {
              String target = fresh.toString();
              lines
                  .coalesce(1)
                  .foreachPartition(
                      each -> {
                        try (OutputStream out =
                            new Storage(conf.value()).create(new Path(target))) {
                          write(header, each, out);
                        }
                      });
            });
  }
}
