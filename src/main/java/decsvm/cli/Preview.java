package decsvm.cli;

import decsvm.Words;
import decsvm.options.Choices;
import decsvm.options.Options;
import decsvm.options.Place;
import decsvm.options.Section;
import decsvm.output.report.TextTable;
import decsvm.privacy.Release;
import decsvm.sites.SecureSum;
import decsvm.tables.preparation.Disclosure;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Says in plain words what will leave a site, and who can learn what. */
record Preview(Membership member, Arguments arguments) {
  static final String EXACT_RISK =
      "--exact sends sums with no noise. Partners may then work out rows of this site's people, so"
          + " take part only with partners who may see them";

  private String recipients() {
    return "Mail goes to "
        + Words.list(member.neighbours())
        + ". Whoever carries or stores it sees only site names, sizes and times.\n";
  }

  /** Of an exact study. */
  String text(Disclosure table) {
    return recipients()
        + """
        Every site is told, in this site's name:
        - the settings
        %s- whether it has a warning that its data is recorded unlike the others'
        All else leaves under a mask, and every site learns its exact total over all sites:
        - by label, each column's missing values, sum, spread and categories; and a histogram of each column of numbers
        - the losses, gradients and Hessians of trial models, and histograms of their margins
        %s%s
        %s.
        %s\
        """
            .formatted(
                table.inWords(),
                arguments.get(Options.VALIDATION) == Choices.Validation.SITES
                    ? "Validation by site repeats those sums without each site, and so shows every"
                        + " site this site's own.\n"
                    : "",
                SiteJob.isAdmm(arguments)
                    ? "This solver also sends this site's own coefficients, with no mask.\n"
                    : "",
                EXACT_RISK,
                settings(Place.SITE));
  }

  /** Of a private study. */
  String text(PrivateJob job, double spent) {
    TextTable sums =
        new TextTable("sum", "share of the budget", "holds, with noise and under a mask");
    List<Map<Release.Kind, Double>> trips = job.schedule().trips();
    IntStream.range(0, trips.size())
        .forEach(
            at ->
                trips
                    .get(at)
                    .forEach(
                        (kind, share) ->
                            sums.add(at + 1, Words.format("%.1f%%", 100 * share), kind.inWords)));
    return recipients()
        + Words.format(
            """
            Every site is told the settings. All else is these sums, in %d trips of mail. Their sizes follow from the dictionary.

            %s
            %sThat holds against any one other site. Several together can take away their own noise, which weakens it.
            So far this site's data has spent epsilon %.3g.
            %s\
            """,
            member.graph().diameter()
                + trips.size() * SecureSum.relayLength(member.graph())
                + (arguments.get(Options.STEP) ? 0 : 1),
            sums.plain(),
            job.guarantee(),
            spent,
            settings(Place.PRIVATE_SITE));
  }

  /** Every setting that bears on what is sent. */
  private String settings(Place place) {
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
    return "\n" + settings.plain();
  }
}
