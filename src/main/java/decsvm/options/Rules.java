package decsvm.options;

import static decsvm.options.Options.AGGREGATION;
import static decsvm.options.Options.AGGREGATION_DEPTH;
import static decsvm.options.Options.BANDWIDTH;
import static decsvm.options.Options.CLASS_WEIGHT;
import static decsvm.options.Options.DECREASING;
import static decsvm.options.Options.EDGE_PROBABILITY;
import static decsvm.options.Options.ELASTIC_NET_PARAM;
import static decsvm.options.Options.GAPS;
import static decsvm.options.Options.INCREASING;
import static decsvm.options.Options.INIT;
import static decsvm.options.Options.INTERVALS;
import static decsvm.options.Options.KERNEL;
import static decsvm.options.Options.LAMBDA_MIN_RATIO;
import static decsvm.options.Options.LOSS;
import static decsvm.options.Options.MAX_BLOCK_SIZE_IN_MB;
import static decsvm.options.Options.NUM_FOLDS;
import static decsvm.options.Options.NUM_LAMBDAS;
import static decsvm.options.Options.POSITIVE;
import static decsvm.options.Options.PRECONDITIONER;
import static decsvm.options.Options.REG_PARAM;
import static decsvm.options.Options.SCORING;
import static decsvm.options.Options.SELECTION;
import static decsvm.options.Options.SITE_INTERCEPTS;
import static decsvm.options.Options.SITE_SPREAD;
import static decsvm.options.Options.SOLVER;
import static decsvm.options.Options.TAU;
import static decsvm.options.Options.THRESHOLD;
import static decsvm.options.Options.TOPOLOGY;
import static decsvm.options.Options.VALIDATION;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.graph.Topology;
import decsvm.core.loss.LossKind;
import decsvm.core.problem.Settings;
import decsvm.core.selection.PathSettings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Which options go together. */
public record Rules(Given given) {
  /** What must hold if one of these options is set, and how a message says that it does not. */
  private record Rule(String otherwise, Predicate<Given> holds, Option<?>... options) {}

  /** An option is refused unless these hold. */
  private static final List<Rule> REQUIREMENTS =
      List.of(
          new Rule("applies only to the hinge loss", Rules::isHinge, KERNEL, BANDWIDTH),
          new Rule(
              "hinge needs the hinge loss",
              given -> isHinge(given) || given.get(SCORING) != PathSettings.Score.HINGE,
              SCORING),
          new Rule(
              "cannot be found by plain ADMM, with solver=linearized or preconditioner=none",
              given ->
                  !given.get(SITE_INTERCEPTS)
                      || (given.get(SOLVER) != Choices.Solver.LINEARIZED
                          && given.get(PRECONDITIONER) != Settings.Preconditioner.NONE),
              SITE_INTERCEPTS,
              Options.INITIAL_MODEL),
          new Rule(
              "does not go with threshold; set only one",
              given -> !given.has(THRESHOLD),
              Options.PROBABILITY_THRESHOLD),
          new Rule(
              "does not apply to solver=linearized, since Algorithm 1 needs every message",
              given -> given.get(SOLVER) != Choices.Solver.LINEARIZED,
              Options.LINK_LOSS,
              Options.OUTAGES,
              Options.OUTAGES_FILE),
          new Rule(
              "does not apply to solver=totals, which has no rounds",
              given -> given.get(SOLVER) != Choices.Solver.TOTALS,
              Options.OUTAGES,
              Options.OUTAGES_FILE),
          new Rule("needs siteIntercepts", given -> given.get(SITE_INTERCEPTS), SITE_SPREAD));

  /** An option draws a warning unless these hold. */
  private static final List<Rule> EFFECTS =
      List.of(
          new Rule(
              "unless topology is erdos-renyi",
              given -> given.get(TOPOLOGY) == Topology.ERDOS_RENYI,
              EDGE_PROBABILITY),
          new Rule(
              "when regParam is given",
              given -> !given.has(REG_PARAM),
              SELECTION,
              NUM_LAMBDAS,
              LAMBDA_MIN_RATIO),
          new Rule(
              "unless cv chooses regParam",
              given -> new Rules(given).crossValidates(),
              SCORING,
              NUM_FOLDS),
          new Rule(
              "under solver=linearized",
              given -> given.get(SOLVER) != Choices.Solver.LINEARIZED,
              PRECONDITIONER),
          new Rule(
              "under solver=totals, which has no rounds of ADMM",
              given -> given.get(SOLVER) != Choices.Solver.TOTALS,
              TAU,
              INIT),
          new Rule("in deCSVM", given -> false, AGGREGATION_DEPTH, MAX_BLOCK_SIZE_IN_MB));

  /** The one value that an option may not have in these places. */
  private record RefusedValue(Option<?> option, String value, Place... places) {}

  private static final List<RefusedValue> REFUSED_VALUES =
      List.of(
          new RefusedValue(GAPS, "mark", Place.PRIVATE_TRAIN, Place.PRIVATE_SITE),
          new RefusedValue(AGGREGATION, "spark", Place.SITE));

  /** With three or more classes these are refused, unless they have one of the values listed. */
  private static final Map<Option<?>, List<String>> FOR_TWO_CLASSES =
      Map.ofEntries(
          Map.entry(POSITIVE, List.of()),
          Map.entry(Options.INITIAL_MODEL, List.of()),
          Map.entry(Options.PROBABILITY_THRESHOLD, List.of()),
          Map.entry(INCREASING, List.of()),
          Map.entry(DECREASING, List.of()),
          Map.entry(INTERVALS, List.of("false")),
          Map.entry(VALIDATION, List.of("none")),
          Map.entry(SITE_INTERCEPTS, List.of("false")),
          Map.entry(KERNEL, List.of("logistic")),
          Map.entry(CLASS_WEIGHT, List.of("auto", "none")),
          Map.entry(THRESHOLD, List.of("0", "0.0")),
          Map.entry(SCORING, List.of("logloss")));

  private static boolean isHinge(Given given) {
    return given.get(LOSS) == LossKind.HINGE;
  }

  public boolean crossValidates() {
    return !given.has(REG_PARAM) && given.get(SELECTION) == PathSettings.Selection.CV;
  }

  private Stream<Option<?>> set() {
    return Options.in().stream().filter(given::has);
  }

  private Optional<String> broken(List<Rule> rules, Option<?> option) {
    return rules.stream()
        .filter(rule -> List.of(rule.options()).contains(option) && !rule.holds().test(given))
        .map(Rule::otherwise)
        .findFirst();
  }

  /** Throws, and names all of them, if some do not apply here or with the others. */
  public void requireApplicable(Place place) {
    refuse(
        place,
        option ->
            Optional.of(
                    "does not apply to "
                        + (place == Place.PRIVATE_SITE && !option.appliesIn(Place.SITE)
                            ? "a site"
                            : place.inWords))
                .filter(why -> !option.appliesIn(place)));
    // A value that cannot be read is found now, and not after the fit.
    set().forEach(given::find);
    refuse(
        place,
        option ->
            REFUSED_VALUES.stream()
                .filter(
                    refused ->
                        refused.option().equals(option)
                            && given.word(option).equals(refused.value())
                            && List.of(refused.places()).contains(place))
                .map(refused -> refused.value() + " does not apply to " + place.inWords)
                .findFirst()
                .or(() -> broken(REQUIREMENTS, option)));
  }

  private void refuse(Place place, Function<Option<?>, Optional<String>> reason) {
    List<String> refusals =
        set()
            .flatMap(
                option ->
                    reason.apply(option).map(why -> place.spelling(option) + " " + why).stream())
            .toList();
    if (!refusals.isEmpty()) {
      throw new BadInputException(String.join("; ", refusals));
    }
  }

  boolean needsTwoClasses(Option<?> option) {
    return FOR_TWO_CLASSES.containsKey(option)
        && !FOR_TWO_CLASSES.get(option).contains(given.word(option));
  }

  /** The same, for a fit to three or more classes. */
  public void requireNoneForTwoClasses(Place place) {
    List<String> refused = set().filter(this::needsTwoClasses).map(place::spelling).toList();
    if (!refused.isEmpty()) {
      throw new BadInputException(
          Words.format(
              "%s %s only to two classes, and this fit has more",
              Words.list(refused), refused.size() == 1 ? "applies" : "apply"));
    }
  }

  /** A warning for each that is set, but that the others leave without effect. */
  public List<String> withoutEffect() {
    return set()
        .flatMap(
            option ->
                broken(EFFECTS, option)
                    .map(why -> option.key() + " is set, but has no effect " + why)
                    .stream())
        .toList();
  }

  /** Whether it bears on a fit with these options. */
  public boolean isInForce(Option<?> option) {
    return broken(REQUIREMENTS, option).or(() -> broken(EFFECTS, option)).isEmpty();
  }

  /** What all sites must have alike of this param; empty if they may differ. */
  public Optional<String> agreedValue(Option<?> option) {
    if (List.of(AGGREGATION, AGGREGATION_DEPTH, MAX_BLOCK_SIZE_IN_MB).contains(option)) {
      return Optional.empty();
    }
    // Setting one of these, even to its default, ends a choice that the fit would make.
    boolean meansMore =
        List.of(NUM_FOLDS, NUM_LAMBDAS).contains(option)
            || (option.equals(ELASTIC_NET_PARAM) && crossValidates());
    return Optional.of(meansMore && !given.has(option) ? "unset" : given.word(option));
  }
}
