package decsvm.sites;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.core.graph.Network;
import decsvm.tables.preparation.Disclosure;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** A run's first exchanges, in which every site's {@link Hello} reaches every other. */
public record Greeting(Post post, Attempt attempt, IntFunction<byte[]> pinned) {
  /** Raised whenever a change to the steering or to a message's content would part two sites. */
  static final int PROTOCOL = 5;

  /** The setting that ends in it. Every release has this one, whatever else its greeting holds. */
  static final String VERSION = "the version of deCSVM";

  /**
   * What a site says in its own name.
   *
   * @param key the public half of a key that it drew for this run
   */
  record Hello(String key, Map<String, String> settings, Disclosure table) {}

  record Hellos(List<Hello> all) {}

  /** Begins or resumes the attempt, and greets the other sites. */
  SecureSum meet(Map<String, String> settings, Disclosure table, long fingerprint) {
    Map<String, String> all = new TreeMap<>(settings);
    all.put("the graph (--edges)", post.graph().edges().toString());
    all.put(
        VERSION,
        Objects.requireNonNullElse(
                Greeting.class.getPackage().getImplementationVersion(), "unpackaged")
            + ", protocol "
            + PROTOCOL);
    attempt.begin(DigestUtils.sha256Hex(Letters.json(List.of(all, table, fingerprint))), post);
    return greet(all, table);
  }

  /** Each passes on what is new to it, so sites whose graphs differ still meet and say so. */
  private SecureSum greet(Map<String, String> settings, Disclosure table) {
    Network graph = post.graph();
    int[] neighbours = graph.neighbours(post.own());
    Map<String, Hello> known = new HashMap<>();
    List<Hello> news = List.of(new Hello(attempt.key().publicText(), settings, table));
    known.put(post.name(), news.get(0));
    for (int hop = 0, hops = graph.diameter(); hop < hops; hop++) {
      Letters.Letter letter =
          Letters.text(
              hop == 0
                  ? "This site's settings, a key for this run, and in its own name:\n"
                      + table.inWords()
                  : "What other sites said of themselves, passed on.\n",
              new Hellos(news));
      List<Hello> heard =
          post
              .swap(
                  0,
                  Arrays.stream(neighbours)
                      .boxed()
                      .collect(Collectors.toMap(to -> to, to -> letter)),
                  neighbours,
                  content ->
                      hellos(content).stream()
                          .noneMatch(hello -> attempt.staleKeys().contains(hello.key())))
              .stream()
              .flatMap(content -> hellos(content).stream())
              .toList();
      news =
          heard.stream()
              .filter(hello -> known.putIfAbsent(hello.table().site(), hello) == null)
              .toList();
      attempt.meet(known.values().stream().map(Hello::key).collect(Collectors.toSet()));
      news.forEach(hello -> requireAgreement(settings, hello));
      for (int at = 0; hop == 0 && at < neighbours.length; at++) {
        post.link(neighbours[at])
            .encrypt(
                attempt.key().agree(of(neighbours[at], known).key()),
                !attempt.staleKeys().isEmpty());
      }
    }
    List<Hello> all = IntStream.range(0, graph.size()).mapToObj(site -> of(site, known)).toList();
    byte[] run = DigestUtils.sha256(Letters.json(all));
    List<byte[]> pairKeys =
        IntStream.range(0, all.size())
            .mapToObj(
                site ->
                    Key.derive(
                        "masks", attempt.key().agree(all.get(site).key()), pinned.apply(site), run))
            .toList();
    return new SecureSum(
        post,
        attempt,
        new Masks(post.own(), pairKeys),
        ByteBuffer.wrap(run).getLong(),
        all.stream().map(Hello::table).toList());
  }

  /** Throws, and names it, if this greeting is of another protocol. */
  static void requireProtocol(byte[] content) {
    JsonNode hello = Letters.parse(content, JsonNode.class).at("/all/0");
    String version = hello.path("settings").path(VERSION).asText("");
    if (!version.isEmpty() && !version.endsWith("protocol " + PROTOCOL)) {
      throw new Halt(
          "the mail of "
              + hello.at("/table/site").asText()
              + " is of another protocol ("
              + version
              + "), and this site has protocol "
              + PROTOCOL
              + "; all sites need the same release of deCSVM, and a new --run name");
    }
  }

  private static List<Hello> hellos(byte[] content) {
    requireProtocol(content);
    return Letters.parse(content, Hellos.class).all();
  }

  private Hello of(int site, Map<String, Hello> known) {
    return Optional.ofNullable(known.get(post.graph().name(site)))
        .orElseThrow(
            () -> new Halt("no greeting of " + post.graph().name(site) + " was passed on"));
  }

  private void requireAgreement(Map<String, String> settings, Hello other) {
    Stream.concat(settings.keySet().stream(), other.settings().keySet().stream())
        .forEach(
            setting -> {
              String ours = settings.getOrDefault(setting, "unset");
              String theirs = other.settings().getOrDefault(setting, "unset");
              if (!ours.equals(theirs)) {
                throw new Halt(
                    "the sites disagree on "
                        + setting
                        + ": "
                        + post.name()
                        + " has "
                        + ours
                        + ", but "
                        + other.table().site()
                        + " has "
                        + theirs,
                    true);
              }
            });
  }
}
