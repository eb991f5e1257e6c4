package decsvm.cli;

import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.output.report.Json;
import decsvm.sites.Attempt;
import decsvm.sites.Door;
import decsvm.sites.Greeting;
import decsvm.sites.Itinerary;
import decsvm.sites.Link;
import decsvm.sites.MailAwaited;
import decsvm.sites.Mailbox;
import decsvm.sites.Memory;
import decsvm.sites.MessageWaiter;
import decsvm.sites.Notices;
import decsvm.sites.Post;
import decsvm.sites.Register;
import decsvm.sites.SentLog;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/** Runs one site of a fit whose sites are apart. */
final class Site implements Command {

  private final Door.Watcher watcher;

  Site() {
    this((query, absent, own, total) -> {});
  }

  Site(Door.Watcher watcher) {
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
  public List<Option<?>> flags() {
    return Options.in(Place.SITE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    MessageWaiter waiter =
        new MessageWaiter(
            arguments.get(Options.STEP)
                ? null
                : Duration.ofMillis((long) (1000 * arguments.get(Options.TIMEOUT))),
            session::say);
    SiteLimits limits =
        new SiteLimits(
            Options.in(Place.SITE).stream().filter(arguments::has).collect(Collectors.toSet()));
    Membership member = Membership.of(arguments, session);
    arguments
        .rules()
        .requireApplicable(arguments.has(Options.EPSILON) ? Place.PRIVATE_SITE : Place.SITE);
    limits.enforce(arguments, session::warn);
    String name = Mailbox.safe(member.name(), member.graph().names());
    File logFile =
        new File(
            arguments
                .find(Options.LOG)
                .orElse(
                    arguments
                            .find(Options.MODEL)
                            .filter(model -> !model.contains(":/"))
                            .orElse(name)
                            .replaceAll("/+$", "")
                        + ".sent.log"));
    Optional<String> besideKey =
        arguments.find(Options.KEY).filter(key -> !key.contains(":/")).map(key -> key + ".state");
    Memory state =
        new Memory(
            arguments
                .find(Options.STATE)
                .or(() -> besideKey)
                .map(File::new)
                .orElse(new File(logFile.getAbsoluteFile().getParentFile(), ".decsvm-state"))
                .toPath());
    Memory memory = state.within(name);
    Register register =
        member.publicKey().isEmpty()
            ? Register.byName(memory)
            : Register.byKey(
                state,
                member.publicKey(),
                memory,
                !arguments.has(Options.STATE) && besideKey.isPresent());
    SiteJob.Mode mode =
        arguments.get(Options.PREVIEW)
            ? SiteJob.Mode.PREVIEW
            : arguments.get(Options.CHECK) ? SiteJob.Mode.CHECK : SiteJob.Mode.FIT;
    SiteJob job =
        new SiteJob(member, register, mode, limits.waivers(arguments), arguments, session, watcher);
    if (mode == SiteJob.Mode.PREVIEW) {
      job.preview();
      return;
    }
    String run = member.run(arguments) + (mode == SiteJob.Mode.CHECK ? "-check" : "");
    List<Mailbox> mailboxes = member.mailboxes(run, arguments, session);
    Memory ofRun =
        memory.within(
            DigestUtils.sha256Hex(mailboxes.stream().map(Mailbox::run).toList().toString())
                .substring(0, 16));
    List<Link> links = member.links(mailboxes, arguments, session);
    ofRun.whileLocked(
        false,
        () ->
            takePart(
                job, new Attempt(ofRun, mode == SiteJob.Mode.CHECK), links, waiter, logFile, run));
  }

  private static void takePart(
      SiteJob job,
      Attempt attempt,
      List<Link> links,
      MessageWaiter waiter,
      File logFile,
      String run) {
    Membership member = job.member();
    Arguments arguments = job.arguments();
    Session session = job.session();
    Itinerary itinerary = job.itinerary(job.mode());
    SentLog log = new SentLog(logFile, run, itinerary::title);
    try (Post post = new Post(member.graph(), member.own(), links, waiter, log)) {
      try {
        new Notices(post, attempt, session::say)
            .tellingOfFailure(() -> job.takePart(new Greeting(post, attempt, member::pinned)));
      } catch (MailAwaited waiting) {
        session.print(
            arguments.get(Options.JSON)
                ? Json.of(
                        Map.of(
                            "carry",
                            post.written(),
                            "awaited",
                            post.awaited(),
                            "exchanges",
                            post.exchanges(),
                            "page",
                            log.page(post.exchanges()).toString()))
                    + "\n"
                : Session.printable(
                        "This is "
                            + itinerary.title(post.exchanges())
                            + ". Its page is "
                            + log.page(post.exchanges()))
                    + "\n"
                    + errands("carry to", post.written())
                    + errands("waiting for", post.awaited())
                    + "Copy those files to the same place in each mailbox, and run this command"
                    + " again.\n");
        throw waiting;
      }
      if (arguments.get(Options.STEP)) {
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
