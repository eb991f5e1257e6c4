package decsvm.tables.readers;

import decsvm.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides, once for all files, which columns of SPSS or Stata are read by their value labels. A
 * model or a dictionary may have settled that already.
 */
public final class ValueLabels {
  /** A column's known categories by their keys, and the word for each code. */
  private record Naming(Set<String> words, Map<String, String> byCode) {}

  /** By each column's key. */
  private final Map<String, Naming> namings = new HashMap<>();

  /**
   * Fixes how a column is read from now on.
   *
   * @param words its categories, or none for a number
   */
  public ValueLabels settle(String column, Collection<String> words, Map<String, String> byCode) {
    namings.put(
        Cells.key(column),
        new Naming(
            Stream.concat(words.stream(), byCode.values().stream())
                .map(Cells::key)
                .collect(Collectors.toSet()),
            byCode));
    return this;
  }

  /**
   * A column is one of categories if most of the codes in use have a label. A code for a missing
   * value stays a code.
   */
  void decide(List<Sheet> sheets, Gaps gaps, Consumer<String> notes) {
    Map<String, List<Sheet.Codes>> found = new TreeMap<>();
    sheets.forEach(
        sheet ->
            sheet
                .codes()
                .forEach(
                    (column, codes) ->
                        found
                            .computeIfAbsent(Cells.key(column), unused -> new ArrayList<>())
                            .add(codes)));
    found.forEach(
        (column, all) -> {
          Map<String, String> labels = new TreeMap<>();
          all.forEach(codes -> codes.labels().forEach(labels::putIfAbsent));
          Set<String> used =
              all.stream()
                  .flatMap(codes -> codes.used().stream())
                  .filter(code -> !gaps.has(code) && !gaps.has(labels.getOrDefault(code, code)))
                  .collect(Collectors.toSet());
          List<String> labelled =
              used.stream()
                  .filter(labels::containsKey)
                  .sorted()
                  .map(code -> code + " = " + Cells.quote(labels.getOrDefault(code, code)))
                  .toList();
          boolean categories = 2 * labelled.size() > used.size();
          labels
              .entrySet()
              .removeIf(
                  label -> gaps.has(label.getKey()) || !(categories || gaps.has(label.getValue())));
          if (!namings.containsKey(column)) {
            settle(column, List.of(), labels);
          }
          if (!categories && !labelled.isEmpty()) {
            notes.accept(
                "the column "
                    + Cells.quote(column)
                    + " is read by its numbers, but has the value labels "
                    + Words.list(labelled)
                    + "; if a code stands for a missing value, name it in --missing");
          }
        });
  }

  Map<String, String> of(String column) {
    return Optional.ofNullable(namings.get(Cells.key(column))).map(Naming::byCode).orElse(Map.of());
  }

  /**
   * What one file's codes become. Its own labels count where they are known words, and all of them
   * if it gives those other codes.
   */
  Map<String, String> in(Sheet sheet, String column) {
    Naming naming = namings.getOrDefault(Cells.key(column), new Naming(Set.of(), Map.of()));
    Map<String, String> own =
        Optional.ofNullable(sheet.codes().get(column)).map(Sheet.Codes::labels).orElse(Map.of());
    boolean recoded =
        own.entrySet().stream()
            .anyMatch(
                label ->
                    naming.words().contains(Cells.key(label.getValue()))
                        && !naming.words().contains(label.getKey())
                        && !Cells.key(naming.byCode().getOrDefault(label.getKey(), ""))
                            .equals(Cells.key(label.getValue())));
    return recoded ? own : naming.byCode();
  }
}
