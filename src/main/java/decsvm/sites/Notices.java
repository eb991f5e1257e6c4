package decsvm.sites;

import decsvm.BadInputException;
import decsvm.tables.readers.AbsentColumn;
import decsvm.tables.readers.Cells;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Tells the neighbours when a site fails, and why, where that holds nothing from its rows. */
public record Notices(Post post, Attempt attempt, Consumer<String> say) {
  /** A site's work. */
  public interface Work {
    void run() throws IOException;
  }

  static final String OWN_ERROR =
      "it met an error in its own data, settings or machine, which its own output names";

  /** An error may quote a cell, so the neighbours get its words only if it is a {@link Halt}. */
  public void tellingOfFailure(Work work) {
    try {
      post.links()
          .forEach(
              link ->
                  link.withdraw(
                      name ->
                          name.equals(MessageWaiter.STOPPED)
                              || name.equals(MessageWaiter.WAITING)));
      work.run();
    } catch (CancellationException | MailAwaited notAFailure) {
      throw notAFailure;
    } catch (Exception failure) {
      boolean afresh = failure instanceof OwnFault own && own.afresh;
      tell(
          (failure instanceof Halt shared
                  ? shared
                  : new Halt(
                      failure instanceof AbsentColumn absent
                          ? "it lacks the column " + Cells.quote(absent.name)
                          : OWN_ERROR,
                      afresh))
              .notice(post.name()));
      boolean ofStore = failure instanceof IOException || failure instanceof UncheckedIOException;
      ExceptionUtils.<RuntimeException>rethrow(
          failure instanceof Halt || ofStore || failure instanceof OwnFault
              ? new BadInputException(String.valueOf(failure.getMessage()), failure)
              : failure);
    }
  }

  private void tell(Halt.Notice notice) {
    Letters.Letter letter = Letters.text("notice", notice);
    for (Link link : post.links()) {
      try {
        post.notify(link, MessageWaiter.STOPPED, letter);
      } catch (BadInputException unreachable) {
        say.accept("could not tell " + link.neighbour() + ": " + unreachable.getMessage());
      }
    }
    if (notice.afresh() && attempt.hasBegun()) {
      attempt.reach(Attempt.Stage.ABANDONED);
    }
  }
}
