package decsvm.bench;

import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.core.wire.Aggregation;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.output.report.TextTable;
import decsvm.study.PublicData;
import decsvm.study.Sites;
import decsvm.tables.readers.GraphFile;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Counts the rounds and the bytes to convergence, for both kinds of aggregation. */
public record RoundsBench(PublicData data, Consumer<String> progress) {
  public String run() {
    TextTable table =
        new TextTable(
            "problem",
            "regParam",
            "edges: rounds",
            "MB",
            "largest message, kB",
            "spark: rounds",
            "sums",
            "MB along edges",
            "MB summed");
    Sites crime = data.divisions();
    add(table, "crime, 9 divisions", crime, new DeCSVM().setRegParam(0.02));
    add(
        table,
        "the same, `preconditioner=none`",
        crime,
        new DeCSVM().setRegParam(0.02).setPreconditioner("none"));
    add(table, "the same, default path", crime, new DeCSVM());
    GraphFile geant = data.graph("topologies/Geant2012.edgelist");
    add(
        table,
        "crime, Geant2012's 40 nodes",
        Sites.dealt(
            crime.pooled(),
            Network.named(Network.numberedNames(geant.nodes().size()), geant.edges())),
        new DeCSVM().setRegParam(0.02));
    add(
        table,
        "crime, expander of 256",
        Sites.dealt(crime.pooled(), numbered(Topology.EXPANDER, 256)),
        new DeCSVM().setRegParam(0.02));
    add(
        table,
        "a9a, ring of 8",
        Sites.dealt(data.libsvm("a9a"), numbered(Topology.RING, 8)),
        new DeCSVM().setRegParam(0.005));
    add(
        table,
        "colon-cancer, 4 nodes",
        Sites.dealt(data.libsvm("colon-cancer"), numbered(Topology.AUTO, 4)),
        new DeCSVM().setRegParam(0.15));
    for (String name : List.of("crime", "w8a")) {
      List<Example> sorted =
          (name.equals("crime") ? crime.pooled() : data.libsvm(name))
              .stream().sorted(Comparator.comparingDouble(Example::label)).toList();
      add(
          table,
          name + " sorted by label, ring of 16",
          new Sites(
              org.apache.commons.collections4.ListUtils.partition(
                  sorted, (sorted.size() + 15) / 16),
              numbered(Topology.RING, 16)),
          new DeCSVM().setRegParam(name.equals("crime") ? 0.02 : 0.001));
    }
    add(
        table,
        "crime, 9 divisions, Algorithm 1",
        crime,
        new DeCSVM().setRegParam(0.02).setSolver("linearized").setMaxIter(20_000));
    return table.markdown();
  }

  static Network numbered(Topology topology, int nodes) {
    return topology.connect(Network.numberedNames(nodes), 0.5, 0);
  }

  private void add(TextTable table, String name, Sites sites, DeCSVM params) {
    progress.accept(name);
    FitParams settings = new FitParams(params);
    Outcome edges =
        sites.fit(settings.settings(), settings.path(), Aggregation.EDGES, (step, states) -> {});
    Outcome spark = sites.fit(settings.settings(), settings.path());
    table.add(
        name,
        params.isSet(params.regParam()) ? params.getRegParam() : "chosen",
        rounds(edges),
        megabytes(edges.bytesSent()),
        Words.format("%.1f", edges.largestMessage() / 1e3),
        rounds(spark),
        spark.ledger().sums(),
        megabytes(spark.bytesSent()),
        megabytes(spark.ledger().bytesSummed()));
  }

  static String megabytes(long bytes) {
    return Words.format("%.2f", bytes / 1e6);
  }

  private static String rounds(Outcome outcome) {
    return (outcome.model().converged() ? "" : "over ") + outcome.rounds();
  }
}
