package decsvm.spark;

import decsvm.core.rows.Intake;
import decsvm.core.rows.Shard;
import decsvm.store.Parcel;
import java.util.List;
import org.apache.spark.rdd.RDD;

/**
 * Rows in their final place. A site is one node, or if it is large, several that are numbered in a
 * run.
 *
 * @param shards cached; a partition holds one node, or several when nodes outnumber cores
 * @param pieces how many nodes each site has
 * @param taskOf each node's partition
 * @param turnOf each node's place in a sum, which does not depend on the cluster. Partitions, and
 *     the nodes in each, come in this order.
 * @param intakes what each node holds
 */
public record Nodes(
    RDD<Parcel<Shard>> shards,
    List<String> sites,
    int[] pieces,
    int[] taskOf,
    int[] turnOf,
    List<Intake> intakes) {
  public int features() {
    return Intake.total(intakes).width();
  }
}
