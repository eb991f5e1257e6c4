package decsvm.ml.internal;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.loss.LossKind;
import decsvm.core.rows.Arrival;
import decsvm.core.rows.Example;
import decsvm.core.selection.Outcome;
import decsvm.core.wire.Engine;
import decsvm.inference.FeatureLayout;
import decsvm.inference.Intervals;
import decsvm.metrics.Figures;
import decsvm.metrics.Interval;
import decsvm.metrics.Margins;
import decsvm.metrics.RandomEffects;
import decsvm.ml.DeCSVM;
import decsvm.ml.Hyperplane;
import decsvm.options.Choices;
import decsvm.store.Fold;
import decsvm.store.Parcel;
import decsvm.tables.preparation.Encoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.param.ParamMap;
import org.jspecify.annotations.Nullable;

/**
 * What a study asked for beside the model.
 *
 * @param sites for each site, how a model that was fitted without it does there
 */
public record Evidence(Intervals intervals, Map<String, Figures> sites, List<String> warnings) {
  public static final Evidence NONE = new Evidence(Intervals.NONE, Map.of(), List.of());

  /** Fits without one site, and scores on it. */
  public interface HoldOut {
    Figures without(String site);
  }

  public static Evidence of(DeCSVM params, Outcome outcome, Engine engine, FeatureLayout layout) {
    return of(params.getIntervals() ? Intervals.of(outcome, engine, layout) : Intervals.NONE);
  }

  public static Evidence of(Intervals intervals) {
    return new Evidence(intervals, Map.of(), intervals.notes());
  }

  /** The same params, for a fit that is only to be scored. */
  public static DeCSVM plain(DeCSVM params) {
    DeCSVM copy = params.copy(ParamMap.empty());
    copy.clear(copy.outages());
    return copy.setIntervals(false).setValidation(Words.of(Choices.Validation.NONE));
  }

  public static Figures score(Hyperplane model, JavaRDD<Arrival> rows) {
    Parcel<Hyperplane> plane = new Parcel<>(model);
    Margins margins =
        new Fold<Arrival, Margins>(
                () -> new Margins(0),
                (sum, row) -> {
                  Example example = Objects.requireNonNull(row.example());
                  if (example.weight() > 0) {
                    sum.add(
                        plane.content().scores(Encoder.vector(example))[0],
                        example.label() > 0,
                        example.weight(),
                        example.group());
                  }
                },
                Margins::merge)
            .inOrder(rows);
    return Figures.of(margins.quality(model.sigmoid()));
  }

  /** A site without which no model can be fitted gets a warning in place of its figures. */
  public Evidence validated(List<String> names, HoldOut holdOut) {
    Map<String, Figures> figures = new LinkedHashMap<>();
    List<String> all = new ArrayList<>(warnings);
    for (String site : names) {
      try {
        figures.put(site, holdOut.without(site));
      } catch (BadInputException unfit) {
        all.add(
            "no model can be fitted without "
                + site
                + ", so it has no figures: "
                + unfit.getMessage());
      }
    }
    return new Evidence(intervals, figures, all);
  }

  public Map<String, RandomEffects> acrossSites() {
    return sites.isEmpty() ? Map.of() : RandomEffects.of(List.copyOf(sites.values()));
  }

  /** Under the JSON's keys, with null for what is not a number. */
  public static Map<String, @Nullable Object> describe(Figures figures) {
    return finite(
        List.of(
            "auc",
            "aucLower",
            "aucUpper",
            "brier",
            "calibrationSlope",
            "calibrationIntercept",
            "calibrationSlopeLower",
            "calibrationSlopeUpper",
            "calibrationInterceptLower",
            "calibrationInterceptUpper"),
        figures.auc(),
        figures.aucLower(),
        figures.aucUpper(),
        figures.brier(),
        figures.calibrationSlope(),
        figures.calibrationIntercept(),
        figures.calibrationSlope() - Figures.Z * figures.slopeError(),
        figures.calibrationSlope() + Figures.Z * figures.slopeError(),
        figures.calibrationIntercept() - Figures.Z * figures.interceptError(),
        figures.calibrationIntercept() + Figures.Z * figures.interceptError());
  }

  /** By each feature's name. */
  public static Map<String, Object> describe(
      List<Interval> all, IntFunction<String> names, boolean isLogOdds) {
    Map<String, Object> byName = new LinkedHashMap<>();
    all.forEach(each -> byName.put(names.apply(each.feature()), describe(each, isLogOdds)));
    return byName;
  }

  private static Map<String, @Nullable Object> describe(Interval each, boolean isLogOdds) {
    Map<String, @Nullable Object> map =
        finite(
            List.of("estimate", "lower", "upper", "p"),
            each.estimate(),
            each.lower(),
            each.upper(),
            each.p());
    if (isLogOdds) {
      map.putAll(
          finite(
              List.of("oddsRatio", "oddsRatioLower", "oddsRatioUpper"),
              Math.exp(each.estimate()),
              Math.exp(each.lower()),
              Math.exp(each.upper())));
    }
    return map;
  }

  private static Map<String, @Nullable Object> finite(List<String> names, double... values) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    IntStream.range(0, values.length)
        .forEach(at -> map.put(names.get(at), Double.isFinite(values[at]) ? values[at] : null));
    return map;
  }

  /** Of a site or a subgroup, with its rows and positives first. */
  public static Map<String, @Nullable Object> describe(String key, String name, Figures figures) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    map.put(key, name);
    map.put("rows", figures.rows());
    map.put("positives", Math.round(figures.positives()));
    map.putAll(describe(figures));
    return map;
  }

  void addTo(Map<String, Object> figures, DeCSVM params, IntFunction<String> names) {
    if (params.getIntervals()) {
      figures.put(
          "intervals",
          describe(
              intervals.all(),
              names,
              Words.choice(LossKind.class, params.getLoss()) == LossKind.LOGISTIC));
      figures.put("intervalMethod", Words.of(intervals.method()));
      Map<String, Object> bands = new LinkedHashMap<>();
      intervals
          .bands()
          .forEach(
              (first, points) ->
                  bands.put(
                      names.apply(first),
                      points.stream()
                          .map(
                              point ->
                                  finite(List.of("value", "estimate", "lower", "upper"), point))
                          .toList()));
      figures.put("bands", bands);
    }
    if (new FitParams(params).validatesBySite()) {
      figures.put(
          "siteValidation",
          sites.entrySet().stream()
              .map(site -> describe("site", site.getKey(), site.getValue()))
              .toList());
      Map<String, Object> pooled = new LinkedHashMap<>();
      acrossSites()
          .forEach(
              (name, each) ->
                  pooled.put(
                      name,
                      finite(
                          List.of(
                              "sites",
                              "estimate",
                              "lower",
                              "upper",
                              "newSiteLower",
                              "newSiteUpper"),
                          each.sites(),
                          each.estimate(),
                          each.lower(),
                          each.upper(),
                          each.newSiteLower(),
                          each.newSiteUpper())));
      figures.put("acrossSites", pooled);
    }
  }
}
