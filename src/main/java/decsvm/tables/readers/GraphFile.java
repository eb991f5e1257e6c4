package decsvm.tables.readers;

import decsvm.BadInputException;
import decsvm.core.graph.Network;
import decsvm.store.Storage;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * A user's graph, from an edge list or GraphML.
 *
 * @param edges pairs of names; a node with no edge is paired with itself
 * @param labels other names that GraphML gives the nodes
 */
public record GraphFile(List<List<String>> edges, Map<String, String> labels) {
  private static final Pattern HEADER_WORD =
      Pattern.compile(
          "(source|target|from|to|src|dst|start|end|u|v|(node|site|vertex)[ _]?[12ab]?)(["
              + " _]?(node|site|id))?");

  public static GraphFile read(Storage storage, String path, Consumer<String> notes) {
    try {
      if (!storage.exists(Storage.path(path))) {
        throw new BadInputException("no such file: " + path);
      }
      TextFile file =
          TextFile.inspect(
              storage, new DataFile(Storage.path(path).toString(), path, 0, Map.of()), null);
      List<TextFile.Line> lines = new ArrayList<>();
      try (TextFile.Lines all = file.new Lines(storage, 0, Long.MAX_VALUE, 1)) {
        all.forEachRemaining(lines::add);
      }
      String text =
          lines.stream().map(TextFile.Line::text).collect(Collectors.joining("\n")).strip();
      GraphFile graph = text.startsWith("<") ? graphMl(path, text) : edgeList(file, lines, notes);
      if (graph.edges.isEmpty()) {
        throw new BadInputException(path + " has no edges");
      }
      return graph;
    } catch (IOException failure) {
      throw new BadInputException("cannot read " + path + ": " + failure.getMessage(), failure);
    }
  }

  /** In order of first mention. */
  public List<String> nodes() {
    return edges.stream().flatMap(List::stream).distinct().toList();
  }

  /**
   * The edges with each name spelled as the data spells it. An unknown name stays, to be refused.
   */
  public String[][] spelledAs(List<String> sites) {
    Map<String, String> byKey = new HashMap<>();
    sites.forEach(site -> byKey.put(Cells.numberKey(site), site));
    Map<String, String> byName = new HashMap<>();
    sites.forEach(site -> byName.put(Cells.nameKey(site), site));
    boolean byLabel =
        !labels.isEmpty()
            && nodes().stream().noneMatch(name -> byKey.containsKey(Cells.numberKey(name)));
    return edges.stream()
        .map(
            edge ->
                edge.stream()
                    .map(name -> byLabel ? labels.getOrDefault(name, name) : name)
                    .map(
                        name ->
                            byName.getOrDefault(
                                Cells.nameKey(name),
                                byKey.getOrDefault(Cells.numberKey(name), name)))
                    .toArray(String[]::new))
        .toArray(String[][]::new);
  }

  /** The edges over "0", "1" and so on, for rows that are dealt out and so name no sites. */
  public String[][] numbered(int count) {
    List<String> nodes = nodes();
    if (nodes.size() != count
        || nodes.stream()
            .allMatch(name -> name.matches("0|[1-9]\\d{0,8}") && Integer.parseInt(name) < count)) {
      return spelledAs(Network.numberedNames(count));
    }
    return edges.stream()
        .map(
            edge ->
                edge.stream()
                    .map(name -> Integer.toString(nodes.indexOf(name)))
                    .toArray(String[]::new))
        .toArray(String[][]::new);
  }

  private static GraphFile edgeList(
      TextFile file, List<TextFile.Line> lines, Consumer<String> notes) {
    List<TextFile.Line> content =
        lines.stream()
            .map(
                line ->
                    new TextFile.Line(
                        line.number(), line.text().replaceAll("^\\s*(#|%|//|sep=).*|\\s#.*", "")))
            .filter(line -> !line.text().isBlank())
            .toList();
    char separator =
        (char)
            ",;\t|"
                .chars()
                .filter(
                    candidate ->
                        2
                                * content.stream()
                                    .filter(line -> line.text().strip().indexOf(candidate) >= 0)
                                    .count()
                            > content.size())
                .findFirst()
                .orElse(Records.SPACES);
    List<Records.Row> rows = new ArrayList<>();
    new Records(file, content.iterator(), separator).forEachRemaining(rows::add);
    if (rows.size() > 1 && isHeader(rows)) {
      rows.remove(0);
    }
    List<List<String>> edges = new ArrayList<>();
    for (Records.Row row : rows) {
      String[] cells = Arrays.stream(row.cells()).map(Cells::tidy).toArray(String[]::new);
      boolean attributed =
          row.filled() > 2
              && (separator != Records.SPACES
                  || NumberStyle.looksNumeric(cells[2])
                  || cells[2].startsWith("{"));
      if (cells.length < 2
          || cells[0].isEmpty()
          || cells[1].isEmpty()
          || (row.filled() > 2 && !attributed)) {
        throw new BadInputException(
            file.at(row.line())
                + ": an edge is two node names; quote a name with spaces, or separate the two with"
                + " a comma");
      }
      edges.add(List.of(cells[0], cells[1]));
    }
    if (rows.stream().anyMatch(row -> row.filled() > 2)) {
      notes.accept(
          file.shownAs() + ": only the first two columns are used, since edges have no weights");
    }
    return new GraphFile(edges, Map.of());
  }

  /** Two names that no edge uses, and that either are usual headings or stand over numbers. */
  private static boolean isHeader(List<Records.Row> rows) {
    List<String> top = Arrays.stream(rows.get(0).cells()).limit(2).map(Cells::key).toList();
    List<String> below =
        rows.stream()
            .skip(1)
            .flatMap(row -> Arrays.stream(row.cells()).limit(2))
            .map(Cells::key)
            .toList();
    boolean overNumbers =
        top.stream().noneMatch(NumberStyle::looksNumeric)
            && below.stream().allMatch(NumberStyle::looksNumeric);
    return Collections.disjoint(top, below)
        && (overNumbers || top.stream().allMatch(word -> HEADER_WORD.matcher(word).matches()));
  }

  private static GraphFile graphMl(String path, String text) throws IOException {
    Document document;
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      // A graph file has no business reading other files.
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      document = builder.parse(new InputSource(new StringReader(text)));
    } catch (ParserConfigurationException | SAXException malformed) {
      throw new BadInputException(
          path + " is not valid GraphML: " + malformed.getMessage(), malformed);
    }
    Set<String> labelKeys =
        elements(document.getElementsByTagNameNS("*", "key"))
            .filter(key -> key.getAttribute("attr.name").matches("label|name"))
            .map(key -> key.getAttribute("id"))
            .collect(Collectors.toSet());
    List<List<String>> edges = new ArrayList<>();
    Map<String, String> labels = new HashMap<>();
    elements(document.getElementsByTagNameNS("*", "node"))
        .forEach(
            node -> {
              String id = node.getAttribute("id");
              edges.add(List.of(id, id));
              elements(node.getElementsByTagNameNS("*", "data"))
                  .filter(data -> labelKeys.contains(data.getAttribute("key")))
                  .forEach(data -> labels.put(id, Cells.tidy(data.getTextContent())));
            });
    elements(document.getElementsByTagNameNS("*", "edge"))
        .forEach(
            edge -> edges.add(List.of(edge.getAttribute("source"), edge.getAttribute("target"))));
    return new GraphFile(edges, labels);
  }

  private static Stream<Element> elements(NodeList nodes) {
    return IntStream.range(0, nodes.getLength()).mapToObj(at -> (Element) nodes.item(at));
  }
}
