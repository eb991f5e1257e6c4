package decsvm.spark;

import decsvm.Limits;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Example;
import decsvm.core.rows.Intake;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;

/**
 * What one input partition holds. With it each row has a rank that does not depend on the order in
 * which the rows come, which may differ each time that Spark computes the partition.
 *
 * @param sites by name; rows with none are under the empty name
 * @param digests of its rows, ascending
 */
record Inventory(Map<String, Intake> sites, long[] digests) implements Serializable {
  static Inventory of(Iterator<Arrival> rows) {
    Map<String, Intake> sites = new HashMap<>();
    LongStream.Builder digests = LongStream.builder();
    while (rows.hasNext() && sites.size() <= Limits.NODES) {
      Arrival row = rows.next();
      Intake intake = sites.computeIfAbsent(siteOf(row), site -> new Intake());
      Example example = row.example();
      if (example == null) {
        intake.refuse(row.fault());
      } else {
        long digest = example.digest();
        intake.admit(example, digest);
        digests.add(digest);
      }
    }
    return new Inventory(sites, digests.build().sorted().toArray());
  }

  static String siteOf(Arrival row) {
    return Objects.requireNonNullElse(row.site(), "");
  }

  /**
   * Gives each row its own rank. Equal rows can stand for each other, so they take theirs as they
   * come.
   */
  ToIntFunction<Example> ranks() {
    int[] taken = new int[digests.length + 1];
    return row -> {
      long digest = row.digest();
      int first = 0;
      for (int end = digests.length; first < end; ) {
        int middle = (first + end) >>> 1;
        if (digests[middle] < digest) {
          first = middle + 1;
        } else {
          end = middle;
        }
      }
      return first + taken[first]++;
    };
  }
}
