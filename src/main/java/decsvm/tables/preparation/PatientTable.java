package decsvm.tables.preparation;

import decsvm.Words;
import decsvm.core.graph.Network;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/**
 * The columns in use, as a paper's first table describes them.
 *
 * @param lines the heading first; each has a name and then a cell for each part of the rows
 */
public record PatientTable(List<List<String>> lines) {
  private static final int CATEGORIES_SHOWN = 12;
  private static final int MOST_SITES = 30;

  /** More would not fit a page. */
  private static final int SITES_IN_A_TABLE = 6;

  /** The rows that were read, left out and analysed. */
  public static List<List<String>> flow(Profile profile) {
    List<List<String>> lines = new ArrayList<>();
    long[] leftOut = {
      profile.leftOut.totals(),
      profile.leftOut.unlabelled(),
      profile.undeclared,
      profile.weightless,
      profile.incomplete.rows()
    };
    List<String> reasons =
        List.of(
            "a row of totals",
            "no label",
            "a label outside the dictionary",
            "a weight of 0",
            "a missing value (" + profile.incomplete.byColumn() + ")");
    lines.add(
        List.of(
            profile.isShared ? "rows with a label, at all sites" : "rows read",
            count(profile.rows + Arrays.stream(leftOut).sum())));
    IntStream.range(0, leftOut.length)
        .filter(at -> leftOut[at] > 0)
        .forEach(at -> lines.add(List.of("left out for " + reasons.get(at), count(leftOut[at]))));
    lines.add(List.of("rows analysed", count(profile.rows)));
    return lines;
  }

  public static PatientTable byOutcome(Preparation preparation, Profile profile) {
    Labels labels = preparation.labels();
    Map<String, IntFunction<ColumnTally>> parts =
        new LinkedHashMap<>(Map.of("all", profile::total));
    Stream.of(false, true)
        .filter(positive -> labels.classes().isEmpty())
        .forEach(
            positive ->
                parts.put(
                    labels.column() + " = " + labels.phrase(positive),
                    at -> ColumnTally.of(profile.ofClass(labels, positive, at).values())));
    return of(preparation, profile, parts);
  }

  /** Of a profile that is one site's own. */
  public static PatientTable ofSite(String site, Preparation preparation, Profile profile) {
    return of(preparation, profile, Map.of("site " + site, profile::total));
  }

  /** None if there is one site, or too many to print. */
  public static List<PatientTable> bySite(Preparation preparation, Profile profile) {
    Set<String> sites = profile.bySite(profile.column(Profile.Use.LABEL)).keySet();
    return ListUtils.partition(
            sites.stream()
                .filter(site -> sites.size() > 1 && sites.size() <= MOST_SITES)
                .sorted(Network.nameOrder())
                .toList(),
            SITES_IN_A_TABLE)
        .stream()
        .map(
            some -> {
              Map<String, IntFunction<ColumnTally>> parts = new LinkedHashMap<>();
              some.forEach(site -> parts.put("site " + site, at -> profile.ofSite(site, at)));
              return of(preparation, profile, parts);
            })
        .toList();
  }

  private static PatientTable of(
      Preparation preparation, Profile profile, Map<String, IntFunction<ColumnTally>> parts) {
    Names names = new Names(List.of(profile.columns));
    Map<String, Integer> places = new HashMap<>();
    profile.columns.forEach(name -> places.put(names.key(name), places.size()));
    IntFunction<List<ColumnTally>> tallies =
        at -> parts.values().stream().map(part -> part.apply(at)).toList();
    PatientTable table =
        new PatientTable(
            new ArrayList<>(
                List.of(Stream.concat(Stream.of(""), parts.keySet().stream()).toList())));
    table.add(
        "rows", tallies.apply(profile.column(Profile.Use.LABEL)), tally -> count(tally.present()));
    for (Preparation.Feature feature : preparation.features()) {
      int at = Objects.requireNonNull(places.get(names.key(feature.column())));
      table.addColumn(feature.column(), profile.total(at), tallies.apply(at));
    }
    return table;
  }

  private void addColumn(String name, ColumnTally all, List<ColumnTally> parts) {
    if (all.others == 0) {
      // Three digits of the spread over all rows.
      String figure =
          "%."
              + (all.deviation() > 0
                  ? Math.max(0, 2 - (int) Math.floor(Math.log10(all.deviation())))
                  : 0)
              + "f";
      add(
          name + ", mean (SD)",
          parts,
          tally ->
              tally.numbers == 0
                  ? ""
                  : Words.format(figure + " (" + figure + ")", tally.mean(), tally.deviation()));
    }
    List<Values.Value> levels = all.words.sorted(Cells::codeKey);
    Set<Values.Value> shown =
        levels.stream()
            .sorted(Comparator.comparingLong(level -> -level.count()))
            .limit(CATEGORIES_SHOWN)
            .collect(Collectors.toSet());
    levels.stream()
        .filter(shown::contains)
        .forEach(
            level ->
                add(
                    name + " = " + level.word(),
                    parts,
                    tally ->
                        share(
                            tally.words.sorted(Cells::codeKey).stream()
                                .filter(own -> own.key().equals(level.key()))
                                .mapToLong(Values.Value::count)
                                .sum(),
                            tally)));
    if (levels.size() > shown.size()) {
      Set<String> keys = shown.stream().map(Values.Value::key).collect(Collectors.toSet());
      add(
          name + ", " + (levels.size() - shown.size()) + " others",
          parts,
          tally ->
              share(
                  tally.words.sorted(Cells::codeKey).stream()
                      .filter(own -> !keys.contains(own.key()))
                      .mapToLong(Values.Value::count)
                      .sum(),
                  tally));
    }
    if (all.gaps > 0) {
      add(name + " missing", parts, tally -> share(tally.gaps, tally));
    }
  }

  private void add(String name, List<ColumnTally> parts, Function<ColumnTally, String> cell) {
    lines.add(Stream.concat(Stream.of(name), parts.stream().map(cell)).toList());
  }

  private static String count(long rows) {
    return Words.format("%,d", rows);
  }

  private static String share(long rows, ColumnTally of) {
    return Words.format("%,d (%.1f%%)", rows, 100.0 * rows / Math.max(1, of.present() + of.gaps));
  }
}
