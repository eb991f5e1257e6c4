package decsvm.tables.readers;

import static org.assertj.core.api.Assertions.assertThat;

import decsvm.core.graph.Network;
import decsvm.store.Storage;
import decsvm.testing.Import;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFileTest {
  private static final List<String> SITES = List.of("a", "B", "new york");

  @TempDir Path folder;

  private GraphFile read(String text) throws IOException {
    return GraphFile.read(
        new Storage(new Configuration()),
        Files.writeString(folder.resolve("graph"), text).toString(),
        note -> {});
  }

  private static List<List<String>> edges(List<String> names, String[][] pairs) {
    return Network.named(names, Arrays.stream(pairs).map(List::of).toList()).edges();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b\nb \"new york\"\n",
        "\uFEFFsource,target\r\nA, b\r\nb,a\r\n\r\nNew York,b\r\n",
        "# a comment\nfrom;to;km\na;b;3 # near\nb;new york;9",
        "a\tb\nb\tnew york\n",
        "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'><key id='k'"
            + " attr.name='label'/><graph><node id='n0'><data key='k'>a</data></node><node"
            + " id='n1'><data key='k'>b</data></node><node id='n2'><data key='k'>New"
            + " York</data></node><edge source='n0' target='n1'/><edge source='n2'"
            + " target='n1'/></graph></graphml>"
      })
  void everyFormGivesTheSameGraph(String text) throws IOException {
    assertThat(edges(SITES, read(text).spelledAs(SITES)))
        .containsExactly(List.of("a", "B"), List.of("B", "new york"));
  }

  @Test
  void aGraphOfAnyNamesCanCarryDealtRows() throws IOException {
    assertThat(edges(Network.numberedNames(3), read("x y\n1 2\n2   3\n").numbered(3)))
        .containsExactly(List.of("0", "1"), List.of("1", "2"));
  }

  @Test
  void brokenGraphsAreRefused() throws IOException {
    Import.assertRefused(() -> read("a b\nc\n"), "line 2", "two node names");
    Import.assertRefused(() -> read("a b\nb new york\n"), "line 2", "quote a name with spaces");
    Import.assertRefused(() -> read("# nothing\n"), "no edges");
    Import.assertRefused(() -> read("<graphml><graph>"), "not valid GraphML");
    Path other = Files.writeString(folder.resolve("other.txt"), "text");
    Import.assertRefused(
        () ->
            read(
                "<!DOCTYPE g [<!ENTITY e SYSTEM '"
                    + other.toUri()
                    + "'>]><graphml><node id='a'><data key='k'>&e;</data></node></graphml>"),
        "not valid GraphML");
  }
}
