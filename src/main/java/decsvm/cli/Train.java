package decsvm.cli;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.core.graph.Outage;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.Fit;
import decsvm.ml.internal.FitParams;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.output.report.Json;
import decsvm.tables.preparation.PatientTable;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Codebook;
import decsvm.tables.readers.Gaps;
import decsvm.tables.readers.GraphFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Reads the data, fits, and tells the result. */
final class Train implements Command {

  @Override
  public String usage() {
    return "train --data PATH";
  }

  @Override
  public String purpose() {
    return "Fit a sparse linear classifier.";
  }

  @Override
  public List<Option<?>> flags() {
    return Options.inEither(Place.TRAIN, Place.PRIVATE_TRAIN);
  }

  @Override
  public void run(Arguments arguments, Session session) throws IOException {
    arguments
        .rules()
        .requireApplicable(arguments.has(Options.EPSILON) ? Place.PRIVATE_TRAIN : Place.TRAIN);
    if (arguments.has(Options.EPSILON)) {
      PrivateJob job = new PrivateJob(null, arguments, session);
      job.finish(job.fitAlone(), Double.NaN, Json.object());
      return;
    }
    DeCSVM estimator = arguments.estimator();
    if (arguments.has(Options.NODE) && estimator.isSet(estimator.numNodes())) {
      throw new BadInputException(
          "--node and --num-nodes both say what the nodes are; give only one");
    }
    TrainingJob job = new TrainingJob(arguments, session);
    arguments
        .find(Options.CHECKPOINT_DIR)
        .ifPresent(session.spark().sparkContext()::setCheckpointDir);
    Survey survey = job.survey(job.roles(arguments.find(Options.NODE).orElse(null)));
    Preparation preparation = survey.prepare();
    chooseNetwork(estimator, survey.sites(), arguments, session);
    arguments
        .find(Options.OUTAGES_FILE)
        .ifPresent(path -> estimator.setOutages(outages(path, survey.sites(), session)));
    survey.siteColumn().ifPresent(estimator::setNodeCol);
    Optional.ofNullable(survey.roles().group()).ifPresent(estimator::setGroupCol);
    job.beginFit(survey, preparation);
    job.finish(
        new Fit(
                FitParams.signedFor(estimator, preparation, survey.roles().dictionary() != null),
                survey.encode(preparation),
                preparation.names(),
                session::progress)
            .withCurves(preparation.curves())
            .run(session.storage().conf(), site -> survey.encode(survey.prepareWithout(site))),
        preparation,
        survey.profile(),
        PatientTable.bySite(preparation, survey.profile()),
        Json.object());
  }

  /** With each name as the data spells it. */
  private static String[][] outages(String path, List<String> sites, Session session) {
    UnaryOperator<String> spelled =
        name ->
            sites.stream()
                .filter(site -> Cells.nameKey(site).equals(Cells.nameKey(name)))
                .findFirst()
                .orElse(name);
    return Codebook.read(
            session.spark(),
            path,
            Outage.FIELDS,
            "a table of outages, with the columns " + Words.list(Outage.FIELDS),
            session::warn)
        .lines()
        .stream()
        .map(
            line ->
                Arrays.stream(line)
                    .map(cell -> Gaps.USUAL.has(cell) && !sites.contains(cell) ? "" : cell)
                    .toList())
        .map(
            line ->
                new String[] {
                  spelled.apply(Cells.nameKey(line.get(0))),
                  spelled.apply(Cells.nameKey(line.get(1))),
                  Cells.nameKey(line.get(2)),
                  Cells.nameKey(line.get(3))
                })
        .toArray(String[][]::new);
  }

  /**
   * Nodes are the sites or the files, unless --num-nodes says; one file and a graph is dealt over
   * it.
   */
  private static void chooseNetwork(
      DeCSVM estimator, List<String> sites, Arguments arguments, Session session) {
    boolean dealt = estimator.isSet(estimator.numNodes());
    boolean bySite = arguments.has(Options.NODE) || (sites.size() > 1 && !dealt);
    if (bySite) {
      estimator.setNodeCol("site");
    } else if (new FitParams(estimator).validatesBySite()) {
      throw new BadInputException(
          "--validation sites needs sites: name their column with --node, or give a file for each");
    }
    if (!arguments.has(Options.EDGES_FILE)) {
      return;
    }
    GraphFile graph =
        GraphFile.read(session.storage(), arguments.get(Options.EDGES_FILE), session::warn);
    if (!bySite && !dealt) {
      estimator.setNumNodes(graph.nodes().size());
    }
    String[][] edges = bySite ? graph.spelledAs(sites) : graph.numbered(estimator.getNumNodes());
    if (bySite) {
      // Here all rows are at hand, so a site that has none is a mistake.
      Network.named(sites, Arrays.stream(edges).map(List::of).toList());
    }
    estimator.setEdges(edges);
  }
}
