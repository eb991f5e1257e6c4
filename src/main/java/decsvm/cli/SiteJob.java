package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.problem.Settings;
import decsvm.core.wire.Aggregation;
import decsvm.ml.DeCSVM;
import decsvm.ml.FitParams;
import decsvm.ml.Fitted;
import decsvm.output.report.Json;
import decsvm.privacy.PrivateFit;
import decsvm.sites.Agreement;
import decsvm.sites.Contributions;
import decsvm.sites.Greeting;
import decsvm.sites.Memory;
import decsvm.sites.PrivateSums;
import decsvm.sites.SiteFit;
import decsvm.tables.preparation.Disclosure;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.SharedTable;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.Cells;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.ml.param.Param;

/** What a site does with its rows: preview, check or fit. */
record SiteJob(
    Membership member,
    Memory memory,
    Mode mode,
    boolean revealsChanges,
    Arguments arguments,
    Session session,
    SiteFit.Watcher watcher) {
  private static final String STUDY = "the study file, by its fingerprint";

  enum Mode {
    PREVIEW,
    CHECK,
    FIT
  }

  private DeCSVM estimator() {
    DeCSVM estimator =
        ParamFlags.estimator(arguments)
            .setEdges(member.graph().edges().stream().flatMap(List::stream).toArray(String[]::new));
    if (estimator.isSet(estimator.numNodes())
        || estimator.isSet(estimator.topology())
        || new FitParams(estimator).aggregation() != Aggregation.EDGES) {
      throw new BadInputException(
          "sites are the nodes of --edges, and sum along it, so --num-nodes, --topology and"
              + " --aggregation spark do not apply");
    }
    return estimator.isSet(estimator.solver())
        ? estimator
        : estimator.setSolver(Words.of(Settings.Solver.TOTALS));
  }

  private int leastCount() {
    return Membership.guard(Membership.LEAST_COUNT, arguments);
  }

  private Survey survey(TrainingJob job, DeCSVM estimator) {
    Survey survey = job.survey(job.roles(null, estimator));
    Agreement.requireRows(
        member.name(), survey.rows(), Membership.guard(Membership.LEAST_ROWS, arguments));
    new Contributions(memory)
        .check(survey.fingerprint(), member.graph().names(), revealsChanges, session::warn);
    return survey;
  }

  private String whatLeaves(DeCSVM estimator, Survey survey) {
    return new Preview(
            member,
            estimator,
            survey.roles(),
            Disclosure.of(member.name(), survey, leastCount()),
            arguments.has(Membership.STUDY) || arguments.has(Membership.SECRET))
        .text();
  }

  private String whatLeaves(PrivateJob job) {
    return "Mail goes to "
        + Words.list(member.neighbours())
        + ". Every site is told the settings. All else is nine masked sums with noise, whose sizes"
        + " follow from the dictionary.\n"
        + job.guarantee()
        + "That holds against any one other site. Several together can take away their own noise,"
        + " which weakens it.\n"
        + Words.format("So far this site's data has spent epsilon %.3g.%n", spent(job));
  }

  private double spent(PrivateJob job) {
    double mu = PrivateSums.spentMu(memory);
    return mu == 0 ? 0 : job.budget().epsilonOf(mu);
  }

  private void takePartPrivately(Greeting greeting) throws IOException {
    PrivateJob job = new PrivateJob(null, arguments, session);
    Map<String, String> settings = new TreeMap<>(job.settings());
    settings.put(STUDY, member.fingerprint());
    PrivateSums sums = new PrivateSums(greeting, settings, job.fingerprint(), memory);
    if (mode == Mode.CHECK) {
      sums.circle().part(session::warn);
      tell(
          Json.object().put("agreed", true),
          "All "
              + member.graph().size()
              + " sites agree on the settings and the dictionary.\n\n"
              + whatLeaves(job)
              + "\nNext: every site runs the same command without --check.\n");
      return;
    }
    PrivateFit.Result result =
        job.fit((release, mu) -> sums.total(release, mu, () -> job.sum(release)));
    sums.circle().part(session::warn);
    job.finish(result, spent(job), Json.object().put("exchanges", greeting.post().exchanges()));
  }

  void preview() throws IOException {
    if (PrivateJob.isAsked(arguments)) {
      tell(
          Json.object().put("sent", false),
          "Nothing was sent.\n\n" + whatLeaves(new PrivateJob(null, arguments, session)));
      return;
    }
    DeCSVM estimator = estimator();
    Survey survey = survey(new TrainingJob(arguments, session), estimator);
    SharedTable.checkAlone(survey, leastCount(), session::warn);
    tell(
        Json.object().put("sent", false),
        "Nothing was sent. This site has "
            + Words.count(survey.rows(), "row")
            + " that can take part.\n\n"
            + whatLeaves(estimator, survey));
  }

  private void tell(ObjectNode json, String text) {
    session.print(
        arguments.isOn(Session.JSON)
            ? json.put("wouldSend", text).set("warnings", Json.of(session.warnings())) + "\n"
            : text);
  }

  void takePart(Greeting greeting) throws IOException {
    if (PrivateJob.isAsked(arguments)) {
      takePartPrivately(greeting);
      return;
    }
    DeCSVM estimator = estimator();
    TrainingJob job = new TrainingJob(arguments, session);
    Survey survey = survey(job, estimator);
    Agreement agreement =
        new Agreement(
            greeting,
            survey,
            settings(estimator, survey.roles()),
            leastCount(),
            new FitParams(estimator).validatesBySite(),
            new Contributions(memory),
            session::warn);
    Preparation preparation = agreement.preparation();
    if (mode == Mode.CHECK) {
      agreement.circle().part(session::warn);
      tell(
          Json.object().put("agreed", true),
          "All "
              + member.graph().size()
              + " sites agree on the settings, and on "
              + preparation.width()
              + " features.\n\n"
              + whatLeaves(estimator, survey)
              + "\n"
              + "Next: if any site has warnings to act on, let it mend its data, and all run"
              + " --check again. Then every site runs the same command without --check.\n");
      return;
    }
    job.beginFit(survey, preparation);
    SiteFit fit = new SiteFit(agreement, session::progress, session::warn, watcher);
    Fitted fitted = fit.run(estimator);
    agreement.circle().part(session::warn);
    job.finish(
        fitted,
        preparation,
        agreement.pooled(),
        Json.object()
            .put("exchanges", greeting.post().exchanges())
            .put("bytesSent", fit.bytesSent()));
  }

  private Map<String, String> settings(DeCSVM params, Roles roles) {
    Map<String, String> settings = new TreeMap<>();
    for (Param<?> each : params.params()) {
      Param<Object> param = params.getParam(each.name());
      if (!param.name().matches(".*Col|checkpointInterval|aggregation.*|maxBlockSizeInMB|edges")) {
        // These mean more when they are set than their defaults do.
        boolean meant =
            param.name().matches("numFolds|numLambdas")
                || (param.name().equals("elasticNetParam")
                    && new FitParams(params).path().crossValidates());
        boolean unset = meant ? !params.isSet(param) : !params.isDefined(param);
        settings.put(
            "--" + Words.kebab(param.name()) + " (" + param.name() + ")",
            unset
                ? "unset"
                : param.jsonEncode(params.getOrDefault(param)).toLowerCase(Locale.ROOT));
      }
    }
    settings.put(
        "--positive",
        roles.positives().stream()
            .flatMap(words -> Arrays.stream(words.split(",", -1)))
            .map(Cells::valueKey)
            .sorted()
            .toList()
            .toString());
    settings.put("--curves", Boolean.toString(roles.shaping().curves()));
    settings.put(
        "--gaps",
        roles.shaping().leastGapsMarked() == Long.MAX_VALUE
            ? "fill"
            : roles.shaping().leastGapsMarked() == 1 ? "mark" : "auto");
    settings.put(STUDY, member.fingerprint());
    return settings;
  }
}
