package decsvm.cli;

import decsvm.BadInputException;
import decsvm.options.Choices;
import decsvm.options.Option;
import decsvm.options.Options;
import decsvm.sites.Crowd;
import decsvm.sites.Waivers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The settings by which a site could give rows away. A study file cannot pass a limit. A site can,
 * by giving the setting itself, and is then told what it risks.
 *
 * @param own the options that the site gave, on its command line or in its own config file
 */
record SiteLimits(Set<Option<?>> own) {
  private static final double LEAST_BANDWIDTH = 0.05;
  private static final int MOST_FOLDS = 10;

  private record Limit(Option<?> option, String rule, Predicate<Arguments> isPassed, String risk) {}

  private static final List<Limit> ALL =
      List.of(
          new Limit(
              Options.BANDWIDTH,
              "at least " + LEAST_BANDWIDTH,
              given -> given.find(Options.BANDWIDTH).orElse(1.0) < LEAST_BANDWIDTH,
              "two exact gradients may then differ by one row, which gives that row away"),
          new Limit(
              Options.NUM_FOLDS,
              "at most " + MOST_FOLDS,
              given -> given.get(Options.NUM_FOLDS) > MOST_FOLDS,
              "many folds let another site average the noise away, and may hold one person each"),
          new Limit(
              Options.MAX_ITER,
              "at most " + Crowd.MOST_EXACT_GRADIENTS,
              given ->
                  !isAdmm(given)
                      && given.find(Options.MAX_ITER).orElse(0) > Crowd.MOST_EXACT_GRADIENTS,
              "each exact gradient is more equations in the rows, and enough of them give rows"
                  + " away"),
          new Limit(
              Options.SOLVER,
              "auto or totals",
              SiteLimits::isAdmm,
              "each site then sends its own coefficients, from which its neighbours can work out"
                  + " its gradients, and from many of those its rows; masks, noise and the limit on"
                  + " exact gradients do not cover that"),
          guard(Options.MIN_ROWS, "a total over few people says much of each"),
          guard(
              Options.MIN_CATEGORY_ROWS,
              "a category or a flag that few people hold can give their rows away"));

  private static Limit guard(Option<Integer> option, String risk) {
    int usual = Objects.requireNonNull(option.byDefault());
    return new Limit(option, "at least " + usual, given -> given.get(option) < usual, risk);
  }

  private static boolean isAdmm(Arguments arguments) {
    return arguments.get(Options.SOLVER) == Choices.Solver.EXACT
        || arguments.get(Options.SOLVER) == Choices.Solver.LINEARIZED;
  }

  /** Throws, and names all of them, if the study file passes some. */
  void enforce(Arguments arguments, Consumer<String> warnings) {
    List<String> refusals = new ArrayList<>();
    for (Limit limit : ALL) {
      if (limit.isPassed().test(arguments)) {
        String words =
            "--"
                + limit.option().name()
                + " "
                + arguments.word(limit.option())
                + " passes the site's limit ("
                + limit.rule()
                + "): "
                + limit.risk();
        (own.contains(limit.option()) ? warnings : (Consumer<String>) refusals::add).accept(words);
      }
    }
    if (!refusals.isEmpty()) {
      throw new BadInputException(
          "a study file cannot lower a site's guards, but its "
              + String.join("; and its ", refusals)
              + ". To accept that risk, give the setting on this site's own command line");
    }
  }

  Waivers waivers(Arguments arguments) {
    Option<?> weighs = arguments.has(Options.WEIGHT) ? Options.WEIGHT : Options.GROUP;
    return new Waivers(
        isAdmm(arguments),
        own.contains(Options.MAX_ITER),
        own.contains(Options.NUM_FOLDS),
        own.contains(weighs) || !arguments.has(weighs));
  }
}
