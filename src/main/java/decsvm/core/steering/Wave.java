package decsvm.core.steering;

import decsvm.core.wire.Engine;
import java.io.Serializable;
import java.util.List;

/** Fits that share supersteps and sums until each is done. */
public interface Wave extends Serializable {
  /** The fit of one problem: a regParam, and perhaps a held-out fold. */
  interface Course extends Serializable {
    int heldOut();

    /** Those that it works on. */
    int[] features();

    History history();

    /** How far it seemed from the minimum when last seen, in tolerances. */
    double distance();

    Track.Result result();

    /** Where a fit to the same rows may go on from, once this one is done. */
    Start handOver();
  }

  List<? extends Course> courses();

  boolean isDone();

  void advance(Engine engine, Ledger ledger);
}
