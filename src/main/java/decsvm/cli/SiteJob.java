package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.Fit;
import decsvm.ml.internal.FitParams;
import decsvm.ml.internal.Fitted;
import decsvm.options.Choices;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.output.report.Json;
import decsvm.plan.Schedule;
import decsvm.privacy.PrivateFit;
import decsvm.sites.Agreement;
import decsvm.sites.Contributions;
import decsvm.sites.Crowd;
import decsvm.sites.Door;
import decsvm.sites.Greeting;
import decsvm.sites.Itinerary;
import decsvm.sites.PrivateSums;
import decsvm.sites.Register;
import decsvm.sites.SiteFit;
import decsvm.sites.Spending;
import decsvm.sites.Waivers;
import decsvm.tables.preparation.ColumnSummary;
import decsvm.tables.preparation.Disclosure;
import decsvm.tables.preparation.OwnRows;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.Cells;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a site does with its rows: preview, check or fit. */
record SiteJob(
    Membership member,
    Register register,
    Mode mode,
    Waivers waivers,
    Arguments arguments,
    Session session,
    Door.Watcher watcher) {
  private static final String STUDY = "the study file, by its fingerprint";

  enum Mode {
    PREVIEW,
    CHECK,
    FIT
  }

  private DeCSVM estimator() {
    DeCSVM estimator =
        arguments
            .estimator()
            .setEdges(member.graph().edges().stream().flatMap(List::stream).toArray(String[]::new));
    return arguments.get(Options.SOLVER) == Choices.Solver.AUTO
        ? estimator.setSolver(Words.of(Choices.Solver.TOTALS))
        : estimator;
  }

  private int leastCount() {
    return guard(Options.MIN_CATEGORY_ROWS);
  }

  private int guard(Option<Integer> flag) {
    return arguments.get(flag);
  }

  Itinerary itinerary(Mode of) {
    return new Itinerary(
        schedule(of),
        member.graph(),
        arguments.get(Options.STEP),
        of == Mode.CHECK || !waivers.admm());
  }

  private Schedule schedule(Mode of) {
    if (arguments.has(Options.EPSILON)) {
      return new Schedule(
          of == Mode.CHECK
              ? List.of()
              : List.of(
                  new Schedule.Stage(
                      "sums with the noise that the guarantee needs", PrivateFit.RELEASES)));
    }
    DeCSVM estimator = estimator();
    FitParams params = new FitParams(estimator);
    return of == Mode.CHECK
        ? Schedule.ofCheck(arguments.get(Options.CURVES), arguments.has(Options.INTERACT))
        : Schedule.of(
            params.path(),
            arguments.get(Options.CURVES),
            arguments.has(Options.INTERACT),
            arguments.get(Options.MULTICLASS),
            estimator.getIntervals() || params.validatesBySite(),
            waivers.exactGradients()
                ? estimator.getMaxIter()
                : Math.min(estimator.getMaxIter(), Crowd.MOST_EXACT_GRADIENTS));
  }

  private Survey survey(TrainingJob job, DeCSVM estimator) {
    Survey survey = job.survey(job.roles(null));
    Agreement.requirePeople(member.name(), survey, guard(Options.MIN_ROWS));
    return survey;
  }

  private Contributions checkedRecord(Survey survey) {
    Contributions contributions = new Contributions(register, survey, member.graph().names());
    contributions.check(arguments.get(Options.REVEAL_CHANGED_ROWS), session::warn);
    return contributions;
  }

  private String whatLeaves(DeCSVM estimator, Survey survey) {
    return new Preview(member, itinerary(Mode.FIT), arguments)
        .text(estimator, survey.roles(), Disclosure.of(member.name(), survey, leastCount()));
  }

  private String whatLeaves(PrivateJob job) {
    return new Preview(member, itinerary(Mode.FIT), arguments).text(job, spending(job).epsilon());
  }

  private Spending spending(PrivateJob job) {
    double most = arguments.get(Options.MAX_EPSILON);
    if (!(most > 0)) {
      throw new BadInputException("--max-epsilon must be above 0, not " + Words.number(most));
    }
    return new Spending(register, job.budget(), most);
  }

  private void takePartPrivately(Greeting greeting) throws IOException {
    PrivateJob job = new PrivateJob(null, arguments, session);
    Map<String, String> settings = new TreeMap<>(job.settings());
    settings.put(STUDY, member.fingerprint());
    Spending spending = spending(job);
    if (mode == Mode.CHECK) {
      spending
          .refusal()
          .ifPresent(
              why -> {
                throw new BadInputException(why);
              });
    }
    PrivateSums sums = new PrivateSums(greeting, settings, job.fingerprint(), spending);
    if (mode == Mode.CHECK) {
      sums.secureSum().part(session::warn);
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
    sums.secureSum().part(session::warn);
    job.finish(
        result,
        spending(job).epsilon(),
        Json.object().put("exchanges", greeting.post().exchanges()));
  }

  void preview() throws IOException {
    if (arguments.has(Options.EPSILON)) {
      PrivateJob job = new PrivateJob(null, arguments, session);
      spending(job).refusal().ifPresent(session::warn);
      List<String> uncovered = job.uncovered();
      uncovered.forEach(session::warn);
      tell(
          Json.object().put("sent", false),
          "Nothing was sent. The dictionary covers "
              + (uncovered.isEmpty()
                  ? "all of this site's labels and cells"
                  : "only part of this site's data; see the warnings")
              + ".\n\n"
              + whatLeaves(job));
      return;
    }
    DeCSVM estimator = estimator();
    Survey survey = survey(new TrainingJob(arguments, session), estimator);
    checkedRecord(survey);
    OwnRows.checkAlone(survey, leastCount(), session::warn);
    tell(
        Json.object().put("sent", false),
        "Nothing was sent. This site has "
            + Words.count(survey.rows(), "row")
            + " that can take part.\n\n"
            + whatLeaves(estimator, survey));
  }

  private void tell(ObjectNode json, String text) {
    session.print(
        arguments.get(Options.JSON)
            ? json.put("wouldSend", text).set("warnings", Json.of(session.warnings())) + "\n"
            : text);
  }

  void takePart(Greeting greeting) throws IOException {
    if (arguments.has(Options.EPSILON)) {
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
            new Agreement.Rules(leastCount(), waivers, schedule(mode)),
            checkedRecord(survey),
            session::warn,
            watcher);
    Preparation preparation = agreement.preparation();
    SiteFit fit = new SiteFit(agreement, estimator, session::progress, session::warn);
    if (mode == Mode.CHECK) {
      agreement.shareWarnings();
      agreement.secureSum().part(session::warn);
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
    Fitted fitted = fit.run();
    agreement.secureSum().part(session::warn);
    job.finish(
        fitted,
        preparation,
        agreement.pooled(),
        List.of(ColumnSummary.ofAll(member.name(), preparation, survey.profile())),
        Json.object()
            .put("exchanges", greeting.post().exchanges())
            .put("bytesSent", fit.bytesSent())
            .put("provedGap", Json.finite(fit.provedGap())));
  }

  private Map<String, String> settings(DeCSVM params, Roles roles) {
    Map<String, String> settings = new TreeMap<>();

    for (Option<?> param : Options.in(Place.STAGE, Place.SITE)) {
      Fit.rules(params)
          .agreedValue(param)
          .ifPresent(value -> settings.put("--" + param.name() + " (" + param.key() + ")", value));
    }
    settings.put(
        "--positive",
        roles.positives().stream()
            .flatMap(words -> Arrays.stream(words.split(",", -1)))
            .map(Cells::valueKey)
            .sorted()
            .toList()
            .toString());
    // These change the questions, so a site that passes a limit alone must be told so.
    settings.put(
        "whether --max-iter is on the site's own command line",
        Boolean.toString(waivers.exactGradients() && !waivers.admm()));
    settings.put(
        "whether --num-folds is on the site's own command line",
        Boolean.toString(waivers.smallFolds()));
    settings.put("--far-values", roles.shaping().caps() ? "cap" : "keep");
    settings.put(
        "--dictionary", roles.dictionary() == null ? "unset" : roles.dictionary().digest());
    settings.put(
        "--interact", roles.shaping().interactions().stream().map(Cells::key).toList().toString());
    settings.put("--multiclass", Boolean.toString(roles.multiclass()));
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
