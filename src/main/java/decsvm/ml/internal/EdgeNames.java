package decsvm.ml.internal;

import decsvm.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apache.spark.graphx.Graph;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/** The forms that a user's graph comes in, and the flat list of names that the param holds. */
public final class EdgeNames {
  private EdgeNames() {}

  public static String[] of(String[][] edges) {
    for (String[] edge : edges) {
      if (edge.length != 2) {
        throw new BadInputException("an edge needs two node names, not " + Arrays.toString(edge));
      }
    }
    return Arrays.stream(edges).flatMap(Arrays::stream).toArray(String[]::new);
  }

  public static String[] of(scala.collection.Seq<Tuple2<String, String>> edges) {
    List<String> names = new ArrayList<>();
    for (scala.collection.Iterator<Tuple2<String, String>> each = edges.iterator();
        each.hasNext(); ) {
      Tuple2<String, String> edge = each.next();
      names.addAll(List.of(edge._1(), edge._2()));
    }
    return names.toArray(String[]::new);
  }

  public static <V, E> String[] of(Graph<V, E> graph) {
    Map<Object, String> labels = new HashMap<>();
    graph
        .vertices()
        .toJavaRDD()
        .collect()
        .forEach(vertex -> labels.put(vertex._1(), vertex._2() instanceof String text ? text : ""));
    boolean named =
        !labels.containsValue("") && new HashSet<>(labels.values()).size() == labels.size();
    Function<Object, String> name =
        id -> named ? Objects.requireNonNull(labels.get(id)) : id.toString();
    if (graph
            .edges()
            .toJavaRDD()
            .filter(edge -> edge.attr() instanceof Number)
            .map(edge -> String.valueOf(edge.attr()))
            .distinct()
            .take(2)
            .size()
        > 1) {
      LoggerFactory.getLogger(EdgeNames.class)
          .warn("the graph's edges have different weights, which deCSVM does not use");
    }
    List<String> names = new ArrayList<>();
    for (long[] ends :
        graph.edges().toJavaRDD().map(edge -> new long[] {edge.srcId(), edge.dstId()}).collect()) {
      names.addAll(List.of(name.apply(ends[0]), name.apply(ends[1])));
    }
    return names.toArray(String[]::new);
  }

  static List<List<String>> pairs(String[] names) {
    return IntStream.range(0, names.length / 2)
        .mapToObj(edge -> List.of(names[2 * edge], names[2 * edge + 1]))
        .toList();
  }

  /**
   * The sites with rows, and then those that only the graph names. A name that looks like a slip is
   * not added, so the graph is refused for naming an unknown node.
   */
  static List<String> withRelays(List<String> sites, Set<String> named) {
    if (!named.containsAll(sites)) {
      return sites;
    }
    Set<String> known = Set.copyOf(sites);
    return Stream.concat(
            sites.stream(),
            named.stream()
                .filter(
                    name ->
                        !known.contains(name)
                            && sites.stream().noneMatch(site -> isSlip(name, site))))
        .toList();
  }

  /**
   * Names in a series, as ward1 and ward2 or "site A" and "site B", differ at their ends and are
   * not slips.
   */
  private static boolean isSlip(String name, String site) {
    String first = name.strip().toLowerCase(Locale.ROOT);
    String second = site.strip().toLowerCase(Locale.ROOT);
    char[] letters = first.toCharArray();
    char[] others = second.toCharArray();
    int differAt = Arrays.mismatch(letters, others);
    if (differAt < 0) {
      return true;
    }
    boolean series =
        first.replaceAll("\\d", "").equals(second.replaceAll("\\d", ""))
            || (letters.length == others.length && differAt == letters.length - 1);
    Arrays.sort(letters);
    Arrays.sort(others);
    int edits = LevenshteinDistance.getDefaultInstance().apply(first, second);
    return !series
        && others.length >= 4
        && edits <= (Arrays.equals(letters, others) ? 2 : 1)
        && differAt > 0;
  }
}
