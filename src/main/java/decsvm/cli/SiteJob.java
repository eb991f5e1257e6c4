package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.Fit;
import decsvm.options.Choices;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Rules;
import decsvm.output.report.Json;
import decsvm.privacy.PrivateFit;
import decsvm.sites.Agreement;
import decsvm.sites.Greeting;
import decsvm.sites.Guards;
import decsvm.sites.PrivateSums;
import decsvm.sites.Register;
import decsvm.sites.SiteFit;
import decsvm.sites.Spending;
import decsvm.tables.preparation.Disclosure;
import decsvm.tables.preparation.OwnRows;
import decsvm.tables.preparation.PatientTable;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Roles;
import decsvm.tables.preparation.Survey;
import decsvm.tables.readers.Cells;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a site does with its rows: preview, check or fit, in a private study or an exact one. */
record SiteJob(Membership member, Register register, Arguments arguments, Session session) {
  static boolean isAdmm(Arguments arguments) {
    return EnumSet.of(Choices.Solver.EXACT, Choices.Solver.LINEARIZED)
        .contains(arguments.get(Options.SOLVER));
  }

  private boolean isExact() {
    return arguments.get(Options.EXACT);
  }

  private Guards guards() {
    return new Guards(
        arguments.get(Options.MIN_ROWS),
        arguments.get(Options.MIN_CATEGORY_ROWS),
        arguments.get(Options.MIN_ROWS_PER_COEFFICIENT));
  }

  private Spending spending(PrivateJob job) {
    double most = arguments.get(Options.MAX_EPSILON);
    if (!(most > 0)) {
      throw new BadInputException("--max-epsilon must be above 0, not " + Words.number(most));
    }
    return new Spending(register, job.budget(), most);
  }

  private String whatLeaves(Survey survey) {
    return new Preview(member, arguments)
        .text(Disclosure.of(member.name(), survey, guards().leastInCategory()));
  }

  private String whatLeaves(PrivateJob job) {
    return new Preview(member, arguments).text(job, spending(job).epsilon());
  }

  private void tell(ObjectNode json, String text) {
    session.print(
        arguments.get(Options.JSON)
            ? json.put("wouldSend", text).set("warnings", Json.of(session.warnings())) + "\n"
            : text);
  }

  void preview() throws IOException {
    if (isExact()) {
      TrainingJob job = new TrainingJob(arguments, session);
      Survey survey = job.survey(job.roles(null));
      guards().requirePeople(member.name(), survey);
      OwnRows.checkAlone(survey, guards().leastInCategory(), session::warn);
      tell(
          Json.object().put("sent", false),
          "Nothing was sent. This site has "
              + Words.count(survey.rows(), "row")
              + " that can take part.\n\n"
              + whatLeaves(survey));
      return;
    }
    PrivateJob job = new PrivateJob(member, arguments, session);
    spending(job).refusal().ifPresent(session::warn);
    List<String> uncovered = job.uncovered();
    uncovered.forEach(session::warn);
    tell(
        Json.object().put("sent", false),
        Words.format(
            "Nothing was sent, and nothing was spent. The dictionary covers %s.%n%s%n%s",
            uncovered.isEmpty()
                ? "all of this site's labels and cells"
                : "only part of this site's data; see the warnings",
            job.costOfNoise(member.graph().size()),
            whatLeaves(job)));
  }

  void takePart(Greeting greeting) throws IOException {
    if (isExact()) {
      takePartExactly(greeting);
    } else {
      takePartPrivately(greeting);
    }
  }

  private void takePartPrivately(Greeting greeting) throws IOException {
    PrivateJob job = new PrivateJob(member, arguments, session);
    Map<String, String> settings = settings();
    settings.putAll(job.settings());
    Spending spending = spending(job);
    boolean checks = arguments.get(Options.CHECK);
    if (checks) {
      spending
          .refusal()
          .ifPresent(
              why -> {
                throw new BadInputException(why);
              });
    }
    PrivateSums sums = new PrivateSums(greeting, settings, job.fingerprint(), spending, job::sum);
    if (checks) {
      sums.secureSum().part(session::warn);
      tell(
          Json.object().put("agreed", true),
          Words.format(
              "All %d sites agree on the settings and the dictionary.%n%n%s%nNext: every site runs"
                  + " the same command without --check.%n",
              member.graph().size(), whatLeaves(job)));
      return;
    }
    PrivateFit.Result result = job.fit(sums);
    sums.secureSum().part(session::warn);
    job.finish(
        result, spending.epsilon(), Json.object().put("exchanges", greeting.post().exchanges()));
  }

  private void takePartExactly(Greeting greeting) throws IOException {
    DeCSVM estimator =
        arguments
            .estimator()
            .setEdges(member.graph().edges().stream().flatMap(List::stream).toArray(String[]::new));
    if (!isAdmm(arguments)) {
      estimator.setSolver(Words.of(Choices.Solver.TOTALS));
    }
    TrainingJob job = new TrainingJob(arguments, session);
    Survey survey = job.survey(job.roles(null));
    Roles roles = survey.roles();
    Map<String, String> settings = settings();
    settings.put(
        "--positive",
        roles.positives().stream()
            .flatMap(words -> Arrays.stream(words.split(",", -1)))
            .map(Cells::nameKey)
            .sorted()
            .toList()
            .toString());
    settings.put(
        "--dictionary", roles.dictionary() == null ? "unset" : roles.dictionary().digest());
    if (arguments.has(Options.PENALTY_FACTORS)) {
      settings.put("--columns", roles.predictors().stream().map(Cells::key).toList().toString());
    }
    Agreement agreement =
        new Agreement(
            greeting, survey, settings, guards(), estimator.getIntervals(), session::warn);
    SiteFit fit = new SiteFit(agreement, estimator, session::progress);
    if (arguments.get(Options.CHECK)) {
      int features = fit.check().width();
      agreement.secureSum().part(session::warn);
      tell(
          Json.object().put("agreed", true),
          Words.format(
              "All %d sites agree on the settings, and on %d features.%n%n%s%nNext: if any site has"
                  + " warnings to act on, let it mend its data, and all run --check again. Then"
                  + " every site runs the same command without --check.%n",
              member.graph().size(), features, whatLeaves(survey)));
      return;
    }
    SiteFit.Result result = fit.run(preparation -> job.beginFit(survey, preparation));
    agreement.secureSum().part(session::warn);
    Preparation preparation = result.settled().preparation();
    job.finish(
        result.fitted(),
        preparation,
        result.settled().profile(),
        List.of(PatientTable.ofSite(member.name(), preparation, survey.profile())),
        Json.object()
            .put("exchanges", greeting.post().exchanges())
            .put("bytesSent", result.bytesSent()));
  }

  /**
   * What all sites must have alike, in either mode. The mode sorts first, since it explains any
   * other difference.
   */
  private Map<String, String> settings() {
    Map<String, String> settings =
        new TreeMap<>(
            Map.of(
                "(the mode)",
                isExact() ? "--exact" : "a private study, without --exact",
                "the study file, by its fingerprint",
                member.fingerprint()));
    Rules rules = Fit.rules(arguments.estimator());
    Options.in(Place.STAGE, Place.SITE)
        .forEach(
            param ->
                rules
                    .agreedValue(param)
                    .ifPresent(
                        value ->
                            settings.put("--" + param.name() + " (" + param.key() + ")", value)));
    Stream.of(
            Options.FAR_VALUES, Options.INTERACT, Options.MULTICLASS, Options.CURVES, Options.GAPS)
        .forEach(flag -> settings.put("--" + flag.name(), arguments.word(flag)));
    return settings;
  }
}
