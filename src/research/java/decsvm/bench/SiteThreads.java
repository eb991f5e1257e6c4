package decsvm.bench;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.core.graph.Topology;
import decsvm.sites.Key;
import decsvm.study.Commands;
import java.io.IOException;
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
                        Commands.json(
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
}
