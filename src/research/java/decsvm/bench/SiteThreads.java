package decsvm.bench;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.cli.Main;
import decsvm.core.graph.Topology;
import decsvm.output.report.Json;
import decsvm.sites.Key;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Sites that each run the site command in a thread, on a file of their own. */
record SiteThreads(Map<String, Path> files, List<List<String>> edges) {
  static SiteThreads connected(Map<String, Path> files) {
    return new SiteThreads(
        files, Topology.COMPLETE.connect(List.copyOf(files.keySet()), 1, 0).edges());
  }

  /** The first site's JSON. Mail, logs and state go in the folder. */
  JsonNode run(Path folder, String mailbox, List<String> flags) throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), Key.fresh().privateText());
    Path graph =
        Files.write(
            folder.resolve("edges"), edges.stream().map(edge -> String.join(" ", edge)).toList());
    return files.entrySet().stream()
        .map(
            site ->
                CompletableFuture.supplyAsync(
                    () ->
                        command(
                            Stream.concat(
                                    Stream.of(
                                        "site",
                                        "--name",
                                        site.getKey(),
                                        "--data",
                                        site.getValue().toString(),
                                        "--edges",
                                        graph.toString(),
                                        "--secret",
                                        secret.toString(),
                                        "--mailbox",
                                        mailbox,
                                        "--log",
                                        folder.resolve(site.getKey() + ".log").toString()),
                                    flags.stream())
                                .toList()),
                    task -> new Thread(task).start()))
        .toList()
        .stream()
        .map(CompletableFuture::join)
        .toList()
        .get(0);
  }

  static JsonNode command(List<String> line) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    if (Main.run(
            Stream.concat(line.stream(), Stream.of("--json")).toList(),
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8))
        != 0) {
      throw new IllegalStateException(err.toString(StandardCharsets.UTF_8));
    }
    try {
      return Json.read(out.toByteArray(), JsonNode.class);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
