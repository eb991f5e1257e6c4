package decsvm.cli;

import decsvm.BadInputException;
import decsvm.core.selection.Progress;
import decsvm.options.Options;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** What a command runs with: its two streams, and a Spark that starts only when needed. */
public final class Session implements AutoCloseable {

  private final PrintStream out;
  private final PrintStream err;
  private final List<String> warnings = new ArrayList<>();
  private final ProgressLine progress;

  public Session(PrintStream out, PrintStream err) {
    this.out = out;
    this.err = err;
    // The launcher knows whether stderr is a terminal, and Java does not.
    this.progress = new ProgressLine(err, Boolean.getBoolean("decsvm.terminal"), System::nanoTime);
  }

  /** Under spark-submit the master is given; otherwise it is this machine, on loopback. */
  public SparkSession spark() {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "decsvm");
    if (!conf.contains("spark.master")) {
      conf.setMaster("local[*]")
          .setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.ui.enabled", "false");
    }
    // For what Spark itself writes. A cluster's own configuration knows better.
    if (System.getenv("HADOOP_CONF_DIR") == null && SparkSession.getDefaultSession().isEmpty()) {
      Storage.umask()
          .ifPresent(mask -> conf.setIfMissing("spark.hadoop.fs.permissions.umask-mode", mask));
    }
    return SparkSession.getDefaultSession()
        .getOrElse(() -> SparkSession.builder().config(conf).getOrCreate());
  }

  public Storage storage() {
    return new Storage(spark().sparkContext().hadoopConfiguration());
  }

  public void print(String text) {
    progress.clear();
    out.print(text);
    // A PrintStream keeps its failures to itself.
    if (out.checkError()) {
      throw new UncheckedIOException(
          new IOException(
              "cannot write to standard output: the disk is full, or the reader has gone"));
    }
  }

  public void say(String line) {
    progress.clear();
    err.println(printable(line));
  }

  /** Text from a file or a message must not be able to steer the terminal. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", " ");
  }

  public void progress(Progress reached) {
    progress.show(reached);
  }

  @Override
  public void close() {
    progress.clear();
  }

  public void warn(String warning) {
    if (!warnings.contains(warning)) {
      warnings.add(warning);
      say("warning: " + warning);
    }
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /**
   * Checks, before any work, that a file may be written here without losing an input or a folder.
   */
  public Path outputFile(String typed, Arguments arguments, List<String> inputs)
      throws IOException {
    Path path = output(typed, arguments);
    if (storage().exists(path)) {
      FileSystem files = storage().of(path);
      if (inputs.stream()
          .anyMatch(input -> files.makeQualified(path).toString().equals(qualified(input)))) {
        throw new BadInputException(typed + " is also the input; write somewhere else");
      }
      if (files.getFileStatus(path).isDirectory()
          && !storage().exists(new Path(path, "_SUCCESS"))) {
        throw new BadInputException(typed + " is a folder; name a file to write");
      }
    }
    return path;
  }

  boolean isEmptyFolder(Path path) throws IOException {
    return storage().exists(path)
        && storage().of(path).getFileStatus(path).isDirectory()
        && storage().children(path).isEmpty();
  }

  private String qualified(String typed) {
    try {
      return storage().of(Storage.path(typed)).makeQualified(Storage.path(typed)).toString();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public Path output(String typed, Arguments arguments) throws IOException {
    Path path = Storage.path(typed);
    if (storage().exists(path) && !arguments.get(Options.OVERWRITE)) {
      throw new BadInputException(typed + " already exists; pass --overwrite to replace it");
    }
    return storage().of(path).makeQualified(path);
  }

  public void write(Path path, String text) throws IOException {
    Storage storage = storage();
    storage.replace(path, fresh -> storage.write(fresh, text));
  }
}
