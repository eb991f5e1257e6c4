package decsvm.sites;

/** A site that is run step by step has done all that it can with the mail that it has. */
public final class MailAwaited extends RuntimeException {
  private static final long serialVersionUID = 1L;

  MailAwaited() {
    super("waiting for mail");
  }
}
