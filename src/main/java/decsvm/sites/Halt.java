package decsvm.sites;

import java.io.Serializable;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A reason to stop that holds nothing from a site's rows, so the neighbours may be told it. */
public final class Halt extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * What the neighbours are told.
   *
   * @param id new for each failure, and kept when the notice is passed on
   * @param afresh whether data or settings must change, so that every site's next start is a new
   *     attempt
   * @param time of the failure, in milliseconds since 1970
   */
  record Notice(String id, String site, String reason, boolean afresh, long time)
      implements Serializable {}

  private final @Nullable Notice passedOn;
  private final boolean afresh;

  Halt(String reason) {
    this(reason, false);
  }

  Halt(String reason, boolean afresh) {
    super(reason);
    this.passedOn = null;
    this.afresh = afresh;
  }

  Halt(Notice notice) {
    super(notice.site() + " stopped: " + notice.reason());
    this.passedOn = notice;
    this.afresh = notice.afresh();
  }

  boolean isPassedOn() {
    return passedOn != null;
  }

  Notice notice(String site) {
    return passedOn != null
        ? passedOn
        : new Notice(
            UUID.randomUUID().toString(),
            site,
            String.valueOf(getMessage()),
            afresh,
            System.currentTimeMillis());
  }
}
