package decsvm.sites;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Lets several strands of work share trips. Each strand is plain code that asks for one sum after
 * another, in a thread of its own. Only one thread runs at a time, and always in the same order, so
 * all sites ask alike.
 */
final class SharedTrips {
  private final Function<List<Term>, List<double[][]>> sum;
  private final Semaphore paused = new Semaphore(0);
  private final List<Strand> strands = new ArrayList<>();
  private @Nullable Strand running;

  SharedTrips(Function<List<Term>, List<double[][]>> sum) {
    this.sum = sum;
  }

  private final class Strand {
    final Semaphore resumed = new Semaphore(0);
    final Thread thread;
    List<Term> asked = List.of();
    List<double[][]> totals = List.of();
    @Nullable Throwable failure;

    Strand(Runnable work) {
      thread = new Thread(() -> run(work));
      thread.setDaemon(true);
      thread.start();
    }

    private void run(Runnable work) {
      try {
        await(resumed);
        work.run();
      } catch (RuntimeException | Error thrown) {
        failure = thrown;
      }
      paused.release();
    }

    /** Waits while it frees what it holds. */
    void end() {
      thread.interrupt();
      try {
        thread.join();
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
      }
    }

    /** Runs it until it asks for a sum, and says whether it did or has ended. */
    boolean resume() {
      asked = List.of();
      running = this;
      resumed.release();
      await(paused);
      running = null;
      return failure == null ? !asked.isEmpty() : ExceptionUtils.<Boolean>rethrow(failure);
    }
  }

  /** This waits for the trip that the other strands' next sums take too. */
  List<double[][]> sum(List<Term> terms) {
    Strand strand = Objects.requireNonNull(running, "no strand is running");
    strand.asked = terms;
    paused.release();
    await(strand.resumed);
    return strand.totals;
  }

  double[][] sum(Term term) {
    return sum(List.of(term)).get(0);
  }

  /** From a strand: starts another, whose first sum joins the next trip. */
  void fork(Runnable work) {
    strands.add(new Strand(work));
  }

  /** Returns once this work, and all that it forks, has ended. */
  void run(Runnable work) {
    fork(work);
    try {
      while (!strands.isEmpty()) {
        for (int at = 0; at < strands.size(); ) {
          if (strands.get(at).resume()) {
            at++;
          } else {
            strands.remove(at);
          }
        }
        if (!strands.isEmpty()) {
          Iterator<double[][]> totals =
              sum.apply(strands.stream().flatMap(strand -> strand.asked.stream()).toList())
                  .iterator();
          strands.forEach(
              strand -> strand.totals = strand.asked.stream().map(term -> totals.next()).toList());
        }
      }
    } finally {
      strands.forEach(Strand::end);
    }
  }

  private static void await(Semaphore turn) {
    try {
      turn.acquire();
    } catch (InterruptedException interrupted) {
      throw Post.killed(interrupted);
    }
  }
}
