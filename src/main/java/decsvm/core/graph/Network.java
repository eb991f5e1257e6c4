package decsvm.core.graph;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Lanczos;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A connected undirected graph over named nodes, numbered from zero. */
public final class Network implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String[] names;
  private final int[][] neighbours;

  private Network(List<String> names, int[][] neighbours) {
    this.names = names.toArray(String[]::new);
    this.neighbours = neighbours;
  }

  /** Repeated edges count once and loops not at all. */
  static Network of(List<String> names, List<int[]> edges) {
    int[][] neighbours = adjacency(names.size(), edges);
    List<List<Integer>> parts = parts(neighbours);
    if (parts.size() > 1) {
      List<String> listed =
          parts.stream()
              .map(part -> "{" + Words.list(part.stream().map(names::get).toList()) + "}")
              .toList();
      throw new BadInputException(
          "the graph is disconnected, so its nodes cannot agree on a model. Its "
              + parts.size()
              + " parts are "
              + Words.list(listed));
    }
    return new Network(names, neighbours);
  }

  /** The user's own graph: each edge is a pair of node names. */
  public static Network named(List<String> names, List<List<String>> edges) {
    Map<String, Integer> numbers = new HashMap<>();
    names.forEach(name -> numbers.put(name, numbers.size()));
    List<int[]> numbered = new ArrayList<>();
    for (List<String> edge : edges) {
      int[] ends = new int[2];
      for (int end = 0; end < 2; end++) {
        Integer number = numbers.get(edge.get(end));
        if (number == null) {
          throw new BadInputException(
              "the edge "
                  + edge
                  + " names the unknown node '"
                  + edge.get(end)
                  + "'; the data's nodes are "
                  + Words.list(names));
        }
        ends[end] = number;
      }
      numbered.add(ends);
    }
    return of(names, numbered);
  }

  /** The names "0", "1", and so on. */
  public static List<String> numberedNames(int nodes) {
    return IntStream.range(0, nodes).mapToObj(Integer::toString).toList();
  }

  static boolean connects(int nodes, List<int[]> edges) {
    return parts(adjacency(nodes, edges)).size() == 1;
  }

  static int[][] adjacency(int nodes, List<int[]> edges) {
    List<IntStream.Builder> ends = Stream.generate(IntStream::builder).limit(nodes).toList();
    for (int[] edge : edges) {
      if (edge[0] != edge[1]) {
        ends.get(edge[0]).add(edge[1]);
        ends.get(edge[1]).add(edge[0]);
      }
    }
    return ends.stream()
        .map(each -> each.build().sorted().distinct().toArray())
        .toArray(int[][]::new);
  }

  /**
   * The graph over the pieces that large sites are held in, numbered site by site. A site's pieces
   * are joined to each other, and across each of its edges to pieces of that neighbour only.
   */
  public Network inPieces(int[] pieces) {
    int[] first = new int[size() + 1];
    Arrays.setAll(first, site -> site == 0 ? 0 : first[site - 1] + pieces[site - 1]);
    List<String> pieceNames = new ArrayList<>();
    List<int[]> edges = new ArrayList<>();
    for (int site = 0; site < size(); site++) {
      pieceNames.addAll(Collections.nCopies(pieces[site], names[site]));
      for (int[] inside : Topology.AUTO.edges(pieces[site], 1, new Random(0))) {
        edges.add(new int[] {first[site] + inside[0], first[site] + inside[1]});
      }
      for (int other : neighbours[site]) {
        for (int piece = 0; piece < pieces[site]; piece++) {
          edges.add(new int[] {first[site] + piece, first[other] + piece % pieces[other]});
        }
      }
    }
    return of(pieceNames, edges);
  }

  /**
   * The graph over these nodes, renumbered in order, with the edges that pass the test. Throws if
   * it is disconnected.
   */
  public Network over(int[] nodes, BiPredicate<Integer, Integer> kept) {
    return of(Arrays.stream(nodes).mapToObj(this::name).toList(), edgesAmong(nodes, kept));
  }

  public boolean connects(int[] nodes, BiPredicate<Integer, Integer> kept) {
    return connects(nodes.length, edgesAmong(nodes, kept));
  }

  private List<int[]> edgesAmong(int[] nodes, BiPredicate<Integer, Integer> kept) {
    return IntStream.range(0, nodes.length)
        .boxed()
        .flatMap(
            at ->
                Arrays.stream(neighbours[nodes[at]])
                    .filter(other -> kept.test(nodes[at], other))
                    .mapToObj(other -> new int[] {at, Arrays.binarySearch(nodes, other)}))
        .filter(edge -> edge[1] >= 0)
        .toList();
  }

  /** The order in which sites are numbered: numbers by value, and then words. */
  public static Comparator<String> nameOrder() {
    return Comparator.<String>comparingDouble(
            name ->
                name.matches("-?\\d+(\\.\\d+)?")
                    ? Double.parseDouble(name)
                    : Double.POSITIVE_INFINITY)
        .thenComparing(Comparator.naturalOrder());
  }

  private static List<List<Integer>> parts(int[][] neighbours) {
    List<List<Integer>> parts = new ArrayList<>();
    BitSet seen = new BitSet();
    for (int root = 0; root < neighbours.length; root = seen.nextClearBit(root)) {
      List<Integer> part = new ArrayList<>(List.of(root));
      seen.set(root);
      for (int at = 0; at < part.size(); at++) {
        for (int other : neighbours[part.get(at)]) {
          if (!seen.get(other)) {
            seen.set(other);
            part.add(other);
          }
        }
      }
      Collections.sort(part);
      parts.add(part);
    }
    return parts;
  }

  public int size() {
    return names.length;
  }

  public String name(int node) {
    return names[node];
  }

  /** In ascending order. */
  public int[] neighbours(int node) {
    return neighbours[node].clone();
  }

  public int[] degrees() {
    return Arrays.stream(neighbours).mapToInt(list -> list.length).toArray();
  }

  public boolean isComplete() {
    return Arrays.stream(neighbours).allMatch(list -> list.length == size() - 1);
  }

  /** The most hops between two nodes. */
  public int diameter() {
    int most = 0;
    for (int root = 0; root < size(); root++) {
      BitSet reached = new BitSet();
      reached.set(root);
      for (int hops = 1; reached.cardinality() < size(); hops++) {
        Arrays.stream(reached.stream().toArray())
            .forEach(node -> Arrays.stream(neighbours[node]).forEach(reached::set));
        most = Math.max(most, hops);
      }
    }
    return most;
  }

  public List<String> names() {
    return List.of(names);
  }

  public int edgeCount() {
    return Arrays.stream(degrees()).sum() / 2;
  }

  /** Each edge once, by name. */
  public List<List<String>> edges() {
    List<List<String>> edges = new ArrayList<>();
    for (int node = 0; node < size(); node++) {
      for (int other : neighbours[node]) {
        if (node < other) {
          edges.add(List.of(names[node], names[other]));
        }
      }
    }
    return edges;
  }

  /**
   * One minus the second eigenvalue of the random walk, at most 1: near 1 where news spreads in one
   * hop, near 0 on a long line.
   */
  public double spectralGap() {
    if (size() <= 2) {
      return 1;
    }
    double ends = 2.0 * edgeCount();
    double[] stationary =
        Arrays.stream(degrees()).mapToDouble(degree -> Math.sqrt(degree / ends)).toArray();
    // I + D^-1/2 A D^-1/2 has eigenvalues in [0, 2]; the known one at 2 is taken out.
    double second =
        Lanczos.largestEigenvalue(
            size(),
            vector -> {
              double[] product =
                  Dense.combine(1, vector, -2 * Dense.dot(stationary, vector), stationary);
              for (int node = 0; node < size(); node++) {
                for (int other : neighbours[node]) {
                  product[node] += vector[other] / (ends * stationary[node] * stationary[other]);
                }
              }
              return product;
            });
    return Math.min(1, 2 - second);
  }
}
