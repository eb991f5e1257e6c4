package decsvm.tables.preparation;

import decsvm.BadInputException;
import decsvm.tables.readers.Cells;
import decsvm.tables.readers.Codebook;
import decsvm.tables.readers.Header;
import decsvm.tables.readers.ValueLabels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.SparkSession;

/**
 * What a study's protocol declares of each column, so that nothing need be learnt from the rows.
 *
 * @param columns those that feed the model, each with a range or with its categories
 * @param others the values of those that have another role, by each column's key
 */
public record Dictionary(
    List<Preparation.Feature> columns, Labels labels, Map<String, List<String>> others) {
  public static final String HOW_TO_WRITE =
      """
      a table with the columns column, min, max and values, and a line for the label and for each column to use:
        column,min,max,values
        age,18,100,
        sex,,,female|male
        outcome,,,no|yes
      Take them from the study's protocol, or review the draft of decsvm dictionary\
      """;

  /** Reads one from a file. A column's first value is its reference level. */
  public static Dictionary read(
      SparkSession spark, String path, Roles roles, Consumer<String> notes) {
    Codebook book =
        Codebook.read(
            spark,
            path,
            List.of("column", "min", "max", "values"),
            "a dictionary, which is " + HOW_TO_WRITE,
            notes);
    Set<String> unused =
        Stream.concat(
                roles.ignored().stream(),
                Stream.of(roles.group(), roles.node(), roles.weight()).filter(Objects::nonNull))
            .map(Cells::key)
            .collect(Collectors.toSet());
    Set<String> seen = new HashSet<>();
    List<Preparation.Feature> columns = new ArrayList<>();
    Map<String, List<String>> others = new HashMap<>();
    Labels labels = null;
    for (String[] line : book.lines()) {
      String where = book.where(line);
      Values values = new Values();
      List<String> listed = book.list(line, 3);
      listed.forEach(values::add);
      double[] range = {book.number(line[1]), book.number(line[2])};
      List<String> keys = listed.stream().map(Cells::codeKey).toList();
      List<String> words =
          values.sorted(Cells::codeKey).stream()
              .sorted(Comparator.comparingInt(value -> keys.indexOf(value.key())))
              .map(Values.Value::word)
              .toList();
      if (!seen.add(line[0])) {
        throw new BadInputException(where + " is listed twice");
      } else if (Cells.key(line[0]).equals(Cells.key(roles.label()))) {
        if (words.isEmpty() && range[1] - range[0] == 1) {
          Stream.of(line[1], line[2]).forEach(values::add);
        } else if (words.size() < 2) {
          throw new BadInputException(where + " is the label, and needs its values, as in no|yes");
        }
        labels =
            roles.multiclass()
                ? Labels.ofEach(line[0], values)
                : Labels.of(line[0], values, roles.positives());
      } else if (words.isEmpty()
          && !(range[0] < range[1] && Double.isFinite(range[1] - range[0]))) {
        throw new BadInputException(
            where + " needs a min and a greater max, or its values with | between them");
      } else if (unused.contains(Cells.key(line[0]))) {
        others.put(Cells.key(line[0]), words);
      } else {
        columns.add(
            words.isEmpty()
                ? new Preparation.Feature(
                    line[0],
                    List.of(),
                    new double[] {range[0]},
                    false,
                    new double[0],
                    false,
                    range,
                    new double[0],
                    true)
                : new Preparation.Feature(
                        line[0], words, new double[Math.max(1, words.size() - 1)], false)
                    .asDeclared());
      }
    }
    if (labels == null || columns.isEmpty()) {
      throw new BadInputException(
          path
              + " must list the label, "
              + Cells.quote(roles.label())
              + ", and at least one more column");
    }
    return new Dictionary(columns, labels.asDeclared(), others);
  }

  /**
   * A column is read by its value labels if the dictionary lists those, and otherwise by its codes.
   */
  public ValueLabels reading() {
    return Preparation.reading(columns, labels, Map.of());
  }

  /** What sites compare. */
  public String digest() {
    return DigestUtils.sha256Hex(
            columns.stream()
                    .map(
                        column ->
                            Cells.key(column.column())
                                + column.categories().stream().map(Cells::codeKey).toList()
                                + Arrays.toString(column.range()))
                    .toList()
                + ""
                + new TreeMap<>(labels.numbers(Labels::key)))
        .substring(0, 16);
  }

  /** The values that it lists for a column that has another role, such as the sites'. */
  public List<String> valuesOf(String column) {
    return others.getOrDefault(Cells.key(column), List.of());
  }

  /** Each column's place in a table. */
  int[] places(Header header) {
    int[] places =
        columns.stream()
            .mapToInt(column -> header.require(column.column(), "--dictionary"))
            .toArray();
    if (Arrays.stream(places).distinct().count() < places.length) {
      throw new BadInputException("--dictionary lists a column twice, in two spellings");
    }
    return places;
  }

  /** A feature that was learnt from the rows, in the declared range and with the declared order. */
  Preparation.Feature declare(Preparation.Feature learnt, int place) {
    Preparation.Feature declared = columns.get(place);
    if (declared.categories().isEmpty()) {
      return learnt
          .within(
              learnt.range().length == 0
                  ? declared.range()
                  : Arrays.stream(learnt.range()).map(declared::clipped).toArray(),
              learnt.bulk().length == 0 ? declared.range() : learnt.bulk())
          .asDeclared();
    }
    List<String> keys = declared.categories().stream().map(Cells::codeKey).toList();
    List<String> levels =
        learnt.categories().stream()
            .sorted(Comparator.comparingInt(level -> keys.indexOf(Cells.codeKey(level))))
            .toList();
    double[] shares =
        levels.stream()
            .skip(levels.size() > 1 ? 1 : 0)
            .mapToInt(level -> learnt.categories().indexOf(level) - learnt.implied())
            .mapToDouble(at -> at < 0 ? 1 - learnt.means()[0] : learnt.means()[at])
            .toArray();
    return new Preparation.Feature(learnt.column(), levels, shares, false)
        .marked(learnt.marksGaps())
        .asDeclared();
  }

  int labelColumn(Header header) {
    return header.hasVectors() && header.columns().size() == 1
        ? 0
        : header.require(labels.column(), "--label");
  }
}
