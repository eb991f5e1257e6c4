package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.File;
import java.io.FileWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.apache.hadoop.fs.Path;

/** A readable record of all that a site sends, written before it is sent. */
public final class SentLog implements Closeable {
  private final Writer out;

  public SentLog(File file) {
    try {
      java.nio.file.Files.createDirectories(file.getAbsoluteFile().getParentFile().toPath());
      out = new BufferedWriter(new FileWriter(file, StandardCharsets.UTF_8, true));
    } catch (IOException failure) {
      throw new BadInputException(
          "cannot write the log " + file + ": " + failure.getMessage(), failure);
    }
  }

  void add(String neighbour, Path file, int bytes, String content) {
    write("to " + neighbour + ", " + Words.bytes(bytes) + ", " + file, content);
  }

  /** What lies under a mask, which no other site can read. */
  void addTerm(int sum, String what, String numbers) {
    write("this site's part of sum " + (sum + 1) + ", before it is masked", what + ":\n" + numbers);
  }

  private synchronized void write(String heading, String content) {
    try {
      out.write(
          Instant.now().truncatedTo(java.time.temporal.ChronoUnit.SECONDS)
              + " "
              + heading
              + "\n"
              + content.indent(2));
      out.flush();
    } catch (IOException failure) {
      throw new BadInputException("cannot write the log: " + failure.getMessage(), failure);
    }
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
