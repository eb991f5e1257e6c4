package decsvm.sites;

import decsvm.core.admm.Node;
import decsvm.core.linalg.Cores;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Folds;
import decsvm.core.rows.Shard;
import decsvm.spark.JoinedShard;
import decsvm.spark.Placement;
import decsvm.spark.Scope;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** A site's encoded rows, which its own Spark holds while the scope is open. */
record SiteRows(Node node, Extent extent, Layout layout) {
  /** With all features allowed. */
  static SiteRows of(
      Scope scope, JavaRDD<Arrival> rows, int width, Folds folds, SecureSum secureSum) {

    int own = secureSum.post().own();
    Shard shard = JoinedShard.of(new Placement(scope, rows, folds).evenly(1), own);
    int cores =
        rows.context().isLocal() ? rows.context().defaultParallelism() : Cores.ofThisMachine();
    return new SiteRows(
        new Node(shard, secureSum.post().graph().neighbours(own), secureSum.relay(own), cores),
        Extent.of(shard, width),
        new Layout(IntStream.range(0, width).toArray()));
  }

  SiteRows allowing(int[] features) {
    return new SiteRows(node, extent, new Layout(features));
  }
}
