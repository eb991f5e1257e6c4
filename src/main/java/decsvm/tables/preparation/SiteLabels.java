package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.Words;
import decsvm.core.linalg.Dense;
import decsvm.tables.readers.Cells;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Settles the classes, once it is clear that the sites code the label alike. */
record SiteLabels(Profile profile, Consumer<String> notes) {
  /** A site's rows against the others' must point this surely the other way, in standard errors. */
  private static final double SURELY = 3;

  Labels labels(List<String> positives) {
    int column = profile.column(Profile.Use.LABEL);
    Values all = Planner.values(profile, column, "");
    if (all.spellings().isEmpty()) {
      throw new BadInputException(
          "no value of the label "
              + profile.quoted(column)
              + " is common enough for a site to name");
    }
    if (all.sorted(Cells::valueKey).size() > all.sorted(Labels::key).size()) {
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
    if (difference.isPresent() && positives.isEmpty()) {
      throw new BadInputException(difference.get());
    }
    Labels labels = Labels.of(profile.columns.get(column), all, positives);
    Map<String, Double> classes = labels.classes(Labels::key);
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
    Map<String, double[]> evidence = new TreeMap<>();
    for (int column = 0; column < profile.uses.length && sites.size() > 1; column++) {
      if (profile.uses[column] != Profile.Use.FEATURE) {
        continue;
      }
      Map<String, ColumnTally> negatives = profile.ofClass(labels, false, column);
      Map<String, ColumnTally> positives = profile.ofClass(labels, true, column);
      Map<String, Double> leans = new HashMap<>();
      sites.forEach(site -> leans.put(site, lean(negatives.get(site), positives.get(site))));
      double all = leans.values().stream().mapToDouble(Double::doubleValue).sum();
      leans.forEach(
          (site, own) -> {
            double rest = (all - own) / Math.sqrt(sites.size() - 1);
            if (Math.abs(rest) > SURELY) {
              Dense.axpy(
                  1,
                  new double[] {own * Math.signum(rest), 1},
                  evidence.computeIfAbsent(site, unused -> new double[2]));
            }
          });
    }
    evidence.forEach(
        (site, sums) -> {
          if (sums[0] < -SURELY * Math.sqrt(sums[1]) && sums[0] < -2 * sums[1]) {
            notes.accept(
                "at "
                    + site
                    + " the features lean the opposite way to the other sites; check that it does"
                    + " not have the two values of "
                    + profile.quoted(label)
                    + " swapped");
          }
        });
  }

  private static double lean(@Nullable ColumnTally negative, @Nullable ColumnTally positive) {
    if (negative == null || positive == null || Math.min(negative.numbers, positive.numbers) < 5) {
      return 0;
    }
    double error =
        ColumnTally.of(List.of(negative, positive)).deviation()
            * Math.sqrt(1.0 / negative.numbers + 1.0 / positive.numbers);
    return error == 0 ? 0 : (positive.mean() - negative.mean()) / error;
  }
}
