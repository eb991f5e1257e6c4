package decsvm.core.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NetworkTest {
  private static Network of(Topology topology, int nodes) {
    return topology.connect(Network.numberedNames(nodes), 0.5, 3);
  }

  @ParameterizedTest
  @CsvSource({"COMPLETE,36", "RING,9", "LINE,8", "STAR,8", "GRID,12", "AUTO,36"})
  void hasTheEdgesOfItsShape(Topology topology, int edges) {
    assertThat(of(topology, 9).edgeCount()).isEqualTo(edges);
  }

  @ParameterizedTest
  @EnumSource(Topology.class)
  void connectsAnyNumberOfNodes(Topology topology) {
    for (int nodes = 1; nodes <= 20; nodes++) {
      assertThat(of(topology, nodes).spectralGap()).isBetween(1e-3, 1.0);
    }
  }

  @Test
  void manyNodesGetASparseExpander() {
    Network network = of(Topology.AUTO, 256);
    assertThat(Arrays.stream(network.degrees()).max().orElseThrow()).isLessThanOrEqualTo(8);
    assertThat(network.spectralGap()).isGreaterThan(0.25);
  }

  @Test
  void theGapOfARingIsKnown() {
    assertThat(of(Topology.RING, 40).spectralGap())
        .isCloseTo(1 - Math.cos(2 * Math.PI / 40), within(1e-9));
  }

  @Test
  void repeatedEdgesAndLoopsCountForNothing() {
    assertThat(
            Network.named(
                    List.of("a", "b"),
                    List.of(
                        List.of("a", "b"), List.of("b", "a"), List.of("a", "b"), List.of("a", "a")))
                .degrees())
        .containsExactly(1, 1);
  }

  @Test
  void aHopelessEdgeProbabilityIsRefused() {
    assertThatThrownBy(() -> Topology.ERDOS_RENYI.connect(Network.numberedNames(30), 1e-4, 0))
        .hasMessageContaining("edgeProbability");
  }
}
