package decsvm.core.rows;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * An input row before it is placed: an example, or what is wrong with it.
 *
 * @param site the name of its node, where the data says
 */
public record Arrival(@Nullable String site, @Nullable Example example, String fault)
    implements Serializable {
  public static Arrival refused(String fault) {
    return new Arrival(null, null, fault);
  }

  public void addTo(ShardBuilder builder) {
    if (example == null) {
      builder.refuse(fault);
    } else {
      builder.add(example);
    }
  }
}
