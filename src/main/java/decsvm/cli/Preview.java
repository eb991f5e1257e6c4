package decsvm.cli;

import decsvm.Words;
import decsvm.core.problem.Settings;
import decsvm.ml.DeCSVM;
import decsvm.ml.internal.FitParams;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Section;
import decsvm.output.report.TextTable;
import decsvm.privacy.PrivateFit;
import decsvm.sites.Itinerary;
import decsvm.tables.preparation.Disclosure;
import decsvm.tables.preparation.Roles;

/** Says in plain words what will leave a site, in which trips, and who can learn what. */
record Preview(Membership member, Itinerary itinerary, Arguments arguments) {

  /** Of a study with exact totals. */
  String text(DeCSVM params, Roles roles, Disclosure table) {
    Settings.Method method = new FitParams(params).settings().method();
    StringBuilder text = new StringBuilder();
    text.append("Mail goes to ")
        .append(Words.list(member.neighbours()))
        .append(". Every site is told, in this site's name:\n- the settings\n")
        .append(table.inWords())
        .append("- whether it has a warning that its data is recorded unlike the others'\n");
    text.append(
        """
        All else leaves under a mask, and every site learns only its total over all sites:
        - for each column and category, whether a site has plenty of people with it, few or none
        - for each column of numbers, limits around a site's usual values, with noise
        - for each column that enough people hold, its gaps, sum and spread, by class
        """);
    text.append(
        roles.shaping().curves() ? "- a histogram of each column of numbers, with noise\n" : "");
    text.append(
        roles.shaping().interactions().isEmpty()
            ? ""
            : "- votes and sums for each product, as for a column\n");
    text.append(
        method.solver() == Settings.Solver.TOTALS
            ? """
            - how the features go together, and the gradients and Hessians of trial models, with noise
            - exact gradients and errors, only for the chosen model
            """
            : "- exact losses and gradients, and "
                + (method.preconditioner() == Settings.Preconditioner.GRAM
                    ? "Hessians"
                    : "the Hessian's diagonal")
                + "\n");
    text.append("- the errors of each model, and a coarse histogram of its margins with noise\n");
    text.append(
        params.getIntervals()
            ? "- for the intervals, four more matrices over the features, with noise\n"
            : "");
    text.append(
        new FitParams(params).validatesBySite()
            ? """
            Validation by site also shows every site this site's own column sums and gradients, with noise,
            and exactly its rows, its positives and how well a model does here.
            """
            : "");
    text.append(
        method.solver() == Settings.Solver.TOTALS
            ? ""
            : """
            This solver also sends this site's own coefficients, unmasked. Its neighbours can work out its
            gradients from them, and from many of those its rows.
            """);
    text.append(
        member.graph().size() > 2
            ? "\n"
                + "If all the other sites pool what they know, they can subtract their parts and"
                + " see this site's.\n"
            : "\nWith two sites, the other can subtract its own part and see this site's.\n");
    text.append(
        arguments.has(Options.STUDY) || arguments.has(Options.SECRET)
            ? "Whoever carries or stores the mail sees only site names, sizes and times.\n"
            : "With no --study or --secret, whoever can reach the folder can read the first list,"
                + " and stand in for a site.\n");
    return text
        + "No row leaves. That rows cannot be rebuilt from the totals is measured, not proved;"
        + " --epsilon gives a proof.\n"
        + plan(Place.SITE);
  }

  /** Of a private study. */
  String text(PrivateJob job, double spent) {
    return "Mail goes to "
        + Words.list(member.neighbours())
        + ". Every site is told the settings. All else is "
        + PrivateFit.RELEASES
        + " masked sums with noise, whose sizes follow from the dictionary.\n"
        + job.guarantee()
        + "That holds against any one other site. Several together can take away their own noise,"
        + " which weakens it.\n"
        + Words.format("So far this site's data has spent epsilon %.3g.%n", spent)
        + plan(Place.PRIVATE_SITE);
  }

  /** The trips, and every setting that bears on them. */
  private String plan(Place place) {
    TextTable trips = new TextTable("usually", "at most", "trips, in order");
    itinerary.stages().forEach(stage -> trips.add(stage.usual(), stage.most(), stage.purpose()));
    TextTable settings = new TextTable("setting", "value");

    Options.in(place).stream()
        .filter(option -> option.appliesIn(Place.STUDY_FILE) || option.section() == Section.PRIVACY)
        .filter(option -> arguments.rules().isInForce(option) || arguments.has(option))
        .forEach(
            option ->
                settings.add(
                    option.name(),
                    arguments.has(option)
                        ? arguments.word(option)
                        : option.defaultText().map(value -> value + " (default)").orElse("unset")));
    return "\n"
        + (itinerary.bounded()
            ? "The plan usually takes "
                + itinerary.usual()
                + " trips, and at most "
                + itinerary.most()
                + ".\n"
                + trips.plain()
            : "ADMM follows no plan. It takes a trip for each round, and often hundreds.\n")
        + "\n"
        + settings.plain();
  }
}
