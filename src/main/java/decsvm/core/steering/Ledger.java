package decsvm.core.steering;

import decsvm.core.wire.Engine;
import decsvm.core.wire.Query;
import decsvm.core.wire.Step;
import java.io.Serializable;
import java.util.List;

/** Runs steps, and counts what they cost. */
public final class Ledger implements Serializable {
  private static final long serialVersionUID = 1L;

  private int rounds;
  private int sums;
  private long bytesSummed;

  public double[][] run(Engine engine, Step step) {
    Engine.Total total = engine.run(step);
    rounds += step.exchanges(engine.relayLength());
    sums++;
    bytesSummed += total.bytesSummed();
    return total.parts();
  }

  public List<double[][]> sum(Engine engine, List<? extends Query> queries) {
    Query.All all = new Query.All(List.copyOf(queries));
    return all.split(run(engine, Step.sum(all)));
  }

  /** A step on totals counts as a round, also where it takes no superstep. */
  List<double[][]> step(Engine engine, List<? extends Query> queries) {
    rounds += engine.relayLength() == 0 ? 1 : 0;
    return sum(engine, queries);
  }

  /** Every superstep, those that only relay too, and every step on totals. */
  public int rounds() {
    return rounds;
  }

  public int sums() {
    return sums;
  }

  public long bytesSummed() {
    return bytesSummed;
  }
}
