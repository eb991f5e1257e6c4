package decsvm.cli;

import decsvm.core.selection.Progress;
import decsvm.store.Modes;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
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
    // For what Spark itself writes, unless a cluster's own configuration has a umask.
    if (SparkSession.getDefaultSession().isEmpty() && !Modes.hasUmask(new Configuration())) {
      Modes.umask()
          .ifPresent(mask -> conf.setIfMissing("spark.hadoop." + FsPermission.UMASK_LABEL, mask));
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

  boolean isEmptyFolder(Path path) throws IOException {
    return storage().exists(path)
        && storage().of(path).getFileStatus(path).isDirectory()
        && storage().children(path).isEmpty();
  }

  public Outputs outputs(Arguments arguments) {
    return new Outputs(arguments, storage());
  }

  public void write(Path path, String text) throws IOException {
    Storage storage = storage();
    storage.replace(path, fresh -> storage.write(fresh, text));
  }
}
