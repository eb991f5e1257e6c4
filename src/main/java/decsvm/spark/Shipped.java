package decsvm.spark;

import decsvm.internals.Scala;
import decsvm.store.Parcel;
import java.io.Serializable;
import org.apache.spark.SparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Something that tasks need. It travels as bytes, since under Spark Connect a task's classes are
 * not the driver's. A few go with each task, which spares its executor a trip to the driver, and
 * more are broadcast.
 */
public final class Shipped<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int MOST_WITH_A_TASK = 1 << 16;

  private final byte[] few;
  private final @Nullable Broadcast<byte[]> broadcast;
  private transient @Nullable T opened;

  public Shipped(SparkContext spark, T content) {
    byte[] sealed = new Parcel<>(content).sealed();
    boolean areFew = sealed.length <= MOST_WITH_A_TASK;
    few = areFew ? sealed : new byte[0];
    broadcast = areFew ? null : spark.broadcast(sealed, Scala.tag(byte[].class));
  }

  void destroy() {
    if (broadcast != null) {
      broadcast.destroy();
    }
  }

  public T content() {
    T known = opened;
    if (known == null) {
      known = Parcel.<T>open(broadcast == null ? few : broadcast.value()).content();
      opened = known;
    }
    return known;
  }
}
