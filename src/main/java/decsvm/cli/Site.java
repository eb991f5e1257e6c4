package decsvm.cli;

import decsvm.output.report.Json;
import decsvm.sites.Attempt;
import decsvm.sites.Greeting;
import decsvm.sites.MailAwaited;
import decsvm.sites.Mailbox;
import decsvm.sites.Memory;
import decsvm.sites.Notices;
import decsvm.sites.Post;
import decsvm.sites.SentLog;
import decsvm.sites.SiteFit;
import decsvm.sites.Vigil;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/** Runs one site of a fit whose sites are apart. */
final class Site implements Command {
  private static final Flag PREVIEW =
      Flag.toggle(
          "preview",
          "send nothing: check the data, and say what will leave and who can learn what");
  private static final Flag STEP =
      Flag.toggle(
          "step",
          "do what the mail at hand allows, say which files to carry, and exit (with 3 if more is"
              + " awaited)");
  private static final Flag CHECK =
      Flag.toggle(
          "check",
          "only compare settings and columns with the other sites, and list what a fit would send");
  private static final Flag TIMEOUT =
      Flag.of("timeout", "SECONDS", "the longest wait for a neighbour (default: 86400)");
  private static final Flag LOG =
      Flag.of(
          "log",
          "FILE",
          "where to list all that is sent (default: MODEL.sent.log, or NAME.sent.log)");
  private static final Flag STATE =
      Flag.of(
          "state",
          "DIR",
          "a private folder for what the site must remember (default: KEY.state, or .decsvm-state"
              + " beside the log)");
  private static final Flag RERUN =
      Flag.toggle(
          "reveal-changed-rows",
          "run although only a few rows differ from an earlier run's, which reveals those rows");

  private final SiteFit.Watcher watcher;

  Site() {
    this((query, own, total) -> {});
  }

  Site(SiteFit.Watcher watcher) {
    this.watcher = watcher;
  }

  @Override
  public String usage() {
    return "site --study FILE --key FILE --data PATH --mailbox URI";
  }

  @Override
  public String purpose() {
    return "Fit with other sites, swapping only messages.";
  }

  @Override
  public List<Flag> flags() {
    return TrainingJob.flags(
        Membership.STUDY,
        Membership.KEY,
        Membership.MAILBOX,
        PREVIEW,
        STEP,
        CHECK,
        Membership.NAME,
        Membership.LINKS,
        Membership.SECRET,
        Membership.RUN,
        TIMEOUT,
        Membership.LEAST_ROWS,
        Membership.LEAST_COUNT,
        RERUN,
        LOG,
        STATE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    Vigil vigil =
        new Vigil(
            arguments.isOn(STEP)
                ? null
                : Duration.ofMillis((long) (1000 * arguments.number(TIMEOUT, 86_400))),
            session::say);
    Membership member = Membership.of(arguments, session);
    String name = Mailbox.safe(member.name(), member.graph().names());
    File logFile =
        new File(
            arguments
                .find(LOG)
                .orElse(
                    arguments
                            .find(SavedModel.MODEL)
                            .filter(model -> !model.contains(":/"))
                            .orElse(name)
                            .replaceAll("/+$", "")
                        + ".sent.log"));
    Memory memory =
        new Memory(
                arguments
                    .find(STATE)
                    .or(
                        () ->
                            arguments
                                .find(Membership.KEY)
                                .filter(key -> !key.contains(":/"))
                                .map(key -> key + ".state"))
                    .map(File::new)
                    .orElse(new File(logFile.getAbsoluteFile().getParentFile(), ".decsvm-state"))
                    .toPath())
            .within(name);
    SiteJob.Mode mode =
        arguments.isOn(PREVIEW)
            ? SiteJob.Mode.PREVIEW
            : arguments.isOn(CHECK) ? SiteJob.Mode.CHECK : SiteJob.Mode.FIT;
    SiteJob job =
        new SiteJob(member, memory, mode, arguments.isOn(RERUN), arguments, session, watcher);
    if (mode == SiteJob.Mode.PREVIEW) {
      job.preview();
      return;
    }
    List<Mailbox> mailboxes =
        member.mailboxes(
            member.run(arguments) + (mode == SiteJob.Mode.CHECK ? "-check" : ""),
            arguments,
            session);
    Attempt attempt =
        new Attempt(
            memory.within(
                DigestUtils.sha256Hex(mailboxes.stream().map(Mailbox::run).toList().toString())
                    .substring(0, 16)),
            mode == SiteJob.Mode.CHECK);
    try (SentLog log = new SentLog(logFile);
        Post post =
            new Post(
                member.graph(),
                member.own(),
                member.links(mailboxes, arguments, session),
                vigil,
                log)) {
      try {
        new Notices(post, attempt, session::say)
            .tellingOfFailure(() -> job.takePart(new Greeting(post, attempt, member::pinned)));
      } catch (MailAwaited waiting) {
        session.print(
            arguments.isOn(Session.JSON)
                ? Json.of(
                        Map.of(
                            "carry",
                            post.written(),
                            "awaited",
                            post.awaited(),
                            "exchanges",
                            post.exchanges()))
                    + "\n"
                : errands("carry to", post.written())
                    + errands("waiting for", post.awaited())
                    + "Copy those files to the same place in each mailbox, and run this command"
                    + " again.\n");
        throw waiting;
      }
      if (arguments.isOn(STEP)) {
        errands("carry to", post.written()).lines().forEach(session::say);
      }
    }
  }

  private static String errands(String verb, List<Post.Item> items) {
    return items.stream()
        .map(
            item ->
                Session.printable(
                        verb + " " + item.site() + ": " + item.file().replaceFirst("^file:", ""))
                    + "\n")
        .collect(Collectors.joining());
  }
}
