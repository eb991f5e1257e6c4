package decsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.loss.Kernel;
import decsvm.core.loss.SmoothedHinge;
import decsvm.core.rows.Example;
import decsvm.metrics.Quality;
import decsvm.ml.DeCSVM;
import decsvm.ml.DeCSVMTrainingSummary;
import decsvm.ml.Hyperplane;
import decsvm.ml.internal.ModelFiles;
import decsvm.options.Options;
import decsvm.output.report.Json;
import decsvm.output.report.Page;
import decsvm.output.report.QualityText;
import decsvm.output.report.TextTable;
import decsvm.privacy.Budget;
import decsvm.privacy.Keystream;
import decsvm.privacy.NoisyFigures;
import decsvm.privacy.PrivateFit;
import decsvm.privacy.Release;
import decsvm.sites.Key;
import decsvm.store.Parcel;
import decsvm.tables.preparation.Coverage;
import decsvm.tables.preparation.Dictionary;
import decsvm.tables.preparation.Preparation;
import decsvm.tables.preparation.Roles;
import decsvm.tables.readers.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * What train and site do under --epsilon. The rows are never surveyed, so no warning can tell of
 * them.
 */
final class PrivateJob {

  private final Arguments arguments;
  private final Session session;
  private final TrainingJob job;
  private final DeCSVM params;
  private final Budget budget;
  private final Roles roles;
  private final Dictionary dictionary;
  private final Table table;
  private final JavaRDD<Parcel<List<Example>>> units;

  PrivateJob(@Nullable String node, Arguments arguments, Session session) throws IOException {
    this.arguments = arguments;
    this.session = session;
    this.budget = new Budget(arguments.get(Options.EPSILON), arguments.get(Options.DELTA));
    this.params = arguments.estimator();
    this.job = new TrainingJob(arguments, session);
    this.roles = job.roles(node);

    if (!arguments.has(Options.DICTIONARY)) {
      throw new BadInputException(
          "--epsilon needs --dictionary FILE, since ranges and categories read from the rows would"
              + " reveal them. It is "
              + Dictionary.HOW_TO_WRITE);
    }
    this.dictionary =
        Dictionary.read(
            session.spark(), arguments.get(Options.DICTIONARY), roles, false, session::say);
    this.table =
        job.open(
            roles.with(dictionary).names(), note -> session.say("for this site only: " + note));
    this.units = dictionary.units(table, job.options(), roles.group());
  }

  /** What all sites must have alike. */
  Map<String, String> settings() {
    return Map.of(
        "--epsilon",
        Double.toString(budget.epsilon()),
        "--delta",
        Double.toString(budget.delta()),
        "--group",
        roles.group() == null ? "unset" : "set",
        "--reg-param",
        params.isSet(params.regParam()) ? Double.toString(params.getRegParam()) : "unset",
        "--dictionary",
        dictionary.digest());
  }

  /** For the site's own memory, which must notice changed rows before it resumes. */
  long[] fingerprint() {
    return new long[] {
      units
          .map(unit -> unit.content().stream().mapToLong(Example::digest).sum())
          .fold(0L, Long::sum)
    };
  }

  long[] sum(Release release) {
    return units
        .mapPartitions(
            part ->
                Collections.singleton(
                        release.sum(IteratorUtils.transformedIterator(part, Parcel::content)))
                    .iterator())
        .reduce(
            (sum, more) ->
                IntStream.range(0, sum.length).mapToLong(at -> sum[at] + more[at]).toArray());
  }

  /** The driver adds the noise once to an exact sum, so a task that is retried draws none. */
  PrivateFit.Summer alone() {
    return (release, mu) ->
        Arrays.stream(
                release.withNoise(sum(release), mu, 1, new Keystream(Key.fresh().secret(), 0)))
            .asDoubleStream()
            .toArray();
  }

  Budget budget() {
    return budget;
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

  PrivateFit.Result fit(PrivateFit.Summer summer) {
    units.persist(org.apache.spark.storage.StorageLevel.MEMORY_AND_DISK());
    try {
      return new PrivateFit(dictionary.ranges(table.header(), job.options()), budget, summer)
          .run(
              new SmoothedHinge(Kernel.EPANECHNIKOV, 1),
              params.isSet(params.regParam()) ? params.getRegParam() : null);
    } finally {
      units.unpersist(false);
    }
  }

  /**
   * @param spent the epsilon of all the private runs of this site, or NaN where that is not kept
   */
  void finish(PrivateFit.Result result, double spent, ObjectNode json) throws IOException {
    Preparation preparation = dictionary.filledWith(result.means(), table.header(), job.options());
    double[] coefficients = byFeature(result.beta(), preparation);
    NoisyFigures figures = result.figures();
    figures.warning().ifPresent(session::warn);
    SavedModel saved =
        new SavedModel(
            ModelFiles.model(
                params,
                new Hyperplane(
                    Vectors.dense(coefficients),
                    result.beta()[0],
                    0,
                    result.regParam(),
                    result.sigmoid())),
            preparation);
    job.save(saved);
    Optional<Quality> test = job.test(saved);
    TextTable facts =
        new TextTable(
            "positive class",
            preparation.labels().column() + " = " + preparation.labels().phrase(true));
    facts.add(
        roles.group() == null ? "rows" : "people", "about " + figures.units() + ", with noise");
    facts.add("predicted positive", QualityText.cut(params.getThreshold(), result.sigmoid()));
    facts.add("training auc", Words.format("about %.2f, with noise", figures.auc()));
    test.ifPresent(quality -> QualityText.addTo(facts, "held-out ", quality));
    json.put("rows", figures.units())
        .put("features", coefficients.length)
        .put("regParam", result.regParam())
        .put("positive", preparation.labels().word(true))
        .put("negative", preparation.labels().word(false))
        .put("intercept", result.beta()[0]);
    ObjectNode byName = json.putObject("coefficients");
    TextTable features = new TextTable("feature", "coefficient");
    IntFunction<String> names = preparation.names();
    IntStream.range(0, coefficients.length)
        .filter(j -> coefficients[j] != 0)
        .forEach(
            j -> {
              byName.put(names.apply(j), coefficients[j]);
              features.add(names.apply(j), Words.format("% .5g", coefficients[j]));
            });
    features.add("(intercept)", Words.format("% .5g", result.beta()[0]));
    json.putObject("privacy")
        .put("epsilon", budget.epsilon())
        .put("delta", budget.delta())
        .put("unit", unit())
        .put("totalEpsilon", Json.finite(spent))
        .set("notCovered", Json.of(test.stream().map(quality -> "test").toList()));
    test.ifPresent(quality -> json.set("test", Json.of(quality)));
    json.putObject("noisy")
        .put("auc", figures.auc())
        .put("positiveShare", figures.positiveShare())
        .put("rowsNoise", figures.countNoise());
    json.set("warnings", Json.of(session.warnings()));
    job.writeReport(() -> page(json.deepCopy(), result, preparation));
    session.print(
        arguments.get(Options.JSON)
            ? json + "\n"
            : facts.plain()
                + "\n"
                + features.plain()
                + "\n"
                + guarantee()
                + (Double.isNaN(spent)
                    ? ""
                    : Words.format(
                        "In all its private runs, this site's data has now spent epsilon %.3g.%n",
                        spent))
                + (test.isPresent()
                    ? "The held-out figures are exact, and are not covered: they tell of the rows"
                        + " of --test.\n"
                    : ""));
  }

  /** Without the intercept, and in the places that the model gives the features. */
  private double[] byFeature(double[] beta, Preparation preparation) {
    double[] placed = new double[preparation.width()];
    for (Dictionary.Span column : dictionary.ranges(table.header(), job.options()).columns()) {
      System.arraycopy(
          beta,
          1 + column.first(),
          placed,
          preparation.vectorWidth() > 0 ? column.place() : column.first(),
          column.end() - column.first());
    }
    return placed;
  }

  private String page(ObjectNode data, PrivateFit.Result result, Preparation preparation)
      throws IOException {
    double[] coefficients = byFeature(result.beta(), preparation);
    double[] standardized = byFeature(result.standardized(), preparation);
    IntFunction<String> names = preparation.names();
    data.put("label", preparation.labels().column())
        .put("positive", preparation.labels().phrase(true))
        .put("rowsShown", "training")
        .put("guarantee", guarantee());
    data.set("curve", Json.of(result.figures().curve()));
    data.set(
        "kept",
        Json.of(
            IntStream.range(0, coefficients.length)
                .filter(j -> coefficients[j] != 0)
                .mapToObj(
                    j ->
                        new DeCSVMTrainingSummary.KeptFeature(
                            j, names.apply(j), coefficients[j], standardized[j]))
                .sorted(Comparator.comparingDouble(feature -> -Math.abs(feature.standardized())))
                .toList()));
    return Page.render("private", data, "model", "private");
  }

  /**
   * Exact counts of what the dictionary does not cover. They are for this site's eyes, before any
   * run.
   */
  List<String> uncovered() {
    return new Coverage(dictionary, table.header(), job.options().gaps()).findings(table);
  }
}
