package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.rows.Example;
import decsvm.metrics.Interval;
import decsvm.ml.DeCSVM;
import decsvm.ml.Hyperplane;
import decsvm.ml.internal.FitParams;
import decsvm.ml.internal.ModelFiles;
import decsvm.options.Choices;
import decsvm.options.Options;
import decsvm.output.report.PrivateReport;
import decsvm.privacy.Budget;
import decsvm.privacy.Curator;
import decsvm.privacy.Keystream;
import decsvm.privacy.PrivateFit;
import decsvm.privacy.Release;
import decsvm.privacy.Schedule;
import decsvm.sites.Key;
import decsvm.store.Fold;
import decsvm.store.Parcel;
import decsvm.tables.preparation.DeclaredTable;
import decsvm.tables.preparation.Dictionary;
import decsvm.tables.preparation.Incomplete;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Roles;
import decsvm.tables.readers.Cells;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** A private fit, at a site or in train. No warning that could leave tells of the rows. */
final class PrivateJob {
  private final Arguments arguments;
  private final Session session;
  private final TrainingJob job;
  private final DeCSVM params;
  private final Budget budget;
  private final Roles roles;
  private final DeclaredTable table;

  /** Those that have an intercept, or none. */
  private final List<String> sites;

  /** This site's place among those, or -1 in train. */
  private final int own;

  private final PrivateFit.Goal goal;
  private final JavaRDD<Parcel<List<Example>>> units;

  /**
   * @param member null in train
   */
  PrivateJob(@Nullable Membership member, Arguments arguments, Session session) throws IOException {
    this.arguments = arguments;
    this.session = session;
    this.budget = new Budget(arguments.get(Options.EPSILON), arguments.get(Options.DELTA));
    this.params = arguments.estimator();
    if (arguments.get(Options.CLASS_WEIGHT) == Choices.ClassWeight.AUTO) {
      // A heavier class would raise every sum's sensitivity, and so its noise.
      params.setClassWeight(Words.of(Choices.ClassWeight.NONE));
    }
    this.job = new TrainingJob(arguments, session);
    if (!arguments.has(Options.DICTIONARY)) {
      throw new BadInputException(
          Words.format(
              "a private fit needs --dictionary FILE, since ranges and categories that were read"
                  + " from the rows would reveal them. Draft one with: decsvm dictionary --data"
                  + " PATH. %s. The dictionary is %s",
              member == null
                  ? "Or leave --epsilon out"
                  : "Or, if partners may work out this site's rows, let every site pass --exact",
              Dictionary.HOW_TO_WRITE));
    }
    Roles stated = job.roles(arguments.find(Options.NODE).orElse(null));
    this.roles =
        stated.with(
            Dictionary.read(
                session.spark(), arguments.get(Options.DICTIONARY), stated, session::say));
    this.table =
        new DeclaredTable(
            job.open(roles, note -> session.say("for this site only: " + note)),
            roles,
            job.options());
    table
        .unstatedPeople()
        .ifPresent(
            column -> {
              throw new BadInputException(
                  Words.format(
                      "the column %s is an id that repeats, and a guarantee for each row would not"
                          + " cover a person. Pass --group %s, or --ignore %<s if it names nobody",
                      Cells.quote(column), column));
            });
    Incomplete incomplete = table.incomplete();
    incomplete.requireSome(member == null ? "the table" : member.name());
    incomplete.tell(note -> session.say("for this site only: " + note));

    this.sites =
        !params.getSiteIntercepts()
            ? List.of()
            : member == null ? table.sites() : member.graph().names();
    this.own = member == null ? -1 : member.own();
    if (member == null && !sites.isEmpty()) {
      params.setNodeCol(Objects.requireNonNullElse(roles.node(), "site"));
    }
    PrivateFit.requireFew(table.ranges(sites.size()));
    this.goal =
        new PrivateFit.Goal(
            new FitParams(FitParams.signedFor(params, table.unfilled(), true))
                .settings(table.names(), table.places().length, sites.size(), 0, null),
            arguments.find(Options.REG_PARAM).orElse(null),
            params.getIntervals(),
            roles.group() != null);
    this.units = table.units(sites, own);
  }

  /** What all sites must have alike, beside the params. */
  Map<String, String> settings() {
    return Map.of(
        "--epsilon",
        Double.toString(budget.epsilon()),
        "--delta",
        Double.toString(budget.delta()),
        "--group",
        roles.group() == null ? "unset" : "set",
        "--dictionary",
        table.dictionary().digest());
  }

  /** For the site's own memory, which must notice changed rows before it resumes. */
  long fingerprint() {
    return units
        .map(unit -> unit.content().stream().mapToLong(Example::digest).sum())
        .fold(0L, Long::sum);
  }

  long[] sum(Release release) {
    return sum(release, units);
  }

  private static long[] sum(Release release, JavaRDD<Parcel<List<Example>>> units) {
    return Fold.<Parcel<List<Example>>>counting(
            release.size(), (sum, unit) -> release.add(unit.content(), sum))
        .inOrder(units);
  }

  Budget budget() {
    return budget;
  }

  Schedule schedule() {
    return goal.schedule();
  }

  List<String> uncovered() {
    return table.uncovered();
  }

  private static Keystream freshNoise() {
    return new Keystream(Key.fresh().secret(), 0);
  }

  PrivateFit.Result fitAlone() {
    return fit(Curator.alone(this::sum, 1, freshNoise()));
  }

  PrivateFit.Result fit(Curator curator) {
    return whileCached(
        units, () -> PrivateFit.run(table.ranges(sites.size()), goal, budget, curator));
  }

  private static <T> T whileCached(JavaRDD<?> rows, Supplier<T> work) {
    rows.persist(StorageLevel.MEMORY_AND_DISK());
    try {
      return work.get();
    } finally {
      rows.unpersist(false);
    }
  }

  /**
   * Rehearses on this site's rows, as if each of these sites had the same, with the study's noise
   * and with next to none.
   */
  String costOfNoise(int count) {
    JavaRDD<Parcel<List<Example>>> plain = table.units(List.of(), -1);

    Function<Budget, Map<Integer, Double>> widths =
        spent ->
            PrivateFit.run(
                    table.ranges(0),
                    new PrivateFit.Goal(goal.settings(), goal.regParam(), true, goal.grouped()),
                    spent,
                    Curator.alone(
                        release ->
                            Arrays.stream(sum(release, plain))
                                .map(steps -> count * steps)
                                .toArray(),
                        Curator.excessNoise(count),
                        freshNoise()))
                .intervals()
                .stream()
                .collect(Collectors.toMap(Interval::feature, each -> each.upper() - each.lower()));
    List<Map<Integer, Double>> both =
        whileCached(
            plain,
            () ->
                List.of(
                    widths.apply(budget),
                    widths.apply(new Budget(Budget.MOST_EPSILON, budget.delta()))));
    double[] ratios =
        both.get(0).entrySet().stream()
            .filter(each -> both.get(1).containsKey(each.getKey()))
            .mapToDouble(
                each -> each.getValue() / Objects.requireNonNull(both.get(1).get(each.getKey())))
            .sorted()
            .toArray();
    List<String> lost = undetermined(both.get(0).keySet());
    return Words.format(
        "If each of the %d sites has rows like these, the noise %s.%s%n",
        count,
        ratios.length == 0
            ? "leaves no coefficient with an interval"
            : Words.format(
                "makes the intervals about %.2f times as wide",
                Math.max(1, ratios[ratios.length / 2])),
        lost.isEmpty() || ratios.length == 0
            ? ""
            : " It may leave none for " + Words.list(lost) + ".");
  }

  private List<String> undetermined(Set<Integer> given) {
    return IntStream.range(0, table.places().length)
        .filter(j -> !given.contains(j))
        .mapToObj(table.names())
        .toList();
  }

  private String unit() {
    return roles.group() == null ? "row" : "person";
  }

  String guarantee() {
    return Words.format(
        "This fit is differentially private, with epsilon %s and delta %s, for each %s: adding or"
            + " removing one %s makes no result more than %.3g times as likely, but for a chance of"
            + " delta.%n",
        Words.number(budget.epsilon()),
        Words.number(budget.delta()),
        unit(),
        unit(),
        Math.exp(budget.epsilon()));
  }

  private SavedModel model(PrivateFit.Result result) {
    Preparation preparation = table.filledWith(result.means());
    int[] places = table.places();
    double[] coefficients = new double[preparation.width()];
    IntStream.range(0, places.length).forEach(j -> coefficients[places[j]] = result.beta()[j + 1]);
    Map<String, Double> levels = new LinkedHashMap<>();
    IntStream.range(0, sites.size())
        .filter(site -> own < 0 || site == own)
        .forEach(site -> levels.put(sites.get(site), result.siteIntercepts()[site]));
    return new SavedModel(
        ModelFiles.model(
            params,
            new Hyperplane(
                Vectors.dense(coefficients),
                result.beta()[0],
                0,
                result.regParam(),
                result.sigmoid(),
                levels,
                new double[0],
                Hyperplane.Tuning.UNKNOWN)),
        preparation);
  }

  /**
   * @param spent the epsilon of all the private runs of this site, or NaN where that is not kept
   */
  void finish(PrivateFit.Result result, double spent, ObjectNode more) throws IOException {
    result.figures().warning().ifPresent(session::warn);
    List<String> lost =
        goal.intervals()
            ? undetermined(
                result.intervals().stream().map(Interval::feature).collect(Collectors.toSet()))
            : List.of();
    if (!lost.isEmpty()) {
      session.warn(
          "no interval is given for "
              + Words.list(lost)
              + ": the noise leaves it undetermined. Merge rare categories, leave out columns that"
              + " repeat others, or use more people or a larger --epsilon");
    }
    SavedModel saved = model(result);
    job.save(saved);
    PrivateReport report =
        new PrivateReport(
            saved.model(),
            saved.preparation(),
            table.names(),
            result,
            budget,
            unit(),
            guarantee(),
            spent,
            job.test(saved).orElse(null),
            session.warnings());
    job.writeReport(report::html);
    session.print(arguments.get(Options.JSON) ? report.json().setAll(more) + "\n" : report.text());
  }
}
