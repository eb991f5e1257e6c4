package decsvm.sites;

import decsvm.Words;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** How a site waits for a message, and learns meanwhile why it does not come. */
public final class MessageWaiter {
  static final String STOPPED = "stopped";
  static final String WAITING = "waiting";

  private static final long LONGEST_PAUSE_MILLIS = 10_000;
  private static final long FIRST_WORD_MILLIS = 5_000;
  private static final long NOTICE_MILLIS = 1_000;

  /** How often in a row the store may fail to answer. */
  private static final int MOST_FAULTS = 8;

  private final @Nullable Duration patience;
  private final Consumer<String> say;
  private final long started = System.currentTimeMillis();
  private final Set<String> oldNotices = ConcurrentHashMap.newKeySet();

  /**
   * @param patience null where mail is carried by hand, and so is not waited for
   */
  public MessageWaiter(@Nullable Duration patience, Consumer<String> say) {
    this.patience = patience;
    this.say = say;
  }

  boolean isByHand() {
    return patience == null;
  }

  /**
   * A notice from before this start is of an earlier attempt, and its sender may well start again.
   */
  void passOverOldNotice(Link link) {
    try {
      notice(link)
          .filter(notice -> notice.time() < started && !isByHand())
          .ifPresent(
              notice -> {
                oldNotices.add(notice.id());
                say.accept("before this start, " + notice.site() + " stopped: " + notice.reason());
              });
    } catch (Halt unreadable) {
      say.accept(String.valueOf(unreadable.getMessage()));
    }
  }

  Optional<Halt.Notice> notice(Link link) {
    return link.aside(STOPPED)
        .map(content -> Letters.parse(content, Halt.Notice.class))
        .filter(notice -> !oldNotices.contains(notice.id()));
  }

  /**
   * Polls less and less often: each pause is a tenth of the wait so far.
   *
   * @param delayedBy is told which site this one seems to wait for in the end, once the wait is
   *     long
   */
  Optional<byte[]> await(Link link, Supplier<Optional<byte[]>> poll, Consumer<String> delayedBy)
      throws InterruptedException {
    long start = System.nanoTime();
    long most = patience == null ? 0 : patience.toMillis();
    long nextWord = FIRST_WORD_MILLIS;
    long nextNotice = Math.min(most, NOTICE_MILLIS);
    String culprit = link.neighbour();
    for (int faults = 0; ; ) {
      long waited = (System.nanoTime() - start) / 1_000_000;
      try {
        boolean looks = waited >= nextNotice || waited > most;
        Optional<Halt.Notice> notice = looks ? notice(link) : Optional.empty();
        Optional<byte[]> content = poll.get();
        if (content.isPresent()) {
          return content;
        }
        if (looks) {
          nextNotice = waited + NOTICE_MILLIS;
          requireSameStudy(link);
          // By hand, the withdrawal of a notice is never carried, so one is told and not obeyed.
          if (patience == null) {
            notice.ifPresent(
                told -> say.accept("at one time " + told.site() + " stopped: " + told.reason()));
            return content;
          }
          if (notice.isPresent()) {
            throw new Halt(notice.get());
          }
          culprit =
              link.aside(WAITING)
                  .map(name -> Letters.parse(name, String.class))
                  .orElse(link.neighbour());
          if (waited >= Math.min(FIRST_WORD_MILLIS, most / 4)) {
            delayedBy.accept(culprit);
          }
        }
        faults = 0;
      } catch (UncheckedIOException fault) {
        if (++faults == MOST_FAULTS) {
          throw fault;
        }
        Thread.sleep(100L << faults);
        continue;
      }
      String behind = culprit.equals(link.neighbour()) ? "" : "; it is kept waiting by " + culprit;
      if (waited > most) {
        throw new Halt(
            "no whole message came from "
                + link.neighbour()
                + " in "
                + most / 1000
                + " seconds (--timeout)"
                + behind
                + ". Start the site again to go on waiting. "
                + goingOnWithout(culprit));
      }
      if (waited >= nextWord) {
        say.accept("waiting for " + link.neighbour() + " to write " + link.awaited() + behind);
        nextWord = 4 * waited;
      }
      Thread.sleep(Math.max(2, Math.min(LONGEST_PAUSE_MILLIS, waited / 10)));
    }
  }

  private static void requireSameStudy(Link link) {
    Optional<Path> other = link.hasHeard() ? Optional.empty() : link.otherStudy();
    if (other.isPresent()) {
      throw new Halt(
          "the study file of "
              + link.neighbour()
              + " differs, in a key or a setting: its mail is in "
              + other.get().getName()
              + ", which has another fingerprint. Compare the fingerprints; if that has been put"
              + " right, delete that folder");
    }
  }

  /** A silent site's masks are never revealed, so the others must start again with new keys. */
  public static String goingOnWithout(String site) {
    return Words.format(
        "To go on without %s, every other site removes it from the study file (or from --edges,"
            + " with a new --run name), and starts again. A private study has been charged only for"
            + " the sums sent so far",
        site);
  }
}
