package decsvm.internals;

import java.io.Serializable;
import org.apache.spark.util.KnownSizeEstimation;

/**
 * An object that tells Spark its size, which Spark would otherwise find by walking all of it,
 * often.
 */
public abstract class KnownSize implements KnownSizeEstimation, Serializable {
  private static final long serialVersionUID = 1L;
}
