package decsvm.core.linalg;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Work that is shared among threads, with a result that does not depend on their number. */
public final class Cores {
  private Cores() {}

  public static int ofThisMachine() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** Does each of the numbered jobs once. No two may write to the same place. */
  public static void each(int cores, int jobs, IntConsumer job) {
    if (cores < 2 || jobs < 2) {
      IntStream.range(0, jobs).forEach(job);
      return;
    }
    AtomicInteger next = new AtomicInteger();
    IntStream.range(0, Math.min(cores, jobs))
        .parallel()
        .forEach(
            thread -> {
              for (int at = next.getAndIncrement(); at < jobs; at = next.getAndIncrement()) {
                job.accept(at);
              }
            });
  }

  /** Hands on the jobs' results in the jobs' order, holding only a few at a time. */
  public static <T> void inOrder(int cores, int jobs, IntFunction<T> job, Consumer<T> sink) {
    int atOnce = cores < 2 ? 1 : 4 * cores;
    for (int first = 0; first < jobs; first += atOnce) {
      int from = first;
      AtomicReferenceArray<T> results = new AtomicReferenceArray<>(Math.min(atOnce, jobs - from));
      each(cores, results.length(), at -> results.set(at, job.apply(from + at)));
      IntStream.range(0, results.length()).mapToObj(results::get).forEach(sink);
    }
  }
}
