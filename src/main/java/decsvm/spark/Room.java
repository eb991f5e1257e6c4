package decsvm.spark;

import decsvm.BadInputException;
import decsvm.Limits;
import decsvm.core.rows.Intake;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.SparkContext;

/**
 * How many bytes of rows one task may hold, going by the executors' heap.
 *
 * @param slots the tasks that share one heap
 */
record Room(long heap, int slots) {
  private static final long MIB = 1 << 20;

  /**
   * Spark keeps part of the heap for itself, and a task holds its rows twice while it builds or
   * reads them.
   */
  private static final int COPIES = 6;

  /** A large site is held in pieces of at most this size, so that it can use many cores. */
  private static final long PIECE = 128 * MIB;

  /** A smaller site is never worth the further nodes. */
  private static final long LEAST_PIECE = 16 * MIB;

  /** The vectors over all features that a task holds at once, at the least. */
  private static final int VECTORS = 12;

  static Room of(SparkContext spark) {
    int cores = spark.defaultParallelism();
    return spark.isLocal()
        ? new Room(Runtime.getRuntime().maxMemory(), cores)
        : new Room(
            spark.getConf().getSizeAsMb("spark.executor.memory", "1g") * MIB,
            spark.getConf().getInt("spark.executor.cores", Math.min(cores, 4)));
  }

  long perTask() {
    return Math.max(LEAST_PIECE, Math.min(1024 * MIB, heap / COPIES / slots));
  }

  /**
   * How many pieces each site is held in. One that dwarfs the others would keep them waiting, so it
   * is split too.
   */
  int[] pieces(List<Intake> sites) {
    long total = Intake.total(sites).bytes();
    long spare = Math.max(1, Limits.NODES - sites.size());
    long most = Math.min(perTask(), Math.max(PIECE, total / spare + 1));
    double even = Math.max(LEAST_PIECE, (double) total / sites.size());
    int[] pieces =
        sites.stream()
            .mapToInt(
                site ->
                    (int)
                        Math.max(
                            1,
                            Math.ceil(
                                site.bytes()
                                    / (site.bytes() > 1.5 * even
                                        ? Math.min((double) most, even)
                                        : (double) most))))
            .toArray();
    if (Arrays.stream(pieces).sum() > Limits.NODES) {
      throw tooSmall(total / MIB + " MiB of rows", total / spare * COPIES * slots);
    }
    return pieces;
  }

  void requireFor(int features, int tasks) {
    long needed = (long) VECTORS * Double.BYTES * features * Math.min(slots, tasks);
    if (needed > heap) {
      throw tooSmall(features + " features", 2 * needed);
    }
  }

  private BadInputException tooSmall(String what, long needed) {
    return new BadInputException(
        what
            + " need a heap of about "
            + needed / MIB
            + " MiB for each executor, but it is "
            + heap / MIB
            + " MiB; raise spark.executor.memory, or on one machine the driver's memory");
  }
}
