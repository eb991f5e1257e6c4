package decsvm.store;

import decsvm.BadInputException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/** Small reads and writes, and replacing a file or folder without risking the old one. */
public final class Storage {
  /** Fills a path that does not exist yet. */
  public interface Writer {
    void write(Path path) throws IOException;
  }

  private static final String FRESH = ".new-";

  private final Configuration conf;

  public Storage(Configuration conf) {
    this.conf = conf;
  }

  /** With what is set on the session too, as Spark's own readers have it. */
  public static Configuration confOf(SparkSession session) {
    Configuration conf = new Configuration(session.sparkContext().hadoopConfiguration());
    for (scala.collection.Iterator<Tuple2<String, String>> settings =
            session.conf().getAll().iterator();
        settings.hasNext(); ) {
      Tuple2<String, String> setting = settings.next();
      if (setting._2() != null) {
        conf.set(setting._1(), setting._2());
      }
    }
    return conf;
  }

  public Configuration conf() {
    return conf;
  }

  /** A path as a user types it. Hadoop would take a colon in a file's name for a scheme. */
  public static Path path(String typed) {
    if (typed.isBlank()) {
      throw new BadInputException("a path is empty");
    }
    return new Path(
        typed.indexOf(':') < 0 || typed.matches("[a-zA-Z][\\w+.-]*:/.*")
            ? typed
            : new File(typed).getAbsolutePath());
  }

  /** Local files get no checksum file beside them, which would go stale when a user edits them. */
  public FileSystem of(Path path) throws IOException {
    FileSystem files = path.getFileSystem(conf);
    return files instanceof LocalFileSystem local ? local.getRaw() : files;
  }

  public boolean exists(Path path) throws IOException {
    return of(path).exists(path);
  }

  /** By name; none if there is no such folder. Names are never taken for patterns. */
  public List<Path> children(Path folder) throws IOException {
    try {
      return Arrays.stream(of(folder).listStatus(folder))
          .map(FileStatus::getPath)
          .sorted()
          .toList();
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  public InputStream open(Path path) throws IOException {
    return new BufferedInputStream(of(path).open(path));
  }

  public OutputStream create(Path path) throws IOException {
    FileSystem files = of(path);
    if (files.getClass() != RawLocalFileSystem.class) {
      return new BufferedOutputStream(files.create(path, true));
    }
    // Hadoop's own way would ignore the process's umask.
    FsPermission mask =
        Modes.hasUmask(conf) ? FsPermission.getUMask(conf) : new FsPermission((short) 0);
    File file = ((RawLocalFileSystem) files).pathToFile(path).getAbsoluteFile();
    Modes.createIfAbsent(file, mask);
    return new BufferedOutputStream(new FileOutputStream(file));
  }

  public byte[] read(Path path) throws IOException {
    try (InputStream in = open(path)) {
      return in.readAllBytes();
    }
  }

  /** A small UTF-8 file that the user has named. */
  public String readText(String typed) {
    try {
      return new String(read(path(typed)), StandardCharsets.UTF_8);
    } catch (IOException failure) {
      throw new BadInputException("cannot read " + typed + ": " + failure.getMessage(), failure);
    }
  }

  public void write(Path path, String text) throws IOException {
    try (OutputStream out = create(path)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  public void delete(Path path) throws IOException {
    path.getFileSystem(conf).delete(path, true);
  }

  /** The path itself, or else what it matches as a pattern. */
  public List<Path> matches(Path path) throws IOException {
    return exists(path)
        ? List.of(path)
        : Stream.ofNullable(of(path).globStatus(path))
            .flatMap(Arrays::stream)
            .map(FileStatus::getPath)
            .toList();
  }

  /** In full and past any links, with a slash at the end, so that it begins each path within it. */
  public String resolved(Path path) throws IOException {
    return (of(path) instanceof RawLocalFileSystem local
            ? local.pathToFile(path).getCanonicalPath()
            : of(path).makeQualified(path).toString())
        + "/";
  }

  /** Tries a file in the nearest folder that exists. */
  public void requireWritable(Path path) throws IOException {
    Path missing = path;
    while (missing.getParent() != null && !exists(missing.getParent())) {
      missing = missing.getParent();
    }
    Path probe = missing.suffix(FRESH + UUID.randomUUID());
    try {
      write(probe, "");
    } catch (IOException failure) {
      throw new BadInputException("cannot write " + path + ": " + failure.getMessage(), failure);
    }
    delete(probe);
  }

  /** What a run that was killed left beside this output. */
  private void clearLeftovers(Path path) throws IOException {
    for (Path sibling : children(path.getParent())) {
      if (sibling
          .getName()
          .matches(
              Pattern.quote(path.getName()) + "\\.(new|old)-\\p{XDigit}{8}-[-\\p{XDigit}]{27}")) {
        delete(sibling);
      }
    }
  }

  /** Writes beside the target, and swaps only once the writer has succeeded. */
  public void replace(Path target, Writer writer) throws IOException {
    FileSystem files = target.getFileSystem(conf);
    Path path = files.makeQualified(target);
    Path fresh = path.suffix(FRESH + UUID.randomUUID());
    Path old = path.suffix(".old-" + UUID.randomUUID());
    try {
      try {
        writer.write(fresh);
      } catch (IOException failure) {
        throw new IOException("cannot write " + path + ": " + failure.getMessage(), failure);
      }
      boolean replacing = files.exists(path);
      if (replacing && !files.rename(path, old)) {
        throw new IOException("could not move " + path + " aside");
      }
      boolean swapped = false;
      try {
        swapped = files.rename(fresh, path);
      } finally {
        if (!swapped && replacing) {
          files.rename(old, path);
        }
      }
      if (!swapped) {
        throw new IOException("could not move the new " + path + " into place");
      }
      clearLeftovers(path);
    } finally {
      delete(fresh);
    }
  }
}
