package decsvm.ml;

import java.util.Objects;
import org.apache.spark.ml.util.Identifiable;

/**
 * Lets a stage know its uid while Spark's constructors run. They create the inherited params, and
 * ask for their owner, before a Java subclass can set a field.
 */
final class EarlyUid {
  private static final ThreadLocal<String> ANNOUNCED = new ThreadLocal<>();

  private EarlyUid() {}

  static String random() {
    return Identifiable.randomUID("decsvm");
  }

  /** To be called as the argument of {@code this(...)}, which is evaluated before them. */
  static EarlyUid announce(String uid) {
    ANNOUNCED.set(uid);
    return new EarlyUid();
  }

  static String announced() {
    return Objects.requireNonNull(ANNOUNCED.get(), "no stage is being constructed");
  }

  String take() {
    String uid = announced();
    ANNOUNCED.remove();
    return uid;
  }
}
