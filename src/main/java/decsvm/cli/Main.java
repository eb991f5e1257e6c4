package decsvm.cli;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.sites.Halt;
import decsvm.sites.MailAwaited;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.sql.SparkSession;

/**
 * Exits with 0, with 2 for bad input or usage, with 3 while a site awaits mail, and with 1 for
 * anything else.
 */
public final class Main {
  /** The research jar adds study, bench and prepare, where it is on the class path. */
  private static final List<Command> COMMANDS =
      Stream.concat(
              Stream.of(
                  new Train(),
                  new Predict(),
                  new Evaluate(),
                  new Recalibrate(),
                  new Export(),
                  new Site(),
                  new DraftDictionary(),
                  new Keygen(),
                  new Simulate()),
              ServiceLoader.load(Command.class).stream().map(ServiceLoader.Provider::get))
          .toList();

  /** Spark's words for a heap that is too small to start in, and for a task that ran out. */
  private static final Pattern NO_MEMORY =
      Pattern.compile("System memory \\d+ must be at least|OutOfMemoryError");

  private Main() {}

  public static void main(String[] args) {
    int status = run(List.of(args), utf8(FileDescriptor.out), utf8(FileDescriptor.err));
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    // YARN takes any call to exit for a failure.
    if (status != 0) {
      System.exit(status);
    }
  }

  private static PrintStream utf8(FileDescriptor stream) {
    return new PrintStream(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
  }

  public static int run(List<String> args, PrintStream out, PrintStream err) {
    try {
      try (Session session = new Session(out, err)) {
        dispatch(args, session);
      }
      return 0;
    } catch (MailAwaited waiting) {
      return 3;
    } catch (Halt refused) {
      err.println("error: " + Session.printable(String.valueOf(refused.getMessage())));
      return 2;
    } catch (Exception | OutOfMemoryError | FSError failure) {
      if (ShutdownHookManager.get().isShutdownInProgress()) {
        // The user has interrupted it, and Spark has cancelled the job.
        return 1;
      }
      // One thrown in a task arrives inside Spark's own exception.
      BadInputException bad = ExceptionUtils.throwableOfType(failure, BadInputException.class);
      Optional<String> cause =
          bad != null ? Optional.of(String.valueOf(bad.getMessage())) : ofTheMachine(failure);
      cause.ifPresentOrElse(
          words -> err.println("error: " + Session.printable(words)),
          () -> failure.printStackTrace(err));
      return bad != null ? 2 : 1;
    }
  }

  /**
   * Too little memory, or a file that cannot be written: no fault of ours, and so no stack trace.
   */
  private static Optional<String> ofTheMachine(Throwable failure) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    if (causes.stream()
        .anyMatch(
            cause ->
                cause instanceof OutOfMemoryError
                    || NO_MEMORY.matcher(String.valueOf(cause.getMessage())).find())) {
      return Optional.of(
          "out of memory with a heap of "
              + Words.bytes(Runtime.getRuntime().maxMemory())
              + "; set DECSVM_MEMORY to more, as in DECSVM_MEMORY=4g and never under 600m, or on a"
              + " cluster raise --driver-memory and --executor-memory");
    }
    return causes.stream()
        .filter(IOException.class::isInstance)
        .findFirst()
        .map(cause -> Objects.requireNonNullElse(cause.getMessage(), cause.toString()));
  }

  private static void dispatch(List<String> args, Session session) throws IOException {
    String verbs = Words.list(COMMANDS.stream().map(Command::name).toList());
    if (args.isEmpty()) {
      throw new BadInputException("name a command: " + verbs + "; see --help");
    }
    if (List.of("--help", "-h", "help", "completion").contains(args.get(0))) {
      session.print(
          args.get(0).equals("completion") ? Usage.completion(COMMANDS) : Usage.help(COMMANDS));
      return;
    }
    Command command =
        COMMANDS.stream()
            .filter(each -> each.name().equals(args.get(0)))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "unknown command '" + args.get(0) + "'; the commands are " + verbs));

    if (args.contains("--help") || args.contains("-h")) {
      session.print(Usage.help(command));
      return;
    }
    command.run(arguments(command, args.subList(1, args.size()), session), session);
  }

  /** A file may have come from someone else, so it cannot give a site's consent. */
  private static void admit(Option<?> flag) {
    if (flag.equals(Options.EXACT)) {
      throw new BadInputException("--exact counts only on the site's own command line");
    }
  }

  private static Arguments arguments(Command command, List<String> line, Session session)
      throws IOException {
    Arguments arguments = new Arguments(Usage.flagsOf(command), line);
    if (arguments.words().size() > command.mostWords()) {
      throw new BadInputException(
          "unexpected argument '" + arguments.words().get(command.mostWords()) + "'; see --help");
    }
    if (arguments.has(Options.CONFIG)) {
      String path = arguments.get(Options.CONFIG);
      arguments.addConfig(path, session.storage().readText(path), Main::admit);
    }
    return arguments;
  }
}
