package decsvm.core.wire;

import decsvm.core.linalg.Dense;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sum over the nodes, as a few vectors: the only way that the steering learns anything. A query
 * says what is wanted; how a node finds its term is the node's business.
 */
public sealed interface Query extends Serializable
    permits Query.All, Query.Noisy, Census, Odds, Probe, Scoring, Slopes, Spread, Tally {
  /** The length of each vector. */
  int[] shape();

  /** Whether single precision will do for this vector when it crosses an edge. */
  default boolean isRough(int part) {
    return false;
  }

  /** Adds the other sum to the first, in place. */
  default void merge(double[][] sum, double[][] other) {
    for (int part = 0; part < sum.length; part++) {
      Dense.axpy(1, other[part], sum[part]);
    }
  }

  default double[][] empty() {
    return Arrays.stream(shape()).mapToObj(double[]::new).toArray(double[][]::new);
  }

  /** A sum that only ranks models or shapes steps, so that sites may add noise to it. */
  record Noisy(Query query) implements Query {
    @Override
    public int[] shape() {
      return query.shape();
    }

    @Override
    public boolean isRough(int part) {
      return query.isRough(part);
    }
  }

  /** Several queries, answered in one visit to each node and relayed in one message. */
  record All(List<Query> queries) implements Query {
    @Override
    public int[] shape() {
      return queries.stream().flatMapToInt(query -> Arrays.stream(query.shape())).toArray();
    }

    @Override
    public boolean isRough(int part) {
      for (Query query : queries) {
        if (part < query.shape().length) {
          return query.isRough(part);
        }
        part -= query.shape().length;
      }
      return false;
    }

    @Override
    public void merge(double[][] sum, double[][] other) {
      List<double[][]> sums = split(sum);
      List<double[][]> others = split(other);
      for (int at = 0; at < queries.size(); at++) {
        queries.get(at).merge(sums.get(at), others.get(at));
      }
    }

    /** Each query's own vectors, not copied. */
    public List<double[][]> split(double[][] sum) {
      List<double[][]> sums = new ArrayList<>();
      int from = 0;
      for (Query query : queries) {
        sums.add(Arrays.copyOfRange(sum, from, from + query.shape().length));
        from += query.shape().length;
      }
      return sums;
    }
  }
}
