package decsvm.cli;

import decsvm.core.linalg.Dense;
import decsvm.core.linalg.Moments;
import decsvm.core.rows.Example;
import decsvm.core.wire.Query;
import decsvm.core.wire.SumVector;
import decsvm.sites.Door;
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
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs a real study, and keeps all that its first site is shown. That site is next to all others.
 */
final class CuriousSite {
  /** A question, and the total less the curious site's own term. */
  record Seen(Query query, double[][] others, double[][] total, int absent) {}

  private CuriousSite() {}

  static List<Seen> watch(Path folder, List<List<Example>> sites, String flags) throws IOException {
    Files.write(
        Files.createDirectories(folder).resolve("edges"),
        IntStream.range(1, sites.size()).mapToObj(site -> "s0 s" + site).toList());
    TestSpark.session();
    List<Seen> seen = new ArrayList<>();
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (int site = 0; site < sites.size(); site++) {
      Site command = site > 0 ? new Site() : new Site(keeping(seen));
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
    return seen;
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

  static Door.Watcher keeping(List<Seen> seen) {
    return (query, absent, own, total) -> {
      List<double[][]> owns = new ArrayList<>();
      query.forEachMember(own, (member, part) -> owns.add(part));
      Iterator<double[][]> next = owns.iterator();
      query.forEachMember(
          total,
          (member, all) -> {
            double[][] mine = next.next();
            seen.add(
                new Seen(
                    member,
                    IntStream.range(0, all.length)
                        .mapToObj(part -> less(member.parts().get(part), all[part], mine[part]))
                        .toArray(double[][]::new),
                    all,
                    absent));
          });
    };
  }

  /** Of moments, only the sums are right. */
  private static double[] less(SumVector part, double[] total, double[] own) {
    if (part.form() != SumVector.Form.MOMENTS) {
      return Dense.combine(1, total, -1, own);
    }
    Moments others = new Moments(new Moments(total).features());
    IntStream.range(0, others.features())
        .forEach(j -> others.add(j, 1, new Moments(total).sum(j) - new Moments(own).sum(j), 0));
    return others.cells();
  }
}
