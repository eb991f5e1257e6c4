package decsvm.sites;

import decsvm.BadInputException;
import decsvm.Words;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;

/**
 * One edge, as a folder for each direction with a numbered file for each message. Messages stay
 * there, so a site that starts again replays the fit from them.
 */
public final class Link {
  private static final Envelope.Place ASIDE = new Envelope.Place(-1, 0, 0);

  private final Mailbox mailbox;
  private final String own;
  private final String neighbour;
  private final byte[] secret;
  private final Path outbox;
  private final Path inbox;
  private Envelope outgoing;
  private Envelope incoming;
  private int sent;
  private int received;
  private long run;
  private long bytes;
  private long largest;
  private boolean afterStaleMail;

  /**
   * @param secret what the two ends shared beforehand
   */
  public Link(Mailbox mailbox, String own, String neighbour, byte[] secret) {
    this.mailbox = mailbox;
    this.own = own;
    this.neighbour = neighbour;
    this.secret = secret;
    this.outbox = mailbox.folder(own, neighbour);
    this.inbox = mailbox.folder(neighbour, own);
    this.outgoing = new Envelope(own, neighbour, secret);
    this.incoming = new Envelope(neighbour, own, secret);
  }

  String neighbour() {
    return neighbour;
  }

  long bytes() {
    return bytes;
  }

  long largest() {
    return largest;
  }

  /** From here on messages are encrypted with this too, which the two ends have agreed on. */
  void encrypt(byte[] agreed, boolean staleMail) {
    byte[] key = Key.derive("link", agreed, secret);
    outgoing = new Envelope(own, neighbour, key);
    incoming = new Envelope(neighbour, own, key);
    run = ByteBuffer.wrap(Key.derive("run", key)).getLong();
    afterStaleMail = staleMail;
  }

  static Path file(Path folder, int number) {
    return new Path(folder, Words.format("%08d.msg", number));
  }

  Path awaited() {
    return file(inbox, received);
  }

  boolean hasHeard() {
    return received > 0;
  }

  Optional<Path> otherStudy() {
    return io(() -> mailbox.otherStudy(neighbour, own));
  }

  boolean hasGreeted() {
    return io(() -> mailbox.storage().exists(file(outbox, 0)));
  }

  /** What an earlier start of this site sent as its next message. */
  Optional<byte[]> sentBefore(long orders) {
    return read(
        file(outbox, sent),
        outgoing,
        new Envelope.Place(sent, run, orders),
        "this site's earlier message");
  }

  /**
   * @param beforeWriting is told the file, unless an earlier start wrote it
   */
  void send(long orders, byte[] content, Consumer<Path> beforeWriting) {
    Optional<byte[]> earlier = sentBefore(orders);
    if (earlier.isPresent() && !Arrays.equals(earlier.get(), content)) {
      throw new BadInputException(
          "this site's data, settings or machine have changed since it sent "
              + file(outbox, sent)
              + "; go back to them, or start all sites with a new --run name");
    }
    byte[] message = outgoing.seal(new Envelope.Place(sent, run, orders), content);
    if (earlier.isEmpty()) {
      beforeWriting.accept(file(outbox, sent));
      write(file(outbox, sent), message);
    }
    sent++;
    bytes += message.length;
    largest = Math.max(largest, message.length);
  }

  /**
   * @param current false of a message that an earlier attempt left
   */
  Optional<byte[]> poll(long orders, Predicate<byte[]> current) {
    Optional<byte[]> content =
        read(
                awaited(),
                incoming,
                new Envelope.Place(received, run, orders),
                "the message from " + neighbour)
            .filter(current);
    received += content.isPresent() ? 1 : 0;
    return content;
  }

  /** A file that stands outside the numbered ones, and needs no agreed key. */
  Optional<byte[]> aside(String name) {
    return read(
        new Path(inbox, name),
        new Envelope(neighbour, own, secret),
        ASIDE,
        "the notice from " + neighbour);
  }

  void postAside(String name, byte[] content, Consumer<Path> beforeWriting) {
    beforeWriting.accept(new Path(outbox, name));
    write(new Path(outbox, name), new Envelope(own, neighbour, secret).seal(ASIDE, content));
  }

  /** Deletes this site's own files that match. */
  void withdraw(Predicate<String> names) {
    io(
        () -> {
          for (Path file : mailbox.storage().children(outbox)) {
            if (names.test(file.getName())) {
              mailbox.storage().delete(file);
            }
          }
          return true;
        });
  }

  private interface Access<T> {
    T run() throws IOException;
  }

  private <T> T io(Access<T> access) {
    try {
      return access.run();
    } catch (IOException failure) {
      throw new UncheckedIOException(
          "cannot use " + mailbox.run() + ": " + failure.getMessage(), failure);
    }
  }

  private Optional<byte[]> read(Path file, Envelope envelope, Envelope.Place place, String what) {
    try (InputStream in = mailbox.open(file)) {
      return envelope.open(in, place, afterStaleMail);
    } catch (FileNotFoundException | EOFException notYet) {
      return Optional.empty();
    } catch (IOException failure) {
      throw new UncheckedIOException("cannot read " + file + ": " + failure.getMessage(), failure);
    } catch (BadInputException bad) {
      throw new Halt(what + ", " + file.getName() + ", " + bad.getMessage());
    }
  }

  private void write(Path file, byte[] message) {
    try {
      mailbox.write(file, message);
    } catch (IOException failure) {
      throw new BadInputException("cannot write " + file + ": " + failure.getMessage(), failure);
    }
  }
}
