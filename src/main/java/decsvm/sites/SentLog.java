package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.store.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/**
 * A record of all that a site sends, written before it is sent, which only its user can read. The
 * log says it in words. A folder beside it holds each trip's part as a page, and that trip's
 * numbers apart.
 */
public final class SentLog {
  private final java.nio.file.Path log;
  private final java.nio.file.Path pages;

  private final Set<String> said = new HashSet<>();
  private int lastTrip;

  public SentLog(File file, String run) {
    this.log = file.getAbsoluteFile().toPath();
    this.pages = log.resolveSibling(log.getFileName() + ".trips").resolve(Mailbox.safe(run));

    try {
      Files.createDirectories(log.getParent());
      PrivateFiles.createFolder(pages);
    } catch (IOException failure) {
      throw unwritable(log, failure);
    }
    append(log, "");
  }

  public java.nio.file.Path page(int trip) {
    return pages.resolve(Words.format("trip-%02d.txt", trip));
  }

  private java.nio.file.Path numbers(int trip) {
    return pages.resolve(Words.format("trip-%02d.numbers", trip));
  }

  synchronized void add(int trip, String neighbour, Path file, Letters.Letter letter) {
    String text = "";
    if (trip != lastTrip) {
      lastTrip = trip;
      said.clear();
      text = now() + ", trip " + trip + "\nIn full, before any mask: " + numbers(trip) + "\n";
    }
    if (said.add(letter.inWords())) {
      text += "\n" + letter.inWords();
      addNumbers(trip, letter.inWords(), letter.inFull().get());
    }
    text += address(neighbour, file, letter);
    append(page(trip), text);
    append(log, text);
  }

  /** A notice belongs to no trip. */
  synchronized void addNotice(String neighbour, Path file, Letters.Letter letter) {
    append(
        log,
        now()
            + ", "
            + letter.inWords()
            + ": "
            + letter.inFull().get()
            + "\n"
            + address(neighbour, file, letter));
  }

  synchronized void addNumbers(int trip, String what, String numbers) {
    if (!numbers.isEmpty()) {
      append(numbers(trip), what + numbers + "\n\n");
    }
  }

  private static String now() {
    return "\n" + Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }

  private static String address(String neighbour, Path file, Letters.Letter letter) {
    return "  to " + neighbour + ", " + Words.bytes(letter.content().length) + ", " + file + "\n";
  }

  private static void append(java.nio.file.Path file, String text) {
    try {
      PrivateFiles.append(file, text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException failure) {
      throw unwritable(file, failure);
    }
  }

  private static BadInputException unwritable(java.nio.file.Path file, IOException failure) {
    return new BadInputException(
        "cannot write the log " + file + ": " + failure.getMessage(), failure);
  }
}
