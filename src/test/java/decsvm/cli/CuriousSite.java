package decsvm.cli;

import decsvm.core.linalg.Dense;
import decsvm.core.rows.Example;
import decsvm.core.wire.Query;
import decsvm.testing.Cli;
import decsvm.testing.TestSpark;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs a real study, and keeps all that its first site is shown. That site is next to all others.
 */
final class CuriousSite {
  /** A question, and the total less the curious site's own term. */
  record Seen(Query query, double[][] others) {}

  private final List<Seen> seen = new ArrayList<>();

  private CuriousSite() {}

  static List<Seen> watch(Path folder, List<List<Example>> sites, String flags) throws IOException {
    Files.write(
        Files.createDirectories(folder).resolve("edges"),
        IntStream.range(1, sites.size()).mapToObj(site -> "s0 s" + site).toList());
    TestSpark.session();
    CuriousSite curious = new CuriousSite();
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (int site = 0; site < sites.size(); site++) {
      Site command = site > 0 ? new Site() : new Site(curious::see);
      Path data =
          Files.write(
              folder.resolve("s" + site), sites.get(site).stream().map(CuriousSite::line).toList());
      List<String> arguments =
          Cli.arguments(
              ("--name % --data % --no-header --label 1 --edges % --mailbox % --timeout 100 --log %"
                      + " "
                      + flags)
                  .strip(),
              data.getFileName(),
              data,
              folder.resolve("edges"),
              folder.resolve("mail"),
              data + ".log");
      running.add(
          CompletableFuture.runAsync(
              () -> run(command, arguments), task -> new Thread(task).start()));
    }
    running.forEach(CompletableFuture::join);
    return curious.seen;
  }

  private static String line(Example row) {
    return (int) row.label()
        + Arrays.stream(row.values()).mapToObj(value -> "," + value).collect(Collectors.joining());
  }

  private static void run(Site command, List<String> arguments) {
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
    try (Session session = new Session(nowhere, nowhere)) {
      command.run(new Arguments(command.flags(), arguments), session);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void see(Query query, double[][] own, double[][] total) {
    if (query instanceof Query.All all) {
      IntStream.range(0, all.queries().size())
          .forEach(
              at -> see(all.queries().get(at), all.split(own).get(at), all.split(total).get(at)));
    } else {
      seen.add(
          new Seen(
              query instanceof Query.Noisy noisy ? noisy.query() : query,
              IntStream.range(0, total.length)
                  .mapToObj(part -> Dense.combine(1, total[part], -1, own[part]))
                  .toArray(double[][]::new)));
    }
  }
}
