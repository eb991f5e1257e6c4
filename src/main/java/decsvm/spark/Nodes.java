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
 * @param intakes what each node holds
 */
public record Nodes(
    RDD<Parcel<Shard>> shards,
    List<String> sites,
    int[] pieces,
    int[] taskOf,
    List<Intake> intakes) {
  public int features() {
    return Intake.total(intakes).width();
  }
}
