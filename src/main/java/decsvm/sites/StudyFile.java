package decsvm.sites;

import decsvm.BadInputException;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.store.Setting;
import decsvm.tables.readers.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The sites of a study, their keys and their graph, as the coordinator's file gives them.
 *
 * @param keys each site's public key
 * @param settings the file's other lines, as flags for {@code --config}
 */
public record StudyFile(SortedMap<String, String> keys, List<List<String>> edges, String settings) {
  /** How the name of a study's run begins. */
  static final String RUN = "study-";

  private static final int MOST_CHARACTERS = 1 << 20;
  private static final Pattern SITE = Pattern.compile("(?si)site\\.([^=]*+)=(.*)");
  private static final Pattern EDGE = Pattern.compile("(?si)edge(?:\\s*+[=:]|\\s)(.*)");
  private static final Pattern NAME = Pattern.compile("\"([^\"]*+)\"|[^\\s,]++");

  public static StudyFile parse(String path, String text) {
    if (text.length() > MOST_CHARACTERS) {
      throw new BadInputException(path + " is too long to be a study file");
    }
    SortedMap<String, String> keys = new TreeMap<>();
    List<List<String>> edges = new ArrayList<>();
    List<String> settings = new ArrayList<>();
    for (String line : text.lines().map(Cells::tidy).map(Setting::withoutComment).toList()) {
      String where = path + ", line " + (settings.size() + 1);
      Matcher site = SITE.matcher(line);
      Matcher edge = EDGE.matcher(line);
      if (site.matches()) {
        String name = Setting.unquoted(site.group(1).strip());
        String key =
            Key.requirePublic(
                Setting.unquoted(site.group(2).strip()),
                where + ": the key of " + Cells.quote(name));
        if (name.isEmpty() || keys.containsValue(key) || keys.put(name, key) != null) {
          throw new BadInputException(where + ": each site needs a name and a key of its own");
        }
      } else if (edge.matches()) {
        edges.add(
            NAME.matcher(edge.group(1))
                .results()
                .map(name -> Objects.requireNonNullElse(name.group(1), name.group()))
                .sorted()
                .toList());
        if (edges.get(edges.size() - 1).size() != 2) {
          throw new BadInputException(
              where + ": an edge is two sites' names; quote a name with spaces");
        }
      }
      // A blank keeps the other lines' numbers, for messages.
      settings.add(site.matches() || edge.matches() ? "" : line);
    }
    if (keys.size() < 2) {
      throw new BadInputException(
          path + " needs a line site.NAME = PUBLIC-KEY for each of at least two sites");
    }
    return new StudyFile(keys, edges, String.join("\n", settings));
  }

  /** The settings in today's words. Earlier releases also took gossip for edges. */
  public String flags() {
    return settings.replaceAll("(?im)^(\\W*aggregation\\W+)gossip", "$1edges");
  }

  public Network graph() {
    List<String> names = keys.keySet().stream().sorted(Network.nameOrder()).toList();
    return edges.isEmpty() ? Topology.COMPLETE.connect(names, 1, 0) : Network.named(names, edges);
  }

  /** The site whose key this is. */
  public Optional<String> siteOf(Key key) {
    String mine = key.publicText();
    return keys.entrySet().stream()
        .filter(site -> site.getValue().equals(mine))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /**
   * 160 bits, as ten groups of four to read aloud. Comments, quotes, spaces and the order of lines
   * do not count.
   */
  public String fingerprint() {
    List<String> lines =
        settings
            .lines()
            .flatMap(line -> Setting.of(line).stream())
            .map(
                setting ->
                    setting.name()
                        + (setting.value() == null
                            ? ""
                            : "=" + setting.value().replaceAll(" ?, ?", ",")))
            .sorted()
            .toList();
    return DigestUtils.sha256Hex(Letters.json(List.of(keys, graph().edges(), lines)))
        .substring(0, 40)
        .replaceAll("(.{4})(?!$)", "$1-");
  }

  /** The first half of the fingerprint names the run's folder, where earlier releases look too. */
  public static String runOf(String fingerprint) {
    return RUN + fingerprint.substring(0, fingerprint.length() / 2);
  }
}
