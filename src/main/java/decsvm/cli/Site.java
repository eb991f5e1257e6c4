package decsvm.cli;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.output.report.Json;
import decsvm.sites.Attempt;
import decsvm.sites.Greeting;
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
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Runs one site of a fit whose sites are apart. */
final class Site implements Command {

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
    return Options.inEither(Place.SITE, Place.PRIVATE_SITE);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    MessageWaiter waiter =
        new MessageWaiter(
            arguments.get(Options.STEP)
                ? null
                : Duration.ofMillis((long) (1000 * arguments.get(Options.TIMEOUT))),
            session::say);
    Set<Option<?>> own = flags().stream().filter(arguments::has).collect(Collectors.toSet());
    Membership member = Membership.of(arguments, session);
    arguments
        .rules()
        .requireApplicable(arguments.get(Options.EXACT) ? Place.SITE : Place.PRIVATE_SITE);
    requireOwnConsent(arguments, own, session);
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
    session.outputs(arguments).requireNoInput(logFile.getPath(), Options.LOG);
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
    SiteJob job = new SiteJob(member, register, arguments, session);
    if (arguments.get(Options.PREVIEW)) {
      job.preview();
      return;
    }
    String run = member.run(arguments) + (arguments.get(Options.CHECK) ? "-check" : "");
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
                job,
                new Attempt(ofRun, arguments.get(Options.CHECK)),
                links,
                waiter,
                logFile,
                run));
  }

  /**
   * A study file can raise a site's guards, and only the site can lower them.
   *
   * @param own the options that the site gave itself
   */
  private static void requireOwnConsent(Arguments arguments, Set<Option<?>> own, Session session) {
    Stream<Option<?>> lowered =
        Stream.<Option<? extends Number>>of(
                Options.MIN_ROWS, Options.MIN_CATEGORY_ROWS, Options.MIN_ROWS_PER_COEFFICIENT)
            .filter(
                guard ->
                    arguments.get(guard).doubleValue()
                        < Objects.requireNonNull(guard.byDefault()).doubleValue())
            .map(guard -> guard);
    List<String> imposed =
        Stream.concat(
                lowered, Stream.of(Options.SOLVER).filter(solver -> SiteJob.isAdmm(arguments)))
            .filter(option -> !own.contains(option))
            .map(option -> "--" + option.name() + " " + arguments.word(option))
            .toList();
    if (!imposed.isEmpty()) {
      throw new BadInputException(
          "a study file cannot lower a site's guards, but it sets "
              + Words.list(imposed)
              + ". To accept that, give the setting on this site's own command line");
    }
    if (arguments.get(Options.EXACT)) {
      session.say(
          Preview.EXACT_RISK
              + (SiteJob.isAdmm(arguments)
                  ? ". With this solver it also sends its own coefficients, with no mask"
                  : ""));
    }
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

    SentLog log = new SentLog(logFile, run);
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
                        "This is trip "
                            + post.exchanges()
                            + ". Its page is "
                            + log.page(post.exchanges()))
                    + "\n"
                    + errands("carry to", post.written())
                    + errands("waiting for", post.awaited())
                    + "Copy those files to the same place in each mailbox, and run this command"
                    + " again.\n"
                    + MessageWaiter.goingOnWithout("a site that does not answer")
                    + ".\n");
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
