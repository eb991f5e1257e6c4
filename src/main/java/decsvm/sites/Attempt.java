package decsvm.sites;

import decsvm.BadInputException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** A site's key for one run in one mailbox, and what it has sent under that key. */
public final class Attempt {
  private static final String FILE = "attempt.json";

  /** How far it has come. */
  enum Stage {
    GREETING,
    SUMMING,
    FINISHED,
    ABANDONED
  }

  /**
   * What is kept.
   *
   * @param identity a digest of the site's data and settings
   * @param stale the public keys of attempts that were given up, whose mail may still lie about
   */
  record Saved(String key, String identity, Stage stage, Set<String> stale, Set<String> met) {}

  private final Memory memory;
  private final boolean repeatable;
  private @Nullable Saved saved;

  /**
   * @param repeatable whether each start after an end is a new attempt, as a check is
   */
  public Attempt(Memory memory, boolean repeatable) {
    this.memory = memory;
    this.repeatable = repeatable;
  }

  /** Goes on with the earlier attempt if there is one to go on with, and otherwise draws a key. */
  void begin(String identity, Post post) {
    Saved earlier = memory.read(FILE, Saved.class).orElse(null);
    boolean greeted = post.hasGreeted();
    if (earlier == null && greeted) {
      post.requireOwnProtocol();
      throw new BadInputException(
          "this site has mail in this run, but its state is not in "
              + memory.folder()
              + "; name that folder with --state, or start all sites with a new --run name");
    }
    boolean open =
        earlier != null
            && earlier.stage() != Stage.ABANDONED
            && !(repeatable && earlier.stage() == Stage.FINISHED)
            && (greeted || (post.isByHand() && earlier.stage() != Stage.FINISHED));
    if (earlier != null && open && earlier.identity().equals(identity)) {
      saved = earlier;
    } else if (earlier != null && open && !repeatable && earlier.stage() != Stage.GREETING) {
      post.requireOwnProtocol();
      throw new BadInputException(
          "this site's data or settings have changed since it began this run; go back to them, or"
              + " start all sites with a new --run name");
    } else {
      Set<String> stale = new TreeSet<>();
      if (earlier != null) {
        stale.addAll(earlier.stale());
        stale.addAll(earlier.met());
      }
      post.withdrawMail();
      terms().clear();
      save(new Saved(Key.fresh().privateText(), identity, Stage.GREETING, stale, Set.of()));
    }
  }

  private Saved saved() {
    return Objects.requireNonNull(saved, "the attempt has not begun");
  }

  private void save(Saved now) {
    memory.write(FILE, Letters.json(now));
    saved = now;
  }

  boolean hasBegun() {
    return saved != null;
  }

  Key key() {
    return Key.parse(saved().key(), memory.folder().toString());
  }

  Set<String> staleKeys() {
    return saved().stale();
  }

  void meet(Set<String> keys) {
    if (!saved().met().containsAll(keys)) {
      save(new Saved(saved().key(), saved().identity(), saved().stage(), saved().stale(), keys));
    }
  }

  void reach(Stage stage) {
    if (stage.compareTo(saved().stage()) > 0) {
      save(new Saved(saved().key(), saved().identity(), stage, saved().stale(), saved().met()));
    }
  }

  private Memory terms() {
    return memory.within("terms");
  }

  /**
   * The masked term of a sum. It is saved before it can be sent, and a later start sends the same
   * bytes, so no mask ever hides two values and no pass over the rows is made twice.
   */
  byte[] term(long run, int sum, long orders, Supplier<byte[]> masked) {
    String name = Long.toHexString(run) + "-" + sum;
    byte[] kept = terms().read(name).orElse(null);
    if (kept == null) {
      reach(Stage.SUMMING);
      byte[] term = masked.get();
      terms()
          .write(
              name,
              ByteBuffer.allocate(2 * Long.BYTES + term.length)
                  .putLong(orders)
                  .putLong(checksum(term))
                  .put(term)
                  .array());
      return term;
    }
    byte[] term = Arrays.copyOfRange(kept, Math.min(kept.length, 2 * Long.BYTES), kept.length);
    if (term.length == 0 || ByteBuffer.wrap(kept).getLong(Long.BYTES) != checksum(term)) {
      throw new BadInputException(
          "this site's state file "
              + terms().folder().resolve(name)
              + " is damaged or cut short; restore it, or start all sites with a new --run name");
    }
    if (ByteBuffer.wrap(kept).getLong() != orders) {
      throw new Halt(
          "the mail is not what it was when this site last ran, so it would have to answer another"
              + " question under the same mask; start all sites with a new --run name");
    }
    return term;
  }

  private static long checksum(byte[] term) {
    CRC32C sum = new CRC32C();
    sum.update(term);
    return sum.getValue();
  }
}
