package decsvm.bench;

import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.graph.Topology;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.core.steering.Failures;
import decsvm.core.wire.Aggregation;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.output.report.TextTable;
import decsvm.study.PublicData;
import decsvm.study.Sites;
import decsvm.tables.readers.GraphFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/** Counts the ADMM rounds to convergence when links fail, and on long, thin graphs. */
public record FailuresBench(PublicData data, Consumer<String> progress) {
  private static final double REG_PARAM = 0.02;

  public String run() {
    Sites crime = data.divisions();
    GraphFile geant = data.graph("topologies/Geant2012.edgelist");
    List<Example> sorted =
        crime.pooled().stream().sorted(Comparator.comparingDouble(Example::label)).toList();
    Map<String, Sites> graphs = new LinkedHashMap<>();
    graphs.put("9 divisions", crime);
    graphs.put(
        "Geant2012",
        Sites.dealt(
            crime.pooled(),
            Network.named(Network.numberedNames(geant.nodes().size()), geant.edges())));
    graphs.put(
        "ring of 16, sorted",
        new Sites(
            ListUtils.partition(sorted, (sorted.size() + 15) / 16),
            RoundsBench.numbered(Topology.RING, 16)));
    for (int nodes : List.of(50, 200)) {
      for (Topology thin : List.of(Topology.RING, Topology.LINE)) {
        graphs.put(
            Words.of(thin) + " of " + nodes,
            Sites.dealt(crime.pooled(), RoundsBench.numbered(thin, nodes)));
      }
    }
    TextTable table =
        new TextTable(
            "graph", "loss", "linkLoss 0", "0.1", "0.3", "0.5", "furthest from the optimum");
    graphs.forEach(
        (name, sites) ->
            List.of("hinge", "logistic").forEach(loss -> table.add(line(name, sites, loss))));
    return table.markdown();
  }

  private List<String> line(String name, Sites sites, String loss) {
    progress.accept(name + ", " + loss);
    FitParams params = new FitParams(new DeCSVM().setRegParam(REG_PARAM).setLoss(loss));
    FitParams tight =
        new FitParams(
            new DeCSVM().setRegParam(REG_PARAM).setLoss(loss).setSolver("totals").setTol(1e-9));
    double optimum =
        Sites.single(sites.pooled()).fit(tight.settings(), tight.path()).model().objective();
    List<Outcome> fits =
        Stream.of(0.0, 0.1, 0.3, 0.5)
            .map(
                chance ->
                    sites.fit(
                        params.settings(),
                        params.path(),
                        Aggregation.EDGES,
                        new Failures(sites.network(), chance, 0, List.of()),
                        (step, states) -> {}))
            .toList();
    List<String> cells = new ArrayList<>(List.of(name, loss));
    fits.forEach(
        fit -> cells.add((fit.model().converged() ? "" : "over ") + fit.ledger().admmRounds()));
    cells.add(
        Words.format(
            "%.0e",
            fits.stream()
                .mapToDouble(fit -> fit.model().objective() / optimum - 1)
                .max()
                .orElseThrow()));
    return cells;
  }
}
