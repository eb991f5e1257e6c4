package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.tables.readers.Cells;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Settles the classes, once it is clear that the sites code the label alike. */
record SiteLabels(Profile profile, Consumer<String> notes) {
  /** A site's rows against the others' must point this surely the other way, in standard errors. */
  private static final double SURELY = 3;

  Labels labels(Roles roles) {
    List<String> positives = roles.positives();
    int column = profile.column(Profile.Use.LABEL);
    Values all = Planner.values(profile, column, "");
    if (all.spellings().isEmpty()) {
      throw new BadInputException(
          "no value of the label "
              + profile.quoted(column)
              + " is common enough for a site to name");
    }
    if (all.sorted(Cells::nameKey).size() > all.sorted(Labels::key).size()) {
      notes.accept(fullStops(profile.columns.get(column)));
    }
    Map<String, Set<String>> bySite = new TreeMap<>();
    profile
        .bySite(column)
        .forEach(
            (site, tally) ->
                bySite.put(
                    site,
                    tally.words.sorted(Labels::key).stream()
                        .map(Values.Value::key)
                        .collect(Collectors.toCollection(TreeSet::new))));
    Optional<String> difference =
        all.sorted(Labels::key).size() > 2 ? difference(bySite, column) : Optional.empty();
    if (roles.multiclass()) {
      return roles.dictionary() == null ? ofEach(all, column) : ofEach(all, column).asDeclared();
    }
    if (difference.isPresent() && positives.isEmpty()) {
      throw new BadInputException(difference.get());
    }
    Labels labels =
        roles.dictionary() != null
            ? Labels.of(profile.columns.get(column), all, positives).asDeclared()
            : Labels.of(profile.columns.get(column), all, positives).byCodes(profile.labelCodes);
    labels.negatives().forEach(labels::requireLikeTheOthers);
    Map<String, Double> classes = labels.numbers(Labels::key);
    if (difference.isPresent()) {
      if (bySite.values().stream()
          .anyMatch(
              words ->
                  words.size() == 2 && words.stream().map(classes::get).distinct().count() == 1)) {
        throw new BadInputException(difference.get());
      }
      notes.accept(difference.get());
    }
    warnIfReversed(labels, column);
    return labels;
  }

  /** A site may lack any class, so no two sites are compared. */
  private Labels ofEach(Values all, int column) {
    Labels labels = Labels.ofEach(profile.columns.get(column), all);
    if (labels.classes().isEmpty()) {
      warnIfReversed(labels, column);
    }
    return labels;
  }

  static String fullStops(String column) {
    return "some labels in "
        + Cells.quote(column)
        + " differ only by a full stop at the end, and are read as the same";
  }

  /**
   * Where no site has more than two labels, more than two in all are two ways to write the same
   * classes.
   */
  private Optional<String> difference(Map<String, Set<String>> bySite, int column) {
    if (bySite.values().stream().anyMatch(words -> words.size() > 2)) {
      return Optional.empty();
    }
    return bySite.values().stream()
        .filter(words -> words.size() == 2)
        .max(Comparator.comparingInt(words -> Collections.frequency(bySite.values(), words)))
        .flatMap(
            usual -> {
              List<String> odd =
                  bySite.keySet().stream()
                      .filter(site -> !usual.containsAll(bySite.getOrDefault(site, usual)))
                      .toList();
              return odd.stream()
                  .findFirst()
                  .map(
                      first ->
                          Words.list(odd)
                              + " codes "
                              + profile.quoted(column)
                              + " differently: it has "
                              + Words.list(bySite.getOrDefault(first, usual))
                              + " where the other sites have "
                              + Words.list(usual)
                              + "; recode it so that all agree");
            });
  }

  /**
   * With 0 and 1 swapped at a site, each feature that tells the classes apart leans the other way
   * there.
   */
  private void warnIfReversed(Labels labels, int label) {
    Set<String> sites = profile.bySite(label).keySet();
    Map<String, double[]> leans = new TreeMap<>();
    sites.forEach(site -> leans.put(site, new double[profile.uses.length]));
    double[] all = new double[profile.uses.length];
    for (int column = 0; column < all.length && sites.size() > 1; column++) {
      if (profile.uses[column] == Profile.Use.FEATURE) {
        Map<String, ColumnTally> negatives = profile.ofClass(labels, false, column);
        Map<String, ColumnTally> positives = profile.ofClass(labels, true, column);
        for (Map.Entry<String, double[]> site : leans.entrySet()) {
          site.getValue()[column] =
              lean(negatives.get(site.getKey()), positives.get(site.getKey()));
          all[column] += site.getValue()[column];
        }
      }
    }
    double scale = 1 / Math.sqrt(Math.max(1, sites.size() - 1));
    leans.forEach(
        (site, own) ->
            reversal(site, profile.columns.get(label), own, Dense.combine(scale, all, -scale, own))
                .ifPresent(notes));
  }

  /** From how each feature leans at one site, and at the others, in standard errors. */
  static Optional<String> reversal(String site, String label, double[] own, double[] rest) {
    double[] agreements =
        IntStream.range(0, own.length)
            .filter(j -> Math.abs(rest[j]) > SURELY)
            .mapToDouble(j -> own[j] * Math.signum(rest[j]))
            .toArray();
    double sum = Dense.sum(agreements);
    return Optional.of(
            "at "
                + site
                + " the features lean the opposite way to the other sites; check that it does not"
                + " have the two values of "
                + Cells.quote(label)
                + " swapped")
        .filter(
            warning ->
                sum < -SURELY * Math.sqrt(agreements.length) && sum < -2 * agreements.length);
  }

  static double lean(@Nullable ColumnTally negative, @Nullable ColumnTally positive) {
    if (negative == null || positive == null || Math.min(negative.numbers, positive.numbers) < 5) {
      return 0;
    }
    double error =
        ColumnTally.of(List.of(negative, positive)).deviation()
            * Math.sqrt(1.0 / negative.numbers + 1.0 / positive.numbers);
    return error == 0 ? 0 : (positive.mean() - negative.mean()) / error;
  }
}
