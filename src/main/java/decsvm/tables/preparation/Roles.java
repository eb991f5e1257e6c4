package decsvm.tables.preparation;

import decsvm.tables.readers.Cells;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the user has said about the columns, each by name or number. */
public record Roles(
    String label,
    List<String> positives,
    @Nullable String node,
    @Nullable String weight,
    List<String> ignored,
    List<String> categorical,
    @Nullable String group,
    Shaping shaping,
    @Nullable Dictionary dictionary,
    List<String> predictors,
    boolean multiclass) {
  public Roles(
      String label,
      List<String> positives,
      @Nullable String node,
      @Nullable String weight,
      List<String> ignored,
      List<String> categorical) {
    this(
        label,
        positives,
        node,
        weight,
        ignored,
        categorical,
        null,
        Shaping.PLAIN,
        null,
        List.of(),
        false);
  }

  public Roles with(Shaping other) {
    return new Roles(
        label,
        positives,
        node,
        weight,
        ignored,
        categorical,
        group,
        other,
        dictionary,
        predictors,
        multiclass);
  }

  public Roles with(Dictionary declared) {
    return new Roles(
        label,
        positives,
        node,
        weight,
        ignored,
        categorical,
        group,
        shaping,
        declared,
        predictors,
        multiclass);
  }

  /** With each code in --positive as the word that stands for it. */
  Roles labelledBy(Map<String, String> words) {
    List<String> named =
        words.isEmpty()
            ? positives
            : positives.stream()
                .flatMap(
                    each ->
                        words.containsValue(each)
                            ? Stream.of(each)
                            : Stream.of(each.split(",", -1)))
                .map(each -> words.getOrDefault(Cells.codeKey(each), each))
                .toList();
    return new Roles(
        label,
        named,
        node,
        weight,
        ignored,
        categorical,
        group,
        shaping,
        dictionary,
        predictors,
        multiclass);
  }

  Roles groupedBy(String column) {
    return new Roles(
        label,
        positives,
        node,
        weight,
        ignored,
        categorical,
        column,
        shaping,
        dictionary,
        predictors,
        multiclass);
  }

  public static Roles label(String label) {
    return new Roles(label, List.of(), null, null, List.of(), List.of());
  }

  public List<String> names() {
    return Stream.of(
            Stream.of(label, node, weight, group),
            ignored.stream(),
            predictors.stream(),
            categorical.stream(),
            Stream.ofNullable(dictionary)
                .flatMap(declared -> declared.columns().stream())
                .map(Preparation.Feature::column))
        .flatMap(Function.identity())
        .filter(Objects::nonNull)
        .toList();
  }
}
