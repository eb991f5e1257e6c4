package decsvm.cli;

import decsvm.Words;
import decsvm.core.problem.Settings;
import decsvm.ml.DeCSVM;
import decsvm.ml.FitParams;
import decsvm.tables.preparation.Disclosure;
import decsvm.tables.preparation.Roles;
import decsvm.tables.readers.Cells;
import java.util.stream.Collectors;

/** Says in plain words what will leave a site, and who can learn what. */
record Preview(
    Membership member, DeCSVM params, Roles roles, Disclosure table, boolean authenticated) {
  String text() {
    Settings.Method method = new FitParams(params).settings().method();
    StringBuilder text = new StringBuilder();
    text.append("Mail goes to ")
        .append(Words.list(member.neighbours()))
        .append(". Every site is told, in this site's name:\n")
        .append("- the settings, and that it has at least ")
        .append(table.rowsAtLeast())
        .append(" rows\n");
    for (Disclosure.Column column : table.columns()) {
      text.append("- the ")
          .append(column.role())
          .append(" column ")
          .append(Cells.quote(column.name()))
          .append(": ")
          .append(Words.of(column.kind()))
          .append(
              column.words().isEmpty()
                  ? ""
                  : column.words().stream()
                      .map(Cells::quote)
                      .collect(Collectors.joining(", ", ", among them ", "")))
          .append('\n');
    }
    text.append(
        """

        All else leaves under a mask, and every site learns only its total over all sites:
        - for each column and category, whether a site has plenty of rows with it, few or none
        - for each column that enough rows hold, its gaps, sum and spread, also by class
        """);
    text.append(
        roles.shaping().curves() ? "- a histogram of each column of numbers, with noise\n" : "");
    text.append(
        method.solver() == Settings.Solver.TOTALS
            ? """
            - how the features go together (one Gram matrix), with noise
            - the loss and gradient of trial models, with noise; exact ones only for the chosen model
            """
            : "- exact losses and gradients, and "
                + (method.preconditioner() == Settings.Preconditioner.GRAM
                    ? "Hessians"
                    : "the Hessian's diagonal")
                + "\n");
    text.append("- the errors of each model, and a coarse histogram of its margins with noise\n");
    text.append(
        params.getIntervals()
            ? "- for the intervals, two more matrices over the features, with noise\n"
            : "");
    text.append(
        new FitParams(params).validatesBySite()
            ? """

            Validation by site also shows every site this site's own column sums, its rows and positives,
            and how well each model does here.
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
        authenticated
            ? "Whoever carries or stores the mail sees only site names, sizes and times.\n"
            : "With no --study or --secret, whoever can reach the folder can read the first list,"
                + " and stand in for a site.\n");
    return text
        + "No row leaves. That rows cannot be rebuilt from the totals is measured, not proved;"
        + " --epsilon gives a proof.\n";
  }
}
