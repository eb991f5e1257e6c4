package decsvm.cli;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Type;
import decsvm.sites.Key;
import decsvm.sites.Link;
import decsvm.sites.Mailbox;
import decsvm.sites.StudyFile;
import decsvm.store.Storage;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.GraphFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/**
 * Who a site is, and how it reaches the others: from a study file and a key, or from a name, a
 * graph and secrets.
 *
 * @param pinned by site, what this one shares with it through the study's keys; empty without a
 *     study
 * @param fingerprint of the study, or empty
 * @param publicKey this site's, or empty
 */
record Membership(
    Network graph, int own, List<byte[]> pinned, String fingerprint, String publicKey) {

  /** A study file's settings join the arguments. */
  static Membership of(Arguments arguments, Session session) {
    if (!arguments.has(Options.STUDY)) {
      if (arguments.has(Options.KEY) || !arguments.has(Options.EDGES_FILE)) {
        throw new BadInputException(
            "give --study FILE and --key FILE, or else --name NAME and --edges FILE");
      }
      GraphFile file =
          GraphFile.read(session.storage(), arguments.get(Options.EDGES_FILE), session::warn);
      List<String> names = file.nodes().stream().sorted(Network.nameOrder()).toList();
      return new Membership(
          Network.named(names, file.edges()),
          place(arguments.get(Options.NAME), names, "--name", "the graph's sites"),
          List.of(),
          "",
          "");
    }
    if (arguments.has(Options.EDGES_FILE) || arguments.has(Options.SECRET)) {
      throw new BadInputException(
          "the study file gives the graph and the keys, so --edges and --secret do not apply");
    }
    String path = arguments.get(Options.STUDY);
    StudyFile study = StudyFile.parse(path, session.storage().readText(path));
    Key key =
        Key.parse(
            session.storage().readText(arguments.get(Options.KEY)), arguments.get(Options.KEY));
    String name =
        study
            .siteOf(key)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "no site in "
                            + path
                            + " has the key in "
                            + arguments.get(Options.KEY)
                            + ", whose public half is "
                            + key.publicText()
                            + "; the key or the study file has been swapped"));
    if (!arguments.find(Options.NAME).orElse(name).equals(name)) {
      throw new BadInputException(
          "--name is "
              + arguments.get(Options.NAME)
              + ", but in "
              + path
              + " this key is "
              + name
              + "'s");
    }
    arguments.addConfig(path, study.flags(), Membership::admit);
    Network graph = study.graph();
    session.say("this is " + name + ", in the study with the fingerprint " + study.fingerprint());
    return new Membership(
        graph,
        graph.names().indexOf(name),
        graph.names().stream()
            .map(site -> key.agree(Objects.requireNonNull(study.keys().get(site))))
            .toList(),
        study.fingerprint(),
        key.publicText());
  }

  private static void admit(Option<?> flag) {
    if (!flag.appliesIn(Place.STUDY_FILE)) {
      throw new BadInputException(
          "a study file cannot set " + flag.name() + "; each site gives that itself");
    }
  }

  String name() {
    return graph.name(own);
  }

  byte[] pinned(int site) {
    return pinned.isEmpty() ? new byte[0] : pinned.get(site);
  }

  List<String> neighbours() {
    return Arrays.stream(graph.neighbours(own)).mapToObj(graph::name).toList();
  }

  String run(Arguments arguments) {
    return arguments
        .find(Options.RUN)
        .orElse(fingerprint.isEmpty() ? "run" : StudyFile.runOf(fingerprint));
  }

  /** In the order of the neighbours. */
  List<Mailbox> mailboxes(String run, Arguments arguments, Session session) throws IOException {
    if (arguments.has(Options.MAILBOX) == arguments.has(Options.LINKS)) {
      throw new BadInputException("give either --mailbox or --links");
    }
    List<Mailbox> mailboxes = new ArrayList<>();
    for (String folder :
        arguments.has(Options.MAILBOX)
            ? Collections.nCopies(neighbours().size(), arguments.get(Options.MAILBOX))
            : forEach(Options.LINKS, arguments)) {
      mailboxes.add(
          new Mailbox(
              session.storage(),
              new Path(
                  session.storage().of(Storage.path(folder)).makeQualified(Storage.path(folder)),
                  Mailbox.safe(run)),
              graph.names()));
    }
    return mailboxes;
  }

  List<Link> links(List<Mailbox> mailboxes, Arguments arguments, Session session) {
    if (pinned.isEmpty() && !arguments.has(Options.SECRET)) {
      throw new BadInputException(
          "whoever can reach the mailbox could read this mail and stand in for a site. Give --study"
              + " FILE and --key FILE, or --secret FILE with a secret from: openssl rand -hex 32");
    }
    List<String> secrets =
        !arguments.has(Options.SECRET)
            ? List.of()
            : arguments.get(Options.SECRET).get(0).contains("=")
                ? forEach(Options.SECRET, arguments)
                : Collections.nCopies(mailboxes.size(), arguments.get(Options.SECRET).get(0));
    return IntStream.range(0, mailboxes.size())
        .mapToObj(
            at ->
                new Link(
                    mailboxes.get(at),
                    name(),
                    neighbours().get(at),
                    !pinned.isEmpty()
                        ? pinned.get(graph.neighbours(own)[at])
                        : secret(secrets.get(at), session)))
        .toList();
  }

  private static int place(String name, List<String> names, String flag, String which) {
    int at =
        names.contains(name)
            ? names.indexOf(name)
            : names.stream().map(Cells::numberKey).toList().indexOf(Cells.numberKey(name));
    if (at < 0) {
      throw new BadInputException(
          flag + " names " + Cells.quote(name) + ", but " + which + " are " + Words.list(names));
    }
    return at;
  }

  /** Space at either end is dropped, since editors add it. */
  private static byte[] secret(String file, Session session) {
    try {
      byte[] secret =
          new String(session.storage().read(Storage.path(file)), StandardCharsets.ISO_8859_1)
              .strip()
              .getBytes(StandardCharsets.ISO_8859_1);
      if (secret.length < 16) {
        throw new BadInputException(
            "the secret in "
                + file
                + " has fewer than 16 bytes; make one with: openssl rand -hex 32");
      }
      return secret;
    } catch (IOException failure) {
      throw new BadInputException("cannot read " + file + ": " + failure.getMessage(), failure);
    }
  }

  private List<String> forEach(Option<List<String>> flag, Arguments arguments) {
    List<String> neighbours = neighbours();
    Map<Integer, String> given = new TreeMap<>();
    for (String pair : Type.NAMES.parser().apply(arguments.get(flag))) {
      String[] parts = pair.split("=", 2);
      if (parts.length < 2) {
        throw new BadInputException(
            "--" + flag.name() + " takes " + flag.placeholder() + ", not " + Cells.quote(pair));
      }
      given.put(
          place(parts[0], neighbours, "--" + flag.name(), "this site's neighbours"), parts[1]);
    }
    List<String> lacking =
        IntStream.range(0, neighbours.size())
            .filter(at -> !given.containsKey(at))
            .mapToObj(neighbours::get)
            .toList();
    if (!lacking.isEmpty()) {
      throw new BadInputException(
          "--" + flag.name() + " has nothing for the neighbour " + Words.list(lacking));
    }
    return List.copyOf(given.values());
  }
}
