package decsvm.cli;

import com.fasterxml.jackson.databind.JsonNode;
import decsvm.testing.Cli;
import decsvm.testing.Clinic;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Three connected sites with keys and a study file. */
final class KeyedStudy {
  static final List<String> NAMES = List.of("a", "b", "c");

  final Path folder;

  private final StringBuilder keys = new StringBuilder();

  /** Each site gets every third line. */
  KeyedStudy(Path folder, String header, List<String> lines) throws IOException {
    this.folder = Files.createDirectories(folder);
    TestSpark.session();
    for (int site = 0; site < NAMES.size(); site++) {
      int own = site;
      String name = NAMES.get(site);
      keys.append("site.")
          .append(name)
          .append(" = ")
          .append(Cli.run("keygen --output %", folder.resolve(name + ".key")).succeeds().out());
      Files.write(
          data(name),
          Stream.concat(
                  Stream.of(header),
                  IntStream.range(0, lines.size()).filter(at -> at % 3 == own).mapToObj(lines::get))
              .toList());
    }
  }

  Path data(String site) {
    return folder.resolve(site + ".csv");
  }

  void edit(String site, UnaryOperator<String> change) throws IOException {
    Files.writeString(data(site), change.apply(Files.readString(data(site))));
  }

  KeyedStudy saying(String... settings) throws IOException {
    Files.writeString(folder.resolve("study"), keys + String.join("\n", settings));

    return this;
  }

  String log(String site) throws IOException {
    return Files.readString(folder.resolve(site + ".log"));
  }

  /** With these flags on the site's own command line. */
  Cli run(String site, String flags) {
    return Cli.run(
        ("site --study % --key % --data % --mailbox % --log % --json "
                + (flags.contains("--timeout") ? "" : "--timeout 100 ")
                + flags)
            .strip(),
        folder.resolve("study"),
        folder.resolve(site + ".key"),
        data(site),
        folder.resolve("mail"),
        folder.resolve(site + ".log"));
  }

  /** What train gets from all the sites' files. */
  JsonNode pooled(String flags) throws IOException {
    return Cli.run(
            ("train --data % % % --label outcome --json " + flags).strip(),
            data("a"),
            data("b"),
            data("c"))
        .json();
  }

  static KeyedStudy of(Path folder, Clinic rows) throws IOException {
    return new KeyedStudy(
            folder,
            String.join(",", Clinic.NAMES),
            rows.rows().stream().map(cells -> String.join(",", cells)).toList())
        .saying("label = outcome");
  }

  List<Cli> runAll(String flags) {
    return NAMES.stream()
        .map(
            site ->
                CompletableFuture.supplyAsync(
                    () -> run(site, flags), task -> new Thread(task).start()))
        .toList()
        .stream()
        .map(CompletableFuture::join)
        .toList();
  }
}
