package decsvm.core.wire;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * A sum over the nodes, as a few vectors: the only way that the steering learns anything. Each kind
 * says here all that an engine or a site needs to know of it.
 */
public sealed interface Query extends Serializable
    permits Query.All,
        Query.Without,
        Census,
        ClassSums,
        Gradients,
        Gram,
        LossHessian,
        Probe,
        Scoring,
        SandwichSums,
        FirthSums,
        Tally {
  /** Its vectors. */
  List<SumVector> parts();

  /** Puts one node's term in an empty sum. */
  void addTerm(Terms node, double[][] sum);

  /** What it holds, for whoever approves a site's mail. */
  String inWords();

  /** Visits each query that holds no other, with its own vectors of the sum. */
  default void forEachMember(double[][] sum, BiConsumer<Query, double[][]> visitor) {
    visitor.accept(this, sum);
  }

  default int[] shape() {
    return parts().stream().mapToInt(SumVector::length).toArray();
  }

  default double[][] empty() {
    return parts().stream().map(part -> new double[part.length()]).toArray(double[][]::new);
  }

  /** Adds the other sum to the first, in place. */
  default void merge(double[][] sum, double[][] other) {
    List<SumVector> parts = parts();
    for (int at = 0; at < sum.length; at++) {
      parts.get(at).merge(sum[at], other[at]);
    }
  }

  /** A node's rows and state, from which it adds its term of each kind. */
  interface Terms {
    int id();

    void add(Census query, double[][] sum);

    void add(ClassSums query, double[][] sum);

    void add(Gradients query, double[][] sum);

    void add(Gram query, double[][] sum);

    void add(LossHessian query, double[][] sum);

    void add(Probe query, double[][] sum);

    void add(Scoring query, double[][] sum);

    void add(SandwichSums query, double[][] sum);

    void add(FirthSums query, double[][] sum);

    void add(Tally query, double[][] sum);
  }

  /** A sum over all nodes but these. */
  record Without(Set<Integer> nodes, Query query) implements Query {
    @Override
    public List<SumVector> parts() {
      return query.parts();
    }

    @Override
    public void addTerm(Terms node, double[][] sum) {
      if (!nodes.contains(node.id())) {
        query.addTerm(node, sum);
      }
    }

    @Override
    public String inWords() {
      return query.inWords();
    }
  }

  /** Several queries, answered in one visit to each node and relayed in one message. */
  record All(List<Query> queries) implements Query {
    @Override
    public List<SumVector> parts() {
      return queries.stream().flatMap(query -> query.parts().stream()).toList();
    }

    @Override
    public void addTerm(Terms node, double[][] sum) {
      forEachMember(sum, (query, own) -> query.addTerm(node, own));
    }

    @Override
    public String inWords() {
      return queries.stream().map(Query::inWords).distinct().collect(Collectors.joining("; "));
    }

    @Override
    public void forEachMember(double[][] sum, BiConsumer<Query, double[][]> visitor) {
      Iterator<double[][]> sums = split(sum).iterator();
      queries.forEach(query -> query.forEachMember(sums.next(), visitor));
    }

    /** Each query's own vectors, not copied. */
    public List<double[][]> split(double[][] sum) {
      List<double[][]> sums = new ArrayList<>();
      int from = 0;
      for (Query query : queries) {
        int to = from + query.parts().size();
        sums.add(Arrays.copyOfRange(sum, from, to));
        from = to;
      }
      return sums;
    }
  }
}
