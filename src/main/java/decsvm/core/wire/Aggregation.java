package decsvm.core.wire;

/** How every sum of a fit is formed. */
public enum Aggregation {
  /** Relayed from neighbour to neighbour, until every node holds the total. */
  EDGES,
  /** Handed to Spark, which adds the terms at the driver. */
  SPARK
}
