package decsvm.ml.internal;

import decsvm.core.graph.Network;
import decsvm.core.linalg.Dense;
import decsvm.core.problem.Coefficients;
import decsvm.core.wire.NodeReport;
import decsvm.core.wire.Scoring;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells of the user's sites and edges from the reports of the nodes, of which a large site has
 * several.
 */
public final class SiteMap {
  /**
   * One site at the end of a fit.
   *
   * @param estimate its own, or that of its first node
   * @param accuracy of that estimate on its rows
   * @param level its own intercept, or about what that would be; NaN where it is not told
   */
  public record Site(
      String name,
      long rows,
      Coefficients estimate,
      double accuracy,
      double positiveShare,
      double level) {}

  /** What crossed one edge, both ways. */
  public record EdgeTraffic(String from, String to, long bytes, long lost) {}

  /** The rows of a site that keeps their number to itself. */
  public static final long UNTOLD = -1;

  private final Network sites;
  private final Network nodes;
  private final int[] siteOf;
  private final long[] rows;

  public SiteMap(Network sites, int[] pieces, IntToLongFunction rowsOfNode) {
    this.sites = sites;
    this.nodes = sites.inPieces(pieces);
    this.siteOf =
        IntStream.range(0, pieces.length)
            .flatMap(site -> IntStream.range(0, pieces[site]).map(piece -> site))
            .toArray();
    this.rows = IntStream.range(0, siteOf.length).mapToLong(rowsOfNode).toArray();
  }

  /** The sites of these nodes. */
  List<String> names(Set<Integer> some) {
    return some.stream().map(nodes::name).distinct().toList();
  }

  public Network graph() {
    return sites;
  }

  List<Site> sites(List<NodeReport> reports) {
    return reports.stream()
        .collect(
            Collectors.groupingBy(
                report -> siteOf[report.node()], TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(this::site)
        .toList();
  }

  private Site site(List<NodeReport> pieces) {
    double[] sums = new double[Scoring.SUPPORT + 1];
    pieces.forEach(piece -> Dense.axpy(1, piece.scores(), sums));
    double weight = sums[Scoring.WEIGHT] + sums[Scoring.WEIGHT + 1];
    return new Site(
        nodes.name(pieces.get(0).node()),
        pieces.stream().mapToLong(piece -> rows[piece.node()]).sum(),
        pieces.get(0).estimate(),
        (sums[Scoring.CORRECT] + sums[Scoring.CORRECT + 1]) / weight,
        sums[Scoring.WEIGHT + 1] / weight,
        pieces.get(0).level());
  }

  List<EdgeTraffic> traffic(List<NodeReport> reports) {
    Map<Set<String>, Long> bytes = new HashMap<>();
    Map<Set<String>, Long> lost = new HashMap<>();
    for (NodeReport report : reports) {
      int[] neighbours = nodes.neighbours(report.node());
      for (int at = 0; at < neighbours.length; at++) {
        Set<String> ends =
            Set.copyOf(List.of(nodes.name(report.node()), nodes.name(neighbours[at])));
        bytes.merge(ends, report.traffic().bytes()[at], Long::sum);
        lost.merge(ends, report.traffic().lost()[at], Long::sum);
      }
    }
    // The pieces of a large site talk to each other too.
    return Stream.concat(
            sites.edges().stream(),
            sites.names().stream()
                .filter(site -> bytes.containsKey(Set.of(site)))
                .map(site -> List.of(site, site)))
        .map(
            edge ->
                new EdgeTraffic(
                    edge.get(0),
                    edge.get(1),
                    bytes.getOrDefault(Set.copyOf(edge), 0L),
                    lost.getOrDefault(Set.copyOf(edge), 0L)))
        .toList();
  }
}
