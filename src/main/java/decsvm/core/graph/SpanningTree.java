package decsvm.core.graph;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A breadth-first tree of a network, chosen for a short diameter. */
public final class SpanningTree {
  private static final int MOST_ROOTS_TRIED = 300;

  private SpanningTree() {}

  /**
   * Each node's neighbour on the way to the middle of the tree's longest path. A single middle node
   * has -1, and two middle nodes have each other.
   */
  public static int[] towardsCentre(Network network) {
    int[][] graph =
        IntStream.range(0, network.size()).mapToObj(network::neighbours).toArray(int[][]::new);
    int[][] tree =
        IntStream.iterate(
                0, root -> root < graph.length, root -> root + 1 + graph.length / MOST_ROOTS_TRIED)
            .mapToObj(root -> new Search(graph, root).tree())
            .min(Comparator.comparingInt(each -> longestPath(each).size()))
            .orElseThrow();
    List<Integer> path = longestPath(tree);
    int centre = path.get(path.size() / 2);
    int[] parents = new Search(tree, centre).parents;
    parents[centre] = path.size() % 2 == 1 ? -1 : path.get(path.size() / 2 - 1);
    return parents;
  }

  private static List<Integer> longestPath(int[][] tree) {
    Search fromEnd = new Search(tree, new Search(tree, 0).last);
    return Stream.iterate(fromEnd.last, node -> node >= 0, node -> fromEnd.parents[node]).toList();
  }

  private static final class Search {
    final int[] parents;
    final int last;

    Search(int[][] graph, int root) {
      parents = new int[graph.length];
      boolean[] seen = new boolean[graph.length];
      int[] queue = new int[graph.length];
      parents[root] = -1;
      seen[root] = true;
      queue[0] = root;
      for (int at = 0, end = 1; end < graph.length; at++) {
        for (int other : graph[queue[at]]) {
          if (!seen[other]) {
            seen[other] = true;
            parents[other] = queue[at];
            queue[end++] = other;
          }
        }
      }
      last = queue[graph.length - 1];
    }

    int[][] tree() {
      return Network.adjacency(
          parents.length,
          IntStream.range(0, parents.length)
              .filter(node -> parents[node] >= 0)
              .mapToObj(node -> new int[] {node, parents[node]})
              .toList());
    }
  }
}
