package decsvm.core.graph;

import decsvm.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The built-in graphs. */
public enum Topology {
  AUTO,
  COMPLETE,
  RING,
  LINE,
  STAR,
  GRID,
  ERDOS_RENYI,
  EXPANDER;

  private static final int MOST_NODES_FOR_COMPLETE = 16;
  private static final int EXPANDER_CYCLES = 4;
  private static final int RANDOM_DRAWS = 200;

  public Network connect(List<String> names, double edgeProbability, long seed) {
    return Network.of(names, edges(names.size(), edgeProbability, new Random(seed)));
  }

  List<int[]> edges(int nodes, double edgeProbability, Random random) {
    int width = (int) Math.ceil(Math.sqrt(nodes));
    return switch (this) {
      case AUTO ->
          (nodes <= MOST_NODES_FOR_COMPLETE ? COMPLETE : EXPANDER)
              .edges(nodes, edgeProbability, random);
      case COMPLETE -> pairs(nodes, (a, b) -> true);
      case RING -> pairs(nodes, (a, b) -> b == a + 1 || b - a == nodes - 1);
      case LINE -> pairs(nodes, (a, b) -> b == a + 1);
      case STAR -> pairs(nodes, (a, b) -> a == 0);
      case GRID -> pairs(nodes, (a, b) -> b == a + width || (b == a + 1 && b % width != 0));
      case ERDOS_RENYI -> connectedDraw(nodes, edgeProbability, random);
      case EXPANDER -> randomCycles(nodes, random);
    };
  }

  private interface Rule {
    boolean joins(int lower, int higher);
  }

  private static List<int[]> pairs(int nodes, Rule rule) {
    List<int[]> edges = new ArrayList<>();
    for (int a = 0; a < nodes; a++) {
      for (int b = a + 1; b < nodes; b++) {
        if (rule.joins(a, b)) {
          edges.add(new int[] {a, b});
        }
      }
    }
    return edges;
  }

  private static List<int[]> connectedDraw(int nodes, double probability, Random random) {
    for (int draw = 0; draw < RANDOM_DRAWS; draw++) {
      List<int[]> edges = pairs(nodes, (a, b) -> random.nextDouble() < probability);
      if (Network.connects(nodes, edges)) {
        return edges;
      }
    }
    throw new BadInputException(
        "edgeProbability "
            + probability
            + " left "
            + nodes
            + " nodes disconnected in all "
            + RANDOM_DRAWS
            + " draws; raise it");
  }

  /** A union of random Hamiltonian cycles is connected, and an expander with high probability. */
  private static List<int[]> randomCycles(int nodes, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, nodes).boxed().toList());
    List<int[]> edges = new ArrayList<>();
    for (int cycle = 0; cycle < EXPANDER_CYCLES; cycle++) {
      Collections.shuffle(order, random);
      for (int at = 0; at < nodes; at++) {
        edges.add(new int[] {order.get(at), order.get((at + 1) % nodes)});
      }
    }
    return edges;
  }
}
