package decsvm.bench;

import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** The most that this JVM holds while some work runs, sampled after full collections. */
final class PeakHeap {
  /** The work runs this many times as long as each collection, before the next. */
  private static final int WORK_PER_COLLECTION = 2;

  private PeakHeap() {}

  static long now() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  static long during(Runnable work) {
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Long> peak =
        CompletableFuture.supplyAsync(
            () -> {
              long most = 0;
              while (!done.get()) {
                long start = System.nanoTime();
                most = Math.max(most, now());
                LockSupport.parkNanos(WORK_PER_COLLECTION * (System.nanoTime() - start));
              }
              return most;
            },
            task -> new Thread(task).start());
    try {
      work.run();
    } finally {
      done.set(true);
    }
    return peak.join();
  }
}
